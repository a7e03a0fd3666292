"""What each stage of the analysis knows about a word. `Word` puts these parts together.

They are base classes, and not objects that a word holds, because rules read these fields millions
of times and every further step would cost time.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from depfix.core.features import NO_FEATURES, Features, Reading


@dataclass(slots=True, eq=False, repr=False)
class Token:
    """What the tokeniser found: a piece of text, and its place in the line."""

    form: str
    start: int = -1
    """Offset in the original line; -1 for a word that a rule inserted."""
    end: int = -1
    gap: str = " "
    """What stands before the word: white space, and any marks of the decoder."""
    index: int = 0
    opaque: bool = False
    """Markup, a placeholder, a URL or an entity: never edited, and never moved across."""
    starts_sentence: bool = False

    @property
    def continues_token(self) -> bool:
        """Whether this is a later word of a multi-word token, whose first word has the span."""
        return self.start == self.end >= 0


@dataclass(slots=True, eq=False, repr=False)
class Node(Token):
    """What the analyser added: the word's tags, and its place in the dependency tree."""

    lemma: str = ""
    upos: str = "X"
    feats: Features = NO_FEATURES
    readings: tuple[Reading, ...] = ()
    """Every reading that the form has, whatever the context."""
    head: Self | None = None
    deprel: str = "dep"
    head_probability: float = 1.0
    relation: str = "dep"
    """`deprel` without its subtype. `attach` sets the two together."""
    children: list[Self] = field(default_factory=list)

    @property
    def reading(self) -> Reading | None:
        """The morphology's reading that has this word's lemma and tags, if there is one."""
        return find_reading(self.readings, self.lemma, self.upos, self.feats)

    @property
    def is_known(self) -> bool:
        """Whether the lexicon really has this word with these tags, and did not guess."""
        return (reading := self.reading) is not None and not reading.guessed

    def dependents(self, *relations: str) -> list[Self]:
        """Return the children under any of these relations; `nsubj` includes `nsubj:pass`."""
        found = []
        for child in self.children:
            if child.relation in relations or child.deprel in relations:
                found.append(child)
        return found

    def subtree(self) -> list[Self]:
        """Return the word and all below it, in text order."""
        found = [self]
        for word in found:
            found.extend(word.children)
        return sorted(found, key=lambda word: word.index)

    def attach(self, head: Self | None, deprel: str) -> None:
        if self.head is not None:
            self.head.children.remove(self)
        self.head, self.deprel, self.relation = head, deprel, deprel.partition(":")[0]
        if head is not None:
            head.children.append(self)
            if len(head.children) > 1 and head.children[-2].index > self.index:
                head.children.sort(key=lambda word: word.index)


@dataclass(slots=True, eq=False, repr=False)
class LinkedNode(Node):
    """What alignment added: the word's ties to the other side, and what the source says of it."""

    links: tuple[Self, ...] = ()
    """The words of the other side that the aligner linked to this one."""
    counterpart: Self | None = None
    """The word of the other side, if the two are linked to each other and to nothing else."""
    aligned_subtree: Self | None = None
    """The source word whose subtree translates this word's; see `Segment.aligned_subtree`."""
    linked_readings: tuple[Reading, ...] = ()
    """The readings that the tag templates allow, given the counterpart."""
    projected_feats: Features = NO_FEATURES
    projected_head: Self | None = None
    projected_deprel: str | None = None
    projected_predicate: str = ""
    """The counterpart's elementary predicate, as in `_open_v`."""
    projected_arguments: tuple[tuple[str, Self], ...] = ()
    """The roles of that predicate, ARG1 to ARG3, with the words of this side that fill them."""


def find_reading(
    readings: Sequence[Reading], lemma: str, upos: str, feats: Features
) -> Reading | None:
    found = None
    for reading in readings:
        if reading[2] is feats and reading[0] == lemma:
            # A noun and an adjective may share both lemma and features.
            if reading[1] == upos:
                return reading
            found = found or reading
    return found
