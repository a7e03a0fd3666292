"""How far a multiword expression means what its words mean, and the expressions of a text."""

import re
from collections.abc import Iterator

import numpy as np

from depfix.core.words import Text, Word
from depfix.editing.glossary.treelets import Treelet
from depfix.editing.word_choice.wordnet import KINDS, Wordnet

_LONGEST_EXPRESSION = 4
_STEM = 5


def compositionality(wordnet: Wordnet, expression: str, upos: str = "NOUN") -> float:
    """Score from 0, for an idiom, to 1. What the wordnet does not list is taken to be plain.

    A word counts in full if the expression's definition uses it or it names a related synset.
    Otherwise it counts as far as walks from its synsets and the expression's end alike.
    """
    senses, parts = wordnet.priors(expression, upos), expression.lower().split()
    if not senses:
        return 1.0
    return sum(
        weight * _relatedness(wordnet, synset, part) / len(parts)
        for synset, weight in senses.items()
        for part in parts
    )


def _relatedness(wordnet: Wordnet, synset: str, word: str) -> float:
    own = {s: p for upos in KINDS.values() for s, p in wordnet.priors(word, upos).items()}
    related, definition = wordnet.synsets.get(synset, ((), ""))
    stems = {other[:_STEM].removesuffix("s") for other in re.findall(r"\w+", definition.lower())}
    if word[:_STEM].removesuffix("s") in stems or not own.keys().isdisjoint((synset, *related)):
        return 1.0
    if not own:
        return 0.0
    whole = wordnet.spread(((synset, 1.0),))
    part = wordnet.spread(tuple((s, p / sum(own.values())) for s, p in own.items()))
    shared = np.sqrt(whole.mass * part.at(whole.synsets)).sum()
    return float(shared / np.sqrt(whole.mass.sum() * part.mass.sum()))


def expressions(wordnet: Wordnet, text: Text, threshold: float) -> Iterator[list[Word]]:
    """Yield the treelets that the wordnet lists, and that score no more than `threshold`."""
    taken: set[Word] = set()
    for head in text:
        for words in sorted(_treelets(text, head), key=len, reverse=True):
            spelt = " ".join(word.lemma if word is head else word.form for word in words).lower()
            listed = (spelt, head.upos) in wordnet.senses and taken.isdisjoint(words)
            if listed and compositionality(wordnet, spelt, head.upos) <= threshold:
                taken.update(words)
                yield words


def _treelets(text: Text, head: Word) -> Iterator[list[Word]]:
    """Yield the runs of words under a head, and the head with each particle, however far."""
    for start in range(max(head.index - _LONGEST_EXPRESSION + 1, 0), head.index + 1):
        for end in range(max(head.index + 1, start + 2), start + _LONGEST_EXPRESSION + 1):
            treelet = Treelet.of(text.words[start:end]) if end <= len(text) else None
            if treelet and treelet.head is head:
                yield text.words[start:end]
    for particle in head.dependents("compound:prt"):
        if particle.index > head.index + 1:
            yield [head, particle]
