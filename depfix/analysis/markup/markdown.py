"""Compare the links and emphasis of Markdown, and take out the spaces that break them."""

import re
from collections import Counter
from collections.abc import Iterator

from depfix.analysis.markup.icu import Piece

_LINK = re.compile(r"(!?)\[[^\[\]\n]{0,500}\]\(([^()\s]{1,500})(?: \"[^\"]*\")?\)")
_SPACED_LINK = re.compile(r"(! ?)?\[([^\[\]\n]{0,500})\]( {0,2}\([^()\n]{1,500}\))")
_EMPHASIS = {
    mark: re.compile(rf"(?<![{mark[0]}\\]){re.escape(mark)}(?![{mark[0]}])")
    for mark in ("**", "~~", "__")
}
_CODE = re.compile(r"(?<![\w`])`[^`\s][^`\n]{0,200}`(?![\w`])")


def _pairs(line: str, mark: str) -> list[tuple[int, int]]:
    """Give the span of the text inside each pair of marks, or nothing if a mark has no partner."""
    found = list(_EMPHASIS[mark].finditer(line))
    pairs = zip(found[::2], found[1::2], strict=False)
    return [] if len(found) % 2 else [(a.end(), b.start()) for a, b in pairs]


def _is_tight(text: str) -> bool:
    return bool(text) and text == text.strip()


def mended(source: str, line: str) -> Iterator[Piece]:
    """Yield the pieces to put in where the source has the same link or emphasis, unbroken."""
    links = {(link[2], bool(link[1])): link[0] for link in _LINK.finditer(source)}
    for link in _SPACED_LINK.finditer(line) if links else ():
        address = link[3].replace(" ", "")[1:-1].partition('"')[0]
        is_image = bool(link[1]) and (address, True) in links
        if original := links.get((address, is_image)):
            if is_image and link[1] != "!":
                yield Piece(*link.span(1), "!")
            if "[ " not in original and " ]" not in original and link[2].strip():
                yield from _trimmed(line, *link.span(2))
            if '"' not in link[3] and " " in link[3]:
                yield Piece(*link.span(3), f"({address})")
            elif link[3][0] == " ":
                yield Piece(*link.span(3), link[3].lstrip())
    for mark in _EMPHASIS:
        theirs, ours = _pairs(source, mark), _pairs(line, mark)
        if len(theirs) == len(ours) and all(_is_tight(source[a:b]) for a, b in theirs):
            for start, end in ours:
                if line[start:end].strip():
                    yield from _moved_out(line, start, end, mark)


def _trimmed(line: str, start: int, end: int) -> Iterator[Piece]:
    text = line[start:end]
    if text.startswith(" "):
        yield Piece(start, end - len(text.lstrip(" ")), "")
    if text.endswith(" "):
        yield Piece(start + len(text.rstrip(" ")), end, "")


def _moved_out(line: str, start: int, end: int, mark: str) -> Iterator[Piece]:
    """Drop a space inside a mark, or put it outside if it is the only one between two words."""
    for first, last, _ in _trimmed(line, start, end):
        if first == start:
            opening = start - len(mark)
            yield Piece(opening, last, " " * line[:opening][-1:].isalnum() + mark)
        else:
            closing = end + len(mark)
            yield Piece(first, closing, mark + " " * line[closing : closing + 1].isalnum())


def inventory(line: str) -> Counter[str]:
    """Count the addresses of links, the code, and the emphasis that works."""
    # A link to a heading of the same page changes with the heading.
    found = Counter(f"]({'#' if link[2][0] == '#' else link[2]})" for link in _LINK.finditer(line))
    found.update(set(_CODE.findall(line)))
    for mark in ("**", "~~"):
        found[mark] += any(_is_tight(line[start:end]) for start, end in _pairs(line, mark))
    return +found
