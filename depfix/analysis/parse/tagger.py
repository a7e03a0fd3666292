"""From the network's tag scores to each word's lemma and tags, a batch of words at a time."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import compress
from typing import Any

import numpy as np

from depfix.analysis.parse.lemmas import apply_script
from depfix.analysis.parse.tagset import Tagset
from depfix.core.features import UPOS, Features
from depfix.core.interfaces import Morphology
from depfix.core.words import Word
from depfix.networks.archive import Array
from depfix.networks.cache import CACHED_WORDS
from depfix.networks.embedding import segments

# If the network gives every known reading less than this, we trust the network. The morphology may
# not know the word in this sense.
_LEAST_FAMILY_PROBABILITY = 0.02
# Breaks ties towards the lemma that the morphology lists first.
_LATER_LEMMA_PENALTY = 0.1


class Tagger:
    def __init__(self, settings: dict[str, Any], morphology: Morphology | None) -> None:
        self._tagset, self._morphology = Tagset(settings["features"]), morphology
        self._scripts = [tuple(script) for script in settings["scripts"]]
        self._row = lru_cache(maxsize=CACHED_WORDS)(self._reading_row)
        self._table = lru_cache(maxsize=CACHED_WORDS)(self._reading_table)

    def tag(self, words: Sequence[Word], scores: Array, scripts: Array) -> None:
        probabilities = self._tagset.normalize(scores)
        upos = probabilities[:, : len(UPOS)].argmax(axis=1)
        unread = np.ones(len(words), dtype=bool)
        if self._morphology is not None:
            readings = self._morphology.readings
            for word in words:
                word.readings = readings(word.form)
            if listed := [index for index, word in enumerate(words) if word.readings]:
                chosen = self._choose([words[index] for index in listed], probabilities[listed])
                unread[listed] = chosen < 0
                upos[listed] = np.where(chosen < 0, upos[listed], chosen)
        for word, tag in zip(words, upos.tolist(), strict=True):
            word.upos = UPOS[tag]
        for word, feats, script in zip(
            compress(words, unread.tolist()),
            self._tagset.best_features(probabilities[unread]),
            scripts[unread].argmax(axis=1).tolist(),
            strict=True,
        ):
            word.feats, word.lemma = feats, apply_script(word.form, self._scripts[script])

    def _choose(self, words: list[Word], probabilities: Array) -> Array:
        """Give words their likeliest readings. Return each one's UPOS, or -1 if none fits it."""
        same_family, upos = self._tagset.same_family, probabilities[:, : len(UPOS)].copy()
        for column, related in enumerate(same_family):
            if related.sum() > 1:
                probabilities[:, column] = sum(upos.T[related])
        starts, sizes = segments([word.readings for word in words])
        table = np.frombuffer(b"".join([self._table(word.form) for word in words]), np.int16)
        table = table.reshape(-1, 1 + len(self._tagset.sizes))
        ranks, columns = table[:, 0], table[:, 1:]
        everyone = np.arange(len(words))
        offsets = np.repeat(everyone * probabilities.shape[1], sizes)
        scores = np.log(probabilities + 1e-6).take(columns + offsets[:, None]).sum(axis=1)
        scores -= np.float32(_LATER_LEMMA_PENALTY) * ranks
        peaks = np.flatnonzero(scores == np.repeat(np.maximum.reduceat(scores, starts), sizes))
        best = peaks[peaks.searchsorted(starts)]
        families = columns[best, 0]
        fits = probabilities[everyone, families] >= _LEAST_FAMILY_PROBABILITY
        for word, place in compress(zip(words, (best - starts).tolist(), strict=True), fits):
            word.lemma, _, word.feats, _ = word.readings[place]
        return np.where(fits, (upos * same_family[families]).argmax(axis=1), -1)

    def _reading_table(self, form: str) -> bytes:
        assert self._morphology is not None
        ranks: dict[str, int] = {}
        return b"".join(
            [
                self._row(ranks.setdefault(lemma, len(ranks)), upos, feats)
                for lemma, upos, feats, _ in self._morphology.readings(form)
            ]
        )

    def _reading_row(self, rank: int, upos: str, feats: Features) -> bytes:
        """Say where the network's output scores this reading, and how likely its lemma is."""
        return np.array([rank, *self._tagset.columns_of(upos, feats)], dtype=np.int16).tobytes()
