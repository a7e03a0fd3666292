"""Tag templates (QTLeap deliverable, section 4.1.2)."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, Self

from depfix.core.constraints import READING_KEYS, WORD_KEYS, Test, compile_tests
from depfix.core.features import Reading
from depfix.core.interfaces import Link
from depfix.core.tables import Table
from depfix.core.words import Text, Word

_Candidate = tuple[Word, Word, tuple[Reading, ...]]


class LinkGroup(NamedTuple):
    sources: list[int]
    targets: list[int]

    @property
    def kind(self) -> str:
        """One of 1-0, 0-1, 1-1, 1-n, n-1 and n-m."""
        left, right = (str(len(side)) if len(side) < 2 else "n" for side in self)
        return "n-m" if left == right == "n" else f"{left}-{right}"


class Template(NamedTuple):
    """A tag template: it says what a kind of source word may be linked to.

    For example, an English pronoun may be linked to a pronoun, but never to a verb.
    """

    source: Test
    target: Test

    @classmethod
    def from_table(cls, table: Table) -> Self:
        table.allow(("source", "target"))
        return cls(
            compile_tests(table.table("source"), WORD_KEYS),
            compile_tests(table.table("target"), READING_KEYS),
        )


def enrich(
    source: Text, target: Text, links: Sequence[Link], templates: Sequence[Template]
) -> list[Link]:
    """Store the links on the words, and return those that the tag templates allow.

    Two words whose only such link is to each other become counterparts.
    """
    surviving: list[_Candidate] = []
    target.source = source
    keep_links(source, target, links)
    for i, j in links:
        left, right = source.words[i], target.words[j]
        readings = right.readings
        if readings:
            for applies, allows in templates:
                if applies(left):
                    readings = tuple(filter(allows, readings))
            # A guess is too weak to kill a link.
            if not readings and not right.readings[0].guessed:
                continue
        surviving.append((left, right, readings))
    degree = _degrees(surviving)
    if any(degree[left] > 1 < degree[right] for left, right, _ in surviving):
        surviving = _without_rivals(surviving)
        degree = _degrees(surviving)
    for left, right, readings in surviving:
        if degree[left] == degree[right] == 1:
            left.counterpart, right.counterpart, right.linked_readings = right, left, readings
    return [(left.index, right.index) for left, right, _ in surviving]


def keep_links(source: Text, target: Text, links: Sequence[Link]) -> None:
    """Make these the only links that the words know."""
    for word in (*source, *target):
        word.links = ()
    for i, j in links:
        source.words[i].links += (target.words[j],)
        target.words[j].links += (source.words[i],)


def _degrees(candidates: list[_Candidate]) -> Counter[Word]:
    return Counter([word for candidate in candidates for word in candidate[:2]])


def _without_rivals(candidates: list[_Candidate]) -> list[_Candidate]:
    """Where several words are linked to one, keep the one that has no other link."""
    while True:
        degree = _degrees(candidates)
        claimed = {
            word
            for left, right, _ in candidates
            for word, other in ((left, right), (right, left))
            if degree[other] == 1
        }
        kept = []
        for candidate in candidates:
            ends = candidate[:2]
            if min(map(degree.__getitem__, ends)) > 1 and not claimed.isdisjoint(ends):
                degree.subtract(ends)
            else:
                kept.append(candidate)
        if len(kept) == len(candidates):
            return kept
        candidates = kept


def classify(links: Sequence[Link], sources: int, targets: int) -> list[LinkGroup]:
    """Group the words of both sides by the links that connect them."""
    groups = [LinkGroup([i], []) for i in range(sources)]
    groups += [LinkGroup([], [j]) for j in range(targets)]
    for i, j in links:
        left, right = (next(g for g in groups if n in g[side]) for side, n in enumerate((i, j)))
        if left is not right:
            groups.remove(right)
            left.sources.extend(right.sources)
            left.targets.extend(right.targets)
    return [LinkGroup(sorted(group.sources), sorted(group.targets)) for group in groups]
