"""What checking a line gives."""

from dataclasses import dataclass
from typing import NamedTuple

Span = tuple[int, int]
"""Offsets in a line, in code points: the first, and the one after the last."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One fault of a translation. It has a span on each side where words can be pointed at."""

    line: int
    """The number of the segment, from 1."""
    kind: str
    severity: str
    """`error` where strings prove the fault, and `warning` where models judge it."""
    message: str
    span: Span | None = None
    text: str = ""
    """What the translation has at `span`."""
    source_span: Span | None = None
    source_text: str = ""
    suggestion: str | None = None
    """What to write in place of `text`. An empty suggestion deletes it."""


class Usage(NamedTuple):
    """A choice that a segment makes, and that all the segments of a file should make alike."""

    kind: str
    """Of the finding, if they do not."""
    topic: str
    """Such as "form of address"."""
    choice: str
    """Such as "informal"."""
    span: Span
    text: str
