"""Read glossaries: tables as spreadsheets and translation services save them, and TBX."""

import logging
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.language import Language, normal_pair
from depfix.editing.glossary.glossary import Glossary
from depfix.formats.encodings import BOM, expecting
from depfix.formats.files import decode_whole, read_bytes
from depfix.formats.glossaries.entries import Entry, sound_terms, usable_terms
from depfix.formats.glossaries.layout import Languages, find_layout
from depfix.formats.glossaries.marks import Status
from depfix.formats.glossaries.rows import Row, text_rows, workbook_rows
from depfix.formats.glossaries.table import table_entries
from depfix.formats.glossaries.tbx import read_tbx

log = logging.getLogger("depfix")

_MOST_TOLD = 20
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_XML = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*<(?:\?xml|!DOCTYPE|martif|tbx)")


def read_glossary(
    paths: Path | str | Iterable[Path | str],
    pair: str,
    encoding: str | None = None,
    languages: Iterable[Language] = (),
) -> Glossary:
    """Read one file or several. An odd entry costs a warning, and a file with no term is an error.

    A table's columns may be headed by the names of `languages`, as well as by codes.
    """
    source, _, target = normal_pair(pair).partition("-")
    wanted = Languages(source, target, {x.name.lower(): x.code for x in languages})
    entries: list[Entry] = []
    problems: list[str] = []
    for path in map(Path, [paths] if isinstance(paths, Path | str) else paths):
        with expecting([source, target]):
            found = _entries(path, wanted, encoding, problems)
        if not any(entry.term.source and entry.term.target for entry in found):
            raise _no_term(path, wanted, problems + sound_terms(e.term for e in found)[1])
        if all(entry.status is Status.REFUSED for entry in found):
            problems.append(f"{path}: has only forbidden terms, so it puts none in.")
        entries += found
    terms = list(usable_terms(entries))
    try:
        glossary = Glossary(terms)
    except DepfixError as error:
        terms, faults = sound_terms(terms)
        problems += faults
        if not terms:
            raise DepfixError("\n".join(_first(problems))) from error
        glossary = Glossary(terms)
    for problem in _first(problems):
        log.warning("%s", problem)
    return glossary


def _first(problems: Sequence[str]) -> list[str]:
    more = len(problems) - _MOST_TOLD
    return [*problems[:_MOST_TOLD], *[f"And {more} more odd entries."] * (more > 0)]


def _no_term(path: Path, wanted: Languages, problems: Sequence[str]) -> DepfixError:
    message = f"{path}: holds no term from '{wanted.source}' to '{wanted.target}'."
    return DepfixError("\n".join([message, *_first(problems)]))


def _entries(
    path: Path, wanted: Languages, encoding: str | None, problems: list[str]
) -> list[Entry]:
    """Tell the kind of file by its name or, where that says nothing, by its first bytes."""
    if {".tbx", ".xml"}.intersection(map(str.lower, path.suffixes)):
        return list(read_tbx(path, wanted.source, wanted.target, encoding, problems))
    content = read_bytes(path)
    if content.startswith(_OLD_OFFICE):
        raise DepfixError(f"{path}: is an old or encrypted Office file. Save it as XLSX or CSV.")
    if content.startswith(_ZIP):
        return _workbook_entries(workbook_rows(path, content), wanted, problems)
    if _XML.match(content[:200].replace(b"\0", b"")):
        if not path.is_file():
            raise DepfixError(f"{path}: TBX can come from a pipe only if its name ends in .tbx.")
        return list(read_tbx(path, wanted.source, wanted.target, encoding, problems))
    text = decode_whole(content, path, encoding)[0].removeprefix(BOM)
    if re.match(r'\s*(?:\[\s*)?\{\s*"', text):
        raise DepfixError(f"{path}: is JSON, but a glossary must be TSV, CSV, XLSX or TBX.")
    rows = text_rows(path, text, problems)
    return list(table_entries(rows, find_layout(rows, wanted), wanted, problems))


def _workbook_entries(
    sheets: Sequence[Sequence[Row]], wanted: Languages, problems: list[str]
) -> list[Entry]:
    """Read each sheet that says that it has the pair. If none says anything, read the first."""
    labelled, bare, refusals = [], [], []
    for rows in filter(None, sheets):
        try:
            layout = find_layout(rows, wanted)
        except DepfixError as error:  # A sheet for another pair.
            refusals.append(error)
            continue
        if layout.skipped or "source language" in layout.columns:
            labelled.append((rows, layout))
        else:
            bare.append((rows, layout))
    if refusals and not labelled:
        raise refusals[0]
    for rows, _ in () if labelled else bare[1:]:
        problems.append(f"{rows[0].place}: this sheet has no header, and is passed over.")
    chosen = labelled or bare[:1]
    return [entry for sheet in chosen for entry in table_entries(*sheet, wanted, problems)]
