"""Find the header of a glossary that is a table, and what its columns hold."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.language import language_code
from depfix.formats.glossaries.marks import Marks, squeezed
from depfix.formats.glossaries.rows import Row

_HEADER_WITHIN = 10
_HEADINGS = {
    "source": "source|src|sourceterm|sourcetext|term|original|from",
    "target": "target|tgt|trg|targetterm|targettext|translation|to",
    "upos": "pos|upos|partofspeech",
    "count": "count",
    "note": "note|notes|comment|comments|definition|description|context",
    "source language": "sourcelanguage|sourcelang|srclang|sourcelocale",
    "target language": "targetlanguage|targetlang|tgtlang|trglang|targetlocale",
}
_DEEPL = {"source": 0, "target": 1, "source language": 2, "target language": 3}
_FIELD_OF = {name: field for field, names in _HEADINGS.items() for name in names.split("|")}
_QUALIFIED = re.compile(r"([^(\[]*)[(\[](.*)[)\]]:?")
_LOCALE = re.compile(r"[A-Za-z]{2}(?:[-_][A-Za-z0-9]{2,4})?")


class Languages(NamedTuple):
    source: str
    target: str
    names: Mapping[str, str]
    """From a language's name, in lower case, to its code."""

    def code_of(self, written: str) -> str | None:
        name = re.sub(r"\s*\(.*", "", written.lower())
        return self.names.get(name) or language_code(name)


class Layout(NamedTuple):
    skipped: int
    """How many rows come before the terms. It is 0 if there is no header."""
    columns: dict[str, int]


def find_layout(rows: Sequence[Row], languages: Languages) -> Layout:
    with_languages = _rows_with_languages(rows)
    for count, (place, cells) in enumerate(rows[:_HEADER_WITHIN], 1):
        if count - 1 in with_languages:
            return Layout(count - 1, _DEEPL)
        header = _Header(cells, languages)
        columns = header.columns
        if {"source", "target"} <= columns.keys() and columns["source"] != columns["target"]:
            _refuse_repeated(rows[count - 1 : count + 1], columns["source"], columns["target"])
            return Layout(count, columns)
        is_described = "source" in columns and columns.keys() & {"note", *Marks.FIELDS}
        if is_described and not header.names_several_languages:
            if columns["source"] > 0 or 1 in columns.values():  # The terms have no translations.
                return Layout(count, columns)
            if not header.names_ours:  # The second heading is a word that we do not know.
                return Layout(count, columns | {"target": 1})
        if header.names_several_languages or (header.names_ours and len({*cells} - {""}) > 1):
            raise DepfixError(
                f"{place}: the header has no columns for both "
                f"'{languages.source}' and '{languages.target}'."
            )
        if sum(map(bool, cells)) > 1:  # Only a title may stand above the header.
            break
    return Layout(0, _DEEPL if with_languages else {"source": 0, "target": 1})


def _refuse_repeated(rows: Sequence[Row], *columns: int) -> None:
    """Cells that name languages are no header if the next row has them too."""
    chosen = [[cell for n, cell in enumerate(row.cells) if n in columns] for row in rows]
    if chosen[1:] == chosen[:1] and rows[0].cells != rows[1].cells:
        raise DepfixError(
            f"{rows[0].place}: rows that name their languages must have the terms first: "
            "source, target, source language, target language."
        )


def _rows_with_languages(rows: Sequence[Row]) -> set[int]:
    """Find DeepL's rows, which are term, term, language, language, if most rows are such."""

    def are_locales(cells: Sequence[str]) -> bool:
        return len(cells) == 2 and all(
            _LOCALE.fullmatch(cell) and cell[:2].lower() in _known_languages() for cell in cells
        )

    found = {index for index, row in enumerate(rows) if are_locales(row.cells[2:4])}
    if found and len(found) < len(rows) and are_locales(rows[min(found)].cells[:2]):
        found.remove(min(found))  # It is the header of a table of four languages.
    return found if 2 * len(found) >= sum(len(row.cells) > 1 for row in rows) else set()


@cache
def _known_languages() -> dict[str, str]:
    """Map the English names and the two-letter codes of the world's languages to their codes."""
    from babel import Locale  # Only a glossary's first rows need it.

    named = {code: name for code, name in Locale("en").languages.items() if len(code) == 2}
    return {key: code for code, name in named.items() for key in (code, name.lower())}


class _Header:
    """A row, read as a header."""

    def __init__(self, cells: Sequence[str], languages: Languages) -> None:
        self._languages = languages
        self._by_heading: dict[str, int] = {}
        self._by_language: dict[str, int] = {}
        self._block = ""
        """The side whose column was the last of a language. The fields that follow describe it."""
        self._named: set[str] = set()
        self.names_ours = False
        """Whether a cell names one of the pair's languages, and can hardly be a term."""
        for index, cell in enumerate(cells):
            self._read(index, cell)
        self.columns = self._by_heading | self._by_language

    @property
    def names_several_languages(self) -> bool:
        return len(self._named) > 1

    def _read(self, index: int, cell: str) -> None:
        languages = self._languages
        qualified = _QUALIFIED.fullmatch(cell)
        heading, qualifier = (qualified[1], qualified[2]) if qualified else (cell, "")
        heading = heading.strip().removesuffix(":")
        name = squeezed(heading)
        field = _FIELD_OF.get(name, name if name in Marks.FIELDS else "")
        # In "Status [cs]", the qualifier is a language. In "Status (optional)" it is not.
        is_language = _LOCALE.fullmatch(qualifier) or qualifier.lower() in languages.names
        spoken = languages.code_of(qualifier) if is_language else None
        if field in ("source", "target") and spoken:
            self.names_ours = True
            self._named.add(spoken)
            self._read_language(index, spoken)
        elif field:
            self._read_field(index, field, spoken)
        else:
            heading = re.sub("[ _]terms?$", "", heading.lower())
            code = languages.code_of(heading) or ""
            # A first cell such as "English" or "Spa" may be a term.
            is_plain = cell == code or (index > 0 and heading in languages.names)
            self.names_ours |= is_plain and code in languages[:2]
            known = _known_languages()
            if named := known.get(heading[:2] if _LOCALE.fullmatch(heading) else heading):
                self._named.add(named)
            if named or code in languages[:2]:
                self._read_language(index, named or code)

    def _read_language(self, index: int, code: str) -> None:
        self._block = ""
        for side, wanted in zip(("source", "target"), self._languages[:2], strict=True):
            if code == wanted and side not in self._by_language:
                self._by_language[side], self._block = index, side

    def _read_field(self, index: int, field: str, spoken: str | None) -> None:
        """Termbases of many languages repeat a field such as `forbidden` after each language."""
        side = "source" if field == "upos" else "target"
        follows_ours = self._block == side and field in ("upos", *Marks.FIELDS)
        is_ours = spoken == getattr(self._languages, side) if spoken else follows_ours
        if is_ours or (spoken is None and field not in self._by_heading):
            self._by_heading[field] = index
