"""Merge a sentence pair into one row of nodes, and split a tree over them into two."""

from collections.abc import Iterable
from dataclasses import dataclass

from depfix.core.interfaces import Link
from depfix.core.words import Text, Word
from depfix.tree_research.merged_trees.labels import relation_by_tags

EMPTY = "<empty>"


@dataclass(eq=False, slots=True)
class Node:
    """Two words that translate each other, or one that has no partner and must be a leaf."""

    source: Word | None
    target: Word | None
    head: "Node | None" = None
    relation: str = ""
    """Where the source's own parse gave one."""
    host: Word | None = None
    """For a target word alone, the source word that it is linked to one way."""

    @property
    def is_pair(self) -> bool:
        return self.source is not None and self.target is not None

    @property
    def tags(self) -> tuple[str, str]:
        return (
            self.source.upos if self.source else EMPTY,
            self.target.upos if self.target else EMPTY,
        )


@dataclass(eq=False)
class Merged:
    source: Text
    target: Text
    nodes: list[Node]
    """In the source's order."""

    @property
    def paired_share(self) -> float:
        """The share of the target's words that have a partner."""
        return sum(node.is_pair for node in self.nodes) / max(len(self.target), 1)

    def split(self) -> tuple[Text, Text]:
        """Return copies of both texts, each with its part of the tree."""
        return self._side(self.source, "source"), self._side(self.target, "target")

    def _side(self, original: Text, side: str) -> Text:
        text = original.copy()
        for word in text:
            word.attach(None, "root")
            word.starts_sentence = not word.index
        own = {n: text.words[w.index] for n in self.nodes if (w := getattr(n, side)) is not None}
        # With no pair to hang from, the words hang from the first of them.
        root = next((w for n, w in own.items() if n.is_pair and n.head is None), None)
        for node, word in own.items():
            head = own[node.head] if node.head else root or text.words[0]
            word.attach(None if head is word else head, "dep")
        if root and (last := text.words[-1]).upos == "PUNCT" and last is not root:
            last.attach(root, "punct")
        for node, word in own.items():
            word.attach(word.head, relation_by_tags(word, node.relation))
        return text


def merge(source: Text, target: Text, forward: Iterable[Link], backward: Iterable[Link]) -> Merged:
    """`forward` gives each source word one target word at most, and `backward` the reverse.

    Both are written source first. Words that both link are one node. A target word that has no
    link at all, which the paper drops, stands with the word after it.
    """
    partners, hosts = dict(forward), {j: i for i, j in backward}
    groups: list[list[Node]] = [[] for _ in range(len(source) + 1)]
    place = len(source)
    for word in reversed(target.words):
        place = hosts.get(word.index, place)
        if word.index not in hosts:
            node = Node(None, word)
        elif partners.get(place) == word.index:
            node = Node(source.words[place], word)
        else:
            node = Node(None, word, host=source.words[place])
        groups[place].insert(0, node)
    for word, group in zip(source, groups, strict=False):
        if not any(node.source for node in group):
            group.append(Node(word, None))
    return Merged(source, target, [node for group in groups for node in group])
