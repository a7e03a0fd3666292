"""Read ICU plural and select messages, even with their keywords translated, and mend them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_OPENING = re.compile(r"\{\s*([^{},]{1,50}?)\s*,\s*([^{},]{1,30}?)\s*,\s*(?:offset\s*:\s*\d+\s+)?")
_SELECTOR = re.compile(r"\s*([^{}]{1,40}?)\s*\{")
_CLOSING = re.compile(r"\s*\}")
_TYPES = ("plural", "select", "selectordinal")
_CATEGORY = re.compile(r"zero|one|two|few|many|other|=\d+")


class Piece(NamedTuple):
    start: int
    end: int
    text: str


class Message(NamedTuple):
    start: int
    end: int
    name: Piece
    type: Piece
    branches: list[tuple[Piece, Piece]]
    """Each is a selector and its text."""


def _body_end(line: str, start: int) -> int | None:
    depth = 0
    for brace in re.compile("[{}]").finditer(line, start):
        depth += 1 if brace[0] == "{" else -1
        if depth < 0:
            return brace.start()
    return None


def _message_at(line: str, opening: re.Match[str]) -> Message | None:
    branches, position = [], opening.end()
    while (selector := _SELECTOR.match(line, position)) and (
        end := _body_end(line, selector.end())
    ) is not None:
        body = Piece(selector.end(), end, line[selector.end() : end])
        branches.append((Piece(*selector.span(1), selector[1]), body))
        position = end + 1
    closing = _CLOSING.match(line, position)
    if not (branches and closing):
        return None
    name, kind = (Piece(*opening.span(group), opening[group]) for group in (1, 2))
    return Message(opening.start(), closing.end(), name, kind, branches)


def messages(line: str) -> list[Message]:
    """List the whole messages of a line, each before those inside it."""
    found = (_message_at(line, opening) for opening in _OPENING.finditer(line))
    return [message for message in found if message] if "{" in line else []


def without_syntax(line: str) -> str:
    """Blank out all of each message but the texts of its branches, which keep their offsets."""
    for message in messages(line):
        edges = [edge for _, body in message.branches for edge in body[:2]]
        edges = [message.start, *edges, message.end]
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            line = line[:start] + " " * (end - start) + line[end:]
    return line


def describe(message: Message) -> Iterator[str]:
    """Name what a translation of this message must have too. Its plural forms are its own."""
    yield f"{{{message.name.text}, {message.type.text}}}"
    for selector, _ in message.branches:
        is_free = message.type.text != "select" and _CATEGORY.fullmatch(selector.text)
        if not is_free or selector.text == "other":
            yield f"{selector.text} in {{{message.name.text}}}"


def mended(source: str, line: str) -> Iterator[Piece]:
    """Yield the pieces to put in, where both lines have the same number of messages."""
    theirs, ours = messages(source), messages(line)
    if len(theirs) != len(ours) or not all(message.type.text in _TYPES for message in theirs):
        return
    by_name = {message.name.text: message for message in theirs}
    for right, wrong in zip(theirs, ours, strict=True):
        # A translation may put its messages in another order, so a name counts before a place.
        right = by_name.get(wrong.name.text, right)
        if wrong.name.text not in by_name and len(theirs) > 1:
            continue
        head = source[right.start : right.type.end] + ","
        written = line[wrong.start : line.index(",", wrong.type.end) + 1]
        is_renamed = (wrong.name.text, wrong.type.text) != (right.name.text, right.type.text)
        if is_renamed or (re.search(r"\{ | ,", written) and not re.search(r"\{\s|\s,", head)):
            yield Piece(wrong.start, wrong.start + len(written), head)
        yield from _selectors(right, wrong)
        yield from _unpadded(right, wrong)


def _selectors(right: Message, wrong: Message) -> Iterator[Piece]:
    wanted = [selector.text for selector, _ in right.branches]
    written = [selector for selector, _ in wrong.branches]
    present = {selector.text.lower().replace(" ", "") for selector in written}
    for place, selector in enumerate(written):
        tight = selector.text.lower().replace(" ", "")
        if selector.text in wanted:
            continue
        if tight in wanted or (right.type.text != "select" and _CATEGORY.fullmatch(tight)):
            if tight != selector.text:
                yield selector._replace(text=tight)
        elif len(wanted) == len(written) and wanted[place] not in present:
            yield selector._replace(text=wanted[place])


def _unpadded(right: Message, wrong: Message) -> Iterator[Piece]:
    """A space inside a branch is shown to the reader, so spaces at both its ends are a fault."""
    if all(body.text == body.text.strip() for _, body in right.branches):
        for _, (start, end, text) in wrong.branches:
            if text.strip() and text[0] == text[-1] == " ":
                yield Piece(start, end - len(text.lstrip(" ")), "")
                yield Piece(start + len(text.rstrip(" ")), end, "")
