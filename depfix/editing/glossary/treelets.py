"""Collapse the words of a multiword expression into one, and expand it again (QTLeap, 3.2)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from depfix.core.errors import DepfixError
from depfix.core.words import Text, Word


@dataclass(frozen=True)
class Treelet:
    """Words that hang together in a tree. They need not stand side by side."""

    head: Word
    words: tuple[Word, ...]

    @classmethod
    def of(cls, words: Iterable[Word]) -> Self | None:
        """Return None unless exactly one of the words has its head outside them."""
        members = tuple(sorted(set(words), key=lambda word: word.index))
        tops = [word for word in members if word.head not in members]
        return cls(tops[0], members) if len(tops) == 1 else None

    @property
    def outside(self) -> list[Word]:
        """The dependents that are no part of the expression: its arguments and modifiers."""
        return [child for word in self.words for child in word.children if child not in self.words]

    def spell(self, forms: Iterable[str]) -> str:
        """Join a form for each word, with spaces wherever the words have any."""
        parts, previous = [], None
        for word, form in zip(self.words, forms, strict=True):
            touches = previous is None or (not word.gap and previous.index + 1 == word.index)
            parts.append(form if touches else f" {form}")
            previous = word
        return "".join(parts)


@dataclass(frozen=True)
class Collapsed:
    """A treelet that stands in its text as the one word `node`."""

    text: Text
    node: Word
    treelet: Treelet
    _places: dict[Word, Word | None]
    """The words that stood apart from the head, each with the word that preceded it."""
    _heads: dict[Word, Word | None]
    """The heads that the outside dependents had."""

    def expand(self) -> None:
        """Put the words back. Expand several expressions in the reverse order of collapsing.

        The head takes the node's present place and relation, and any dependents that it gained.
        """
        node, head, words = self.node, self.treelet.head, self.text.words
        for child in list(node.children):
            child.attach(self._heads.get(child, head), child.deprel)
        head.attach(node.head, node.deprel)
        node.attach(None, node.deprel)
        words[node.index : node.index + 1] = [
            w for w in self.treelet.words if w not in self._places
        ]
        for word, earlier in self._places.items():
            anchor = earlier if earlier is None or earlier in words else head
            words.insert(words.index(anchor) + 1 if anchor else 0, word)
        self.text.arrange(words)
        # If the expression opened its sentence from afar, another word stood in for it.
        first = self.treelet.words[0]
        if first.starts_sentence and first in self._places:
            later = (word for word in words[first.index :] if word not in self._places)
            next(later).starts_sentence = False


def collapse(text: Text, words: Iterable[Word]) -> Collapsed:
    """Make one word of a treelet. It has the head's tags, and all the outside dependents."""
    treelet = Treelet.of(words)
    if treelet is None:
        raise DepfixError("only words that hang together in the tree can be collapsed.")
    head, members = treelet.head, treelet.words
    shift = head.index - members.index(head)
    run = [word for place, word in enumerate(members) if word.index - place == shift]
    node = Word(
        treelet.spell(word.form for word in members),
        *(run[0].start, run[-1].end, run[0].gap, head.index),
        opaque=any(word.opaque for word in members),
        starts_sentence=run[0].starts_sentence,
        lemma=treelet.spell(word.lemma for word in members),
        upos=head.upos,
        feats=head.feats,
    )
    places = {word: text.before(word) for word in members if word not in run}
    heads = {child: child.head for child in treelet.outside}
    for child in heads:
        child.attach(node, child.deprel)
    node.attach(head.head, head.deprel)
    head.attach(None, head.deprel)
    kept = [node if w is head else w for w in text if w is head or w not in members]
    if members[0].starts_sentence:
        kept[members[0].index].starts_sentence = True
    text.arrange(kept)
    return Collapsed(text, node, treelet, places, heads)
