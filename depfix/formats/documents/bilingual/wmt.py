"""The XML format of the WMT test sets."""

from depfix.core.errors import unknown
from depfix.core.interfaces import Request
from depfix.core.language import language_code
from depfix.formats.documents.bilingual.languages import Languages, choose_pair, may_be
from depfix.formats.documents.fields import Slot
from depfix.formats.documents.xml_fields import XmlField
from depfix.formats.xml_tree import Element, XmlFile


def _texts(xml: XmlFile, side: Element | None) -> dict[str | None, str]:
    segments = side.walk("seg") if side else ()
    return {segment.attributes.get("id"): XmlField.of(xml, segment).text for segment in segments}


def wmt_slots(xml: XmlFile, request: Request) -> tuple[list[Slot], str | None]:
    systems = {hypothesis.attributes.get("system", "") for hypothesis in xml.root.walk("hyp")}
    if request.system is not None and request.system not in systems:
        raise unknown("system", request.system, systems, request.name)
    found: list[tuple[Languages, Slot]] = []
    for document in xml.root.walk("doc"):
        source = document.first("src")
        sources, references = _texts(xml, source), _texts(xml, document.first("ref"))
        first = language_code(source.attributes.get("lang")) if source else None
        for output in document.named("hyp"):
            marks = output.attributes
            if request.system not in (None, marks.get("system")):
                continue
            languages = first, language_code(marks.get("lang") or marks.get("language"))
            for segment in output.walk("seg"):
                key, field = segment.attributes.get("id"), XmlField.of(xml, segment)
                slot = Slot(segment.start, field, sources.get(key), references.get(key))
                found.append((languages, slot))
    pair = choose_pair((languages for languages, _ in found), request)
    return [slot for languages, slot in found if slot.field.raw and may_be(languages, pair)], pair
