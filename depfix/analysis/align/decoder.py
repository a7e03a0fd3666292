"""The alignment that an MT decoder gave: Pharaoh links, or Moses phrase traces.

Both count words as separated by spaces, which may be coarser than our own words.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.core.words import Text

_TOKEN = re.compile(r"[^ \t]+")
_LINK = re.compile(r"(\d{1,9})-(\d{1,9})")
_TRACE = re.compile(r"(?<![^ \t])\|(\d{1,9})-(\d{1,9})\|(?![^ \t])")
_HINT = "links count from 0, source first, over words separated by spaces"


class PhrasePair(NamedTuple):
    source: range
    target: range


class CheckedAlignment(list[Link]):
    """A decoder's links, with the phrases that they or the line's traces stand for."""

    phrases: Sequence[PhrasePair]


def has_traces(line: str) -> bool:
    return line.rstrip().endswith("|") and bool(_TRACE.fullmatch(line.rsplit(None, 1)[-1]))


def without_traces(line: str) -> str:
    """Blank the markers out, so that every word keeps its offsets."""
    return _TRACE.sub(lambda match: " " * len(match.group()), line) if has_traces(line) else line


def read_traces(line: str) -> list[PhrasePair]:
    pairs, first, count = [], 0, 0
    for token in _TOKEN.findall(line):
        if match := _TRACE.fullmatch(token):
            pairs.append(PhrasePair(range(int(match[1]), int(match[2]) + 1), range(first, count)))
            first = count
        else:
            count += 1
    return pairs


def read_pharaoh(line: str) -> list[Link]:
    matches = [(item, _LINK.fullmatch(item)) for item in line.split()]
    for item, match in matches:
        if match is None:
            raise DepfixError(f"'{item}' is not a link such as 0-1.")
    return [(int(match[1]), int(match[2])) for _, match in matches if match]


def phrase_pairs(
    source: str, translation: str, links: Sequence[Link] | None
) -> list[PhrasePair] | None:
    """Return the checked alignment of a segment, or None if the decoder gave none."""
    if links is not None:
        pairs = [PhrasePair(range(i, i + 1), range(j, j + 1)) for i, j in links]
    elif has_traces(translation):
        pairs = read_traces(translation)
    else:
        return None
    sizes = [len(_TOKEN.findall(line)) for line in (source, without_traces(translation))]

    def fits(first: range, second: range) -> bool:
        return (
            min(first.start, second.start) >= 0
            and first.stop <= sizes[0]
            and second.stop <= sizes[1]
        )

    for pair in pairs:
        if not fits(*pair):
            swapped = links is not None and all(fits(p.target, p.source) for p in pairs)
            ends = pair.source.stop - 1, pair.target.stop - 1
            shown = (
                f"link {ends[0]}-{ends[1]}" if links else f"trace |{pair.source.start}-{ends[0]}|"
            )
            raise DepfixError(
                f"{shown} is out of range for {sizes[0]} source and {sizes[1]} target words. "
                f"Check the direction and the tokenisation: {_HINT}."
                + " These links would fit the other way round."
                * swapped
            )
    return pairs


def checked_alignment(
    source: str, translation: str, links: Sequence[Link] | None
) -> CheckedAlignment | None:
    """Check an alignment once: a file's reader does it early, where it can name the line."""
    if isinstance(links, CheckedAlignment):
        return links
    if (phrases := phrase_pairs(source, translation, links)) is None:
        return None
    alignment = CheckedAlignment(links or ())
    alignment.phrases = phrases
    return alignment


def candidate_links(pairs: Sequence[PhrasePair], source: Text, target: Text) -> list[Link]:
    """Link every word of each source phrase to every word of its target phrase."""
    sides = _by_token(source, source.line), _by_token(target, without_traces(target.line))
    links: set[Link] = set()
    for pair in pairs:
        left, right = (
            [w for t in span for w in side[t]] for side, span in zip(sides, pair, strict=True)
        )
        links.update(product(left, right))
    # Tag templates test a word's readings, and punctuation has none. So they could not remove a
    # link between a word and a mark, and we leave such links out here.
    return sorted(
        (i, j)
        for i, j in links
        if _is_punctuation(source.words[i].form) == _is_punctuation(target.words[j].form)
    )


def _is_punctuation(form: str) -> bool:
    return not any(map(str.isalnum, form))


def _by_token(text: Text, line: str) -> list[list[int]]:
    starts = [match.start() for match in _TOKEN.finditer(line)]
    words: list[list[int]] = [[] for _ in starts]
    for word in text:
        words[bisect_right(starts, min(word.start, word.end - 1)) - 1].append(word.index)
    return words
