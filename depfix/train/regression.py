"""Logistic regression."""

import numpy as np

from depfix.networks.archive import Array

_NEWTON_STEPS = 8


def regress(inputs: Array, ayes: Array, noes: Array, penalties: Array) -> Array:
    """Fit ridge-penalised weights by Newton's method. Each row has a count of both outcomes."""
    weights, counts = np.zeros(inputs.shape[1]), ayes + noes
    for _ in range(_NEWTON_STEPS):
        chance = 1 / (1 + np.exp(-inputs @ weights))
        gradient = inputs.T @ (counts * chance - ayes) + penalties * weights
        curvature = (inputs.T * (counts * chance * (1 - chance))) @ inputs
        weights -= np.linalg.solve(curvature + np.diag(penalties), gradient)
    return weights
