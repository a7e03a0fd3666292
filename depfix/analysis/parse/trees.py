"""Decode the best dependency tree, projective or not."""

import numpy as np
from ufal.chu_liu_edmonds import chu_liu_edmonds

from depfix.networks.archive import Array

# The cost of making a word a root. It is so high that the best tree has only one.
_ROOT_PENALTY = 1e4


def best_tree(scores: Array) -> tuple[Array, Array]:
    """Return each word's head and its probability, given scores by dependent and head.

    The root heads itself.
    """
    shifted = scores - scores.max(axis=1, keepdims=True)
    totals, heads = np.exp(shifted).sum(axis=1), shifted.argmax(axis=1)
    if _is_tree(heads):
        return heads, 1 / totals
    size, words = len(scores), np.arange(len(scores))
    padded = np.full((size + 1, size + 1), np.nan)
    padded[1:, 1:] = shifted
    padded[1:, 0] = shifted.diagonal() - _ROOT_PENALTY
    np.fill_diagonal(padded, np.nan)
    heads = np.array(chu_liu_edmonds(padded)[0][1:]) - 1
    heads = np.where(heads < 0, words, heads)
    return heads, np.exp(shifted[words, heads]) / totals


def _is_tree(heads: Array) -> bool:
    """Tell whether every word's chain of heads ends at one root."""
    ancestors = heads
    for _ in range(len(heads).bit_length()):
        ancestors = ancestors.take(ancestors)
    return len(set(ancestors.tolist())) == 1
