"""Morphologies that need no model: a full-form table, and several morphologies as one."""

from collections.abc import Iterable

from depfix.core.features import Cell, Reading, Selection, family
from depfix.core.interfaces import Morphology


class TableMorphology:
    """Knows the listed forms and no others. Each row is a lemma and one of its cells."""

    def __init__(self, rows: Iterable[tuple[str, Cell]]) -> None:
        self._readings: dict[str, dict[Reading, None]] = {}
        self._cells: dict[tuple[str, str], dict[Cell, None]] = {}
        for lemma, cell in rows:
            self._readings.setdefault(cell.form, {})[Reading(lemma, cell.upos, cell.feats)] = None
            self._cells.setdefault((lemma, family(cell.upos)), {})[cell] = None

    def readings(self, form: str) -> tuple[Reading, ...]:
        spellings = dict.fromkeys([form.lower(), form, form[:1] + form[1:].lower()])
        return tuple(reading for s in spellings for reading in self._readings.get(s, ()))

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        cells = self._cells.get((reading.lemma, family(reading.upos)), ())
        return tuple(cell for cell in cells if selection.accepts(cell.feats))


class Layered:
    """A table of exceptions over another morphology, whose guesses it overrules."""

    def __init__(self, table: Morphology, rest: Morphology) -> None:
        self._table, self._rest = table, rest

    def readings(self, form: str) -> tuple[Reading, ...]:
        listed, others = self._table.readings(form), self._rest.readings(form)
        if not listed:
            return others
        lemmas = {reading.lemma for reading in listed}
        return (*listed, *(r for r in others if not (r.guessed or r.lemma in lemmas)))

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        owner = self._table if reading in self._table.readings(form) else self._rest
        return owner.paradigm(form, reading, selection)
