"""Find which sentences of a segment translate each other, and which translate nothing.

This is the dynamic programme of Gale and Church, which goes by the lengths of sentences. Here
the links between words count too.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from depfix.core.words import Text, Word

# The cost of each shape of passage, by its numbers of source and target sentences.
_SHAPES = {(1, 1): 0.0, (2, 1): 2.0, (1, 2): 2.0, (3, 1): 4.0, (1, 3): 4.0, (2, 2): 4.0}
_SHAPES |= {(4, 1): 6.0, (1, 4): 6.0, (1, 0): 3.0, (0, 1): 3.0}
_VARIANCE_PER_LETTER = 3.0
_MOST_LENGTH_COST = 8.0
_LINK_REWARD = 1.5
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
    links = _link_counts(left, right)
    expected = [0.0, *accumulate(size(sentence) * length_ratio for sentence in left)]
    actual = [0, *accumulate(map(size, right))]
    best: dict[tuple[int, int], tuple[float, int, int]] = {(0, 0): (0.0, 0, 0)}
    for i in range(len(left) + 1):
        for j in range(not i, len(right) + 1):
            ways = []
            for (a, b), cost in _SHAPES.items():
                if a <= i and b <= j:
                    if a and b:
                        wanted, got = expected[i] - expected[i - a], actual[j] - actual[j - b]
                        spread = _VARIANCE_PER_LETTER * (wanted + got + 10)
                        cost += min((wanted - got) ** 2 / spread, _MOST_LENGTH_COST)
                        cost -= _LINK_REWARD * sum(sum(row[j - b : j]) for row in links[i - a : i])
                    ways.append((best[i - a, j - b][0] + cost, a, b))
            best[i, j] = min(ways)
    passages, i, j = [], len(left), len(right)
    while i or j:
        _, a, b = best[i, j]
        sides = left[i - a : i], right[j - b : j]
        passages.append(Passage(*([word for s in side for word in s] for side in sides)))
        i, j = i - a, j - b
    return passages[::-1]


def _link_counts(left: list[list[Word]], right: list[list[Word]]) -> list[list[float]]:
    """Count the links between each two sentences. Short words are often linked by chance."""
    place = {word: number for number, sentence in enumerate(right) for word in sentence}
    counts = [[0.0] * len(right) for _ in left]
    for row, sentence in zip(counts, left, strict=True):
        for word in filter(is_word, sentence):
            for link in word.links:
                row[place[link]] += (1 if len(word.form) > 3 else 0.4) / len(word.links)
    return counts
