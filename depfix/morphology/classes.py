"""Inflection classes, and the tree of lemma endings that predicts them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from depfix.core.features import Features

Tag = tuple[str, Features]

RARE = 2
"""The rank of a variant that is recognised but never generated."""
LONGEST_KEY = 9


@dataclass(frozen=True, slots=True, eq=False)
class InflectionClass:
    lemma_ending: str
    endings: dict[str, list[tuple[Tag, int]]]
    """For each ending, the tags that it can have, each with its rank among the variants."""


class Node(NamedTuple):
    lemmas: int
    """How many training lemmas had this ending."""
    best: list[int]
    """The classes of most of them. Homonyms have several."""
    shares: list[tuple[int, float]]
    """The commoner classes, each with its share."""


def ending_key(lemma: str) -> str:
    """Spell a lemma so that its endings tell names, and short words, from the rest."""
    return f"^{lemma.lower()}{'N' if lemma[:1].isupper() else 'n'}"[-LONGEST_KEY:]


class ClassTable:
    """Unpacks classes only when a word needs them, which keeps start-up short."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self._tags = [(upos, Features(feats)) for upos, feats in settings["tags"]]
        self._tag_groups: list[list[tuple[int, int]]] = settings["tag_groups"]
        self._packed: list[str] = settings["classes"]
        self._tree: dict[str, Any] = settings["tree"]
        self._groups: dict[str, list[tuple[Tag, int]]] = {}
        self._classes: dict[int, InflectionClass] = {}

    def __getitem__(self, number: int) -> InflectionClass:
        if number not in self._classes:
            lemma_ending, *fields = self._packed[number].split("\t")
            endings = dict(zip(fields[::2], map(self._group, fields[1::2]), strict=True))
            self._classes[number] = InflectionClass(lemma_ending, endings)
        return self._classes[number]

    def _group(self, number: str) -> list[tuple[Tag, int]]:
        if number not in self._groups:
            group = self._tag_groups[int(number)]
            self._groups[number] = [(self._tags[tag], rank) for tag, rank in group]
        return self._groups[number]

    def path(self, lemma: str) -> Iterator[Node]:
        """Walk the ever longer endings of a lemma that the tree knows."""
        key = ending_key(lemma)
        for length in range(1, len(key) + 1):
            node = self._tree.get(key[-length:])
            if node is None:
                return
            yield Node(*node)
