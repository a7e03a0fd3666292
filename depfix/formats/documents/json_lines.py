"""JSON Lines: one object a line. Keys inside objects are named with dots."""

import json
import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Document, Part, Request
from depfix.formats.documents.bad_lines import parts_by_line
from depfix.formats.documents.columns import HINT, find_columns
from depfix.formats.documents.fields import Escaping, Field, Slot, parts, refuse_source
from depfix.formats.documents.row_directions import TERMS, RowDirections
from depfix.formats.files import Line

_DEEPEST = 100
_LONGEST_KEY = 200
"""With the keys above it. Every string under a key has a copy of it, so it must be short."""
_TOKEN = re.compile(r'"(?>(?:[^"\\]+|\\.)*)"|[][{}:]')
_ESCAPE = re.compile(r"\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u\w{4}|\\.")


def _unescape(escape: str) -> str:
    letter: str = json.loads(f'"{escape}"')
    return "\ufffd" if "\ud800" <= letter <= "\udfff" else letter


def _escaping(line: str) -> Escaping:
    ascii_only = re.search(r"\\u(?!00[0-7]|202[89])", line) is not None
    return Escaping(
        _ESCAPE.finditer, _unescape, lambda new, *_: json.dumps(new, ensure_ascii=ascii_only)[1:-1]
    )


def _too_deep(place: str) -> DepfixError:
    return DepfixError(f"{place}: nested more than {_DEEPEST} deep.")


def _row(line: str, place: str) -> dict[str, Any]:
    try:
        row = json.loads(line, parse_int=float)  # Python refuses to read a very long integer.
    except RecursionError as error:
        raise _too_deep(place) from error
    except json.JSONDecodeError as error:
        raise DepfixError(
            f"{place}: not valid JSON: {error.msg.removesuffix(' at')} at column {error.colno}."
        ) from error
    if not isinstance(row, dict):
        raise DepfixError(f"{place}: expected a JSON object.")
    return row


def _strings(line: str, place: str) -> dict[str, tuple[int, int]]:
    """In valid JSON, find the span of each string that is the value of a key, outside any list."""
    found, path = {}, list[str | None]()
    for token, following in pairwise(chain(_TOKEN.finditer(line), [None])):
        assert token is not None
        text = token.group()
        if text in "{[":
            path.append(None)
            if len(path) > _DEEPEST:
                raise _too_deep(place)
        elif text in "]}":
            path.pop()
        elif text != ":" and following and following.group() == ":":
            path[-1] = text[1:-1]
        elif text != ":" and None not in path and sum(map(len, map(str, path))) <= _LONGEST_KEY:
            found[".".join(map(str, path))] = token.start() + 1, token.end() - 1
    return found


class _Rows:
    def __init__(self, request: Request) -> None:
        self._request, self._directions = request, RowDirections()
        self._seen_translation = False

    def read(self, line: Line, place: str) -> Iterator[Part]:
        row = {} if line.is_blank else _row(line.text, place)
        slots = [
            slot._replace(directions=self._directions.read(row, place, slot.source is not None))
            for slot in self._slot(line, place)
        ]
        return parts(line.prefix + line.text + line.ending, line.encoding, slots)

    def _slot(self, line: Line, place: str) -> list[Slot]:
        """Find the row's translation, if it has one."""
        spans, named = _strings(line.text, place), self._request.columns
        if not named:  # A term may be called "source" or "output" too.
            spans = {key: span for key, span in spans.items() if not key.startswith(f"{TERMS}.")}
        keys = [key if named else key.rpartition(".")[2] for key in spans]
        columns, values = find_columns(keys, self._request), list(spans.values())
        if not columns:
            if spans and not self._seen_translation and "null" not in line.text:
                raise DepfixError(
                    f"{place}: no translation among the keys {', '.join(spans)}. {HINT}."
                )
            return []
        self._seen_translation, escaping = True, _escaping(line.text)
        source, mt, reference = (
            None if c is None else Field(line.text[slice(*values[c])], escaping) for c in columns
        )
        assert mt is not None and columns[1] is not None
        start = len(line.prefix) + values[columns[1]][0]
        source_text, reference_text = (side.text if side else None for side in (source, reference))
        return [Slot(start, mt, source_text, reference_text)]


def read_json_lines(request: Request) -> Document:
    refuse_source(request, "JSON Lines")
    return Document(parts_by_line(request, _Rows(request).read))
