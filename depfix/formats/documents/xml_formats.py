"""The XML formats, which are told apart by their root element."""

from collections.abc import Callable

from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Document, Request
from depfix.formats.documents.bilingual.first_numbering import first_slots
from depfix.formats.documents.bilingual.qt import qt_slots
from depfix.formats.documents.bilingual.tmx import tmx_slots
from depfix.formats.documents.bilingual.wmt import wmt_slots
from depfix.formats.documents.bilingual.xliff import xliff_slots
from depfix.formats.documents.fields import Slot, parts, refuse_source
from depfix.formats.documents.resources.android import android_slots
from depfix.formats.xml_tree import XmlFile

_READERS: dict[str, Callable[[XmlFile, Request], tuple[list[Slot], str | None]]] = {
    "xliff": xliff_slots,
    "tmx": tmx_slots,
    "dataset": wmt_slots,
    "TS": qt_slots,
    "resources": android_slots,
}


def read_xml(request: Request) -> Document:
    """Units of other languages than the pair's are left alone."""
    xml = XmlFile(request.mt, request.encoding)
    kind = xml.root.tag
    if kind not in _READERS:
        error = unknown("root element", kind, _READERS, request.name)
        raise DepfixError(f"{error} To edit its lines as plain text, give --format text.")
    if kind not in ("TS", "resources"):
        refuse_source(request, "this XML")
    slots, pair = _READERS[kind](xml, request)
    if request.first_numbering and kind in ("xliff", "tmx"):
        slots = first_slots(xml, request, slots)
    return Document(parts(xml.text, xml.encoding, slots, 1), pair)
