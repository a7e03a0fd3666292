"""Tree-Viterbi: the likeliest lemmas for the open words of a tree (QTLeap, section 5.1)."""

import math
from collections.abc import Callable, Mapping, Sequence

from depfix.core.words import Word
from depfix.editing.word_choice.translations import Candidate

Affinity = Callable[[str, str, str], float]
"""Scores a head's lemma, a relation and a dependent's lemma, as a log ratio."""

# The context counts for only this much, since our counts are sparse and the edges of a tree are not
# independent. It was chosen on held-out text.
_TRANSITION_WEIGHT = 0.25


def tree_viterbi(
    open_words: Mapping[Word, Sequence[Candidate]], affinity: Affinity
) -> dict[Word, Candidate]:
    """Choose for all the open words together. Every other word of the tree keeps its lemma."""

    def edge(head: str, word: Word, lemma: str) -> float:
        return _TRANSITION_WEIGHT * affinity(head, word.relation, lemma)

    def is_top(word: Word) -> bool:
        return word.head not in open_words

    order = list(filter(is_top, open_words))
    for word in order:
        order += filter(open_words.__contains__, word.children)
    below: dict[Word, list[float]] = {}

    def best(word: Word, head: str | None) -> tuple[float, int]:
        """Return the score and the number of a word's best candidate under a head's lemma."""
        scores = [
            score + (0 if head is None else edge(head, word, candidate.lemma))
            for candidate, score in zip(open_words[word], below[word], strict=True)
        ]
        return max(scores), scores.index(max(scores))

    for word in reversed(order):
        below[word] = [
            math.log(probability)
            + sum(
                best(child, lemma)[0] if child in below else edge(lemma, child, child.lemma)
                for child in word.children
                if child.upos != "PUNCT"
            )
            for lemma, _, probability in open_words[word]
        ]
    chosen: dict[Word, Candidate] = {}
    for word in order:
        head = chosen.get(word.head, word.head).lemma if word.head else None
        chosen[word] = open_words[word][best(word, head)[1]]
    return chosen
