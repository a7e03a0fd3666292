"""Read glossaries: TSV and CSV as spreadsheets save them, and TBX."""

import csv
import io
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.features import UPOS
from depfix.core.language import Language, language_code, normal_pair
from depfix.editing.glossary.glossary import Glossary, Term
from depfix.formats.encodings import BOM
from depfix.formats.files import read_whole
from depfix.formats.glossaries.tbx import read_tbx, upos_of
from depfix.formats.review.sheets import as_written

log = logging.getLogger("depfix")

_HEADER_WITHIN = 10
_HEADINGS = {
    "source": "source|src|source term|term|original|from",
    "target": "target|tgt|trg|target term|translation|to",
    "upos": "pos|upos|part of speech",
    "verbatim": "dnt|do not translate|untranslatable",
    "count": "count",
    "status": "status|usage|usage status",
}
_YES = frozenset({"1", "x", "y", "yes", "true", "dnt"})
_REFUSED = re.compile(
    "forbidden|deprecated|rejected|obsolete|superseded|not recommended|do not use"
)
_WRAPPED_CELL = re.compile(
    r'(?<![^\t\r\n])"(?:(?>(?:[^"\t]+|"")*)|(?>(?:[^"\n]+|"")*))"(?![^\t\r\n])'
)
_Row = tuple[int, list[str]]


def read_glossary(
    paths: Path | str | Iterable[Path | str],
    pair: str,
    encoding: str | None = None,
    languages: Iterable[Language] = (),
) -> Glossary:
    """Read one file or several, of which no two may contradict each other.

    A table's columns may be headed by the names of `languages`, as well as by codes.
    """
    source, _, target = normal_pair(pair).partition("-")
    names = {language.name.lower(): language.code for language in languages}
    terms: list[Term] = []
    for path in map(Path, [paths] if isinstance(paths, Path | str) else paths):
        if {".tbx", ".xml"}.intersection(map(str.lower, path.suffixes)):
            found = list(read_tbx(path, source, target, encoding))
        else:
            rows = _rows(path, read_whole(path, encoding)[0].removeprefix(BOM))
            found = list(_terms(path, rows, *_layout(path, rows, source, target, names)))
        if not found:
            raise DepfixError(f"{path}: holds no term from '{source}' to '{target}'.")
        terms += found
    return Glossary(terms)


def _terms(path: Path, rows: list[_Row], skipped: int, columns: dict[str, int]) -> Iterable[Term]:
    terms, counts = [], Counter[Term]()
    for line, row in rows[skipped:]:
        cells = {name: row[index] if index < len(row) else "" for name, index in columns.items()}
        if verbatim := cells.get("verbatim", "").lower() in _YES or cells["target"] == "DNT":
            cells["target"] = cells["source"]
        if not (cells["source"] or cells["target"]) or _REFUSED.match(
            cells.get("status", "").lower()
        ):
            continue
        kind = cells.get("upos", "")
        if kind and upos_of(kind) not in UPOS:
            raise DepfixError(
                f"{path}:{line}: '{kind}' is no part of speech, such as noun or VERB."
            )
        source, place = cells["source"], f"{path}:{line}"
        target, *admitted = [cells["target"]] if ";" in source else cells["target"].split(";")
        if re.search("[/(]", target) and not re.search("[/(]", source):
            log.warning(f"{place}: “{target}” is put in whole. Divide alternatives with “;”.")
        terms.append(Term(source, target, upos_of(kind), tuple(admitted), place, verbatim))
        if cells.get("count", "").isdecimal():
            counts[terms[-1]] = int(cells["count"][:9])
    return _commonest(terms, counts) if counts else terms


def _commonest(terms: list[Term], counts: Counter[Term]) -> Iterator[Term]:
    """In an extracted glossary, rival translations are no conflict: the rarer ones are admitted."""
    rivals: dict[tuple[str, str], list[Term]] = {}
    for term in terms:
        if term.source and term.target:
            rivals.setdefault((term.source, term.upos), []).append(term)
        else:
            yield term  # The glossary names what it lacks.
    for group in rivals.values():
        best, *others = sorted(group, key=lambda term: -counts[term])
        yield replace(best, admitted=(*best.admitted, *(other.target for other in others)))


def _rows(path: Path, text: str) -> list[_Row]:
    """Return the rows that have anything in them, without the columns that none of them uses."""
    declared = re.match(r"sep=(.)\r?\n", text)
    sample = re.sub(r'"[^"\n]*"', "", text[:20_000]).splitlines()[:200]
    delimiter = declared[1] if declared else max("\t;,", key=lambda d: sum(d in x for x in sample))
    if not declared and "\t" in text and path.suffix.lower() != ".csv":
        delimiter = "\t"
    # In TSV a quote is usually just text, unless a spreadsheet wrapped whole cells in quotes.
    quoting = delimiter != "\t" or not re.search(r'(?m)(?:^|\t)"', _WRAPPED_CELL.sub("x", text))
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=delimiter,
        quoting=csv.QUOTE_MINIMAL if quoting else csv.QUOTE_NONE,
        skipinitialspace=delimiter != "\t",
        strict=True,
    )
    rows: list[_Row] = []
    line = 1
    try:
        for cells in reader:
            cells = [as_written(cell.strip()) for cell in cells]
            if any(cells) and not cells[0].startswith("# ") and not (declared and line == 1):
                rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise DepfixError(f"{path}:{line}: cannot read the row: {error}.") from error
    unused = min((next(n for n, cell in enumerate(cells) if cell) for _, cells in rows), default=0)
    shift = unused if any(len(cells) > unused + 1 for _, cells in rows) else 0
    return [(line, cells[shift:]) for line, cells in rows]


def _layout(
    path: Path, rows: list[_Row], source: str, target: str, names_of_languages: Mapping[str, str]
) -> tuple[int, dict[str, int]]:
    """Return how many rows come before the terms, and the column of each field."""
    for count, (line, cells) in enumerate(rows[:_HEADER_WITHIN], 1):
        names = [re.sub(r"\s*\(.*\)|:$", "", cell.lower()).replace("_", " ") for cell in cells]
        columns = {
            field: index
            for field, spellings in _HEADINGS.items()
            for index, name in reversed(list(enumerate(names)))
            if name in spellings.split("|")
        }
        headed = False
        for field, code in (("source", source), ("target", target)):
            for index, name in enumerate(re.sub(" terms?$", "", name) for name in names):
                if code in (language_code(name), names_of_languages.get(name)):
                    columns[field] = index
                    # A first cell such as "English" or "Spa" may be a term.
                    headed |= cells[index] == code or (index > 0 and name in names_of_languages)
        if {"source", "target"} <= columns.keys() and columns["source"] != columns["target"]:
            return count, columns
        if headed and len(set(filter(None, cells))) > 1:
            raise DepfixError(
                f"{path}:{line}: the header has no columns for both '{source}' and '{target}'."
            )
        if sum(map(bool, cells)) > 1:  # Only a title may stand above the header.
            break
    return 0, {"source": 0, "target": 1}
