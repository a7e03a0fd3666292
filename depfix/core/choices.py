"""What the form selector believes about one word."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from depfix.core.features import Cell

_LEAST_PROBABILITY = 0.001


@dataclass(slots=True)
class Choices:
    cells: Sequence[Cell]
    """Lower-cased forms of the word's paradigm. One form may fill several cells."""
    probabilities: Sequence[float]
    doubt: float
    """The probability that the form which the MT system wrote is wrong."""
    frames: dict[str, float] = field(default_factory=dict)
    """For a noun, its likelier prepositions and cases, spelt `na+Acc` or `+Gen`."""
    _by_form: dict[str, float] = field(default_factory=dict)

    def likely_cells(self) -> dict[Cell, float]:
        """Return the cells of the forms that are likely enough to be worth weighing."""
        self.of_form("")
        pairs = zip(self.cells, self.probabilities, strict=True)
        return {cell: p for cell, p in pairs if self._by_form[cell[0]] >= _LEAST_PROBABILITY}

    def of_form(self, form: str) -> float:
        if not self._by_form:
            for cell, probability in zip(self.cells, self.probabilities, strict=True):
                self._by_form[cell.form] = self._by_form.get(cell.form, 0.0) + probability
        return self._by_form.get(form.lower(), 0.0)
