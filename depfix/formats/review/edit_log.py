"""The edit log: JSON Lines, one edit a line. A report's decisions add `accepted` to each."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from depfix.core.edits import Edit, Result
from depfix.core.errors import DepfixError, display_name, refuse_newer
from depfix.core.tables import Table
from depfix.formats.files import read_texts
from depfix.formats.folders import LOG_SUFFIX

FORMAT_VERSION = 1
NUMBERING = 2
"""How files are cut into the segments that `line` counts. Logs that do not say have the first."""
# Valid inside a JSON string, but some readers of lines would break there.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


class Logged(NamedTuple):
    edit: Edit
    accepted: bool
    place: str
    numbering: int = 1


Segments = dict[int, list[Logged]]
"""The edits of one file, by the number of their segment."""


def records(line_number: int, result: Result, file: str | None = None) -> list[dict[str, Any]]:
    """`file` is for the log of a folder: the path, inside it, of the file that was edited."""
    place = {"file": file, "line": line_number} if file else {"line": line_number}
    versions = {"version": FORMAT_VERSION, "numbering": NUMBERING}
    return [{**place, **asdict(edit), **versions} for edit in result.edits]


def format_edits(line_number: int, result: Result, file: str | None = None) -> str:
    lines = (json.dumps(row, ensure_ascii=False) for row in records(line_number, result, file))
    return "".join(line.translate(_LINE_BREAKS) + "\n" for line in lines)


def read_edits(path: Path) -> dict[str | None, Segments]:
    """Return the edits by file and segment number. Only the log of a folder names its files."""
    found: dict[str | None, Segments] = {}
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
        if any("\ud800" <= letter <= "\udfff" for letter in edit.new):
            raise DepfixError(f"{row.place}: 'new' has half of a surrogate pair.")
        numbering = row.get("numbering", int, 1)
        refuse_newer(row.place, numbering, NUMBERING)
        segments = found.setdefault(row.get("file", str, "") or None, {})
        segments.setdefault(row.get("line", int), []).append(
            Logged(edit, row.get("accepted", bool, True), row.place, numbering)
        )
    return found


def edits_for(log: Path, mt: Path | None) -> Segments:
    """Read the edits of one file, from its own log or from the log of a folder that holds it."""
    found = read_edits(log)
    if not any(found):
        return found.get(None, {})
    whole = mt.absolute().as_posix() if mt else ""
    names = [name for name in found if name and whole.endswith(f"/{name}")]
    if not names:
        raise DepfixError(f"{log}: is the log of a folder, and has no edit for {display_name(mt)}.")
    return found[max(names, key=len)]


def edits_for_folder(log: Path, names: Sequence[str | None]) -> dict[str | None, Segments]:
    """Read a folder's edits by file, from one log or from the logs that a batch wrote."""
    if log.is_dir():
        paths = {name: log / f"{name}{LOG_SUFFIX}" for name in names}
        if not any(path.is_file() for path in paths.values()):
            raise DepfixError(f"{log}: holds no edit log for any file of the folder.")
        return {name: edits_for(path, None) for name, path in paths.items() if path.is_file()}
    found, known = read_edits(log), set(names)
    for name in (name for name in found if name not in known):
        place = next(iter(found[name].values()))[0].place
        problem = f"is for {name}, which the folder lacks" if name else "does not name its file"
        raise DepfixError(f"{place}: {problem}. Were these edits made for this folder?")
    return found


def accepted_edits(logged: Sequence[Logged], line: str) -> list[Edit]:
    """Check a segment's edits against its text. To reject an edit is to reject its whole group."""
    rejected = {item.edit.group for item in logged if not item.accepted}
    edits, position = [], 0
    for edit, _, place, _ in sorted(logged, key=lambda item: (item.edit.start, item.edit.end)):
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
