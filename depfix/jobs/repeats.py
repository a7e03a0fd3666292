"""Edit a segment once, however often a file repeats it.

A result depends only on its segment's text, source, links and directions, so a repeat can take
the result of the first occurrence. What counts as a repeat depends only on the order of reading,
and is therefore the same on one core, in many jobs and on a cluster.
"""

from collections import OrderedDict
from dataclasses import dataclass, replace
from hashlib import blake2b
from typing import NamedTuple

from depfix.core.edits import Result
from depfix.jobs.worker import Chunk
from depfix.pipeline import LONGEST_SEGMENT

_ROOM = 2_000_000
"""In characters. It holds about 8,000 sentences of news, in about 10 MB."""
_COST_OF_AN_ENTRY = 100
_BLANK = "", None, None, None


@dataclass(slots=True)
class _Entry:
    cost: int
    result: Result | None = None
    """It is None while the chunk with the first occurrence is being edited."""


class Sifted(NamedTuple):
    chunk: Chunk
    """With a blank in the place of each repeat, so that the other segments keep their numbers."""
    entries: list[_Entry]
    has_work: bool
    """Whether any segment is no repeat."""

    def completed(self, results: list[Result]) -> list[Result]:
        """Put in the results of the repeats. Chunks must be completed in the order of the file."""
        completed = []
        pairs = zip(self.entries, results, strict=True)
        for number, (entry, result) in enumerate(pairs, self.chunk.first):
            if entry.result is None:
                entry.result = result
            elif (result := entry.result).findings:
                findings = tuple(replace(finding, line=number) for finding in result.findings)
                result = replace(result, findings=findings)
            completed.append(result)
        return completed


class Repeats:
    """Remembers the segments of one file that were seen last."""

    def __init__(self) -> None:
        self._entries = OrderedDict[bytes, _Entry]()
        self._used = 0

    def sift(self, chunk: Chunk) -> Sifted:
        entries, kept = [], []
        for segment in zip(*chunk[1:], strict=True):
            entry, is_repeat = self._find(*segment)
            entries.append(entry)
            kept.append(_BLANK if is_repeat else segment)
        has_work = any(segment is not _BLANK for segment in kept)
        columns = zip(*kept, strict=True) if kept else chunk[1:]
        return Sifted(Chunk(chunk.first, *columns), entries, has_work)

    def _find(self, translation: object, source: object, *rest: object) -> tuple[_Entry, bool]:
        """Return a segment's entry, and whether it was there before."""
        if not (_is_short_text(translation) and (source is None or _is_short_text(source))):
            return _Entry(0), False
        key = blake2b(ascii((translation, source, rest)).encode(), digest_size=16).digest()
        if key in self._entries:
            self._entries.move_to_end(key)
            return self._entries[key], True
        entry = self._entries[key] = _Entry(_COST_OF_AN_ENTRY + len(str(translation)))
        self._used += entry.cost
        while self._used > _ROOM:
            self._used -= self._entries.popitem(last=False)[1].cost
        return entry, False


def _is_short_text(side: object) -> bool:
    """A longer one might have too many words, and the warning about that names each line."""
    return isinstance(side, str) and len(side) <= LONGEST_SEGMENT
