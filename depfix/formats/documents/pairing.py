"""Give each text of a file in one language its partner in the source file."""

import logging
import math
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from depfix.core.interfaces import Document, Request
from depfix.formats.documents.fields import Field, LineFinder, Slot, parts
from depfix.formats.files import read_whole

log = logging.getLogger("depfix")

# How far from the expected place a block's partner is looked for. It keeps the time linear.
_NARROWEST_SEARCH, _WIDEST_SEARCH = 8, 150
_COST_OF_NO_PARTNER = 1.0
_LANDMARK = re.compile(r"\d+|[?!:]\s*$")


def warn_unpaired(request: Request, line: int, what: str) -> None:
    log.warning(
        "%s:%d: %s has no partner in %s; it is edited without a source.",
        *(request.name, line, what, request.source),
    )


class Block(NamedTuple):
    """A heading, a paragraph, a cell or the like."""

    start: int
    field: Field
    kind: str
    """Only blocks of one kind are partners."""
    landmarks: frozenset[str] = frozenset()
    """What a translation leaves as it is, such as the block's id or the code just before it."""


def read_blocks(
    request: Request,
    find: Callable[[str, str, Path | None], list[Block]],
    declaration: re.Pattern[bytes] | None = None,
) -> Document:
    """Read a file whose blocks have no keys. `find` is given a text, its encoding and its path."""
    text, encoding = read_whole(request.mt, request.encoding, declaration)
    blocks = find(text, encoding, request.mt)
    sources: dict[int, str] = {}
    if request.source:
        originals = find(*read_whole(request.source, request.encoding, declaration), request.source)
        sources = {ours: originals[theirs].field.text for ours, theirs in _align(blocks, originals)}
        line_of = LineFinder(text)
        for index, block in enumerate(blocks):
            if index not in sources:
                warn_unpaired(request, line_of(block.start), "this block")
    slots = (Slot(b.start, b.field, sources.get(index)) for index, b in enumerate(blocks))
    return Document(parts(text, encoding, slots, 1))


class _Traits(NamedTuple):
    kind: str
    size: float
    landmarks: frozenset[str]


def _traits(block: Block) -> _Traits:
    found = block.landmarks.union(block.field.codes, _LANDMARK.findall(block.field.text))
    return _Traits(block.kind, math.log(len(block.field.text) + 10), found)


def _cost(ours: _Traits, theirs: _Traits) -> float:
    """A translation is about as long as its source, and has the same numbers and codes."""
    if ours.kind != theirs.kind:
        return math.inf
    cost = 1.5 * abs(ours.size - theirs.size)
    if total := len(ours.landmarks) + len(theirs.landmarks):
        cost += 0.8 - 2.4 * len(ours.landmarks & theirs.landmarks) / total
    return cost


def _align(blocks: Sequence[Block], originals: Sequence[Block]) -> Iterator[tuple[int, int]]:
    """Pair blocks in order. If one side lacks some, find the cheapest pairing near the diagonal."""
    if [block.kind for block in blocks] == [block.kind for block in originals]:
        yield from ((index, index) for index in range(len(blocks)))
        return
    if not blocks or not originals:
        return
    ours, theirs = list(map(_traits, blocks)), list(map(_traits, originals))
    reach = min(abs(len(ours) - len(theirs)) + _NARROWEST_SEARCH, _WIDEST_SEARCH)
    # For each row: its first column, and for each of its cells the step that led there.
    steps: list[tuple[int, bytearray]] = []
    above: dict[int, float] = {}
    for row in range(len(ours) + 1):
        first = max(0, row * len(theirs) // len(ours) - reach)
        last = min(len(theirs), (row + 1) * len(theirs) // len(ours) + reach)
        costs, taken = dict[int, float](), bytearray()
        for column in range(first, last + 1):
            paired = above.get(column - 1, math.inf)
            options = (
                paired + _cost(ours[row - 1], theirs[column - 1]) if paired < math.inf else paired,
                above.get(column, math.inf) + _COST_OF_NO_PARTNER,
                costs.get(column - 1, math.inf) + _COST_OF_NO_PARTNER,
            )
            best = min(options)
            costs[column] = best if row or column else 0
            taken.append(options.index(best))
        steps.append((first, taken))
        above = costs
    row, column = len(ours), len(theirs)
    while row and column:
        step = steps[row][1][column - steps[row][0]]
        row, column = row - (step != 2), column - (step != 1)
        if step == 0:
            yield row, column
