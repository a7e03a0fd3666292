"""The shape of XLM-RoBERTa base, and where its file keeps each weight."""

from collections.abc import Callable

import numpy as np

from depfix.networks.archive import Array

WIDTH, HEADS, NORM_EPSILON = 768, 12, 1e-5
FIRST_POSITION, MOST_PIECES = 2, 512

EMBEDDINGS = {
    "pieces": "roberta.embeddings.word_embeddings.weight",
    "positions": "roberta.embeddings.position_embeddings.weight",
    "types": "roberta.embeddings.token_type_embeddings.weight",
    "scale": "roberta.embeddings.LayerNorm.weight",
    "shift": "roberta.embeddings.LayerNorm.bias",
}
_LAYER = {
    "attend": ["attention.self.query", "attention.self.key", "attention.self.value"],
    "merge": ["attention.output.dense"],
    "norm1": ["attention.output.LayerNorm"],
    "widen": ["intermediate.dense"],
    "narrow": ["output.dense"],
    "norm2": ["output.LayerNorm"],
}


def layer_weights(read: Callable[[str], Array], number: int) -> dict[str, tuple[Array, Array]]:
    """Read the weight and bias of each step of a layer. A matrix has its inputs on axis 0."""
    prefix = f"roberta.encoder.layer.{number}"
    return {
        step: (
            np.concatenate([read(f"{prefix}.{name}.weight") for name in names]).T,
            np.concatenate([read(f"{prefix}.{name}.bias") for name in names]),
        )
        for step, names in _LAYER.items()
    }
