"""Attach a decoder's alignment to the segments of a file, and say where it does not fit."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from depfix.analysis.align.decoder import phrase_pairs, read_pharaoh
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Unit
from depfix.formats.files import read_texts


def with_alignments(parts: Iterable[Part], name: str, pharaoh: Path | None) -> Iterator[Part]:
    """Add the links of a Pharaoh file; without one, check the phrase traces of file `name`."""
    parts, lines, number = iter(parts), read_texts(pharaoh) if pharaoh else iter(()), 0
    for part in parts:
        if isinstance(part, Unit):
            number, line = number + 1, next(lines, None)
            if pharaoh and line is None:
                segments = number + sum(isinstance(rest, Unit) for rest in parts)
                raise _counts_differ(pharaoh, number - 1, name, segments)
            try:
                part = _aligned(part, line)
            except DepfixError as error:
                raise DepfixError(f"{pharaoh or name}:{number}: {error}") from error
        yield part
    if pharaoh and (surplus := sum(1 for _ in lines)):
        raise _counts_differ(pharaoh, number + surplus, name, number)


def _aligned(unit: Unit, line: str | None) -> Unit:
    links = None if line is None else read_pharaoh(line)
    if unit.source is not None:
        phrase_pairs(str(unit.source), str(unit.translation), links)
    elif links is not None:
        raise DepfixError("an alignment needs the source text too.")
    return unit._replace(alignment=links)


def _counts_differ(pharaoh: Path, lines: int, name: str, segments: int) -> DepfixError:
    return DepfixError(
        f"{pharaoh}:{min(lines, segments) + 1}: line counts differ: {pharaoh} has {lines}, {name} "
        f"has {segments}. Give one line of links for each segment, blank if it has none; the "
        "direction is source first, and the tokenisation is at spaces."
    )
