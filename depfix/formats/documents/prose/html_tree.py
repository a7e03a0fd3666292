"""Cut HTML into tags and text, and follow which elements are open and what they protect."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from html.parser import HTMLParser
from itertools import accumulate
from typing import NamedTuple

from depfix.core.language import language_code
from depfix.formats.documents.prose.templates import masked

INLINE = frozenset(
    """a abbr acronym b bdi bdo big br cite code data del dfn em font i img input ins kbd label mark
    math nobr output q rp rt ruby s samp small span strike strong sub sup svg time tt u var wbr
    """.split()
)
_VOID = frozenset("area base br col embed hr img input link meta param source track wbr".split())
_CODE = frozenset("code kbd math pre samp script style svg textarea tt var xmp".split())
# The end tags of these may be left out: any of the elements listed closes the one named.
_CLOSED_BY = {
    "li": {"li"},
    "dt": {"dt", "dd"},
    "dd": {"dt", "dd"},
    "option": {"option", "optgroup"},
    "td": {"td", "th", "tr"},
    "th": {"td", "th", "tr"},
    "tr": {"tr"},
    "p": set(
        """address article aside blockquote dd details div dl dt fieldset figure footer form h1 h2
        h3 h4 h5 h6 header hr li main nav ol p pre section table td th tr ul""".split()
    ),
}
_SENTINEL = "<br>"


class Token(NamedTuple):
    kind: str
    """`text`, `start`, `end`, `empty` for a tag such as `<a/>`, or `other`."""
    start: int
    end: int = 0
    tag: str = ""
    attributes: dict[str, str | None] = {}  # noqa: RUF012  # It is never changed.


class _Parser(HTMLParser):
    def __init__(self, text: str) -> None:
        super().__init__()
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self.tokens: list[Token] = []

    def note(
        self, kind: str, tag: str = "", attrs: list[tuple[str, str | None]] | None = None
    ) -> None:
        line, column = self.getpos()
        if kind != "text" or not self.tokens or self.tokens[-1].kind != "text":
            start = self._line_starts[line - 1] + column
            self.tokens.append(Token(kind, start, 0, tag, dict(reversed(attrs or []))))

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.note("empty" if tag in _VOID else "start", tag, attrs)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.note("empty", tag, attrs)

    def handle_endtag(self, tag: str) -> None:
        self.note("end", tag)

    def handle_data(self, data: str) -> None:
        self.note("text")

    def handle_comment(self, data: str) -> None:
        self.note("other")

    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]

    def parse_marked_section(self, i: int, report: object = 1) -> int:
        """Browsers read `<![...>` as a comment, where older Pythons raise an error."""
        closing = "]]>" if self.rawdata.startswith("<![CDATA[", i) else ">"
        end = self.rawdata.find(closing, i)
        if end >= 0:
            self.note("other")
        return end + len(closing) if end >= 0 else -1


def tokens(text: str, start: int, end: int) -> list[Token]:
    """Cut a stretch of a text. From a tag or comment that never closes, the rest is `other`."""
    parser = _Parser(text[start:end])
    with suppress(ValueError):  # A character reference may have thousands of digits.
        # The last tag makes the parser give up the text before it. `close` would do so too, but
        # it takes quadratic time over unclosed tags.
        parser.feed(masked(text[start:end]) + _SENTINEL)
    parser.note("other")
    found = [token for token in parser.tokens if token.start < end - start]
    ends = [*(token.start for token in found[1:]), end - start]
    return [
        token._replace(start=token.start + start, end=stop + start)
        for token, stop in zip(found, ends, strict=False)
    ]


class Context(NamedTuple):
    """What holds inside an open element."""

    tag: str = ""
    sealed: bool = False
    language: str | None = None
    block: int = 0
    """How deep the nearest element that is not inline lies."""


class OpenElements:
    def __init__(self, outermost: Context | None = None) -> None:
        self._stack = [(outermost or Context())._replace(tag="", block=0)]
        self._counts = Counter[str]()

    def __len__(self) -> int:
        return len(self._stack)

    @property
    def context(self) -> Context:
        return self._stack[-1]

    @property
    def block_tag(self) -> str:
        return self._stack[self.context.block].tag

    def follow(self, token: Token) -> bool:
        """Take the next token into account, and tell whether it belongs to protected content."""
        if token.kind == "end":
            sealed = self.context.sealed
            while self._counts[token.tag] and self._pop() != token.tag:
                pass
            return sealed
        if token.kind not in ("start", "empty"):
            return self.context.sealed
        while token.tag in _CLOSED_BY.get(self.block_tag, ()):
            self.close_to(self.context.block)
        inside = self._inside(token)
        if token.kind == "start":
            self._stack.append(inside)
            self._counts[token.tag] += 1
        return inside.sealed

    def close_to(self, depth: int) -> None:
        while len(self._stack) > depth:
            self._pop()

    def _pop(self) -> str:
        tag = self._stack.pop().tag
        self._counts[tag] -= 1
        return tag

    def _inside(self, token: Token) -> Context:
        outside, marks = self.context, token.attributes
        language = language_code(marks.get("lang") or marks.get("xml:lang")) or outside.language
        # A quotation in another language is not a translation.
        is_foreign = language != outside.language and (
            token.tag in INLINE or (outside.language is not None and token.tag != "body")
        )
        said = (marks["translate"] or "yes").lower() if "translate" in marks else None
        if said == "no" or "notranslate" in (marks.get("class") or "").split():
            sealed = True
        elif said == "yes" and token.tag not in ("script", "style", "pre", "textarea"):
            sealed = False
        else:
            sealed = outside.sealed or token.tag in _CODE or is_foreign
        block = outside.block if token.tag in INLINE else len(self._stack)
        return Context(token.tag, sealed, language, block)


def protected_spans(text: str) -> Iterator[tuple[int, int]]:
    """Find the content of elements such as `<code>` in a string that has some HTML in it.

    An element that is never closed protects nothing: in "Give a <var> here" it is no element.
    """
    elements, start = OpenElements(), None
    for token in tokens(text, 0, len(text)):
        elements.follow(token)
        if start is None and elements.context.sealed:
            start = token.end
        elif start is not None and not elements.context.sealed:
            yield start, token.start
            start = None
