"""Tab-separated training files, and Pharaoh links."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.formats.files import read_texts

_LINK = re.compile(r"(\d+)([-?])(\d+)")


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
        sure, possible = set(), set()
        for item in links.split():
            match = _LINK.fullmatch(item)
            if not match:
                raise DepfixError(f"{path}:{number}: '{item}' is not a link like 0-1 or 0?1.")
            link = int(match[1]), int(match[3])
            if link[0] >= len(source.split()) or link[1] >= len(target.split()):
                raise DepfixError(
                    f"{path}:{number}: link {item} is out of range. Links count from 0, "
                    "source first, over words separated by spaces."
                )
            possible.add(link)
            if match[2] == "-":
                sure.add(link)
        yield GoldAlignment(source, target, frozenset(sure), frozenset(possible))
