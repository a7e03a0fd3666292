"""Qt Linguist's .ts files."""

from collections.abc import Iterator

from depfix.core.directions import Directions
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Request
from depfix.core.language import language_code
from depfix.formats.documents.fields import Slot
from depfix.formats.documents.pairing import warn_unpaired
from depfix.formats.documents.plurals import usual_counts
from depfix.formats.documents.xml_fields import XmlField
from depfix.formats.xml_tree import Element, XmlFile

_Key = tuple[str, ...]


def _text(xml: XmlFile, element: Element | None) -> str:
    return XmlField.of(xml, element).text if element else ""


def _messages(xml: XmlFile) -> Iterator[tuple[_Key, Element]]:
    """Qt knows a message by its id or, without one, by its context, source and comment."""
    for context in (xml.root, *xml.root.named("context")):
        name = _text(xml, context.first("name"))
        for message in context.named("message"):
            texts = (_text(xml, message.first(tag)) for tag in ("source", "comment"))
            given = message.attributes.get("id")
            yield (given,) if given else (name, *texts), message


def _forms(message: Element) -> list[Element]:
    translation = message.first("translation")
    if translation is None or translation.attributes.get("type") in ("vanished", "obsolete"):
        return []
    return translation.named("numerusform") or [translation]


def _originals(request: Request) -> tuple[dict[_Key, list[str]], str | None] | None:
    """Read the source language's own .ts file, whose translations are the texts that users see."""
    if request.source is None:
        return None
    xml = XmlFile(request.source, request.encoding)
    if xml.root.tag != "TS":
        raise DepfixError(f"{request.source}: the source of a Qt .ts file must be one too.")
    found = {}
    for key, message in _messages(xml):
        shown = (_text(xml, form.first("lengthvariant") or form) for form in _forms(message))
        found[key] = list(filter(None, shown)) or [_text(xml, message.first("source"))]
    return found, language_code(xml.root.attributes.get("language"))


def qt_slots(xml: XmlFile, request: Request) -> tuple[list[Slot], str | None]:
    asked_source, _, asked_target = (request.pair or "").partition("-")
    originals, source = _originals(request) or (None, None)
    source = source or language_code(xml.root.attributes.get("sourcelanguage")) or asked_source
    target = language_code(xml.root.attributes.get("language"))
    slots = []
    for key, message in _messages(xml):
        own, forms = _text(xml, message.first("source")), _forms(message)
        texts = (originals or {}).get(key) or [own]
        if originals is not None and key not in originals and not own and forms:
            warn_unpaired(request, message.line, f"'{key[0]}'")
        for index, form in enumerate(forms):
            is_plural = form.tag == "numerusform"
            counts = usual_counts(target or asked_target).get(index, ()) if is_plural else None
            directions = None if counts is None else Directions(counts=counts)
            original = texts[-1 if index else 0] or None
            for variant in form.named("lengthvariant") or [form]:
                if (field := XmlField.of(xml, variant)).text.strip():
                    slots.append(Slot(variant.start, field, original, directions=directions))
    return slots, f"{source or 'en'}-{target}" if target else None
