"""The content of an XML element as a field, with stand-ins for its inline codes."""

import html
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.formats.documents.fields import TAG_STAND_IN, WORD_STAND_IN, Field, Kind, Span
from depfix.formats.xml_tree import (
    NATIVE_CODES,
    Element,
    XmlFile,
    character_spans,
    parse_fragment,
)

_STANDALONE = frozenset({"x", "ph"})
_FORMATTING = re.compile(r"\s*(?:<|&lt;|\\[a-z])")
_FORMATTING_TYPES = frozenset({"lb", "pb", "fmt", "x-br"})


class Protection(NamedTuple):
    """Whether the text at some point of a segment is protected from translation."""

    inherited: bool = False
    markers: tuple[tuple[str | None, bool], ...] = ()
    """XLIFF 2's `<sm translate>` markers that are still open: each one's id, and what it says."""

    @property
    def is_on(self) -> bool:
        return self.markers[-1][1] if self.markers else self.inherited


def protects(element: Element) -> bool | None:
    """Tell whether an element protects its text. None means that its parent decides."""
    marks = element.attributes
    if marks.get("mtype") in ("protected", "x-sdl-deleted"):
        return True
    return {"no": True, "yes": False}.get(marks.get("translate", ""))


class XmlField(Field):
    """`protection` is the state at the element's start, and `protection_after` that at its end."""

    def __init__(
        self, text: str, element: Element, encoding: str, protection: Protection | None = None
    ) -> None:
        self._encoding = encoding
        self._protection = self.protection_after = protection or Protection()
        spans: Iterable[Span] = self._content(text, element)
        if element.children:  # Markers must be followed even in a text that is too long to lay out.
            spans = list(spans)
        raw = text[element.start : element.end]
        self.lay_out(raw, (span.moved(-element.start) for span in spans))

    @classmethod
    def of(
        cls, file: XmlFile, element: Element, protection: Protection | None = None
    ) -> "XmlField":
        return cls(file.text, element, file.encoding, protection)

    def seals(self, element: Element) -> bool | None:
        return protects(element)

    def spell(self, new: str, before: str, old: str) -> str:
        if before.rfind("<![CDATA[") > before.rfind("]]>"):
            return new
        escaped = html.escape(new, quote=False)
        return escaped.encode(self._encoding, "xmlcharrefreplace").decode(self._encoding)

    def reads_back(self, raw: str, text: str) -> bool:
        try:
            other = type(self)(*parse_fragment(raw), self._encoding, self._protection)
        except DepfixError:
            return False
        return self.is_edited_as(other, text)

    def _content(self, text: str, element: Element) -> Iterator[Span]:
        position = element.start
        for child in element.children:
            yield from self._characters(text, position, child.outer_start)
            yield from self._inline(text, child)
            position = child.outer_end
        yield from self._characters(text, position, element.end)

    def _characters(self, text: str, start: int, end: int) -> Iterator[Span]:
        if not self.protection_after.is_on:
            yield from character_spans(text, start, end)
        elif start < end:
            letters = TAG_STAND_IN if text[start:end].isspace() else WORD_STAND_IN
            yield Span(start, end, letters, Kind.CODE)

    def _inline(self, text: str, element: Element) -> Iterator[Span]:
        whole = Span(element.outer_start, element.outer_end, TAG_STAND_IN, Kind.CODE)
        outside, own = self.protection_after, self.seals(element)
        if element.tag in ("sm", "em"):
            ended = element.attributes.get("startRef", "")
            markers = [marker for marker in outside.markers if marker[0] != ended]
            markers += [(element.attributes.get("id"), own)] if own is not None else []
            self.protection_after = outside._replace(markers=tuple(markers))
            yield whole
        elif element.attributes.get("mtype") == "x-sdl-deleted":  # A tracked deletion.
            yield whole
        elif element.tag in NATIVE_CODES or element.end == element.outer_end:
            yield whole._replace(letters=WORD_STAND_IN) if _is_word(text, element) else whole
        else:
            if own is not None:
                self.protection_after = Protection(own)
            inner = [
                whole._replace(end=element.start),
                *self._content(text, element),
                whole._replace(start=element.end),
            ]
            if own is not None:
                self.protection_after = outside
            covered = sum(span.end - span.start for span in inner if span.kind is Kind.CODE)
            is_sealed = own and covered == whole.end - whole.start
            yield from [whole._replace(letters=WORD_STAND_IN)] if is_sealed else inner


def _is_word(text: str, element: Element) -> bool:
    """Tell a code that stands for a word, such as a variable, from one that only formats."""
    marks = element.attributes
    shown = marks.get("equiv-text") or marks.get("disp") or text[element.start : element.end]
    neighbours = text[element.outer_start - 1], text[element.outer_end]
    return (
        element.tag in _STANDALONE
        and not _FORMATTING.match(shown)
        and (marks.get("ctype") or marks.get("type")) not in _FORMATTING_TYPES
        and not any(map(str.isalpha, neighbours))
    )
