"""Split a model's graph in two, so that its recurrent layers can take many sentences at once.

That is twice as fast, but it has a catch. The runtime rounds a layer's input and its state to
eight bits, on a scale that it takes from the least and greatest values in the whole batch. One
sentence would thus change the rounding of another, and a line's result would depend on its
neighbours. So we fix the scale, with two *pins*: values that are always the least and the
greatest, and that no weight reads. The first layer's input gets two constant columns, and each
layer gets two units that always put out 1 and -1.

One limit remains. The runtime's tanh can pass 1 in its last digit, so a unit whose output gate is
fully open could pass a pin. Trained units stay well short of that: ours reach 0.9997.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import onnx
from onnx import ModelProto, NodeProto, TensorProto, helper, numpy_helper

from depfix.networks.archive import Array

_LSTM = "DynamicQuantizeLSTM"
_PINS = np.array([1, -1], np.float32)
_SATURATED = 30
"""A gate with this bias is wide open, and a cell with this value puts out 1."""
# The first layer's input is normalised, and is clipped at this many standard deviations. Our models
# seldom pass that, and then only a little.
_DEVIATIONS = 7
_GATES = 4


def split_graph(graph: bytes) -> list[bytes]:
    """Return the graph of the recurrent layers, and that of the rest.

    The first takes vectors by word and sentence, and the sentences' lengths. The second takes the
    model's own inputs and, last, the states of one sentence.
    """
    model = onnx.load_from_string(graph)
    layers = [node for node in model.graph.node if node.op_type == _LSTM]
    return [part(model, layers).SerializeToString() for part in (_layers, _top)]


class _Builder:
    def __init__(self) -> None:
        self.nodes: list[NodeProto] = []
        self.constants: list[TensorProto] = []

    def __call__(self, operator: str, *inputs: str | Array, **attributes: Any) -> str:
        """Add a step, and return the name of its result."""
        names = [given if isinstance(given, str) else self._constant(given) for given in inputs]
        result = f"step{len(self.nodes)}"
        domain = "com.microsoft" if operator == _LSTM else ""
        self.nodes.append(
            helper.make_node(operator, names, [result], None, None, domain, **attributes)
        )
        return result

    def _constant(self, value: Array) -> str:
        name = f"constant{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.asarray(value), name))
        return name


def _layers(model: ModelProto, layers: Sequence[NodeProto]) -> ModelProto:
    stored = {tensor.name: numpy_helper.to_array(tensor) for tensor in model.graph.initializer}
    # The exporter stores equal tensors once.
    for node in model.graph.node:
        if node.op_type == "Identity" and node.input[0] in stored:
            stored[node.output[0]] = stored[node.input[0]]
    add = _Builder()
    norm = next(node for node in model.graph.node if node.op_type == "LayerNormalization")
    gain, shift = (stored[name] for name in norm.input[1:])
    reach = np.array(_DEVIATIONS * np.sqrt(np.mean(gain**2 + shift**2)), np.float32)
    states = add("Clip", add("LayerNormalization", "vectors", gain, shift), -reach, reach)
    for pin in _PINS:
        states = add("Pad", states, np.array([0, 0, 0, 0, 0, 1]), pin * reach)
    hidden = stored[layers[0].input[2]].shape[1]
    cells = np.append(np.zeros(hidden, np.float32), _SATURATED * _PINS)
    sentences = add("Shape", "lengths")
    shape = add("Concat", np.array([2]), sentences, np.array([1]), axis=0)
    first_cells = add("Expand", cells, shape)
    for depth, layer in enumerate(layers):
        inputs, recurrent, bias, *scales = _pinned(
            [stored[layer.input[n]] for n in (1, 2, 3, 8, 9, 10, 11)], parts=2 if depth else 1
        )
        given: list[str | Array] = [states, inputs, recurrent, bias, "lengths"]
        given += ["", first_cells, "", *scales]
        output = add(
            _LSTM,
            *given,
            direction="bidirectional",
            hidden_size=hidden + len(_PINS),
        )
        output = add("Reshape", add("Transpose", output, perm=[0, 2, 1, 3]), np.array([0, 0, -1]))
        states = add("Add", states, output) if depth else output
    states = add("Reshape", add("Transpose", states, perm=[1, 0, 2]), np.array([0, 0, 2, -1]))
    states = add("Slice", states, np.array([0]), np.array([hidden]), np.array([3]))
    states = add("Unsqueeze", add("Reshape", states, np.array([0, 0, -1])), np.array([0]))
    sides = [
        helper.make_tensor_value_info("vectors", TensorProto.FLOAT, ["words", "count", len(gain)]),
        helper.make_tensor_value_info("lengths", TensorProto.INT32, ["count"]),
    ]
    result = [helper.make_tensor_value_info(states, TensorProto.FLOAT, None)]
    graph = helper.make_graph(add.nodes, "layers", sides, result, add.constants)
    return helper.make_model(graph, opset_imports=model.opset_import, ir_version=model.ir_version)


def _pinned(weights: Sequence[Array], parts: int) -> list[Array]:
    """Make room for the pins in a layer's weights. Its input has `parts`, each with two pins."""
    inputs, recurrent, bias, *scales = weights
    inputs = _widened(_widened(inputs, 1, parts), 2, _GATES)
    recurrent = _widened(_widened(recurrent, 1, 1), 2, _GATES)
    # The biases are those of the input, output, forget and cell gates, and then the same again.
    bias = _widened(bias, 1, 2 * _GATES).reshape(2, 2 * _GATES, -1)
    bias[:, :3, -len(_PINS) :] = _SATURATED
    bias[:, 3, -len(_PINS) :] = _SATURATED * _PINS
    return [inputs, recurrent, bias.reshape(2, -1), *(_widened(x, 1, _GATES) for x in scales)]


def _widened(array: Array, axis: int, parts: int) -> Array:
    """Cut an axis into equal parts, and put a zero for each pin after each part."""
    ends = np.arange(1, parts + 1) * (array.shape[axis] // parts)
    return np.insert(array, ends.repeat(len(_PINS)), 0, axis)


def _top(model: ModelProto, layers: Sequence[NodeProto]) -> ModelProto:
    """Keep the steps that follow the recurrent layers, and make their states an input."""
    graph, states = model.graph, layers[-1].output[0]
    for operator in ("Transpose", "Reshape", "Transpose", *["Add"] * (len(layers) > 1)):
        step = next(n for n in graph.node if n.op_type == operator and states in n.input)
        states = step.output[0]
    needed, nodes = {output.name for output in graph.output}, []
    for node in reversed(graph.node):
        if not needed.isdisjoint(node.output) and states not in node.output:
            needed.update(node.input)
            nodes.append(node)
    given = [*graph.input, helper.make_tensor_value_info(states, TensorProto.FLOAT, [1, "n", "w"])]
    constants = [tensor for tensor in graph.initializer if tensor.name in needed]
    top = helper.make_graph(nodes[::-1], "top", given, graph.output, constants)
    return helper.make_model(top, opset_imports=model.opset_import, ir_version=model.ir_version)
