"""CSV and TSV, as spreadsheets and scripts write them."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from depfix.core.edits import Edit, apply_edits
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Document, Part, Request
from depfix.formats.documents.columns import HINT, find_columns
from depfix.formats.documents.fields import Field, Slot, parts, refuse_source
from depfix.formats.encodings import BOM
from depfix.formats.files import Line, read_lines

_HEADER_WITHIN = 20
_LONGEST_CELL = 10_000
"""In lines."""
_OPEN_CELL = re.compile(r'"(?>(?:[^"]+|"")*)')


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
    text: str
    """With its line end."""
    cells: list[tuple[int, _Cell]]


@cache
def _cell_pattern(delimiter: str, wrapped: bool) -> re.Pattern[str]:
    # Atomic groups, not possessive ones, which mismatch in Python before 3.11.5.
    end = rf"(?={delimiter}|\r?\n|\Z)"
    bare = rf"(?>(?:[^{delimiter}\r\n]+|\r(?!\n))*)"
    # In TSV a quote is usually just text. Only doubled ones show a spreadsheet's quoting.
    quoted = r'"(?>(?:[^"]+|"")*)"' if wrapped else r'(?=[^\t\n]*"")"(?>(?:[^"\t\n]+|"")*)"'
    return re.compile(rf"(?P<quoted>{quoted}){end}|{bare}")


def _rows(lines: Iterable[Line], delimiter: str, name: str, prompt: bool = False) -> Iterator[_Row]:
    """With `prompt`, a cell of TSV never waits for a closing quote."""
    texts = (line.prefix + line.text + line.ending for line in lines)
    waiting: deque[str] = deque()
    number, wrapped = 1, delimiter != "\t"
    while text := waiting.popleft() if waiting else next(texts, ""):
        position, cells = int(text.startswith(BOM)), []
        wrapped |= number == 1 and text.startswith('"', position)
        pattern, delimited = _cell_pattern(delimiter, wrapped), True
        while delimited:
            if (
                wrapped
                and not (prompt and delimiter == "\t")
                and _OPEN_CELL.fullmatch(text, position)
            ):
                later = _until_closed(waiting, texts)
                match = pattern.match(text + "".join(later), position)
                if match and match["quoted"]:
                    text += "".join(later)
                else:
                    waiting.extendleft(reversed(later))
            match = pattern.match(text, position)
            assert match is not None
            if delimiter != "\t" and match[0][:1] == '"' and not match["quoted"]:
                line = number + text.count("\n", 0, position)
                raise DepfixError(
                    f"{name}:{line}: a quoted field is not closed, or has a lone quote."
                )
            cells.append((position, _Cell(match[0], bool(match["quoted"]), delimiter)))
            position, delimited = match.end() + 1, text.startswith(delimiter, match.end())
        yield _Row(number, text, cells)
        number += text.count("\n")


def _until_closed(waiting: deque[str], texts: Iterator[str]) -> list[str]:
    """Take lines up to the first that has a quote which is not doubled."""
    taken: list[str] = []
    while len(taken) < _LONGEST_CELL and (
        text := waiting.popleft() if waiting else next(texts, "")
    ):
        taken.append(text)
        if '"' in text.replace('""', ""):
            break
    return taken


def _header(
    head: list[Line], delimiter: str, request: Request
) -> tuple[int, list[int | None]] | None:
    """Return how many rows come before the data, and the columns."""
    try:
        for count, row in enumerate(islice(_rows(head, delimiter, ""), _HEADER_WITHIN), 1):
            columns = find_columns([cell.text for _, cell in row.cells], request)
            if columns and (len(row.cells) > 1 or count == 1):
                return count, columns
    except DepfixError:  # Under the wrong delimiter, quotes look broken.
        pass
    return None


def _layout(
    head: list[Line], delimiters: str, request: Request
) -> tuple[str, int, list[int | None]]:
    if head and not head[0].ending and "\r" in head[0].text.rstrip():
        raise DepfixError(f"{request.name}:1: lines end in a bare CR. Save it with LF or CRLF.")
    numbered = bool(request.columns) and all(c.isdecimal() or not c for c in request.columns)
    for delimiter in () if numbered else delimiters:
        if found := _header(head, delimiter, request):
            return delimiter, *found
    sample = [line.text for line in head if line.text.strip()][:_HEADER_WITHIN]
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


def _records(delimiters: str, request: Request) -> Iterator[tuple[_Row, str, _Cells]]:
    """Yield every row with the file's encoding and, if it holds data, the requested cells."""
    lines = read_lines(request.mt, request.encoding)
    head = list(islice(lines, 1 if request.line_buffered else 3 * _HEADER_WITHIN))
    delimiter, skipped, columns = _layout(head, delimiters, request)
    width = None
    rows = _rows(chain(head, lines), delimiter, request.name, request.line_buffered)
    for count, row in enumerate(rows, 1):
        cells = row.cells
        filled = [index for index, (_, cell) in enumerate(cells) if cell.text.strip()]
        if count <= skipped:
            width, filled = len(cells), []
        if width and filled and filled[-1] >= width:
            raise DepfixError(f"{request.name}:{row.line}: has more fields than the header.")
        chosen = [None if c is None or c >= len(cells) else cells[c] for c in columns]
        yield row, head[0].encoding, chosen if filled else []


def read_cells(delimiters: str, request: Request) -> Iterator[tuple[int, _Cells]]:
    """Yield the line number and the requested cells of each row that has anything in it."""
    return ((row.line, cells) for row, _, cells in _records(delimiters, request) if cells)


def read_table(delimiters: str, request: Request) -> Document:
    refuse_source(request, "a table")

    def each() -> Iterator[Part]:
        for row, encoding, cells in _records(delimiters, request):
            source, mt, reference = cells or (None, None, None)
            texts = (cell and cell[1].text for cell in (source, reference))
            yield from parts(
                row.text, encoding, [Slot(*mt, next(texts), next(texts))] if mt else []
            )

    return Document(each())
