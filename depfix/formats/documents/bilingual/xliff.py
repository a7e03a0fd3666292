"""XLIFF 1.2 and 2, with the marks that Trados, memoQ and Phrase add."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from depfix.core.interfaces import Request
from depfix.core.language import language_code
from depfix.formats.documents.bilingual.languages import Languages, choose_pair, may_be
from depfix.formats.documents.bilingual.sub_flows import sub_flow_slots
from depfix.formats.documents.bilingual.widths import Width, within, xliff_1_widths, xliff_2_widths
from depfix.formats.documents.fields import TAG_STAND_IN, Kind, Slot, Span
from depfix.formats.documents.xml_fields import Protection, XmlField, protects
from depfix.formats.xml_tree import Element, XmlFile

log = logging.getLogger("depfix")

_YES = frozenset({"yes", "true", "locked", "1"})
# For each attribute, the values that say a reviewer has passed the text.
_REVIEWED = {
    "state": {"final", "signed-off", "reviewed"},
    "conf": {"ApprovedTranslation", "ApprovedSignOff"},  # Trados.
    "status": {"Proofread", "Reviewer1Confirmed", "Reviewer2Confirmed"},  # memoQ.
}
_HOLDERS = ("body", "group", "bin-unit")
_PHRASE = "memsource.com/mxlf"
_PHRASE_TAG = re.compile(r"\{[\w^]{1,8}>|<[\w^]{1,8}\}")


class _PhraseField(XmlField):
    """Phrase writes paired inline codes as text: `{1>bold<1}`."""

    def __init__(
        self, text: str, element: Element, encoding: str, protection: Protection | None = None
    ) -> None:
        super().__init__(text, element, encoding, protection)
        self.lay_over(
            Span(*m.span(), TAG_STAND_IN, Kind.CODE) for m in _PHRASE_TAG.finditer(self.text)
        )


def is_locked(element: Element) -> bool:
    """Tell whether an element is marked as locked or approved, in any namespace."""
    marks = element.attributes
    flagged = any(marks.get(key, "").lower() in _YES for key in ("approved", "locked"))
    return flagged or marks.get("state") in _REVIEWED["state"]


def _is_closed(element: Element) -> bool:
    marks = element.attributes
    return is_locked(element) or any(marks.get(key) in values for key, values in _REVIEWED.items())


def languages_of(root: Element, file: Element) -> Languages:
    marks = root.attributes | file.attributes
    return (
        language_code(marks.get("source-language") or marks.get("srcLang")),
        language_code(marks.get("target-language") or marks.get("trgLang")),
    )


def _segment_marks(element: Element, sealed: bool) -> Iterator[tuple[Element, bool]]:
    """Yield XLIFF 1.2's `<mrk mtype="seg">`, each with whether its text is protected."""
    for child in element.children:
        inside = sealed if (own := protects(child)) is None else own
        if child.tag == "mrk" and child.attributes.get("mtype") == "seg":
            yield child, inside
        else:
            yield from _segment_marks(child, inside)


