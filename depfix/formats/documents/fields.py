"""Translations that stand, escaped, inside a larger file. All around them stays byte for byte.

A `Field` has two spellings: `raw` is what the file has, such as `a &lt; <g id="1">b</g>`, and
`text` is what the rules read, `a < <x/>b<x/>`. Edits of the text are spliced into the raw string.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from functools import partial
from os.path import commonprefix
from typing import NamedTuple

from depfix.core.directions import Directions
from depfix.core.edits import Edit, apply_edits
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Request, Unit
from depfix.formats.documents.guard import Unwritable
from depfix.formats.encodings import encode
from depfix.formats.files import LONGEST_LINE

# Both have four letters, because the offsets in stored edit logs count on that.
TAG_STAND_IN = "<x/>"
"""Stands in the text for formatting. A sentence is analysed as if it were not there."""
WORD_STAND_IN = "{ph}"
"""Stands for a variable, code or protected text, which takes a word's place in the sentence."""

_KEPT_OF_A_HUGE_TEXT = 100_000
"""In characters. It is more than a segment may have, so the text is passed over with a warning."""


class Kind(Enum):
    ESCAPE = auto()
    """Letters spelt another way. With no letters it is a mark that must stay, as CDATA's are."""
    CODE = auto()
    """Inline markup, which no edit may touch."""
    WRAP = auto()
    """A line break or a run of white space, which reads as one space and must stay."""


class Span(NamedTuple):
    """A part of a raw string that does not stand for itself, and the `letters` that it reads as."""

    start: int
    end: int
    letters: str
    kind: Kind = Kind.ESCAPE

    def moved(self, distance: int) -> "Span":
        return Span(self.start + distance, self.end + distance, self.letters, self.kind)


class Change(NamedTuple):
    """A replacement in a raw string."""

    start: int
    end: int
    new: str


class Escaping(NamedTuple):
    find: Callable[[str], Iterable[re.Match[str]]]
    """Finds what does not stand for itself."""
    unescape: Callable[[str], str]
    escape: Callable[[str, str, str], str]
    """Spells new text, given the raw text before it and the raw text that it replaces."""


NO_ESCAPING = Escaping(lambda raw: (), str, lambda new, before, old: new)


