"""What the form selector believes about one word."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

from depfix.core.features import Cell

_LEAST_PROBABILITY = 0.001
_NO_FRAMES: Mapping[str, float] = MappingProxyType({})


class Choices:
    """The probability of each form that one word could take.

    Rules ask about few words, so the totals by form are only worked out on demand.
    """

    __slots__ = ("_by_form", "_likely", "cells", "doubt", "frames", "opinions", "probabilities")

    def __init__(
        self, cells: Sequence[Cell], probabilities: NDArray[np.floating], doubt: float
    ) -> None:
        self.cells = cells
        """Lower-cased forms of the word's paradigm. One form may fill several cells."""
        self.doubt = doubt
        """The probability that the form which the MT system wrote is wrong."""
        self.frames = _NO_FRAMES
        """For a noun, its likelier prepositions and cases, spelt `na+Acc` or `+Gen`."""
        self.opinions: tuple[Choices, ...] = ()
        """Where these are the mean of several models' beliefs: those of each model."""
        self.probabilities = probabilities
        """One for each cell."""
        self._by_form: dict[str, float] | None = None
        self._likely: dict[Cell, float] | None = None

    def by_form(self) -> Mapping[str, float]:
        if self._by_form is None:
            totals: dict[str, float] = {}
            self._by_form = totals
            for cell, probability in zip(self.cells, self.probabilities.tolist(), strict=True):
                totals[cell[0]] = totals.get(cell[0], 0.0) + probability
        return self._by_form

    def likely_cells(self) -> Mapping[Cell, float]:
        """Return the cells of the forms that are likely enough to be worth weighing."""
        if self._likely is None:
            totals = self.by_form()
            pairs = zip(self.cells, self.probabilities.tolist(), strict=True)
            self._likely = {cell: p for cell, p in pairs if totals[cell[0]] >= _LEAST_PROBABILITY}
        return self._likely

    def of_form(self, form: str) -> float:
        return self.by_form().get(form.lower(), 0.0)
