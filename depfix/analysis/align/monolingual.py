"""The greedy aligner for two texts in one language (Rosa et al. 2012, section 4.2)."""

from collections import Counter
from collections.abc import Callable

import numpy as np
from jellyfish import jaro_winkler_similarity

from depfix.core.features import family
from depfix.core.interfaces import Link
from depfix.core.words import Text, Word

_LEMMA_WEIGHT, _TAG_WEIGHT, _POSITION_WEIGHT, _NEIGHBOUR_WEIGHT = 7, 6, 5, 3
_LEAST_SCORE = 8
_CHANCE_SIMILARITY = 0.6


def _lemma(word: Word) -> str:
    return (word.lemma or word.form).lower()


def _similarity(a: Word, b: Word) -> float:
    spelling = jaro_winkler_similarity(_lemma(a), _lemma(b)) - _CHANCE_SIMILARITY
    if (a.upos == "PUNCT") != (b.upos == "PUNCT"):
        tag = -10.0
    else:
        same_kind = family(a.upos) == family(b.upos)
        tag = 1.0 if same_kind and a.feats is b.feats else 0.5 * same_kind
    return _LEMMA_WEIGHT * max(spelling, 0) / (1 - _CHANCE_SIMILARITY) + _TAG_WEIGHT * tag


def _unique(text: Text, key: Callable[[Word], str]) -> dict[str, int]:
    counts = Counter(map(key, text))
    return {key(word): word.index for word in text if counts[key(word)] == 1}


def align_monolingual(first: Text, second: Text) -> list[Link]:
    """Link the words of two analysed texts one to one, the best pair first."""
    links: dict[int, int] = {}
    keys: tuple[Callable[[Word], str], ...] = (lambda word: word.form.lower(), _lemma)
    for key in keys:
        theirs = _unique(second, key)
        for value, i in _unique(first, key).items():
            if value in theirs and i not in links and theirs[value] not in links.values():
                links[i] = theirs[value]
    taken = set(links.values())
    free = [word for word in second if word.index not in taken]
    # One row and column of padding spares the edges a special case: index -1 lands there.
    scores = np.full((len(first) + 1, len(second) + 1), -np.inf)
    for a in first:
        if a.index not in links:
            place = a.index / max(len(first) - 1, 1)
            scores[a.index, [b.index for b in free]] = [
                _similarity(a, b)
                + _POSITION_WEIGHT * (1 - abs(place - b.index / max(len(second) - 1, 1)))
                for b in free
            ]

    def link(i: int, j: int) -> None:
        links[i] = j
        scores[i, :] = scores[:, j] = -np.inf
        scores[i - 1, j - 1] += _NEIGHBOUR_WEIGHT
        scores[i + 1, j + 1] += _NEIGHBOUR_WEIGHT

    for i, j in list(links.items()):
        link(i, j)
    while scores.flat[best := int(scores.argmax())] >= _LEAST_SCORE:
        link(*divmod(best, scores.shape[1]))
    return sorted(links.items())