@dataclass
class _Reader:
    """Reads one `<file>`."""

    xml: XmlFile
    name: str
    languages: Languages
    profiles: Mapping[str, str]

    def units(
        self, element: Element, inherited: Mapping[str, str], widths: Sequence[Width]
    ) -> Iterator[tuple[Languages, Slot]]:
        """A group's attributes are the defaults of its units."""
        marks = {**inherited, **element.attributes}
        widths = [*widths, *xliff_2_widths(element.attributes, self.profiles)]
        sealed = marks.get("translate") == "no"
        if _is_closed(element):
            for closed in element.walk("target") if widths else ():
                within(widths, self._field(closed).text)
        elif element.tag == "unit":
            yield from self._unit(element, sealed, widths)
        elif element.tag == "trans-unit":
            target = element.first("target")
            if target and not sealed and not _is_closed(target):
                widths += xliff_1_widths(marks, "utf-8")
                slots = self._trans_unit(element, target, widths)
                yield from ((self._languages(target), slot) for slot in slots)
        else:
            for child in element.children:
                if child.tag in (*_HOLDERS, "unit", "trans-unit"):
                    yield from self.units(child, marks, widths)

    def _field(self, element: Element, protection: Protection | None = None) -> XmlField:
        is_phrase = _PHRASE in self.xml.root.attributes.get("m", "")
        return (_PhraseField if is_phrase else XmlField).of(self.xml, element, protection)

    def _languages(self, target: Element) -> Languages:
        return self.languages[0], self.languages[1] or language_code(target.attributes.get("lang"))

    def _trans_unit(self, unit: Element, target: Element, widths: list[Width]) -> Iterator[Slot]:
        source = unit.first("source")
        segments = list(_segment_marks(target, False))
        segmented = unit.first("seg-source") or source
        marked = _segment_marks(segmented, False) if segmented else ()
        originals = {mark.attributes.get("mid", ""): mark for mark, _ in marked}
        closed = {seg.attributes.get("id") for seg in unit.walk("seg") if _is_closed(seg)}
        whole = self._field(target)
        if not segments:
            if not closed:
                yield from self._slots(target, whole, source, widths)
            return
        fields = [self._field(mark, Protection(sealed)) for mark, sealed in segments]
        for width in widths:  # What stands between the segments takes room too.
            width.used += width.size(whole.text) - sum(width.size(field.text) for field in fields)
        mids = [mark.attributes.get("mid", "") for mark, _ in segments]
        # Trados names the halves of a split segment "1_x0020_a" here and "1 a" in its status.
        ids = [mid.replace("_x0020_", " ") for mid in mids]
        all_closed = not closed <= {*mids, *ids, *originals}  # A lock that names no segment.
        for (mark, sealed), field, mid, own_id in zip(segments, fields, mids, ids, strict=True):
            if all_closed or closed & {mid, own_id} or sealed or _is_closed(mark):
                within(widths, field.text)
                continue
            original = originals.get(mid, source if len(segments) == 1 and not originals else None)
            if original is None and field.raw:
                log.warning(
                    "%s:%d: segment '%s' is not in <seg-source>; it is edited without a source.",
                    *(self.name, mark.line, mid),
                )
            yield from self._slots(mark, field, original, widths)

    def _slots(
        self, target: Element, field: XmlField, source: Element | None, widths: list[Width]
    ) -> Iterator[Slot]:
        if field.raw:
            original = self._field(source).text if source else None
            yield Slot(target.start, field, original, admit=within(widths, field.text))
            yield from sub_flow_slots(self.xml, target, source)

    def _unit(
        self, unit: Element, sealed: bool, widths: list[Width]
    ) -> Iterator[tuple[Languages, Slot]]:
        """Protection that a marker starts in one segment goes on into the next."""
        protection = dict.fromkeys(("source", "target"), Protection(sealed))
        for segment in (part for part in unit.children if part.tag in ("segment", "ignorable")):
            fields = {}
            for side in protection:
                if element := segment.first(side):
                    fields[side] = self._field(element, protection[side])
                    protection[side] = fields[side].protection_after
            if (target := segment.first("target")) is None:
                continue
            field, admit = fields["target"], within(widths, fields["target"].text)
            closed = _is_closed(segment) or _is_closed(target) or protects(segment)
            if (
                segment.tag == "segment"
                and not closed
                and (field.has_words if sealed else field.raw)
            ):
                original = fields["source"].text if "source" in fields else None
                yield self._languages(target), Slot(target.start, field, original, admit=admit)


def xliff_slots(xml: XmlFile, request: Request) -> tuple[list[Slot], str | None]:
    found: list[tuple[Languages, Slot]] = []
    declared = []
    for file in xml.root.named("file"):
        profiles = file.first("profiles")
        declared.append(languages_of(xml.root, file))
        reader = _Reader(xml, request.name, declared[-1], profiles.attributes if profiles else {})
        found += reader.units(file, {}, ())
    held = [languages for languages, _ in found]
    # A pair that is asked for counts even if all its units are closed.
    asked = [languages for languages in declared if "{}-{}".format(*languages) == request.pair]
    pair = choose_pair([*held, *asked] if held else declared, request)
    return [slot for languages, slot in found if may_be(languages, pair)], pair
