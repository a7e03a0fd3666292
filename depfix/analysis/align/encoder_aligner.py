"""Link words by how alike the pretrained encoder finds them. It needs no training for the pair.

This follows SimAlign (Jalili Sabet et al. 2020): words that are each other's nearest are linked,
and a second round looks again among those that are left.
"""

from collections.abc import Callable

import numpy as np

from depfix.core.interfaces import Link
from depfix.core.words import Text
from depfix.networks.archive import Array

# Of two equally near words, such as a repeated article, take the one in a similar place.
_DISTORTION = 0.25
# A link to a word that has one already counts for less. Chosen on the development gold links.
_SECOND_ROUND = 0.5
_LEAST_SIMILARITY = 0.15


class EncoderAligner:
    def __init__(self, word_states: Callable[[Text], Array]) -> None:
        """`word_states` gives a vector for each word of a text."""
        self._states = word_states

    def scores(self, source: Text, target: Text) -> Array:
        """Give the cosine of every pair of words, by source and target word."""
        left, right = (_centred(self._states(text)) for text in (source, target))
        similarities: Array = left @ right.T
        return similarities

    def align(self, source: Text, target: Text) -> list[Link]:
        if not (source.words and target.words):
            return []
        links = nearest_words(self.scores(source, target))
        return list(zip(*(axis.tolist() for axis in np.nonzero(links)), strict=True))


def nearest_words(similarities: Array) -> Array:
    """Mark the pairs of words to link, in a grid of source words by target words."""
    rows, columns = ((np.arange(size) + 0.5) / size for size in similarities.shape)
    scores = similarities * (1 - _DISTORTION * np.abs(rows[:, None] - columns))
    links = _mutual(scores)
    free_rows, free_columns = ~links.any(axis=1, keepdims=True), ~links.any(axis=0)
    # A word that is left over may join a linked one, as the parts of a compound must.
    openness = np.where(free_rows & free_columns, 1, _SECOND_ROUND * (free_rows | free_columns))
    both: Array = links | _mutual(scores * openness)
    return both


def _centred(states: Array) -> Array:
    """Take out what all words of a sentence share, which is mostly their language."""
    states = states - states.mean(axis=0) * (len(states) / (len(states) + 2))
    unit: Array = states / np.maximum(np.linalg.norm(states, axis=1, keepdims=True), 1e-6)
    return unit


def _mutual(scores: Array) -> Array:
    is_best = (scores == scores.max(axis=0)) & (scores == scores.max(axis=1, keepdims=True))
    chosen: Array = is_best & (scores > _LEAST_SIMILARITY)
    return chosen
