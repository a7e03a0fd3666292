"""Tab-separated training files, and Pharaoh links."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.formats.files import read_texts

_LINK = re.compile(r"(\d{1,9})([-?p])(\d{1,9})")


class GoldAlignment(NamedTuple):
    source: str
    target: str
    sure: frozenset[Link]
    possible: frozenset[Link]
    """Includes the sure links."""


def format_links(links: Iterable[Link]) -> str:
    return " ".join(f"{i}-{j}" for i, j in sorted(links))


def _rows(path: Path, columns: int, expected: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(read_texts(path), 1):
        if line.strip():
            row = line.split("\t")
            if len(row) < columns:
                raise DepfixError(f"{path}:{number}: expected {expected}, separated by tabs.")
            yield number, row


def read_pairs(path: Path) -> Iterator[tuple[str, str]]:
    """Read parallel text or a dictionary. Columns after the second are ignored."""
    return ((row[0], row[1]) for _, row in _rows(path, 2, "a source and its translation"))


def read_gold_alignments(path: Path) -> Iterator[GoldAlignment]:
    for number, (source, target, links, *_) in _rows(path, 3, "source, target and links"):
        sizes = len(source.split()), len(target.split())
        yield GoldAlignment(source, target, *parse_links(links, *sizes, f"{path}:{number}"))


def parse_links(
    line: str, sources: int, targets: int, place: str
) -> tuple[frozenset[Link], frozenset[Link]]:
    """Return the sure links `i-j`, and those with the possible ones `i?j`."""
    sure, possible = set(), set()
    for item in line.split():
        match = _LINK.fullmatch(item)
        if not match:
            raise DepfixError(f"{place}: '{item}' is not a link like 0-1 or 0?1.")
        link = int(match[1]), int(match[3])
        if link[0] >= sources or link[1] >= targets:
            raise DepfixError(
                f"{place}: link {item} is out of range for {sources} source and {targets} target "
                "words. Links count from 0, source first."
            )
        possible.add(link)
        if match[2] == "-":
            sure.add(link)
    return frozenset(sure), frozenset(possible)
