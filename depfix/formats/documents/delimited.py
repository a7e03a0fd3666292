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
from depfix.formats.documents.bad_lines import copied
from depfix.formats.documents.columns import HINT, find_columns
from depfix.formats.documents.fields import Field, Slot, parts, refuse_source
from depfix.formats.documents.guard import Unwritable
from depfix.formats.encodings import BOM
from depfix.formats.files import LONGEST_LINE, Line, read_all_lines, refuse_bare_returns

_HEADER_WITHIN = 20
_LONGEST_CELL = 10_000
"""In lines."""
_MOST_CELLS = 20_000
"""In one row. A spreadsheet has room for 16,384."""
_OPEN_CELL = re.compile(r'"(?>(?:[^"]+|"")*)')


class _Cell(Field):
    def __init__(self, raw: str, quoted: bool, delimiter: str, wrapped: bool) -> None:
        """`wrapped` says whether the file may wrap any cell in quotes, which plain TSV does not."""
        self.raw, self._quoted, self._delimiter, self._wrapped = raw, quoted, delimiter, wrapped
        self.text = raw[1:-1].replace('""', '"') if quoted else raw

    def render(self, edits: Sequence[Edit]) -> str:
        if not edits:
            return self.raw
        text = apply_edits(self.text, edits)
        breaks_row = any(mark in text for mark in (self._delimiter, "\n")) or text[-1:] == "\r"
        if self._wrapped:
            is_quoted = self._quoted or breaks_row or (text[:1] == '"' != self.raw[:1])
        elif breaks_row:
            raise Unwritable("it would put a tab or a line break into a cell")
        else:
            # In plain TSV, only the doubled quotes inside a cell show that it is wrapped.
            looks_quoted = _cell_pattern("\t", False).match(text)
            is_quoted = '"' in text if self._quoted else bool(looks_quoted and looks_quoted[1])
        return '"' + text.replace('"', '""') + '"' if is_quoted else text


class _Row(NamedTuple):
    line: int
    lines: list[Line]
    """More than one if a cell has line breaks."""
    cells: list[tuple[int, _Cell]]
    """Each with its offset in the row's text."""
    problem: str = ""
    """Why the row is malformed, if it is."""


def _text(lines: Iterable[Line]) -> str:
    return "".join(line.prefix + line.text + line.ending for line in lines)


@cache
def _cell_pattern(delimiter: str, wrapped: bool) -> re.Pattern[str]:
    # Atomic groups, not possessive ones, which mismatch in Python before 3.11.5.
    end = rf"(?={delimiter}|\r?\n|\Z)"
    bare = rf"(?>(?:[^{delimiter}\r\n]+|\r(?!\n))*)"
    # In TSV a quote is usually just text. Only doubled ones show a spreadsheet's quoting.
    quoted = r'"(?>(?:[^"]+|"")*)"' if wrapped else r'(?=[^\t\n]*"")"(?>(?:[^"\t\n]+|"")*)"'
    return re.compile(rf"(?P<quoted>{quoted}){end}|{bare}")


def _rows(lines: Iterable[Line], delimiter: str, prompt: bool = False) -> Iterator[_Row]:
    """With `prompt`, a cell of TSV never waits for a closing quote."""
    lines, waiting = iter(lines), deque[Line]()
    number, wrapped = 1, delimiter != "\t"
    while line := waiting.popleft() if waiting else next(lines, None):
        wrapped |= number == 1 and line.text.startswith('"')
        if line.problem:
            # The lines after it could be the rest of one of its cells.
            is_open = wrapped and (line.text.count('"') + line.unread.count(b'"')) % 2
            yield _Row(number, [line], [], line.problem if is_open else "")
            number += 1
            continue
        row, text = _Row(number, [line], []), _text([line])
        pattern, position = _cell_pattern(delimiter, wrapped), int(text.startswith(BOM))
        may_wait, delimited = wrapped and not (prompt and delimiter == "\t"), True
        while delimited:
            if may_wait and _OPEN_CELL.fullmatch(text, position):
                later = _until_closed(waiting, lines, LONGEST_LINE - len(text))
                match = pattern.match(text + _text(later), position)
                if match and match["quoted"]:
                    text += _text(later)
                    row.lines.extend(later)
                else:
                    waiting.extendleft(reversed(later))
            match = pattern.match(text, position)
            assert match is not None
            if delimiter != "\t" and match[0][:1] == '"' and not match["quoted"]:
                row = row._replace(
                    line=number + text.count("\n", 0, position),
                    problem="a quoted field is not closed, or has a lone quote",
                )
                break
            if len(row.cells) == _MOST_CELLS:
                row = row._replace(problem=f"has over {_MOST_CELLS:,} fields")
                break
            row.cells.append((position, _Cell(match[0], bool(match["quoted"]), delimiter, wrapped)))
            position, delimited = match.end() + 1, text.startswith(delimiter, match.end())
        yield row
        number += len(row.lines)


