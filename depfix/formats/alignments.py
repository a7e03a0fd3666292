"""Attach a decoder's alignment to the segments of a file, and say where it does not fit."""

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from depfix.align.decoder import phrase_pairs, read_pharaoh
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Unit
from depfix.formats.files import read_texts


def with_alignments(units: Iterator[Unit], name: str, pharaoh: Path | None) -> Iterator[Unit]:
    """Add the links of a Pharaoh file; without one, check the phrase traces of file `name`."""
    rows = zip_longest(units, read_texts(pharaoh) if pharaoh else ())
    for number, (unit, line) in enumerate(rows, 1):
        if pharaoh and (unit is None or line is None):
            rest = 1 + sum(1 for _ in rows)
            segments, lines = (number - 1 + rest * (item is not None) for item in (unit, line))
            raise DepfixError(
                f"{pharaoh}:{number}: line counts differ: {pharaoh} has {lines}, {name} has "
                f"{segments}. Give one line of links for each segment, blank if it has none, "
                "source first and in the tokenisation of the text."
            )
        assert unit is not None
        if pharaoh and unit.source is None:
            raise DepfixError(f"{pharaoh}: an alignment needs the source text too.")
        try:
            links = None if line is None else read_pharaoh(line)
            if unit.source is not None:
                phrase_pairs(str(unit.source), str(unit.translation), links)
        except DepfixError as error:
            raise DepfixError(f"{pharaoh or name}:{number}: {error}") from error
        yield unit._replace(alignment=links)
