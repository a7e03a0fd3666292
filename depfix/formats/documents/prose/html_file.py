"""HTML pages and fragments. The inline content of each block is one segment."""

import html
import re
from collections.abc import Iterator
from pathlib import Path

from depfix.core.interfaces import Document, Request
from depfix.formats.documents.fields import TAG_STAND_IN, Field, Kind, Span
from depfix.formats.documents.pairing import Block, read_blocks
from depfix.formats.documents.prose.html_tree import INLINE, Context, OpenElements, Token, tokens
from depfix.formats.documents.prose.runs import Run, front_matter
from depfix.formats.documents.prose.templates import TEMPLATE_TAG, outside_code_samples
from depfix.formats.files import LONGEST_LINE

_CHARSET = re.compile(
    rb"(?i)(?:<meta\s[^<>]{0,200}?charset|\A<\?xml[^<>]{0,99}?encoding)"
    rb"""\s*=\s*["']?(?!utf-?16)([\w-]+)"""
)
_SPACES = " \t\r\n\f"
_SPECIAL = re.compile(
    rf"(?P<code>{TEMPLATE_TAG}|</>)|(?P<space>[{_SPACES}]{{2,}}|[\t\r\n\f])"
    r"|&(?:#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,8}|[A-Za-z][A-Za-z0-9]{1,31});?"
)
_ATTRIBUTE = re.compile(r"""(?<=[\s"'])([^\s"'=<>]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_SHOWN_ATTRIBUTES = ("alt", "title", "placeholder", "aria-label")
_SHOWN_METADATA = ("description", "og:title", "og:description")


def _text_spans(text: str, start: int, end: int) -> Iterator[Span]:
    if end - start > LONGEST_LINE:  # Its field will not be laid out.
        return
    for match in _SPECIAL.finditer(text, start, end):
        if match["code"]:
            yield Span(*match.span(), TAG_STAND_IN, Kind.CODE)
        elif match["space"]:
            yield Span(*match.span(), " ", Kind.WRAP)
        elif (letters := html.unescape(match[0])) != match[0]:
            yield Span(*match.span(), letters)


def _spelt(new: str, encoding: str) -> str:
    # XHTML without a DTD has no &nbsp;.
    escaped = html.escape(new, quote=False).replace("\u00a0", "&#160;")
    return escaped.encode(encoding, "xmlcharrefreplace").decode(encoding)


class _Attribute(Field):
    def __init__(self, raw: str, quote: str, encoding: str) -> None:
        self._quote, self._encoding = quote, encoding
        self.lay_out(raw, _text_spans(raw, 0, len(raw)))

    def spell(self, new: str, before: str, old: str) -> str:
        return _spelt(new, self._encoding).replace(self._quote, html.escape(self._quote))

    def reads_back(self, raw: str, text: str) -> bool:
        return self.is_edited_as(_Attribute(raw, self._quote, self._encoding), text)


class _Content(Field):
    def __init__(self, text: str, run: Run, context: Context, encoding: str) -> None:
        self._context, self._encoding = context, encoding
        self.lay_out(text[run.start : run.end], run.own_spans())

    def spell(self, new: str, before: str, old: str) -> str:
        return _spelt(new, self._encoding)

    def reads_back(self, raw: str, text: str) -> bool:
        blocks = html_blocks(raw, 0, len(raw), OpenElements(self._context), self._encoding)
        read = [block.field for block in blocks if isinstance(block.field, _Content)]
        return len(read) == 1 and self.is_edited_as(read[0], text)


def attribute_blocks(text: str, tag: Token, encoding: str) -> Iterator[Block]:
    """Find the values in a tag that readers of the page see."""
    marks = tag.attributes
    is_shown = tag.tag == "meta" and (marks.get("name") or marks.get("property")) in _SHOWN_METADATA
    wanted = ("content",) if is_shown else _SHOWN_ATTRIBUTES
    if tag.tag in ("link", "style") or marks.keys().isdisjoint(wanted):
        return
    for match in _ATTRIBUTE.finditer(text, tag.start, tag.end):
        name, start = match[1].lower(), match.start(match.lastindex or 0)
        raw = text[start : match.end() - 1]
        # The parser must have seen the same value there.
        if name in wanted and marks.get(name) == html.unescape(raw):
            value = _Attribute(raw, match[0][-1], encoding)
            yield from [Block(start, value, f"{tag.tag} {name}")] if value.has_words else []


def tag_letters(tag: Token) -> str:
    """A line break parts two words, as other tags do not."""
    return f"{TAG_STAND_IN} " if tag.tag == "br" else TAG_STAND_IN


def _drop_final_space(text: str, run: Run) -> None:
    if run.spans and run.spans[-1].end == run.end:
        run.end = run.spans.pop().start if run.spans[-1].kind is Kind.WRAP else run.end
    elif text[run.end - 1] == " ":
        run.end -= 1


def html_blocks(
    text: str, start: int, end: int, elements: OpenElements, encoding: str
) -> Iterator[Block]:
    run: Run | None = None
    context, kind, landmarks = elements.context, "", set[str]()
    for token in (*tokens(text, start, end), Token("end", end, end)):
        if token.tag not in INLINE and token.kind not in ("text", "other"):
            if run:
                _drop_final_space(text, run)
                content = _Content(text, run, context, encoding)
                if content.has_words:
                    yield Block(run.start, content, kind, frozenset(landmarks))
                landmarks, run = set() if content.has_words else {content.raw}, None
            landmarks.update(filter(None, [token.attributes.get("id")]))
        elif run is None:
            piece = text[token.start : token.end]
            if first := piece.lstrip(_SPACES):
                run = Run(token.end - len(first), token.end - len(first))
                context, kind = elements.context, elements.block_tag
        sealed = elements.follow(token)
        if not sealed:
            yield from attribute_blocks(text, token, encoding)
        if run is None:
            continue
        if sealed:
            run.add_sealed(token.end)
        elif token.kind == "text":
            run.spans += _text_spans(text, run.end, token.end)
            run.end = token.end
        else:
            run.add_tag(token.end, tag_letters(token))


def _blocks(text: str, encoding: str, path: Path | None) -> list[Block]:
    start, blocks = front_matter(text, path)
    body = html_blocks(text, start, len(text), OpenElements(), encoding)
    return blocks + outside_code_samples(text, body)


def read_html(request: Request) -> Document:
    return read_blocks(request, _blocks, _CHARSET)