def _until_closed(waiting: deque[Line], lines: Iterator[Line], room: int) -> list[Line]:
    """Take lines up to the first that has a quote which is not doubled, or `room` characters."""
    taken: list[Line] = []
    while len(taken) < _LONGEST_CELL and (
        line := waiting.popleft() if waiting else next(lines, None)
    ):
        room -= len(line.text)
        if line.problem or room < 0:
            waiting.appendleft(line)
            break
        taken.append(line)
        if '"' in line.text.replace('""', ""):
            break
    return taken


def _header(
    head: list[Line], delimiter: str, request: Request
) -> tuple[int, list[int | None]] | None:
    """Return how many rows come before the data, and the columns."""
    for count, row in enumerate(islice(_rows(head, delimiter), _HEADER_WITHIN), 1):
        if row.problem:  # Under the wrong delimiter, quotes look broken.
            break
        columns = find_columns([cell.text for _, cell in row.cells], request)
        if columns and (len(row.cells) > 1 or count == 1):
            return count, columns
    return None


def _layout(
    head: list[Line], delimiters: str, request: Request
) -> tuple[str, int, list[int | None]]:
    if head:
        refuse_bare_returns(head[0], request.name)
    by_number = bool(request.columns) and all(c.isdecimal() or not c for c in request.columns)
    for delimiter in () if by_number else delimiters:
        if found := _header(head, delimiter, request):
            return delimiter, *found
    sample = [line.text for line in head if line.text.strip() and not line.problem][:_HEADER_WITHIN]
    delimiter = max(delimiters, key=lambda d: sum(d in re.sub('"[^"]*"', "", x) for x in sample))
    if by_number:
        columns = [int(c) - 1 if c else None for c in (*request.columns, "", "")][:3]
        if columns[1] is not None and -1 not in columns:
            return delimiter, 0, columns
    elif not request.columns and all(line.count("\t") == 1 for line in sample):
        return "\t", 0, [0, 1, None]
    wanted = ", ".join(filter(None, request.columns)) or "the source and the translation"
    hint = f" {HINT} (or numbers, from 1)." if by_number or not request.columns else ""
    raise DepfixError(f"{request.name}:1: no header names {wanted}.{hint}")


_Cells = list[tuple[int, _Cell] | None]


def _records(delimiters: str, request: Request) -> Iterator[tuple[_Row, _Cells]]:
    """Yield every row with the requested cells, or with none if it holds no data."""
    lines = read_all_lines(request.mt, request.encoding, request.line_buffered)
    head = list(islice(lines, 1 if request.line_buffered else 3 * _HEADER_WITHIN))
    delimiter, skipped, columns = _layout(head, delimiters, request)
    width = None
    for count, row in enumerate(_rows(chain(head, lines), delimiter, request.line_buffered), 1):
        cells = row.cells
        filled = [index for index, (_, cell) in enumerate(cells) if cell.text.strip()]
        if count <= skipped:
            width, filled = len(cells), []
        if width and filled and filled[-1] >= width and not row.problem:
            row = row._replace(problem="has more fields than the header")
        if row.problem and not request.line_buffered:
            raise DepfixError(f"{request.name}:{row.line}: {row.problem}.")
        chosen = [None if c is None or c >= len(cells) else cells[c] for c in columns]
        yield row, chosen if filled else []


def read_cells(delimiters: str, request: Request) -> Iterator[tuple[int, _Cells]]:
    """Yield the line number and the requested cells of each row that has anything in it."""
    for row, cells in _records(delimiters, request):
        if problem := row.lines[0].problem:
            raise DepfixError(f"{request.name}:{row.line}: {problem}.")
        if cells:
            yield row.line, cells


def read_table(delimiters: str, request: Request) -> Document:
    refuse_source(request, "a table")

    def each() -> Iterator[Part]:
        for row, cells in _records(delimiters, request):
            if problem := row.problem or row.lines[0].problem:
                content = b"".join(line.with_text(line.text) for line in row.lines)
                yield from copied(content, row.line, f"{request.name}:{row.line}: {problem}.")
                continue
            source, mt, reference = cells or (None, None, None)
            texts = (cell and cell[1].text for cell in (source, reference))
            slots = [Slot(*mt, next(texts), next(texts))] if mt else []
            yield from parts(_text(row.lines), row.lines[0].encoding, slots, row.line)

    return Document(each())
