"""The rows of a glossary that is a table: CSV, TSV, or the sheets of an Excel workbook."""

import csv
import io
import re
import warnings
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

from depfix.core.errors import DepfixError
from depfix.formats.files import refuse_large
from depfix.formats.review.sheets import as_written

_WRAPPED_CELL = re.compile(
    r'(?<![^\t\r\n])"(?:(?>(?:[^"\t]+|"")*)|(?>(?:[^"\n]+|"")*))"(?![^\t\r\n])'
)
_MOST_ROWS = 1 << 20
"""Of a sheet, as in Excel."""


class Row(NamedTuple):
    place: str
    cells: list[str]


def _filled(rows: Iterable[Row]) -> list[Row]:
    """Return the rows that have anything in them, without the empty columns to their left."""
    cleaned = (Row(place, [as_written(c.strip()) for c in cells]) for place, cells in rows)
    kept = [row for row in cleaned if any(row.cells) and not row.cells[0].startswith("# ")]
    unused = min((next(n for n, cell in enumerate(row.cells) if cell) for row in kept), default=0)
    shift = unused if any(len(row.cells) > unused + 1 for row in kept) else 0
    return [Row(place, cells[shift:]) for place, cells in kept]


def text_rows(path: Path, text: str, problems: list[str]) -> list[Row]:
    """Read CSV or TSV. Rows that cannot be read are added to `problems`."""
    declared = re.match(r'sep=([^"\r\n])\r?\n', text)
    sample = re.sub(r'"[^"\n]*"', "", text[:20_000]).splitlines()[:200]
    delimiter = declared[1] if declared else max("\t;,", key=lambda d: sum(d in x for x in sample))
    if not declared and "\t" in text and path.suffix.lower() != ".csv":
        delimiter = "\t"
    # In TSV a quote is usually just text, unless a spreadsheet wrapped whole cells in quotes.
    quoting = delimiter != "\t" or not re.search(r'(?m)(?:^|\t)"', _WRAPPED_CELL.sub("x", text))
    lines = io.StringIO(text, newline="").readlines()
    rows: list[Row] = []
    done = int(bool(declared))
    while done < len(lines):
        first = done
        reader = csv.reader(
            map(lines.__getitem__, range(first, len(lines))),
            delimiter=delimiter,
            quoting=csv.QUOTE_MINIMAL if quoting else csv.QUOTE_NONE,
            skipinitialspace=not delimiter.isspace(),
            strict=True,
        )
        try:
            for cells in reader:
                rows.append(Row(f"{path}:{done + 1}", cells))
                done = first + reader.line_num
        except csv.Error as error:
            # An unclosed quote has swallowed later lines, so reading starts again at the next.
            done += 1
            problems.append(f"{path}:{done}: cannot read the row: {error}. It is passed over.")
    return _filled(rows)


def workbook_rows(path: Path, content: bytes) -> list[list[Row]]:
    """Read each visible sheet. A formula gives the value that was saved with it."""
    from openpyxl import load_workbook  # Slow to import, and few runs need it.

    sheets = []
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            refuse_large(path, sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                sheet.reset_dimensions()  # Some programs state a wrong size.
                name = f"{path}[{sheet.title}]" if len(book.worksheets) > 1 else path
                rows = (
                    Row(f"{name}:{number}", [_cell_text(c.value, c.data_type) for c in cells])
                    for number, cells in enumerate(islice(sheet.iter_rows(), _MOST_ROWS), 1)
                )
                sheets.append(_filled(rows))
    except DepfixError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes it raise.
        raise DepfixError(
            f"{path}: cannot be read as an Excel workbook ({error}). Save it as XLSX or CSV."
        ) from error
    return sheets


def _cell_text(value: object, kind: str) -> str:
    """An error such as #N/A is no term. Excel spells a carriage return as `_x000D_`."""
    return "" if value is None or kind == "e" else str(value).replace("_x000D_", "")
