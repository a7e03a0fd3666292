"""Decode the best dependency tree, projective or not."""

import numpy as np
from ufal.chu_liu_edmonds import chu_liu_edmonds

from depfix.learned.archive import Array

# More than any arc can gain, so that the tree takes the one root that it cannot do without.
_ROOT_PENALTY = 1e4


def best_tree(log_probabilities: Array) -> Array:
    """Return each word's head, given scores by dependent and head. The root heads itself."""
    size = len(log_probabilities)
    scores = np.full((size + 1, size + 1), np.nan)
    scores[1:, 1:] = log_probabilities
    scores[1:, 0] = log_probabilities.diagonal() - _ROOT_PENALTY
    np.fill_diagonal(scores, np.nan)
    heads = np.array(chu_liu_edmonds(scores)[0][1:]) - 1
    return np.where(heads < 0, np.arange(size), heads)
