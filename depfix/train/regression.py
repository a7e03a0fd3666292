"""Logistic regression."""

import numpy as np

from depfix.networks.archive import Array

_NEWTON_STEPS = 8


def regress(
    inputs: Array, ayes: Array, noes: Array, penalties: Array, offsets: Array | float = 0.0
) -> Array:
    """Fit ridge-penalised weights by Newton's method. Each row has a count of both outcomes.

    `offsets` is added to each row's score, and is not fitted.
    """
    weights, counts = np.zeros(inputs.shape[1]), ayes + noes
    kind = np.result_type(inputs, np.float32)
    for _ in range(_NEWTON_STEPS):
        # The large products keep the inputs' precision: single is faster, where it will do.
        chance = 1 / (1 + np.exp(-(inputs @ weights.astype(kind)) - offsets))
        gradient = inputs.T @ (counts * chance - ayes) + penalties * weights
        scaled = inputs * np.sqrt(counts * chance * (1 - chance))[:, None]
        weights -= np.linalg.solve(scaled.T @ scaled + np.diag(penalties), gradient)
    return weights
