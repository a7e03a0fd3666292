"""CSV and TSV, as spreadsheets and scripts write them."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from depfix.core.edits import Edit, apply_edits
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Document, Request
from depfix.formats.columns import HINT, find_columns
from depfix.formats.encodings import BOM
from depfix.formats.fields import Field, Slot, parts, refuse_source
from depfix.formats.files import read_whole

_HEADER_WITHIN = 20


class _Cell(Field):
    def __init__(self, raw: str, quoted: bool, delimiter: str) -> None:
        self.raw, self._quoted, self._delimiter = raw, quoted, delimiter
        self.text = raw[1:-1].replace('""', '"') if quoted else raw

    def render(self, edits: Sequence[Edit]) -> str:
        if not edits:
            return self.raw
        text = apply_edits(self.text, edits)
        needs_quotes = self._delimiter != "\t" and (self._delimiter in text or text[:1] == '"')
        return '"' + text.replace('"', '""') + '"' if self._quoted or needs_quotes else text


class _Row(NamedTuple):
    line: int
    cells: list[tuple[int, _Cell]]


def _rows(text: str, delimiter: str, name: str) -> Iterator[_Row]:
    # Atomic groups, not possessive ones, which mismatch in Python before 3.11.5.
    end = rf"(?={delimiter}|\r?\n|\Z)"
    bare = rf"(?>(?:[^{delimiter}\r\n]+|\r(?!\n))*)"
    quoted = r'"(?>(?:[^"]+|"")*)"'
    if delimiter == "\t" and not text.removeprefix(BOM).startswith('"'):
        # In TSV a quote is usually just text. Only doubled ones show a spreadsheet's quoting.
        quoted = r'(?=[^\t\n]*"")"(?>(?:[^"\t\n]+|"")*)"'
    pattern = re.compile(rf"(?P<quoted>{quoted}){end}|{bare}")
    position, line, row = int(text.startswith(BOM)), 1, _Row(1, [])
    while position < len(text) or row.cells:
        match = pattern.match(text, position)
        assert match is not None
        raw = match.group()
        if delimiter != "\t" and raw[:1] == '"' and not match["quoted"]:
            raise DepfixError(f"{name}:{line}: a quoted field is not closed, or has a lone quote.")
        row.cells.append((position, _Cell(raw, bool(match["quoted"]), delimiter)))
        line, position = line + raw.count("\n"), match.end() + 1
        if text[match.end() : position] != delimiter:
            yield row
            position += text[match.end() : position] == "\r"
            line += 1
            row = _Row(line, [])


def _header(text: str, delimiter: str, request: Request) -> tuple[int, list[int | None]] | None:
    """Return how many rows come before the data, and the columns."""
    try:
        for count, row in enumerate(islice(_rows(text, delimiter, ""), _HEADER_WITHIN), 1):
            columns = find_columns([cell.text for _, cell in row.cells], request)
            if columns and (len(row.cells) > 1 or count == 1):
                return count, columns
    except DepfixError:  # Under the wrong delimiter, quotes look broken.
        pass
    return None


def _layout(text: str, delimiters: str, request: Request) -> tuple[str, int, list[int | None]]:
    if "\n" not in text and "\r" in text.rstrip():
        raise DepfixError(f"{request.name}:1: lines end in a bare CR. Save it with LF or CRLF.")
    numbered = bool(request.columns) and all(c.isdecimal() or not c for c in request.columns)
    for delimiter in () if numbered else delimiters:
        if found := _header(text, delimiter, request):
            return delimiter, *found
    sample = [line for line in text[:20_000].split("\n") if line.strip()][:_HEADER_WITHIN]
    delimiter = max(delimiters, key=lambda d: sum(d in re.sub('"[^"]*"', "", x) for x in sample))
    if numbered:
        columns = [int(c) - 1 if c else None for c in (*request.columns, "", "")][:3]
        if columns[1] is not None and -1 not in columns:
            return delimiter, 0, columns
    elif not request.columns and all(line.count("\t") == 1 for line in sample):
        return "\t", 0, [0, 1, None]
    wanted = ", ".join(filter(None, request.columns)) or "the source and the translation"
    raise DepfixError(f"{request.name}:1: no header names {wanted}. {HINT} (or numbers, from 1).")


_Cells = list[tuple[int, _Cell] | None]


def _records(text: str, delimiters: str, request: Request) -> Iterator[tuple[int, _Cells]]:
    delimiter, skipped, columns = _layout(text, delimiters, request)
    rows = _rows(text, delimiter, request.name)
    width = [len(row.cells) for row in islice(rows, skipped)][-1:]
    for line, cells in rows:
        filled = [index for index, (_, cell) in enumerate(cells) if cell.text.strip()]
        if width and filled and filled[-1] >= width[0]:
            raise DepfixError(f"{request.name}:{line}: has more fields than the header.")
        if filled:
            yield line, [None if c is None or c >= len(cells) else cells[c] for c in columns]


def read_cells(delimiters: str, request: Request) -> Iterator[tuple[int, _Cells]]:
    """Yield the line number and the requested cells of each row that has anything in it."""
    return _records(read_whole(request.mt, request.encoding)[0], delimiters, request)


def read_table(delimiters: str, request: Request) -> Document:
    refuse_source(request, "a table")
    text, encoding = read_whole(request.mt, request.encoding)
    slots = (
        Slot(*mt, source and source[1].text, reference and reference[1].text)
        for _, (source, mt, reference) in _records(text, delimiters, request)
        if mt
    )
    return Document(parts(text, encoding, slots))
