"""The sheet that a judge fills in, and the key that says which version was which."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from depfix.core.errors import DepfixError, refuse_newer
from depfix.core.interfaces import Request
from depfix.formats.documents.delimited import read_cells
from depfix.formats.files import read_whole

FORMAT_VERSION = 1
HEADER = ("item", "source", "reference", "A", "B", "better")
_ANSWERS = {"a": "A", "b": "B"} | dict.fromkeys(("=", "same", "equal", "indefinite", "0"), "")


def as_text(value: object) -> str:
    """A leading apostrophe stops a spreadsheet from running the cell as a formula."""
    text = str(value)
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") else text


def as_written(cell: str) -> str:
    """Undo `as_text`."""
    return cell[1:] if cell[:1] == "'" and as_text(cell[1:]) == cell else cell


def format_sheet(rows: Iterable[Sequence[object]], tabs: bool) -> bytes:
    sheet = io.StringIO()
    writer = csv.writer(sheet, delimiter="\t" if tabs else ",", quoting=csv.QUOTE_ALL)
    writer.writerows([HEADER, *(map(as_text, row) for row in rows)])
    return sheet.getvalue().encode("utf-8-sig")


def format_key(items: Sequence[tuple[int, bool]]) -> bytes:
    rows = [
        {"item": n, "line": index + 1, "second": "A" if swapped else "B"}
        for n, (index, swapped) in enumerate(items, 1)
    ]
    return json.dumps({"version": FORMAT_VERSION, "items": rows}, indent=1).encode()


def read_key(path: Path) -> dict[int, str]:
    """Return, by item, the column in which the second system stood."""
    try:
        key = json.loads(read_whole(path)[0].lstrip("\ufeff"))
        refuse_newer(path, key["version"], FORMAT_VERSION)
        return {int(row["item"]): str(row["second"]) for row in key["items"]}
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        raise DepfixError(f"{path}: not a key from 'depfix compare export'.") from error


def read_answers(
    path: Path, items: Iterable[int], encoding: str | None
) -> Iterator[tuple[int, str]]:
    """Yield each answered item with A, B, or nothing where neither was better."""
    remaining = set(items)
    request = Request(path, encoding=encoding, columns=("item", "better"))
    for line, (item, answer, _) in read_cells(",;\t", request):
        number, written = (
            item[1].text.strip() if item else "",
            answer[1].text.strip() if answer else "",
        )
        if not written:
            continue
        if not number.isdecimal() or len(number) > 18 or int(number) not in remaining:
            raise DepfixError(f"{path}:{line}: item '{number}' is not in the key, or stands twice.")
        if written.lower().lstrip("'") not in _ANSWERS:
            raise DepfixError(f"{path}:{line}: '{written}' is no answer; write A, B or same.")
        remaining.remove(int(number))
        yield int(number), _ANSWERS[written.lower().lstrip("'")]
