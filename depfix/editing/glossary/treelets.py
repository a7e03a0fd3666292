"""Collapse the words of a multiword expression into one, and expand it again (QTLeap, 3.2)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from depfix.core.errors import DepfixError
from depfix.core.journal import Journal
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

    def hand_dependents_to_head(self, journal: Journal) -> None:
        for child in self.outside:
            if self.head not in child.subtree():
                journal.attach(child, self.head, child.deprel)

    def join(self, text: Text, run: Sequence[Word], form: str, journal: Journal) -> None:
        """Make the head stand for all the words, with their outside dependents, and spell it.

        It takes the place of `run`, which is the head with those of the words that touch it.
        """
        head, first = self.head, run[0]
        self.hand_dependents_to_head(journal)
        for word in (word for word in self.words if word is not head):
            for child in list(word.children):
                journal.attach(child, word.head, child.deprel)
            journal.attach(word, None, word.deprel)
        place = {"start": first.start, "end": run[-1].end, "gap": first.gap}
        journal.set(head, form=form, starts_sentence=first.starts_sentence, **place)
        journal.arrange(text, [word for word in text if word is head or word not in self.words])


def collapse(text: Text, words: Iterable[Word], journal: Journal) -> Word:
    """Make one word of a treelet, and return it. Undoing the journal expands it again."""
    treelet = Treelet.of(words)
    if treelet is None:
        raise DepfixError("only words that hang together in the tree can be collapsed.")
    head, members = treelet.head, treelet.words
    shift, place = head.index - members.index(head), members[0].index
    run = [word for number, word in enumerate(members) if word.index - number == shift]
    form, opens = treelet.spell(word.form for word in members), members[0].starts_sentence
    lemma = treelet.spell(word.lemma for word in members)
    treelet.join(text, run, form, journal)
    journal.set(head, lemma=lemma, opaque=any(word.opaque for word in members))
    if opens:  # The first word may have stood apart, and then another now opens the sentence.
        journal.set(text.words[place], starts_sentence=True)
    return head
