"""The full MorfFlex lexicon as the morphology, from a MorphoDiTa dictionary that the user has."""

from functools import lru_cache
from pathlib import Path

from depfix import Cell, DepfixError, Reading, Selection
from depfix.toolkit import RARE
from depfix_cs.morfflex import NOT_STANDARD, cells_of, is_kept

_CACHED = 1 << 14


class MorphoditaMorphology:
    def __init__(self, path: Path) -> None:
        try:
            from ufal import morphodita
        except ImportError as error:
            raise DepfixError(f"{path}: needs Depfix's 'morphodita' extra installed.") from error
        self._api = morphodita
        self._morpho = morphodita.Morpho.load(str(path))
        if self._morpho is None:
            raise DepfixError(f"{path}: cannot be read as a MorphoDiTa dictionary.")
        self._entries = lru_cache(maxsize=_CACHED)(self._look_up)
        self._cells = lru_cache(maxsize=_CACHED // 4)(self._generate)

    def readings(self, form: str) -> tuple[Reading, ...]:
        return tuple(self._entries(form))

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        tables = [
            [
                cell
                for cell, rank in self._cells(lemma)
                if rank < RARE and selection.accepts(cell.feats)
            ]
            for lemma in self._entries(form).get(reading, ())
        ]
        return tuple(c for c in (tables[0] if tables else ()) if all(c in t for t in tables))

    def _look_up(self, form: str) -> dict[Reading, list[str]]:
        found = self._api.TaggedLemmas()
        entries: dict[Reading, list[str]] = {}
        if "\0" in form or self._morpho.analyze(form, self._morpho.NO_GUESSER, found) < 0:
            return entries
        for full in dict.fromkeys(item.lemma for item in found):
            for cell, _ in () if NOT_STANDARD.search(full) else self._cells(full):
                if cell.form.lower() == form.lower():
                    reading = Reading(self._morpho.rawLemma(full), cell.upos, cell.feats)
                    entries.setdefault(reading, []).append(full)
        return entries

    def _generate(self, full: str) -> list[tuple[Cell, int]]:
        found = self._api.TaggedLemmasForms()
        self._morpho.generate(full, "?", self._morpho.NO_GUESSER, found)
        entries = (entry for entry in found if not NOT_STANDARD.search(entry.lemma))
        forms = {(f.form, f.tag) for entry in entries for f in entry.forms if is_kept(f.tag)}
        return sorted(cells_of(self._morpho.rawLemma(full), forms), key=lambda item: item[1])
