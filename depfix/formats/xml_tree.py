"""An XML tree that knows where each element stands in the file.

No entity is ever declared, expanded or fetched.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from depfix.core.errors import DepfixError, display_name
from depfix.formats.documents.fields import TAG_STAND_IN, Field, Kind, Span
from depfix.formats.files import read_whole

DEEPEST = 100
NATIVE_CODES = frozenset({"ph", "bpt", "ept", "it", "ut"})
"""In XLIFF, TMX and TBX, these elements hold the original document's own markup."""

DECLARATION = re.compile(rb"\A<\?xml[^>]*encoding\s*=\s*[\"'](?!utf-?16|UTF-?16)([\w.-]+)")
_START_TAG = re.compile(r"""<(?>(?:[^<>"']+|"[^"]*"|'[^']*')*)>""")
ENTITY = r"&(?:amp|lt|gt|quot|apos|#0*\d{1,7}|#[xX]0*[0-9a-fA-F]{1,6});"
_CHARACTER_DATA = re.compile(
    rf"(?P<cdata><!\[CDATA\[.*?\]\]>)|(?P<aside><!--.*?-->|<\?.*?\?>)|{ENTITY}", re.DOTALL
)
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A document type lets a fragment use the entities of a DTD that we do not read.
_BEFORE_FRAGMENT = '<!DOCTYPE fragment SYSTEM "unread"><fragment>'


def xml_text(text: str) -> str:
    """Escape text for content or an attribute. XML cannot hold control codes, even escaped."""
    return html.escape(_CONTROLS.sub("\ufffd", text))


def character_spans(text: str, start: int, end: int) -> Iterator[Span]:
    """Find the entities, CDATA marks and comments in a stretch of XML that has no tags."""
    for match in _CHARACTER_DATA.finditer(text, start, end):
        first, last = match.span()
        if match["cdata"]:
            yield from (
                Span(first, first + len("<![CDATA["), ""),
                Span(last - len("]]>"), last, ""),
            )
        elif match["aside"]:
            yield Span(first, last, TAG_STAND_IN, Kind.CODE)
        elif match[0][1] == "#":
            digits = match[0][2:-1].lstrip("x0")
            yield Span(first, last, chr(int(digits, 16 if match[0][2] == "x" else 10)))
        else:
            yield Span(first, last, html.unescape(match[0]))


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    """Like the tag, without namespace prefixes."""
    start: int = 0
    """Where the content starts."""
    end: int = 0
    line: int = 0
    children: list["Element"] = field(default_factory=list)
    outer_start: int = 0
    """Where the start tag starts."""
    outer_end: int = 0

    def named(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> "Element | None":
        return next(iter(self.named(tag)), None)

    def walk(self, tag: str) -> Iterator["Element"]:
        for child in self.children:
            yield from [child] if child.tag == tag else child.walk(tag)


class XmlFile:
    def __init__(self, path: Path | None, encoding: str | None = None) -> None:
        self.text, self.encoding = read_whole(path, encoding, DECLARATION)
        self.root = _Builder(self.text, display_name(path)).build()

    def plain_text(self, element: Element) -> str:
        """Return what an element says, without any tags inside it, or the codes that they hold."""
        pieces, position = [], element.start
        for child in element.children:
            pieces.append(self._characters(position, child.outer_start))
            pieces.append("" if child.tag in NATIVE_CODES else self.plain_text(child))
            position = child.outer_end
        return "".join(pieces) + self._characters(position, element.end)

    def _characters(self, start: int, end: int) -> str:
        stretch, raw = Field(""), self.text[start:end]
        spans = character_spans(raw, 0, len(raw))
        stretch.lay_out(raw, (s._replace(letters="") if s.kind is Kind.CODE else s for s in spans))
        return stretch.text


def parse_fragment(content: str) -> tuple[str, Element]:
    """Parse an element's content by itself. Return the text that was parsed, and the element."""
    text = f"{_BEFORE_FRAGMENT}{content}</fragment>"
    return text, _Builder(text, "the edited text").build()


class _Builder:
    def __init__(self, text: str, name: str) -> None:
        self._text, self._name, self._bytes = text, name, text.encode()
        self._stack = [Element("", {})]
        self._byte = self._letter = 0
        self._parser = expat.ParserCreate("utf-8")
        self._parser.StartElementHandler, self._parser.EndElementHandler = self._open, self._close
        self._parser.EntityDeclHandler = self._refuse_entity

    def build(self) -> Element:
        try:
            self._parser.Parse(self._bytes, True)
        except expat.ExpatError as error:
            cause = expat.errors.messages[error.code]
            raise DepfixError(
                f"{self._name}:{error.lineno}: not well-formed XML: {cause}."
            ) from error
        return self._stack[0].children[0]

    def _error(self, problem: str) -> DepfixError:
        return DepfixError(f"{self._name}:{self._parser.CurrentLineNumber}: {problem}.")

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise self._error(f"declares the entity '{name}'; entity declarations are not accepted")

    def _position(self) -> int:
        """Expat counts bytes, and only forwards."""
        byte = self._parser.CurrentByteIndex
        self._letter += len(self._bytes[self._byte : byte].decode())
        self._byte = byte
        return self._letter

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._stack) > DEEPEST:
            raise self._error(f"elements are nested more than {DEEPEST} deep")
        match = _START_TAG.match(self._text, self._position())
        assert match is not None
        plain = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        element = Element(tag.rpartition(":")[2], plain, match.end(), outer_start=match.start())
        element.line = self._parser.CurrentLineNumber
        self._stack[-1].children.append(element)
        self._stack.append(element)

    def _close(self, tag: str) -> None:
        element = self._stack.pop()
        is_empty = self._text[element.start - 2] == "/"
        element.end = element.start if is_empty else self._position()
        element.outer_end = element.end if is_empty else self._text.index(">", element.end) + 1
