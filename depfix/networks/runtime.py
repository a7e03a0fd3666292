"""Run a model's ONNX graph."""

from collections.abc import Iterator, Sequence, Sized
from typing import TypeVar

import numpy as np

from depfix.networks.archive import Array

Sentence = TypeVar("Sentence", bound=Sized)

# Enough to spread the cost of an array operation, and few enough to stay in the processor's cache.
_BATCH_WORDS = 2000


def in_batches(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    first = words = 0
    for end, sentence in enumerate(sentences, 1):
        words += len(sentence)
        if words >= _BATCH_WORDS or end == len(sentences):
            yield sentences[first:end]
            first, words = end, 0


class Graph:
    """Runs an ONNX network.

    Give it one sentence at a time, unless the graph was made for more. Eight-bit arithmetic scales
    a whole batch together, so one sentence would change the rounding of another.
    """

    def __init__(self, graph: bytes) -> None:
        import onnxruntime  # Slow to import, and listing rules or printing help never needs it.

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 3
        options.enable_mem_pattern = options.enable_cpu_mem_arena = False
        self._session = onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])
        self._inputs = [node.name for node in self._session.get_inputs()]
        self._outputs = [node.name for node in self._session.get_outputs()]

    @staticmethod
    def split(vectors: Array, sentences: Sequence[Sized]) -> Iterator[Array]:
        """Cut the vectors of several sentences' words into an input for each."""
        end = 0
        for sentence in sentences:
            start, end = end, end + len(sentence)
            yield vectors[None, start:end]

    def __call__(self, *inputs: Array) -> list[Array]:
        """Return each output without its batch axis."""
        feed = dict(zip(self._inputs, inputs, strict=True))
        return [output[0] for output in self._session.run(self._outputs, feed)]


def log_softmax(scores: Array) -> Array:
    shifted = scores - scores.max(axis=-1, keepdims=True)
    result: Array = shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))
    return result


def grouped_softmax(scores: Array, starts: Array, sizes: Array) -> Array:
    """Take a softmax over each run of scores. No run's rounding depends on the others."""
    weights: Array = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
    weights /= np.repeat(np.add.reduceat(weights, starts), sizes)
    return weights
