"""The edit log: JSON Lines, one edit a line."""

import json
from dataclasses import asdict

from depfix.core.edits import Result

FORMAT_VERSION = 1
# Valid inside a JSON string, but some readers of lines would break there.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def format_edits(line_number: int, result: Result) -> str:
    records = (
        {"line": line_number, **asdict(edit), "version": FORMAT_VERSION} for edit in result.edits
    )
    return "".join(
        json.dumps(r, ensure_ascii=False).translate(_LINE_BREAKS) + "\n" for r in records
    )
