"""Translations that stand, escaped, inside a larger file. All around them stays byte for byte."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from depfix.core.edits import Edit
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Request, Unit
from depfix.formats.encodings import encode


class Escaping(NamedTuple):
    find: Callable[[str], Iterable[re.Match[str]]]
    """Finds what does not stand for itself."""
    unescape: Callable[[str], str]
    escape: Callable[[str, str, str], str]
    """Spells new text, given the raw text before it and the raw text that it replaces."""


NO_ESCAPING = Escaping(lambda raw: (), str, lambda new, before, old: new)


class Field:
    def __init__(self, raw: str, escaping: Escaping = NO_ESCAPING) -> None:
        self.raw, self._escaping = raw, escaping
        self._escapes = [(*m.span(), escaping.unescape(m.group())) for m in escaping.find(raw)]
        pieces, position = [], 0
        for start, end, letters in self._escapes:
            pieces += [raw[position:start], letters]
            position = end
        self.text = "".join(pieces) + raw[position:]

    def _raw_offset(self, offset: int, is_start: bool) -> int:
        """Find a place of the text in the raw string, on the inner side of any empty markup."""
        shift = 0
        for start, end, letters in self._escapes:
            place, length = start - shift, len(letters)
            if place > offset or (place == offset and (length or not is_start)):
                break
            shift += end - start - length
        return offset + shift

    def render(self, edits: Sequence[Edit]) -> str:
        parts, position = [], 0
        for edit in edits:
            start = max(position, self._raw_offset(edit.start, edit.end > edit.start))
            end = max(start, self._raw_offset(edit.end, False))
            parts += [
                self.raw[position:start],
                self._escaping.escape(edit.new, self.raw[:start], self.raw[start:end]),
            ]
            position = end
        return "".join(parts) + self.raw[position:]


class Slot(NamedTuple):
    """Where a translation stands in a file's text."""

    start: int
    field: Field
    source: str | None
    reference: str | None = None


def parts(text: str, encoding: str, slots: Iterable[Slot]) -> Iterator[Part]:
    def render(field: Field, edits: Sequence[Edit]) -> bytes:
        return encode(field.render(edits), encoding)

    position = 0
    for start, field, source, reference in slots:
        yield text[position:start].encode(encoding)
        yield Unit(source, field.text, partial(render, field), reference=reference)
        position = start + len(field.raw)
    yield text[position:].encode(encoding)


def refuse_source(request: Request, kind: str) -> None:
    if request.source:
        raise DepfixError(f"{request.name}: {kind} holds its own source; leave out --source.")
