"""The edit log: JSON Lines, one edit a line. A report's decisions add `accepted` to each."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from depfix.core.edits import Edit, Result
from depfix.core.errors import DepfixError, refuse_newer
from depfix.core.tables import Table
from depfix.formats.files import read_texts

FORMAT_VERSION = 1
# Valid inside a JSON string, but some readers of lines would break there.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


class Logged(NamedTuple):
    edit: Edit
    accepted: bool
    place: str


def records(line_number: int, result: Result, file: str | None = None) -> list[dict[str, Any]]:
    """`file` is for the log of a folder: the path, inside it, of the file that was edited."""
    place = {"file": file, "line": line_number} if file else {"line": line_number}
    return [{**place, **asdict(edit), "version": FORMAT_VERSION} for edit in result.edits]


def format_edits(line_number: int, result: Result, file: str | None = None) -> str:
    lines = (json.dumps(row, ensure_ascii=False) for row in records(line_number, result, file))
    return "".join(line.translate(_LINE_BREAKS) + "\n" for line in lines)


def read_edits(path: Path) -> dict[int, list[Logged]]:
    """Return the edits by segment number."""
    found: dict[int, list[Logged]] = {}
    for number, line in enumerate(read_texts(path), 1):
        if not line.strip():
            continue
        try:
            row = Table(dict(json.loads(line)), f"{path}:{number}")
        except (ValueError, TypeError, RecursionError) as error:
            raise DepfixError(f"{path}:{number}: expected an edit, as a JSON object.") from error
        refuse_newer(row.place, row.get("version", int, 1), FORMAT_VERSION)
        edit = Edit(
            *(row.get("rule", str, ""), row.get("start", int), row.get("end", int)),
            *(row.get("old", str), row.get("new", str), row.get("reason", str, "")),
            *(row.get("confidence", float, 1.0), row.get("group", int, number)),
        )
        found.setdefault(row.get("line", int), []).append(
            Logged(edit, row.get("accepted", bool, True), row.place)
        )
    return found


def accepted_edits(logged: Sequence[Logged], line: str) -> list[Edit]:
    """Check a segment's edits against its text. To reject an edit is to reject its whole group."""
    rejected = {item.edit.group for item in logged if not item.accepted}
    edits, position = [], 0
    for edit, _, place in sorted(logged, key=lambda item: (item.edit.start, item.edit.end)):
        if (
            not position <= edit.start <= edit.end <= len(line)
            or line[edit.start : edit.end] != edit.old
        ):
            raise DepfixError(
                f"{place}: the text does not have '{edit.old}' at {edit.start}. "
                "Were these edits made for another file?"
            )
        position = edit.end
        edits += [edit] * (edit.group not in rejected)
    return edits
