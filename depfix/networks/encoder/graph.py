"""Write the encoder's layers as an ONNX graph with eight-bit weights. No PyTorch is needed."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any

import numpy as np
from onnx import NodeProto, TensorProto, helper, numpy_helper

from depfix.networks.archive import Array
from depfix.networks.encoder.layout import HEADS, NORM_EPSILON, WIDTH

# Seven-bit weights cannot overflow on processors that lack VNNI instructions.
_LEVELS = 63
_CONTRIB = "com.microsoft"

Step = tuple[Array, Array]
"""A weight and its bias."""


class _Builder:
    def __init__(self) -> None:
        self.nodes: list[NodeProto] = []
        self.constants: list[TensorProto] = []
        self._names: Callable[[], str] = map("v{}".format, count()).__next__

    def node(self, kind: str, *inputs: str | Array, outputs: int = 1, **settings: Any) -> Any:
        """Add a node. Return the name of its output, or a list of names if it has several."""
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        results = [self._names() for _ in range(outputs)]
        self.nodes.append(helper.make_node(kind, names, results, **settings))
        return results if outputs > 1 else results[0]

    def _constant(self, value: Array) -> str:
        self.constants.append(numpy_helper.from_array(value, self._names()))
        return self.constants[-1].name

    def linear(self, x: str, weight: Array, bias: Array) -> Any:
        scales = np.maximum(np.abs(weight).max(axis=0), 1e-9) / _LEVELS
        levels = np.round(weight / scales).astype(np.int8)
        # The runtime quantises its whole input with one step, and a few pieces have far larger
        # values than the rest. Scaling each piece by its own peak halves the error.
        peaks = self.node("ReduceMax", self.node("Abs", x), axes=[2])
        peaks = self.node("Max", peaks, np.array(1e-9, np.float32))
        scaled = self.node("Div", x, peaks)
        product = self.node("DynamicQuantizeMatMul", scaled, levels, scales, domain=_CONTRIB)
        return self.node("Add", self.node("Mul", product, peaks), bias)

    def norm(self, x: str, step: Step) -> Any:
        return self.node("LayerNormalization", x, *step, epsilon=NORM_EPSILON)

    def layer(self, x: str, steps: dict[str, Step]) -> Any:
        parts = self.node("Split", self.linear(x, *steps["attend"]), axis=2, outputs=3)
        seen = self.node("MultiHeadAttention", *parts, num_heads=HEADS, domain=_CONTRIB)
        # With "Add", the runtime would fuse the sum and the norm into a far slower operator.
        x = self.norm(self.node("Sum", x, self.linear(seen, *steps["merge"])), steps["norm1"])
        wide = self.node("Gelu", self.linear(x, *steps["widen"]), domain=_CONTRIB)
        return self.norm(self.node("Sum", x, self.linear(wide, *steps["narrow"])), steps["norm2"])


def encoder_graph(first_norm: Step, layers: Iterable[dict[str, Step]]) -> bytes:
    """The graph takes the summed embeddings of one input, and gives the last layer's states."""
    builder = _Builder()
    states = builder.norm("embeddings", first_norm)
    for steps in layers:
        states = builder.layer(states, steps)
    given, result = (
        helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, "pieces", WIDTH])
        for name in ("embeddings", states)
    )
    graph = helper.make_graph(builder.nodes, "encoder", [given], [result], builder.constants)
    operators = [helper.make_opsetid("", 17), helper.make_opsetid(_CONTRIB, 1)]
    return bytes(
        helper.make_model(graph, opset_imports=operators, ir_version=8).SerializeToString()
    )
