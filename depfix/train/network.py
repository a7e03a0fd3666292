"""The encoder that the analyser and the form selector share, and their export."""

import io
import logging
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np
import torch
from onnxruntime.quantization import QuantType, quantize_dynamic
from torch import Tensor, nn

from depfix.core.interfaces import Morphology
from depfix.networks.archive import Array
from depfix.networks.bags import word_bags
from depfix.networks.embedding import Bag, Vocabulary, feature_hash


def count_vocabulary(bags: Iterable[tuple[Bag, int]], limit: int, least: int = 2) -> Vocabulary:
    """Keep the commonest features of these bags, each given with its count."""
    counts: Counter[str] = Counter()
    for bag, count in bags:
        for feature in bag:
            counts[feature] += count
    kept = {feature_hash(feature) for feature, n in counts.most_common(limit) if n >= least}
    return Vocabulary(sorted(kept))


class BagEncoder:
    """Gives the table rows of bags, and of each bag of a word form. Epochs repeat them all."""

    def __init__(self, vocabulary: Vocabulary, morphology: Morphology | None) -> None:
        self.bag = cache(vocabulary.rows)
        self.word = cache(lambda form: tuple(map(self.bag, word_bags(form, morphology))))


class SequenceDropout(nn.Module):
    """Drops the same units at every word: better for recurrent layers, and far cheaper."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self.rate = rate

    def forward(self, states: Tensor) -> Tensor:
        if not self.training:
            return states
        kept = torch.rand(states.shape[0], 1, states.shape[2]) >= self.rate
        return states * (kept.to(states.dtype) / (1 - self.rate))


class BagEmbedding(nn.Module):
    def __init__(self, vocabulary: Vocabulary, width: int, dropouts: Sequence[float]) -> None:
        """`dropouts` gives, for each bag of a word, how often training hides it."""
        super().__init__()
        self.vocabulary = vocabulary
        self.register_buffer("hashes", torch.tensor(vocabulary.hashes.tolist()))
        self.table = nn.EmbeddingBag(len(vocabulary), width, mode="sum")
        nn.init.normal_(self.table.weight, std=0.1)
        self.dropouts = torch.tensor(dropouts)[:, None]
        self.width = width * len(dropouts)

    def forward(self, bags: Sequence[Array], sentences: int) -> Tensor:
        sizes = np.fromiter(map(len, bags), dtype=np.int32, count=len(bags))
        return self.dropped(self.sums(np.concatenate(bags), sizes), sentences)

    def sums(self, rows: Array, sizes: Array) -> Tensor:
        """Give a vector for each bag, from the rows of all bags in a row and the size of each."""
        starts = torch.from_numpy(np.cumsum(sizes, dtype=np.int32) - sizes)
        scales = torch.from_numpy((sizes**-0.5).astype(np.float32))
        vectors: Tensor = self.table(torch.from_numpy(rows), starts) * scales[:, None]
        return vectors

    def dropped(self, vectors: Tensor, sentences: int) -> Tensor:
        """Put each word's vectors side by side. Training hides some of them."""
        vectors = vectors.view(sentences, -1, len(self.dropouts), self.table.embedding_dim)
        if self.training:
            vectors = vectors * (torch.rand(*vectors.shape[:3], 1) >= self.dropouts)
        return vectors.flatten(2)

    def arrays(self) -> dict[str, Array]:
        """Quantise the table row by row. Six bits lose nothing measurable and zip smaller."""
        table = self.table.weight.detach().numpy()
        scale = np.maximum(np.abs(table).max(axis=1, keepdims=True), 1e-6) / 31
        return {
            "hashes": self.vocabulary.hashes,
            "embedding": np.round(table / scale).astype(np.int8),
            "embedding_scale": scale.astype(np.float32),
        }


class Recurrent(nn.Module):
    """Bidirectional LSTM layers, residual from the second on."""

    def __init__(self, width: int, hidden: int, layers: int, dropout: float) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(width)
        self.layers = nn.ModuleList(
            nn.LSTM(2 * hidden if layer else width, hidden, batch_first=True, bidirectional=True)
            for layer in range(layers)
        )
        self.dropout = SequenceDropout(dropout)

    def forward(self, vectors: Tensor) -> Tensor:
        states: Tensor = self.norm(vectors)
        for depth, layer in enumerate(self.layers):
            output = layer(self.dropout(states))[0]
            states = states + output if depth else output
        return self.dropout.forward(states)


def export_graph(
    module: nn.Module, inputs: Sequence[tuple[Tensor, Sequence[int]]], quantize: bool = True
) -> bytes:
    """Trace a module to ONNX. Each input is an example and the axes whose length varies."""
    names = [f"input{index}" for index in range(len(inputs))]
    axes = {
        name: {axis: f"{name}_{axis}" for axis in varying}
        for name, (_, varying) in zip(names, inputs, strict=True)
    }
    traced = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            module.eval(),
            tuple(example for example, _ in inputs),
            traced,  # type: ignore[arg-type]
            input_names=names,
            dynamic_axes=axes,
            opset_version=17,
            dynamo=False,
        )
    if not quantize:
        return traced.getvalue()
    with tempfile.TemporaryDirectory() as folder:
        full, small = Path(folder, "full.onnx"), Path(folder, "small.onnx")
        full.write_bytes(traced.getvalue())
        logging.disable(logging.WARNING)  # The quantiser advises a step that LSTMs do not need.
        try:
            # Seven-bit weights cannot overflow on processors that lack VNNI instructions.
            quantize_dynamic(
                full,
                small,
                ["LSTM", "MatMul"],
                per_channel=True,
                reduce_range=True,
                weight_type=QuantType.QInt8,
            )
        finally:
            logging.disable(logging.NOTSET)
        return small.read_bytes()
