"""JSON locale files. Every string value is a segment. Comments are allowed."""

import json
import re
from pathlib import Path

from depfix.core.errors import DepfixError, display_name
from depfix.core.interfaces import Document, Request
from depfix.formats.documents.fields import Field, LineFinder, Span
from depfix.formats.documents.resources.escapes import (
    UNICODE_ESCAPE,
    escapes_letters,
    in_ascii,
    unicode_letter,
)
from depfix.formats.documents.resources.keys import Entry, read_resources
from depfix.formats.encodings import BOM
from depfix.formats.xml_tree import DEEPEST

# A string or a comment that is never closed runs to its end, so that no place is scanned twice.
_TOKEN = re.compile(r'"(?>(?:[^"\\\n]+|\\.)*)"?|[][{},:]|//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)')
_FINAL_COMMA = re.compile(r",(?=\s*[]}])")
# Flutter's ARB has "@key" and "@@locale"; schemas have "$schema".
_NOTE = re.compile(r"[@$][\w@.-]+")
_ESCAPE = re.compile(rf"(?P<unicode>{UNICODE_ESCAPE})|\\.")


class _String(Field):
    def __init__(self, raw: str, file_is_escaped: bool = False) -> None:
        self._is_escaped = escapes_letters(raw, file_is_escaped)
        spans = (
            Span(*m.span(), unicode_letter(m[0]) if m["unicode"] else json.loads(f'"{m[0]}"'))
            for m in _ESCAPE.finditer(raw)
        )
        self.lay_out(raw, spans)

    def spell(self, new: str, before: str, old: str) -> str:
        new = json.dumps(new, ensure_ascii=False)[1:-1]
        return in_ascii(new, self.raw) if self._is_escaped else new

    def reads_back(self, raw: str, text: str) -> bool:
        try:
            json.loads(f'"{raw}"')
        except ValueError:
            return False
        return _String(raw).text == text


def _check(text: str, path: Path | None) -> None:
    """Have the standard parser judge the file, with its comments blanked out."""
    name, depth = display_name(path), 0

    def blanked(token: re.Match[str]) -> str:
        nonlocal depth
        depth += {"{": 1, "[": 1, "}": -1, "]": -1}.get(token[0], 0)
        if depth > DEEPEST:
            line = LineFinder(text)(token.start())
            raise DepfixError(f"{name}:{line}: nested more than {DEEPEST} deep.")
        return re.sub(r"[^\n]", " ", token[0]) if token[0][0] == "/" else token[0]

    plain = _TOKEN.sub(blanked, text).removeprefix(BOM)
    if path and ".jsonc" in path.suffixes:
        plain = _FINAL_COMMA.sub(" ", plain)
    try:
        json.loads(plain, parse_int=str)
    except json.JSONDecodeError as error:
        raise DepfixError(
            f"{name}:{error.lineno}: not valid JSON: {error.msg} at column {error.colno}."
        ) from error


def _entries(text: str, encoding: str, path: Path | None) -> list[Entry]:
    _check(text, path)
    entries, key, expects_name = [], list[str | int](), False
    is_escaped = escapes_letters(text.removeprefix(BOM))
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token in "{[":
            key.append("" if token == "{" else 0)
            expects_name = token == "{"
        elif token in "]}":
            key.pop()
        elif token == ",":
            expects_name = isinstance(key[-1], str)
            if isinstance(key[-1], int):
                key[-1] += 1
        elif token[0] == '"' and expects_name:
            key[-1], expects_name = _String(token[1:-1]).text, False
        elif token[0] == '"':
            entries.append(Entry(tuple(key), match.start() + 1, _String(token[1:-1], is_escaped)))
    return _without_notes(entries)


def _without_notes(entries: list[Entry]) -> list[Entry]:
    """Leave out what is written for translators and tools, which users never see."""
    entries = [e for e in entries if not any(_NOTE.fullmatch(str(name)) for name in e.key)]
    # In browser extensions and FormatJS, every message is an object with a description.
    messages = [e for e in entries if e.key[1:] in (("message",), ("defaultMessage",))]
    notes = [e for e in entries if e.key[1:2] in (("description",), ("placeholders",))]
    return messages if messages and len(messages) + len(notes) == len(entries) else entries


def read_json(request: Request) -> Document:
    return read_resources(request, _entries)
