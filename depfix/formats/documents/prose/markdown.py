"""CommonMark, with GitHub's extensions. A paragraph, heading, list item or cell is one segment."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pyromark

from depfix.core.interfaces import Document, Request
from depfix.formats.documents.fields import TAG_STAND_IN, Field, Kind, Span
from depfix.formats.documents.pairing import Block, read_blocks
from depfix.formats.documents.prose.html_file import attribute_blocks, html_blocks, tag_letters
from depfix.formats.documents.prose.html_tree import Context, OpenElements, tokens
from depfix.formats.documents.prose.runs import Run, front_matter
from depfix.formats.documents.prose.templates import TEMPLATE_TAG, outside_code_samples

_OPTIONS = (
    pyromark.Options.ENABLE_TABLES
    | pyromark.Options.ENABLE_FOOTNOTES
    | pyromark.Options.ENABLE_STRIKETHROUGH
    | pyromark.Options.ENABLE_TASKLISTS
    | pyromark.Options.ENABLE_MATH
    | pyromark.Options.ENABLE_GFM
    | pyromark.Options.ENABLE_HEADING_ATTRIBUTES
)
_SPANNING = ("Emphasis", "Strong", "Strikethrough", "Link", "Image")
_SEALED = ("Code", "InlineMath", "DisplayMath")
_INLINE = (
    *_SPANNING,
    *_SEALED,
    "Text",
    "InlineHtml",
    "SoftBreak",
    "HardBreak",
    "FootnoteReference",
)
# The text of such a link is its address, or the label by which its address is found.
_SELF_NAMING = ("Autolink", "Email", "Shortcut", "Collapsed")
_LINE_PREFIX = re.compile(r"(?<=\n)[ \t>]+")
_SPECIAL = re.compile(r"[\\`*_\[\]<>|~$]|&(?=[#\w])")
# Site generators add these. To CommonMark they are text.
_EXTENSION = re.compile(rf"{TEMPLATE_TAG}|(?<!\S):::+\w*|^(?:!!!|\?\?\?\+?) [\w-]+|\{{:[^{{}}]*\}}")
# MDX's imports and exports, and its components with attributes that HTML does not allow.
_SCRIPT = re.compile(
    r"""import .{0,500}["'];?(?: |$)|export (?:const|default|function) |<[A-Z][\w.]* [\w{]"""
)


class _Event(NamedTuple):
    name: str
    phase: str
    """`Start` or `End` for an element, and otherwise empty."""
    detail: Any
    start: int
    end: int


def _events(text: str, start: int) -> Iterator[_Event]:
    """Turn the parser's bytes into places in the text. A `Start` or `End` is only a point."""
    data = text[start:].encode()
    byte, letter = 0, start

    def located(offset: int) -> int:
        nonlocal byte, letter
        letter += len(data[byte:offset].decode()) - len(data[offset:byte].decode())
        byte = offset
        return letter

    def unpacked(item: Any) -> tuple[str, Any]:
        return (item, None) if isinstance(item, str) else next(iter(item.items()))

    for event, place in pyromark.events_with_range(text[start:], options=_OPTIONS):
        (name, detail), phase = unpacked(event), ""
        if name in ("Start", "End"):
            phase, (name, detail) = name, unpacked(detail)
        first = located(place["end" if phase == "End" else "start"])
        yield _Event(name, phase, detail, first, located(place["end"]) if not phase else first)


class _Inline(Field):
    """`labels` are the links and footnotes that the text refers to, defined somewhere else."""

    def __init__(self, text: str, run: Run, kind: str, context: Context, labels: list[str]) -> None:
        self._kind, self._context, self._labels = kind, context, labels
        self._follows_hash = text[max(0, run.start - 80) : run.start].rstrip(" \t").endswith("#")
        self.lay_out(text[run.start : run.end], run.own_spans())
        if found := list(_EXTENSION.finditer(self.text)):
            self.lay_over(Span(*match.span(), TAG_STAND_IN, Kind.CODE) for match in found)

    @property
    def codes(self) -> list[str]:
        return [_LINE_PREFIX.sub("", code) for code in super().codes]

    def spell(self, new: str, before: str, old: str) -> str:
        return _SPECIAL.sub(r"\\\g<0>", new)

    def reads_back(self, raw: str, text: str) -> bool:
        """Parse the block by itself, outside the lists and quotations that hold it."""
        page = _LINE_PREFIX.sub("", raw)
        if self._kind == "TableCell":
            page = f"| {page} |\n|-|"
        elif self._kind.startswith("H"):
            page = f"# {page}" if self._follows_hash else f"{page}\n==="
        page += "".join(f"\n\n[{label}]: ." for label in self._labels)
        blocks = _body_blocks(page, 0, "utf-8", self._context)
        read = [b.field for b in blocks if isinstance(b.field, _Inline) and b.start <= len("| ")]
        return len(read) == 1 and self.is_edited_as(read[0], text)


