"""The SGML of the older WMT test sets, which is too loose for an XML parser."""

import html
import re
from collections.abc import Iterator
from pathlib import Path

from depfix.core.errors import DepfixError, display_name
from depfix.core.interfaces import Document, Request
from depfix.core.language import language_code
from depfix.formats.documents.fields import Escaping, Field, Slot, parts
from depfix.formats.files import in_step, read_lines, read_whole
from depfix.formats.xml_tree import ENTITY

SUFFIXES = (".sgm", ".sgml")

_TAG = re.compile(r"<(doc|seg|/seg)\b([^<>]*)>", re.IGNORECASE)
_ESCAPING = Escaping(
    re.compile(ENTITY).finditer, html.unescape, lambda new, *_: html.escape(new, False)
)

_Segment = tuple[tuple[str | None, str | None], int, Field]
"""The ids of the document and the segment, where the content starts, and the content."""


def is_sgml(path: Path) -> bool:
    return not set(SUFFIXES).isdisjoint(map(str.lower, path.suffixes))


def _attribute(text: str, name: str) -> str | None:
    match = re.search(rf"""\b{name}\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))""", text, re.IGNORECASE)
    return next(filter(None, match.groups()), "") if match else None


def _segments(text: str, path: Path | None) -> Iterator[_Segment]:
    document, opened = None, None
    for tag in (*_TAG.finditer(text), None):
        kind = tag[1].lower() if tag else ""
        if (kind == "/seg") != (opened is not None):
            place = opened or tag
            line = text.count("\n", 0, place.start() if place else 0) + 1
            raise DepfixError(f"{display_name(path)}:{line}: <seg> and </seg> do not pair up.")
        if tag and opened:
            key = document, _attribute(opened[2], "id")
            yield key, opened.end(), Field(text[opened.end() : tag.start()], _ESCAPING)
        elif tag and kind == "doc":
            document = _attribute(tag[2], "docid")
        opened = tag if kind == "seg" else None


def read_texts_of(path: Path, encoding: str | None) -> list[str]:
    """Read the segments of an SGML file, or the lines of any other."""
    if not is_sgml(path):
        return [line.text for line in read_lines(path, encoding)]
    return [field.text for *_, field in _segments(read_whole(path, encoding)[0], path)]


def _sources(request: Request, segments: list[_Segment], text: str) -> list[str | None]:
    if request.source is None:
        return [None] * len(segments)
    if not is_sgml(request.source):
        files = [
            (request.mt, range(len(segments))),
            (request.source, read_texts_of(request.source, request.encoding)),
        ]
        return [str(source) for _, source in in_step(files)]
    originals = _segments(read_whole(request.source, request.encoding)[0], request.source)
    by_key = {key: field.text for key, _, field in originals}
    for key, start, _ in segments:
        if key not in by_key:
            raise DepfixError(
                f"{request.name}:{text.count(chr(10), 0, start) + 1}: segment {key[1]} of "
                f"document {key[0]} is not in {request.source}."
            )
    return [by_key[key] for key, *_ in segments]


def read_sgml(request: Request) -> Document:
    text, encoding = read_whole(request.mt, request.encoding)
    segments = list(_segments(text, request.mt))
    sources = _sources(request, segments, text)
    slots = (
        Slot(start, field, source)
        for (_, start, field), source in zip(segments, sources, strict=True)
    )
    first, second = (language_code(_attribute(text[:500], name)) for name in ("srclang", "trglang"))
    fitting = [pair for pair in request.installed_pairs if pair.endswith(f"-{second}")]
    if not first and not request.pair and len(fitting) == 1:  # WMT's files say srclang="any".
        first = fitting[0].partition("-")[0]
    return Document(
        parts(text, encoding, slots, 1), f"{first}-{second}" if first and second else None
    )
