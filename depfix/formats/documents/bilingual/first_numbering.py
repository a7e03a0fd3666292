"""Cut XLIFF and TMX files into segments as release 0.1.0 did, so that its edit logs still apply.

A log names a segment by its number, and a place by its offset in the segment's text. Release 0.1.0
took each `<target>` whole, knew fewer locks, and hid less of the markup, so both may differ today.
"""

import html
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence

from depfix.core.edits import Edit
from depfix.core.interfaces import Request
from depfix.core.language import language_code
from depfix.formats.documents.bilingual.languages import Languages, choose_pair
from depfix.formats.documents.bilingual.tmx import source_language, variants
from depfix.formats.documents.bilingual.xliff import is_locked, languages_of
from depfix.formats.documents.fields import TAG_STAND_IN, Change, Field, Kind, Slot, Span
from depfix.formats.documents.guard import Unwritable
from depfix.formats.documents.xml_fields import XmlField
from depfix.formats.xml_tree import ENTITY, Element, XmlFile

_ATTRIBUTES = r"""(?>(?:[^<>"']|"[^"]*"|'[^']*')*)"""
_MARKUP = re.compile(
    r"(?P<cdata><!\[CDATA\[.*?\]\]>)|<!--.*?-->|<\?.*?\?>"
    rf"|<(?P<code>(?:\w+:)?(?:ph|bpt|ept|it|ut))\b{_ATTRIBUTES}(?<!/)>.*?</(?P=code)\s*>"
    r"|<(?P<mark>(?:\w+:)?mrk)\b(?=[^>]*(?:mtype=.protected|translate=.no))"
    rf"{_ATTRIBUTES}(?<!/)>.*?</(?P=mark)\s*>"
    rf"|<[^<>\s]{_ATTRIBUTES}>|(?P<entity>{ENTITY})",
    re.DOTALL,
)


def _spans(raw: str) -> Iterator[Span]:
    for match in _MARKUP.finditer(raw):
        start, end = match.span()
        if match["cdata"]:
            yield from (Span(start, start + len("<![CDATA["), ""), Span(end - len("]]>"), end, ""))
        elif match["entity"]:
            yield Span(start, end, html.unescape(match[0]))
        else:
            yield Span(start, end, TAG_STAND_IN, Kind.CODE)


class _FirstField(Field):
    """Takes an edit only where today's reading of the file has open text."""

    def __init__(
        self, xml: XmlFile, element: Element, open_text: Sequence[tuple[int, int]]
    ) -> None:
        self._today, self._start = XmlField.of(xml, element), element.start
        self._open_text = open_text
        self.lay_out(self._today.raw, _spans(self._today.raw))

    def spell(self, new: str, before: str, old: str) -> str:
        return self._today.spell(new, before, old)

    def changes(self, edits: Sequence[Edit]) -> list[Change]:
        for edit in edits:
            for start, end, _ in super().changes([edit]):
                index = bisect_right(self._open_text, self._start + start, key=lambda s: s[0]) - 1
                if index < 0 or self._open_text[index][1] < self._start + end:
                    raise Unwritable("the text there is locked or protected", [edit.group])
        return super().changes(edits)

    def reads_back(self, raw: str, text: str) -> bool:
        other = Field("")
        other.lay_out(raw, _spans(raw))
        return self.is_edited_as(other, text)


def _open_text(slots: Sequence[Slot]) -> list[tuple[int, int]]:
    """List the stretches of the file that are in a slot but not in an inline code."""
    found: list[tuple[int, int]] = []
    for slot in slots:
        codes = [span.moved(slot.start) for span in slot.field.spans if span.kind is Kind.CODE]
        starts = [slot.start, *(code.end for code in codes)]
        found += zip(starts, [*(code.start for code in codes), slot.end], strict=True)
    return sorted(found)


def _xliff_units(element: Element, translatable: bool) -> Iterator[Element]:
    for child in (child for child in element.children if not is_locked(child)):
        wanted = child.attributes.get("translate", "yes" if translatable else "no") != "no"
        if child.tag in ("trans-unit", "segment"):
            if wanted and not any(map(is_locked, [*child.named("target"), *child.walk("seg")])):
                yield child
        elif child.tag in ("body", "group", "unit"):
            yield from _xliff_units(child, wanted)


def _targets(root: Element, request: Request) -> Iterator[tuple[Languages, Element]]:
    for file in root.named("file"):
        first, second = languages_of(root, file)
        for unit in _xliff_units(
            file, (root.attributes | file.attributes).get("translate") != "no"
        ):
            if target := unit.first("target"):
                yield (first, second or language_code(target.attributes.get("lang"))), target
    for unit in (unit for unit in root.walk("tu") if not is_locked(unit)):
        source = source_language(root, unit, request)
        yield from (((source, code), text) for code, text in variants(unit) if code != source)


def first_slots(xml: XmlFile, request: Request, today: Sequence[Slot]) -> list[Slot]:
    found, open_text = list(_targets(xml.root, request)), _open_text(today)
    pair = choose_pair((languages for languages, _ in found), request)
    return [
        Slot(target.start, _FirstField(xml, target, open_text), None)
        for languages, target in found
        if target.end > target.start and (None in languages or "{}-{}".format(*languages) == pair)
    ]
