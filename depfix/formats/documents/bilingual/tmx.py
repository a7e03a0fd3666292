"""TMX translation memories."""

from itertools import permutations

from depfix.core.interfaces import Request
from depfix.core.language import language_code
from depfix.formats.documents.bilingual.languages import choose_pair
from depfix.formats.documents.bilingual.sub_flows import sub_flow_slots
from depfix.formats.documents.bilingual.xliff import is_locked
from depfix.formats.documents.fields import Slot
from depfix.formats.documents.xml_fields import XmlField
from depfix.formats.xml_tree import Element, XmlFile


def variants(unit: Element) -> list[tuple[str | None, Element]]:
    """Return each text of a unit with its language, which is None for one such as `x-comment`."""
    return [
        (language_code(variant.attributes.get("lang")), segment)
        for variant in unit.named("tuv")
        for segment in variant.named("seg")
    ]


def source_language(root: Element, unit: Element, request: Request) -> str | None:
    header = root.first("header")
    return (
        language_code(unit.attributes.get("srclang"))
        or language_code(header.attributes.get("srclang") if header else None)
        or language_code(request.pair)
        or next((code for code, _ in variants(unit)), None)
    )


def _pair(root: Element, request: Request) -> str | None:
    """Any language of a memory can serve as the source, but the declared one comes first."""
    declared, languages = set(), set[str]()
    for unit in root.walk("tu"):
        source = source_language(root, unit, request)
        codes = {code for code, _ in variants(unit) if code}
        declared |= {(source, code) for code in codes if code != source}
        languages |= codes
    wanted = [request.pair] if request.pair else request.installed_pairs
    if any(f"{first}-{second}" in wanted for first, second in declared):
        return choose_pair(declared, request)
    # With two languages, the other direction would edit the memory's originals.
    others = permutations(languages, 2) if 2 < len(languages) < 200 else ()
    possible = [pair for pair in others if "-".join(pair) in wanted]
    originals = {source for source, _ in declared}
    translations = [pair for pair in possible if pair[1] not in originals]
    return choose_pair(translations or possible or declared, request)


def tmx_slots(xml: XmlFile, request: Request) -> tuple[list[Slot], str | None]:
    pair = _pair(xml.root, request)
    source, _, target = (pair or "").partition("-")
    slots: list[Slot] = []
    for unit in xml.root.walk("tu"):
        texts = variants(unit)
        if is_locked(unit) or source_language(xml.root, unit, request) == target:
            continue
        original = next((segment for code, segment in texts if code == source), None)
        text = XmlField.of(xml, original).text if original else None
        for code, segment in texts:
            if code == target and segment.end > segment.start:
                slots.append(Slot(segment.start, XmlField.of(xml, segment), text))
                slots += sub_flow_slots(xml, segment, original)
    return slots, pair
