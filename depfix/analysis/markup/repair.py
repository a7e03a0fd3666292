"""Find the tags and placeholders that an MT system damaged, by comparing with the source."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from depfix.analysis.tokenize.pieces import PLACEHOLDER, TAG

_NAME = re.compile(r"</?([^\s/>]+)")
_MARKUP = re.compile(f"{TAG.pattern}|{PLACEHOLDER.pattern}")
_LONGEST = 200


class Repair(NamedTuple):
    start: int
    end: int
    new: str


def spaced_out(source: str, line: str) -> Iterator[Repair]:
    """Yield the places where markup of the source, missing from the line, stands with spaces."""
    taken = [match.span() for match in _MARKUP.finditer(line)]
    wanted = Counter(_MARKUP.findall(source))
    missing = wanted - Counter(line[start:end] for start, end in taken)
    taken = [(start, end) for start, end in taken if line[start:end] in wanted]
    for markup in sorted((m for m in missing if len(m) <= _LONGEST), key=lambda m: (-len(m), m)):
        pieces = re.findall(r"[^\W\d]+|\d+|\S", markup)
        boundary = r"(?!\w)" if markup[-1].isalnum() else ""
        found = [
            match
            for match in re.finditer("[ \u00a0]{0,2}".join(map(re.escape, pieces)) + boundary, line)
            if not any(match.start() < end and start < match.end() for start, end in taken)
        ]
        # In "5 % s kartou" the percent sign belongs to the number.
        if len(found) > missing[markup]:
            found = [m for m in found if not line[: m.start()].rstrip()[-1:].isdigit()]
        if len(found) <= missing[markup]:
            taken += [match.span() for match in found]
            yield from (Repair(*match.span(), markup) for match in found)


def _tags(line: str) -> list[tuple[str, re.Match[str]]]:
    """List each tag's name, with the match of that name."""
    names = (_NAME.match(line, tag.start()) for tag in TAG.finditer(line))
    return [(name[1], name) for name in names if name]


def renamed(source: str, line: str) -> list[Repair]:
    """Give a tag its name back if exactly one name was lost, and exactly one took its place."""
    ours, theirs = _tags(line), _tags(source)
    counts = Counter(name for name, _ in ours), Counter(name for name, _ in theirs)
    new, lost = (set(a) - set(b) for a, b in (counts, counts[::-1]))
    if len(new) != 1 or len(lost) != 1:
        return []
    (wrong,), (right,) = new, lost
    kinds = (
        [m.group()[1] == "/" for n, m in tags if n == name]
        for tags, name in ((ours, wrong), (theirs, right))
    )
    if next(kinds) != next(kinds):
        return []
    return [Repair(*match.span(1), right) for name, match in ours if name == wrong]


def inventory(line: str) -> Counter[str]:
    """Count the placeholders, and the tags with what encloses them. Their order is free."""
    found = Counter(p for p in PLACEHOLDER.findall(TAG.sub("", line)) if "," not in p)
    enclosing: list[str] = []
    for name, match in _tags(line):
        if match.group()[1] == "/":
            found[f"</{name}>" + ("" if enclosing[-1:] == [name] else " out of order")] += 1
            enclosing = enclosing[:-1]
        else:
            found[f"<{name}>" + (f" inside <{enclosing[-1]}>" if enclosing else "")] += 1
            if f"</{name}>" in line[match.end() :]:
                enclosing.append(name)
    return found
