"""Attach a decoder's alignment to the segments of a file, and say where it does not fit."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from depfix.analysis.align.decoder import checked_alignment, read_pharaoh
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Unit
from depfix.formats.documents.bad_lines import copied
from depfix.formats.files import read_texts
from depfix.pipeline import is_readable


def with_alignments(
    parts: Iterable[Part], name: str, pharaoh: Path | None, line_buffered: bool = False
) -> Iterator[Part]:
    """Add the links of a Pharaoh file; without one, check the phrase traces of file `name`."""
    parts, lines = iter(parts), read_texts(pharaoh) if pharaoh else iter(())
    number = linked = 0
    for part in parts:
        if isinstance(part, Unit):
            number, line = number + 1, next(lines, None)
            linked += line is not None
            if pharaoh and line is None and str(part.translation).strip():
                segments = number + sum(isinstance(rest, Unit) for rest in parts)
                raise _counts_differ(pharaoh, linked, name, segments)
            try:
                part = _aligned(part, line)
            except DepfixError as error:
                problem = f"{pharaoh or name}:{number}: {error}"
                if not line_buffered:
                    raise DepfixError(problem) from error
                yield from copied(part.render([]), part.line or number, problem)
                continue
        yield part
    if pharaoh and any(surplus := [bool(line.strip()) for line in lines]):
        raise _counts_differ(pharaoh, number + len(surplus), name, number)


def _aligned(unit: Unit, line: str | None) -> Unit:
    source, translation = str(unit.source or ""), str(unit.translation)
    # Such a segment is passed over, and a line that could not be read is an empty one.
    if not (is_readable(source) and is_readable(translation)) or not (source or translation):
        return unit
    links = None if line is None else read_pharaoh(line)
    if unit.source is not None:
        return unit._replace(alignment=checked_alignment(source, translation, links))
    if links is not None:
        raise DepfixError("an alignment needs the source text too.")
    return unit


def _counts_differ(pharaoh: Path, lines: int, name: str, segments: int) -> DepfixError:
    return DepfixError(
        f"{pharaoh}:{min(lines, segments) + 1}: line counts differ: {pharaoh} has {lines}, {name} "
        f"has {segments}. Give one line of links for each segment, blank if it has none; the "
        "direction is source first, and the tokenisation is at spaces."
    )