class Field:
    """A format with simple escapes gives an `Escaping`.

    Any other makes a subclass, which calls `lay_out` and overrides `spell` and `reads_back`.
    """

    _escaping: Escaping | None = None
    spans: Sequence[Span] = ()

    def __init__(self, raw: str, escaping: Escaping = NO_ESCAPING) -> None:
        self._escaping = escaping
        self.lay_out(raw, (Span(*m.span(), escaping.unescape(m[0])) for m in escaping.find(raw)))

    def lay_out(self, raw: str, spans: Iterable[Span]) -> None:
        """Work out the text from the raw string and its spans, which come in order."""
        if len(raw) > LONGEST_LINE:
            # No rule will read it, so its start stands for all of it, as one code.
            spans = [Span(0, len(raw), raw[:_KEPT_OF_A_HUGE_TEXT], Kind.CODE)]
        self.raw, self.spans = raw, list(spans)
        self._places: list[int] = []
        """Where each span's letters start in the text."""
        pieces, position, length = [], 0, 0
        for start, end, letters, _ in self.spans:
            pieces += [raw[position:start], letters]
            self._places.append(length + start - position)
            position, length = end, self._places[-1] + len(letters)
        self.text = "".join(pieces) + raw[position:]

    def lay_over(self, spans: Iterable[Span]) -> None:
        """Read a second layer of syntax, whose spans are given as places in the present text."""
        upper = [
            Span(self._raw_offset(start, True), self._raw_offset(end, False), letters, kind)
            for start, end, letters, kind in spans
        ]
        merged: list[Span] = []
        for span in sorted([*upper, *self.spans], key=lambda span: (span.start, -span.end)):
            if not merged or span.start >= merged[-1].end:
                merged.append(span)
        self.lay_out(self.raw, merged)

    @property
    def codes(self) -> list[str]:
        return [self.raw[span.start : span.end] for span in self.spans if span.kind is Kind.CODE]

    @property
    def has_words(self) -> bool:
        return any(map(str.isalpha, without_stand_ins(self.text)))

    def spell(self, new: str, before: str, old: str) -> str:
        """Escape new text, given the raw text before it and the raw text that it replaces."""
        return self._escaping.escape(new, before, old) if self._escaping else new

    def reads_back(self, raw: str, text: str) -> bool:
        """Tell whether `raw`, put in this field's place, would be read as `text`."""
        return self._escaping is None or self.is_edited_as(Field(raw, self._escaping), text)

    def is_edited_as(self, other: "Field", text: str) -> bool:
        """Tell whether another field has the given text, and the same inline codes as this one."""
        ours, theirs = (t.replace(WORD_STAND_IN, TAG_STAND_IN) for t in (text, other.text))
        return ours == theirs and other.codes == self.codes

    def render(self, edits: Sequence[Edit]) -> str:
        return _changed(self.raw, self.changes(edits))

    def changes(self, edits: Sequence[Edit]) -> list[Change]:
        """Turn edits of the text into replacements in the raw string."""
        found: list[Change] = []
        for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
            for start, end, new in self._between_wraps(edit):
                # Letters that stay keep their spelling, so only what differs is replaced.
                head = len(commonprefix([self.text[start:end], new]))
                tail = len(commonprefix([self.text[start + head : end][::-1], new[head:][::-1]]))
                opens_word = start + head < end - tail or (head == 0 and tail > 0)
                start, end, new = start + head, end - tail, new[head : len(new) - tail]
                if start == end and not new:
                    continue
                self._refuse_touching_codes(start, end, edit)
                first = max(found[-1].end if found else 0, self._raw_offset(start, opens_word))
                last = max(first, self._raw_offset(end, False))
                marks = (s for s in self.spans if first <= s.start < last and not s.letters)
                spelt = self.spell(new, self.raw[:first], self.raw[first:last])
                spelt += "".join(self.raw[mark.start : mark.end] for mark in marks)
                found.append(Change(first, last, spelt))
        return found

    def _raw_offset(self, offset: int, is_start: bool) -> int:
        """Find a place of the text in the raw string, on the inner side of any empty markup."""
        index = (bisect_right if is_start else bisect_left)(self._places, offset) - 1
        if index < 0:
            return offset
        span, place = self.spans[index], self._places[index]
        if place == offset and span.letters:
            return span.start
        return span.end + max(0, offset - place - len(span.letters))

    def _between_wraps(self, edit: Edit) -> Iterator[Change]:
        """Cut an edit at each line break that it covers. A space of the new text is the break."""
        wraps = [
            place
            for place, span in zip(self._places, self.spans, strict=True)
            if span.kind is Kind.WRAP and edit.start <= place < edit.end
        ]
        words, start = edit.new.split(" "), edit.start
        if len(words) <= len(wraps):
            raise Unwritable("it would join two lines", [edit.group])
        for count, wrap in enumerate(wraps):
            taken = min(self.text.count(" ", start, wrap) + 1, len(words) - len(wraps) + count)
            yield Change(start, wrap, " ".join(words[:taken]))
            words, start = words[taken:], wrap + 1
        yield Change(start, edit.end, " ".join(words))

    def _refuse_touching_codes(self, start: int, end: int, edit: Edit) -> None:
        for place, span in zip(self._places, self.spans, strict=True):
            if span.kind is Kind.CODE and start < place + len(span.letters) and place < end:
                raise Unwritable("it would change an inline code", [edit.group])


def without_stand_ins(text: str) -> str:
    return text.replace(TAG_STAND_IN, "").replace(WORD_STAND_IN, "")


def _changed(raw: str, changes: Iterable[Change]) -> str:
    pieces, position = [], 0
    for start, end, new in changes:
        pieces += [raw[position:start], new]
        position = end
    return "".join(pieces) + raw[position:]


class Slot(NamedTuple):
    """Where a translation stands in a file's text."""

    start: int
    field: Field
    source: str | None
    reference: str | None = None
    directions: Directions | None = None
    admit: Callable[[str], None] | None = None
    """Is shown each text that is about to be written, and raises `Unwritable` to refuse it."""

    @property
    def end(self) -> int:
        return self.start + len(self.field.raw)


