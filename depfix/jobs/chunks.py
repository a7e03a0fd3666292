"""Cut the parts of a file into the groups that are edited together."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Unit

CHUNK_SEGMENTS = 128
_HEAVIEST_CHUNK = 50_000
"""128 sentences of news and their sources weigh about 37,000."""
_BYTES_PER_CHARACTER = 100
_LONG_SEGMENT = 3000
"""In characters. From about here on, the tables of pairs of words outweigh the words."""


class Group(NamedTuple):
    parts: list[Part]
    is_full: bool = False
    """Whether it is as large as a group gets, as all but the first few and the last one are."""


def weight(part: Part) -> int:
    """Estimate the memory that a part takes, counted in characters of text to be analysed."""
    if isinstance(part, Unit):
        length = len(str(part.translation)) + len(str(part.source or ""))
        return 1 + length + length**2 // _LONG_SEGMENT
    return 1 + len(part) // _BYTES_PER_CHARACTER  # These are only copied.


def groups(parts: Iterable[Part], one_by_one: bool = False) -> Iterator[Group | DepfixError]:
    """The first groups are small, so that output starts soon. All runs cut a file alike.

    Bad input ends the groups with its error, after the parts that were read before it.
    """
    taken: list[Part] = []
    size, segments, load = 1, 0, 0
    try:
        for part in parts:
            taken.append(part)
            segments, load = segments + isinstance(part, Unit), load + weight(part)
            is_full = segments == CHUNK_SEGMENTS or load > _HEAVIEST_CHUNK
            if is_full or segments == size or one_by_one:
                yield Group(taken, is_full)
                taken, size, segments, load = [], min(2 * size, CHUNK_SEGMENTS), 0, 0
    except DepfixError as problem:
        yield from (Group(taken), problem)
        return
    yield Group(taken)
