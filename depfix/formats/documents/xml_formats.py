"""XLIFF 1.2 and 2, TMX, and the WMT XML format."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Document, Request
from depfix.core.language import language_code
from depfix.formats.documents.fields import Slot, parts, refuse_source
from depfix.formats.xml_tree import Element, XmlFile

_FINAL_STATES = frozenset({"final", "signed-off", "reviewed"})
_YES = frozenset({"yes", "true", "locked", "1"})


class _Found(NamedTuple):
    languages: tuple[str | None, str | None]
    target: Element
    source: Element | None
    reference: Element | None = None


def _is_closed(element: Element) -> bool:
    """Tell whether an element is marked as locked or approved, by the standard or by a vendor."""
    marks = element.attributes
    flagged = any(marks.get(key, "").lower() in _YES for key in ("approved", "locked"))
    return flagged or marks.get("state") in _FINAL_STATES


def _xliff_units(element: Element, translatable: bool) -> Iterator[Element]:
    for child in element.children:
        wanted = child.attributes.get("translate", "yes" if translatable else "no") != "no"
        if _is_closed(child):
            continue
        if child.tag in ("trans-unit", "segment"):
            states = [*child.named("target"), *child.walk("seg")]
            if wanted and not any(map(_is_closed, states)):
                yield child
        elif child.tag in ("body", "group", "unit"):
            yield from _xliff_units(child, wanted)


def _xliff(root: Element, request: Request) -> Iterator[_Found]:
    for file in root.named("file"):
        marks = root.attributes | file.attributes
        languages = (
            language_code(marks.get("source-language") or marks.get("srcLang")),
            language_code(marks.get("target-language") or marks.get("trgLang")),
        )
        for unit in _xliff_units(file, marks.get("translate") != "no"):
            if target := unit.first("target"):
                own = language_code(target.attributes.get("lang"))
                yield _Found((languages[0], languages[1] or own), target, unit.first("source"))


def _tmx(root: Element, request: Request) -> Iterator[_Found]:
    header = root.first("header")
    declared = language_code(header.attributes.get("srclang")) if header else None
    for unit in root.walk("tu"):
        variants = [
            (language_code(variant.attributes.get("lang")), segment)
            for variant in unit.named("tuv")
            for segment in variant.named("seg")
        ]
        source = language_code(unit.attributes.get("srclang")) or declared
        source = source or language_code(request.pair) or next((code for code, _ in variants), None)
        original = next((segment for code, segment in variants if code == source), None)
        for code, segment in variants:
            if code != source and not _is_closed(unit):
                yield _Found((source, code), segment, original)


def _wmt(root: Element, request: Request) -> Iterator[_Found]:
    systems = {hypothesis.attributes.get("system", "") for hypothesis in root.walk("hyp")}
    if request.system is not None and request.system not in systems:
        raise unknown("system", request.system, systems, request.name)
    for document in root.walk("doc"):
        source, reference = document.first("src"), document.first("ref")
        sources, references = (
            {segment.attributes.get("id"): segment for segment in side.walk("seg")} if side else {}
            for side in (source, reference)
        )
        for output in document.named("hyp"):
            if request.system in (None, output.attributes.get("system")):
                first = language_code(source.attributes.get("lang")) if source else None
                second = output.attributes.get("lang") or output.attributes.get("language")
                for segment in output.walk("seg"):
                    key = segment.attributes.get("id")
                    yield _Found(
                        (first, language_code(second)),
                        segment,
                        sources.get(key),
                        references.get(key),
                    )


_KINDS: dict[str, Callable[[Element, Request], Iterator[_Found]]] = {
    "xliff": _xliff,
    "tmx": _tmx,
    "dataset": _wmt,
}


def read_xml(request: Request) -> Document:
    """Tell the kind of file from its root element. Units of other languages are left alone."""
    refuse_source(request, "this XML")
    file = XmlFile(request.mt, request.encoding)
    if file.root.tag not in _KINDS:
        raise unknown("root element", file.root.tag, _KINDS, request.name)
    found = list(_KINDS[file.root.tag](file.root, request))
    pairs = sorted({f"{a}-{b}" for a, b in (item.languages for item in found) if a and b})
    if len(pairs) > 1 and request.pair not in pairs:
        raise DepfixError(f"{request.name}: holds {', '.join(pairs)}; choose one with --pair.")
    pair = request.pair if request.pair in pairs else next(iter(pairs), None)

    def text(element: Element | None) -> str | None:
        return file.content(element).text if element else None

    slots = (
        Slot(item.target.start, file.content(item.target), text(item.source), text(item.reference))
        for item in found
        if item.target.end > item.target.start
        and (None in item.languages or "{}-{}".format(*item.languages) == pair)
    )
    return Document(parts(file.text, file.encoding, slots), pair)
