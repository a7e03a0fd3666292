"""Find which sentences of a segment translate each other, and which translate nothing.

This is the dynamic programme of Gale and Church, which goes by the lengths of sentences. Here
the links between words count too.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise, permutations
from typing import NamedTuple

from depfix.core.words import Text, Word

# The cost of each shape of passage, by its numbers of source and target sentences.
_SHAPES = {(1, 1): 0.0, (2, 1): 2.0, (1, 2): 2.0, (3, 1): 4.0, (1, 3): 4.0, (2, 2): 4.0}
_SHAPES |= {(4, 1): 6.0, (1, 4): 6.0, (1, 0): 3.0, (0, 1): 3.0}
_VARIANCE_PER_LETTER = 3.0
_MOST_LENGTH_COST = 8.0
_LINK_REWARD = 1.0
_CHANCE_SHARE = 0.7
# In sentences: how far the two sides may drift apart, beyond the difference of their counts.
_MOST_DRIFT = 8
_SENTENCE_ENDS = frozenset(".!?…")


class Passage(NamedTuple):
    """Whole sentences of each side. One side may have none."""

    source: list[Word]
    target: list[Word]


def size(words: Sequence[Word]) -> int:
    """Count the letters and digits, which do not depend on how the text is spaced or cut."""
    return sum(len(word.form) for word in words if is_word(word))


def is_word(word: Word) -> bool:
    return word.form[0].isalnum() and not word.opaque


def sentences(text: Text) -> list[list[Word]]:
    """Cut a text where its tokeniser did, at line breaks, and after any plain sentence end."""
    found = [text.words[:1]] if text.words else []
    for before, word in pairwise(text.words):
        # A short word before a full stop may be an abbreviation, which only the tokeniser knows.
        ends = before.form[-1] in _SENTENCE_ENDS and len(found[-1]) > 1
        ends = ends and (before.form != "." or (len(found[-1][-2].form) > 4))
        if word.starts_sentence or "\n" in word.gap or (ends and word.gap and word.form.istitle()):
            found.append([])
        found[-1].append(word)
    return found


def pair_sentences(source: Text, target: Text, length_ratio: float) -> list[Passage]:
    left, right = sentences(source), sentences(target)
    if len(left) + len(right) <= 2 or not (left and right):
        return [Passage(source.words, target.words)]
    costs = _Costs(left, right, length_ratio)
    best: dict[tuple[int, int], tuple[float, int, int]] = {(0, 0): (0.0, 0, 0)}
    behind, ahead = (_MOST_DRIFT + max(len(a) - len(b), 0) for a, b in permutations((left, right)))
    for i in range(len(left) + 1):
        for j in range(max(i - behind, not i), min(i + ahead, len(right)) + 1):
            best[i, j] = min(
                (best[i - a, j - b][0] + cost + costs.of(i - a, i, j - b, j), a, b)
                for (a, b), cost in _SHAPES.items()
                if (i - a, j - b) in best
            )
    passages, i, j = [], len(left), len(right)
    while i or j:
        _, a, b = best[i, j]
        sides = left[i - a : i], right[j - b : j]
        passages.append(Passage(*([word for s in side for word in s] for side in sides)))
        i, j = i - a, j - b
    return passages[::-1]


class _Costs:
    """Says how badly some sentences of the source fit some of the translation."""

    def __init__(self, left: list[list[Word]], right: list[list[Word]], ratio: float) -> None:
        self._expected = [0.0, *accumulate(size(sentence) * ratio for sentence in left)]
        self._actual = [0, *accumulate(map(size, right))]
        self._links = [
            [a + b for a, b in zip(row, column, strict=True)]
            for row, column in zip(
                _link_counts(left, right), zip(*_link_counts(right, left), strict=True), strict=True
            )
        ]
        # An aligner links some words of any sentence, so only links beyond that share count.
        chance = _CHANCE_SHARE * max(_linked_weight(left), _linked_weight(right))
        self._left, self._right = (
            [0.0, *accumulate(chance * sum(map(_weight, sentence)) for sentence in side)]
            for side in (left, right)
        )

    def of(self, first: int, end: int, first_target: int, end_target: int) -> float:
        if first == end or first_target == end_target:
            return 0.0
        wanted = self._expected[end] - self._expected[first]
        got = self._actual[end_target] - self._actual[first_target]
        misfit = (wanted - got) ** 2 / (_VARIANCE_PER_LETTER * (wanted + got + 10))
        links = sum(sum(row[first_target:end_target]) for row in self._links[first:end])
        links -= self._left[end] - self._left[first]
        links -= self._right[end_target] - self._right[first_target]
        return min(misfit, _MOST_LENGTH_COST) - _LINK_REWARD * links


def _weight(word: Word) -> float:
    """Short words are often linked by chance, and often rightly have no link."""
    return 0 if not is_word(word) else 1 if len(word.form) > 3 else 0.4


def _linked_weight(side: list[list[Word]]) -> float:
    """Give the share of a side's words that have a link."""
    words = [word for sentence in side for word in sentence]
    return sum(_weight(word) for word in words if word.links) / max(sum(map(_weight, words)), 1)


def _link_counts(side: list[list[Word]], other: list[list[Word]]) -> list[list[float]]:
    """Count, for each sentence, its words that are linked into each sentence of the other side."""
    place = {word: number for number, sentence in enumerate(other) for word in sentence}
    counts = [[0.0] * len(other) for _ in side]
    for row, sentence in zip(counts, side, strict=True):
        for word in sentence:
            for link in word.links:
                row[place[link]] += _weight(word) / len(word.links)
    return counts
