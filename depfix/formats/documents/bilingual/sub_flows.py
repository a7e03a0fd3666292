"""Text inside an inline code, such as an image's `alt`, which XLIFF 1.2 and TMX mark `<sub>`."""

from collections import Counter
from collections.abc import Iterator

from depfix.formats.documents.fields import Slot
from depfix.formats.documents.xml_fields import XmlField, protects
from depfix.formats.xml_tree import Element, XmlFile


def _flows(element: Element) -> Iterator[tuple[str, Element]]:
    """Yield each sub-flow that is not protected, with the id of the code that holds it."""
    marks = element.attributes
    for child in element.children:
        if not protects(child):
            if child.tag == "sub":
                yield marks.get("id") or marks.get("x") or marks.get("i") or "", child
            yield from _flows(child)


def _by_key(element: Element | None) -> dict[tuple[str, int], Element]:
    found, seen = {}, Counter[str]()
    for code, flow in _flows(element) if element else ():
        found[code, seen[code]] = flow
        seen[code] += 1
    return found


def sub_flow_slots(file: XmlFile, target: Element, source: Element | None) -> Iterator[Slot]:
    """Each sub-flow is a segment of its own. Its source is in the source's code of the same id."""
    originals = _by_key(source)
    for key, flow in _by_key(target).items():
        if (field := XmlField.of(file, flow)).has_words:
            original = XmlField.of(file, originals[key]).text if key in originals else None
            yield Slot(flow.start, field, original)
