"""Inflection classes, and the tree of lemma endings that predicts them."""

from dataclasses import dataclass
from typing import Any

from depfix.core.features import Features
from depfix.core.memo import Memo

Tag = tuple[str, Features]

RARE = 2
"""The rank of a variant that is recognised but never generated."""
LONGEST_KEY = 9


@dataclass(frozen=True, slots=True, eq=False)
class InflectionClass:
    lemma_ending: str
    endings: dict[str, list[tuple[Tag, int]]]
    """For each ending, the tags that it can have, each with its rank among the variants."""


Node = tuple[int, list[int], list[tuple[int, float]]]
"""How many training lemmas had an ending; the classes of most of them, of which homonyms have
several; and the commoner classes, each with its share."""


def ending_key(lemma: str) -> str:
    """Mark a lemma as a name or a short word, since those inflect in their own ways.

    The marks become part of the ending by which the tree of endings looks the lemma up.
    """
    return f"^{lemma.lower()}{'N' if lemma[:1].isupper() else 'n'}"[-LONGEST_KEY:]


class ClassTable:
    """Unpacks classes only when a word needs them, which keeps start-up short."""

    def __init__(self, settings: dict[str, Any]) -> None:
        tags = settings["tags"]
        self._tags = Memo[int, Tag](lambda number: (tags[number][0], Features(tags[number][1])))
        self._tag_groups: list[list[tuple[int, int]]] = settings["tag_groups"]
        self._packed: list[str] = settings["classes"]
        self._tree: dict[str, Node] = settings["tree"]
        self._groups: dict[str, list[tuple[Tag, int]]] = {}
        self.classes = Memo(self._unpack)
        """By number."""

    def _unpack(self, number: int) -> InflectionClass:
        lemma_ending, *fields = self._packed[number].split("\t")
        endings = dict(zip(fields[::2], map(self._group, fields[1::2]), strict=True))
        return InflectionClass(lemma_ending, endings)

    def _group(self, number: str) -> list[tuple[Tag, int]]:
        if number not in self._groups:
            group = self._tag_groups[int(number)]
            self._groups[number] = [(self._tags[tag], rank) for tag, rank in group]
        return self._groups[number]

    def path(self, lemma: str) -> list[Node]:
        """Walk the ever longer endings of a lemma that the tree knows."""
        key, nodes, find = ending_key(lemma), [], self._tree.get
        for start in range(len(key) - 1, -1, -1):
            if (node := find(key[start:])) is None:
                break
            nodes.append(node)
        return nodes