class _Gatherer:
    """Builds one block from its inline events. What lies between two events is markup."""

    def __init__(self, text: str, start: int, elements: OpenElements, encoding: str) -> None:
        self._text, self._elements, self._encoding = text, elements, encoding
        self._context, self._depth = elements.context, len(elements)
        self._run = Run(start, start)
        self._labels: list[str] = []
        self._attributes: list[Block] = []
        self._hidden = 0
        """How many elements are open inside, and with, a link that is sealed."""

    def take(self, event: _Event) -> None:
        run, name = self._run, event.name
        if event.phase == "Start" and event.detail and event.detail["id"]:
            self._labels.append(event.detail["id"])
        if self._hidden:
            self._hidden += {"Start": 1, "End": -1}.get(event.phase, 0)
            run.add_sealed(event.end)
            return
        if event.phase == "End":
            self._markup(event.end, " " * (name == "Image"))
            return
        self._reach(event)
        if event.phase == "Start":
            self._hidden = int(bool(event.detail) and event.detail["link_type"] in _SELF_NAMING)
        elif name == "InlineHtml":
            self._html(event)
        elif name in _SEALED or self._elements.context.sealed:
            run.add_sealed(event.end)
        elif name == "SoftBreak":
            run.add(Span(run.end, event.end, " ", Kind.WRAP))
        elif name != "Text":
            self._labels += [f"^{event.detail}"] if name == "FootnoteReference" else []
            self._markup(event.end, " " * (name == "HardBreak"))
        elif self._text[event.start : event.end] != event.detail:  # An entity.
            run.add(Span(run.end, event.end, event.detail))
        else:
            run.end = event.end

    def _markup(self, end: int, after: str = "") -> None:
        if self._elements.context.sealed:
            self._run.add_sealed(end)
        else:
            self._run.add_tag(end, TAG_STAND_IN + after)

    def _reach(self, event: _Event) -> None:
        """Account for what stands before an event: a line's prefix, markup, or a backslash."""
        run, text = self._run, self._text
        if event.name == "SoftBreak" and text[run.end : event.start].isspace():
            return
        if run.spans and run.spans[-1].end == run.end and text[run.end - 1] in "\r\n":
            gap = text[run.end : event.start]
            run.add(run.spans.pop()._replace(end=event.start - len(gap.lstrip(" \t>"))))
        if event.name == "Text" and event.start > run.end and text[event.start - 1] == "\\":
            self._markup(event.start - 1)
            if not self._elements.context.sealed:
                run.add(Span(event.start - 1, event.start + 1, text[event.start]))
        self._markup(event.start)

    def _html(self, event: _Event) -> None:
        for token in tokens(self._text, event.start, event.end):
            if self._elements.follow(token):
                self._run.add_sealed(token.end)
            else:
                self._run.add_tag(token.end, tag_letters(token))
                self._attributes += attribute_blocks(self._text, token, self._encoding)

    def finish(self, kind: str, landmarks: frozenset[str]) -> Iterator[Block]:
        self._elements.close_to(self._depth)
        field = _Inline(self._text, self._run, kind, self._context, self._labels)
        if field.has_words and not _SCRIPT.match(field.text):
            yield Block(self._run.start, field, kind, landmarks)
        yield from self._attributes


def _body_blocks(text: str, start: int, encoding: str, context: Context) -> Iterator[Block]:
    elements, gatherer = OpenElements(context), None
    open_blocks: list[_Event] = []
    code = frozenset[str]()
    for event in _events(text, start):
        inside = open_blocks[-1] if open_blocks else event
        if inside.name in ("CodeBlock", "HtmlBlock") and not event.phase:
            code = frozenset([text[event.start : event.end]])
        elif event.name in _INLINE:
            # The backslash of an escape lies before its event.
            first = event.start - (
                event.name == "Text" and text[event.start - 1 : event.start] == "\\"
            )
            gatherer = gatherer or _Gatherer(text, first, elements, encoding)
            gatherer.take(event)
        elif event.name != "TaskListMarker":
            if gatherer:
                # An item of a tight list has no paragraph around its text.
                holder = next((b for b in open_blocks[:-3:-1] if b.name == "Item"), inside)
                kind = inside.detail["level"] if inside.name == "Heading" else holder.name
                yield from gatherer.finish(kind, code)
                gatherer, code = None, frozenset()
            if event.phase == "Start":
                open_blocks.append(event)
            elif event.phase == "End":
                open_blocks.pop()
                # In a quotation, each line's `>` would be taken for text.
                if event.name == "HtmlBlock" and "\n>" not in text[
                    inside.start : event.end
                ].replace(" ", ""):
                    yield from html_blocks(text, inside.start, event.end, elements, encoding)


def _blocks(text: str, encoding: str, path: Path | None) -> list[Block]:
    start, blocks = front_matter(text, path)
    return blocks + outside_code_samples(text, _body_blocks(text, start, encoding, Context()))


def read_markdown(request: Request) -> Document:
    return read_blocks(request, _blocks)