def _checked(slot: Slot, edits: Sequence[Edit]) -> str:
    """Return a slot's new raw string, once it is known to read back as the edited text."""
    field = slot.field
    raw, text = field.raw, field.text
    if edits:
        raw, text = field.render(edits), apply_edits(text, edits)
        # Markup repair takes a stand-in in the source for real markup, and may copy it.
        forged = {
            edit.group
            for edit in edits
            if _count_stand_ins(apply_edits(field.text, [edit])) > _count_stand_ins(field.text)
        }
        if forged:
            raise Unwritable("the source has an inline code there, which text cannot spell", forged)
        if not field.reads_back(raw, text):
            raise Unwritable("the file would not read back as the edited text")
    if slot.admit:
        slot.admit(text)
    return raw


def _count_stand_ins(text: str) -> int:
    return text.count(TAG_STAND_IN) + text.count(WORD_STAND_IN)


def _comparable_source(slot: Slot) -> str | None:
    """Give the source the same stand-ins as the translation, if it has as many.

    One code may read as a word on one side and as formatting on the other. That is no fault.
    """
    source, text = slot.source, slot.field.text
    if source is None or _count_stand_ins(source) != _count_stand_ins(text):
        return source
    lacking = text.count(WORD_STAND_IN) - source.count(WORD_STAND_IN)
    old, new = (TAG_STAND_IN, WORD_STAND_IN) if lacking > 0 else (WORD_STAND_IN, TAG_STAND_IN)
    return source.replace(old, new, abs(lacking))


class _Nest:
    """A slot with the slots that stand inside its inline codes, as an image's `alt` text does.

    They share one stretch of the file, so the last of them writes it for all.
    """

    def __init__(self, slots: Sequence[Slot], encoding: str) -> None:
        self._slots, self._encoding = slots, encoding
        self._changes: dict[int, list[Change]] = {}

    def render(self, index: int, edits: Sequence[Edit]) -> bytes:
        slot, outer = self._slots[index], self._slots[0]
        content = encode(_checked(slot, edits), self._encoding)
        if len(self._slots) == 1:
            return content
        shift = slot.start - outer.start
        self._changes[index] = [
            Change(start + shift, end + shift, new) for start, end, new in slot.field.changes(edits)
        ]
        if index < len(self._slots) - 1:
            return b""
        changes = [change for made in self._changes.values() for change in made]
        changes.sort(key=lambda change: change[:2])
        return encode(_changed(outer.field.raw, changes), self._encoding)


def _nests(slots: Iterable[Slot]) -> Iterator[list[Slot]]:
    nest: list[Slot] = []
    for slot in sorted(slots, key=lambda slot: (slot.start, -slot.end)):
        if nest and slot.start >= nest[0].end:
            yield nest
            nest = []
        nest.append(slot)
    if nest:
        yield nest


def parts(
    text: str, encoding: str, slots: Iterable[Slot], first_line: int | None = None
) -> Iterator[Part]:
    """Cut text into units and what lies between. Given `first_line`, units know their lines."""
    position, counted, line = 0, 0, first_line
    for nested in _nests(slots):
        yield text[position : nested[0].start].encode(encoding)
        nest = _Nest(nested, encoding)
        for index, slot in enumerate(nested):
            if line is not None:
                line, counted = line + text.count("\n", counted, slot.start), slot.start
            yield Unit(
                _comparable_source(slot),
                slot.field.text,
                partial(nest.render, index),
                reference=slot.reference,
                directions=slot.directions,
                line=line,
            )
        position = nested[0].end
    yield text[position:].encode(encoding)


class LineFinder:
    """Tells the line of any place in a text, for messages."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._ends: list[int] | None = None

    def __call__(self, offset: int) -> int:
        if self._ends is None:
            self._ends = [match.start() for match in re.finditer("\n", self._text)]
        return bisect_left(self._ends, offset) + 1


def refuse_source(request: Request, kind: str) -> None:
    if request.source:
        raise DepfixError(f"{request.name}: {kind} holds its own source; leave out --source.")
