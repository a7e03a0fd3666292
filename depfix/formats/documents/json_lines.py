"""JSON Lines: one object a line. Keys inside objects are named with dots."""

import json
import re
from collections.abc import Iterator
from itertools import zip_longest

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Document, Part, Request
from depfix.formats.documents.columns import HINT, find_columns
from depfix.formats.documents.fields import Escaping, Field, Slot, parts, refuse_source
from depfix.formats.files import read_lines

_DEEPEST = 100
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


def _strings(line: str, place: str) -> dict[str, tuple[int, Field]]:
    """Find each string that is the value of a key, outside any list."""
    found, path = {}, list[str | None]()
    tokens = list(_TOKEN.finditer(line))
    for token, following in zip_longest(tokens, tokens[1:]):
        text = token.group()
        if text in "{[":
            path.append(None)
            if len(path) > _DEEPEST:
                raise DepfixError(f"{place}: nested more than {_DEEPEST} deep.")
        elif text in "]}":
            path = path[:-1]
        elif text != ":" and path and following and following.group() == ":":
            path[-1] = text[1:-1]
        elif text != ":" and path and None not in path:
            found[".".join(map(str, path))] = token.start() + 1, text[1:-1]
    try:
        if not isinstance(json.loads(line, parse_int=str), dict):
            raise DepfixError(f"{place}: expected a JSON object.")
    except json.JSONDecodeError as error:
        raise DepfixError(
            f"{place}: not valid JSON: {error.msg} at column {error.colno}."
        ) from error
    escaping = _escaping(line)
    return {key: (start, Field(raw, escaping)) for key, (start, raw) in found.items()}


def read_json_lines(request: Request) -> Document:
    refuse_source(request, "JSON Lines")

    def each() -> Iterator[Part]:
        seen = False
        for number, line in enumerate(read_lines(request.mt, request.encoding), 1):
            strings = _strings(line.text, f"{request.name}:{number}") if line.text.strip() else {}
            keys = [key if request.columns else key.rpartition(".")[2] for key in strings]
            columns, values = find_columns(keys, request), list(strings.values())
            slots = []
            if columns:
                source, mt, reference = (None if c is None else values[c] for c in columns)
                assert mt is not None
                start = len(line.prefix) + mt[0]
                slots.append(
                    Slot(start, mt[1], source and source[1].text, reference and reference[1].text)
                )
                seen = True
            elif strings and not seen and "null" not in line.text:
                raise DepfixError(
                    f"{request.name}:{number}: no translation among the keys "
                    f"{', '.join(strings)}. {HINT}."
                )
            yield from parts(line.prefix + line.text + line.ending, line.encoding, slots)

    return Document(each())
