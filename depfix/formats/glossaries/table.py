"""What the columns of a glossary mean, and the entries that its rows give."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.language import language_code
from depfix.editing.glossary.glossary import Term
from depfix.formats.glossaries.entries import Entry
from depfix.formats.glossaries.marks import Marks, squeezed, upos_of
from depfix.formats.glossaries.rows import Row

_HEADER_WITHIN = 10
_HEADINGS = {
    "source": "source|src|sourceterm|sourcetext|term|original|from",
    "target": "target|tgt|trg|targetterm|targettext|translation|to",
    "upos": "pos|upos|partofspeech",
    "count": "count",
    "source language": "sourcelanguage|sourcelang|srclang|sourcelocale",
    "target language": "targetlanguage|targetlang|tgtlang|trglang|targetlocale",
}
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
    if _has_language_columns(rows):
        return Layout(0, {"source": 0, "target": 1, "source language": 2, "target language": 3})
    for count, (place, cells) in enumerate(rows[:_HEADER_WITHIN], 1):
        columns, names_language = _columns(cells, languages)
        if {"source", "target"} <= columns.keys() and columns["source"] != columns["target"]:
            return Layout(count, columns)
        if names_language and len(set(filter(None, cells))) > 1:
            raise DepfixError(
                f"{place}: the header has no columns for both "
                f"'{languages.source}' and '{languages.target}'."
            )
        if sum(map(bool, cells)) > 1:  # Only a title may stand above the header.
            break
    return Layout(0, {"source": 0, "target": 1})


def _has_language_columns(rows: Sequence[Row]) -> bool:
    """Recognise DeepL's rows, which have no header: term, term, language, language."""
    fitting = [len(cells) >= 4 and all(map(_LOCALE.fullmatch, cells[2:4])) for _, cells in rows]
    if not (fitting and fitting[0] and 2 * sum(fitting) >= len(rows)):
        return False
    import langcodes  # Slow to import, and most tables do not come this far.

    first = rows[0].cells
    is_header = all(map(_LOCALE.fullmatch, first[:2])) and not all(fitting)
    return not is_header and all(langcodes.tag_is_valid(cell[:2]) for cell in first[2:4])


def _columns(cells: Sequence[str], languages: Languages) -> tuple[dict[str, int], bool]:
    """Read a row as a header. Also tell whether it plainly names one of the pair's languages."""
    by_heading: dict[str, int] = {}
    by_language: dict[str, int] = {}
    names_language = False
    for index, cell in enumerate(cells):
        qualified = _QUALIFIED.fullmatch(cell)
        heading, qualifier = (qualified[1], qualified[2]) if qualified else (cell, "")
        heading = heading.strip().removesuffix(":")
        name = squeezed(heading)
        field = _FIELD_OF.get(name, name if name in Marks.FIELDS else "")
        # In "Status [cs]", the qualifier is a language. In "Status (optional)" it is not.
        is_language = _LOCALE.fullmatch(qualifier) or qualifier.lower() in languages.names
        spoken = languages.code_of(qualifier) if is_language else None
        if field in ("source", "target") and spoken:
            code, names_language = spoken, True
        elif field:
            about = languages.source if field == "upos" else languages.target
            if spoken == about or (spoken is None and field not in by_heading):
                by_heading[field] = index
            continue
        else:
            heading = re.sub("[ _]terms?$", "", heading.lower())
            code = languages.code_of(heading) or ""
            # A first cell such as "English" or "Spa" may be a term.
            is_plain = cell == code or (index > 0 and heading in languages.names)
            names_language |= is_plain and code in languages[:2]
        for side, wanted in zip(("source", "target"), languages[:2], strict=True):
            if code == wanted:
                by_language.setdefault(side, index)
    return by_heading | by_language, names_language


def table_entries(
    rows: Sequence[Row], layout: Layout, languages: Languages, problems: list[str]
) -> Iterator[Entry]:
    for place, row in rows[layout.skipped :]:
        cells = {name: row[n] if n < len(row) else "" for name, n in layout.columns.items()}
        stated = cells.get("source language"), cells.get("target language")
        if any(
            name and languages.code_of(name) != wanted
            for name, wanted in zip(stated, languages[:2], strict=True)
        ):
            continue
        source, written, marks = cells["source"], cells["target"], Marks()
        for field, value in cells.items():
            marks.read(field, value)
        if verbatim := marks.keeps_source(bool(written)) or written == "DNT":
            written = source
        if not (source or written):
            continue
        if (upos := upos_of(cells.get("upos", ""))) is None:
            problems.append(
                f"{place}: '{cells['upos']}' is no part of speech, such as noun or VERB. "
                "The term is read without it."
            )
        target, *admitted = [written] if ";" in source else written.split(";")
        if re.search("[/(]", target) and not re.search("[/(]", source):
            problems.append(f"{place}: “{target}” is put in whole. Divide alternatives with “;”.")
        count = cells.get("count")
        seen = None if count is None else int(count[:9]) if count.isdecimal() else 0
        term = Term(source, target, upos or "", tuple(admitted), place, verbatim)
        yield Entry(term, marks.status, seen)
