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
    for _ in range(_NEWTON_STEPS):
        chance = 1 / (1 + np.exp(-inputs @ weights - offsets))
        gradient = inputs.T @ (counts * chance - ayes) + penalties * weights
        curvature = (inputs.T * (counts * chance * (1 - chance))) @ inputs
        weights -= np.linalg.solve(curvature + np.diag(penalties), gradient)
    return weights
