"""An XML tree that knows where each element's content stands in the file.

No entity is ever declared, expanded or fetched.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from xml.parsers import expat

from depfix.core.errors import DepfixError, display_name
from depfix.formats.documents.fields import Escaping, Field
from depfix.formats.files import read_whole

DEEPEST = 100

DECLARATION = re.compile(rb"\A<\?xml[^>]*encoding=[\"'](?!utf-?16|UTF-?16)([\w.-]+)")
_ATTRIBUTES = r"""(?>(?:[^<>"']|"[^"]*"|'[^']*')*)"""
_START_TAG = re.compile(rf"<{_ATTRIBUTES}>")
ENTITY = r"&(?:amp|lt|gt|quot|apos|#\d{1,7}|#[xX][0-9a-fA-F]{1,6});"
# What these elements hold is the original document's code, or is marked as not to be touched.
_SEALED = (
    rf"<(?P<code>(?:\w+:)?(?:ph|bpt|ept|it|ut))\b{_ATTRIBUTES}(?<!/)>.*?</(?P=code)\s*>"
    rf"""|<(?P<mark>(?:\w+:)?mrk)\b(?=[^>]*(?:mtype=.protected|translate=.no)){_ATTRIBUTES}(?<!/)>.*?</(?P=mark)\s*>"""
)
_MARKUP = re.compile(
    rf"<!\[CDATA\[|\]\]>|<!--.*?-->|<\?.*?\?>|{_SEALED}|<[^<>\s]{_ATTRIBUTES}>|{ENTITY}", re.DOTALL
)
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_CDATA = re.compile(r"<!\[CDATA\[|\]\]>")


def xml_text(text: str) -> str:
    """Escape text for content or an attribute. XML cannot hold control codes, even escaped."""
    return html.escape(_CONTROLS.sub("\ufffd", text))


def _unescape(markup: str) -> str:
    """Entities become letters. Every tag becomes the same short one: only its place matters."""
    if markup[0] == "&":
        return html.unescape(markup)
    return "" if _CDATA.fullmatch(markup) else "<x/>"


def _escape(encoding: str, new: str, before: str, old: str) -> str:
    if before.rfind("<![CDATA[") <= before.rfind("]]>"):
        new = html.escape(new, quote=False).encode(encoding, "xmlcharrefreplace").decode(encoding)
    return new + "".join(_CDATA.findall(old))


def _markup(raw: str) -> Iterator[re.Match[str]]:
    position = 0
    while match := _MARKUP.search(raw, position):
        yield match
        # Inside CDATA nothing is markup but its end.
        position = raw.index("]]>", match.end()) if match.group() == "<![CDATA[" else match.end()


@dataclass(eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    """Like the tag, without namespace prefixes."""
    start: int = 0
    """Where the content starts."""
    end: int = 0
    line: int = 0
    children: list["Element"] = field(default_factory=list)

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
        """Return what an element says, without any tags inside it."""
        return self.content(element).text.replace("<x/>", "")

    def content(self, element: Element) -> Field:
        escaping = Escaping(_markup, _unescape, partial(_escape, self.encoding))
        return Field(self.text[element.start : element.end], escaping)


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
        element = Element(
            tag.rpartition(":")[2], plain, match.end(), line=self._parser.CurrentLineNumber
        )
        self._stack[-1].children.append(element)
        self._stack.append(element)

    def _close(self, tag: str) -> None:
        element = self._stack.pop()
        is_empty = self._text[element.start - 2] == "/"
        element.end = element.start if is_empty else self._position()
