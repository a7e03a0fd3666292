"""Android's string resources: XML, with a second layer of quotes and backslashes inside."""

import re
from collections.abc import Iterator

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Request
from depfix.formats.documents.fields import Field, Kind, Slot, Span
from depfix.formats.documents.resources.escapes import (
    UNICODE_ESCAPE,
    escapes_letters,
    in_ascii,
    unicode_letter,
)
from depfix.formats.documents.resources.keys import Entry, Resources, keyed_slots
from depfix.formats.documents.xml_fields import Protection, XmlField
from depfix.formats.xml_tree import Element, XmlFile

_SYNTAX = re.compile(
    rf"""(?P<unicode>{UNICODE_ESCAPE})|\\(?P<escaped>[^<{{])|(?P<space>[ \t\r\n]+)|\""""
)
_CONTROLS = {"n": "\n", "t": "\t"}
_SPELT = {ord(letter): f"\\{name}" for name, letter in _CONTROLS.items()}
_SPELT |= {ord(letter): f"\\{letter}" for letter in "\\'\""}


def _spans(text: str) -> Iterator[Span]:
    """Double quotes are not shown. Outside them, any run of white space is shown as one space."""
    quoted = False
    for match in _SYNTAX.finditer(text):
        start, end = match.span()
        if match["unicode"]:
            yield Span(start, end, unicode_letter(match[0]))
        elif match["escaped"]:
            yield Span(start, end, _CONTROLS.get(match["escaped"], match["escaped"]))
        elif not match["space"]:
            quoted = not quoted
            yield Span(start, end, "")
        elif not quoted and (start == 0 or end == len(text)):
            yield Span(start, end, "")
        elif not quoted and match[0] != " ":
            yield Span(start, end, " ", Kind.WRAP)


class _String(XmlField):
    def __init__(
        self, text: str, element: Element, encoding: str, protection: Protection | None = None
    ) -> None:
        super().__init__(text, element, encoding, protection)
        self.is_reference = self.text.lstrip()[:1] in ("@", "?")
        """Whether the value names another resource, as `@string/title` does."""
        self.lay_over(_spans(self.text))

    def seals(self, element: Element) -> bool | None:
        return True if element.tag == "g" else None  # `<xliff:g>` marks what is not translated.

    def spell(self, new: str, before: str, old: str) -> str:
        new = new.translate(_SPELT)
        if not before.strip() and new[:1] in ("@", "?"):
            new = "\\" + new
        new = in_ascii(new, self.raw) if escapes_letters(self.raw) else new
        return super().spell(new, before, old)

    def is_edited_as(self, other: Field, text: str) -> bool:
        is_text = isinstance(other, _String) and not other.is_reference
        return is_text and super().is_edited_as(other, text)


def _resources(xml: XmlFile) -> Resources:
    entries = []
    for resource in xml.root.children:
        marks = resource.attributes
        name = marks.get("name", "") + (f"/{marks['product']}" if "product" in marks else "")
        items: list[tuple[tuple[str | int, ...], Element]] = []
        if resource.tag == "string" or (resource.tag, marks.get("type")) == ("item", "string"):
            items = [((name,), resource)]
        elif resource.tag in ("string-array", "plurals"):
            items = [
                ((name, item.attributes.get("quantity", index)), item)
                for index, item in enumerate(resource.named("item"))
            ]
        for key, item in items:
            field = _String(xml.text, item, xml.encoding)
            if "false" not in (
                e.attributes.get("translatable") for e in (xml.root, resource, item)
            ):
                entries += [] if field.is_reference else [Entry(key, item.start, field)]
    return Resources(xml.text, xml.encoding, entries)


def android_slots(xml: XmlFile, request: Request) -> tuple[list[Slot], str | None]:
    source = XmlFile(request.source, request.encoding) if request.source else None
    if source and source.root.tag != "resources":
        raise DepfixError(
            f"{request.source}: the source of Android strings must be such a file too."
        )
    slots, _ = keyed_slots(_resources(xml), _resources(source) if source else None, request)
    return slots, None
