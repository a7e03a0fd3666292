"""The embedded translation model: which lemmas translate a word, and which lemmas go together."""

import math
from collections.abc import Callable, Container
from typing import NamedTuple

import numpy as np

from depfix.analysis.morphology.hashed_words import listed_words
from depfix.core.features import UPOS, family
from depfix.core.words import Text, Word
from depfix.networks.archive import Archive
from depfix.networks.embedding import Vocabulary, feature_hash

TRANSLATIONS = "translations"
TRANSLATED_KINDS = ("NOUN", "ADJ", "VERB", "ADV")
LEVELS = 255

# How many sightings of a head with a relation it takes to outweigh the lemmas' plain frequencies.
_SMOOTHING = 200.0


class Candidate(NamedTuple):
    lemma: str
    upos: str
    probability: float
    """The probability of this translation. What is left of 1 goes to "none of them"."""


def source_key(word: str, upos: str) -> str:
    return f"{word.lower()} {family(upos)}"


def count_keys(head: str, relation: str, lemma: str) -> list[str]:
    """Name the counts of a dependent, of a head with a relation, and of all three together."""
    return [lemma, f"{head} {relation}", f"{head} {relation} {lemma}"]


class TranslationModel:
    def __init__(self, archive: Archive, word_list: Callable[[], Container[str]]) -> None:
        arrays, self._word_list = archive.arrays, word_list
        self._sources, self._targets = arrays["sources"], arrays["targets"]
        self._kinds, self._probabilities = arrays["kinds"], arrays["probabilities"]
        self._counted, self._counts = Vocabulary(arrays["counted"]), arrays["counts"]
        self._total: int = archive.settings["words"]
        # Lemmas of the installed word list are stored as hashes. Without a list, they are spelt.
        self._lemmas: list[str] = archive.settings.get("lemmas") or listed_words(
            archive.settings["language"], arrays["lemmas"]
        )

    def candidates(self, source: Text, word: Word) -> list[Candidate]:
        """Return the translations of a word's lemma or, failing that, of its form."""
        for written in (word.lemma, word.form):
            key = np.uint32(feature_hash(source_key(written, word.upos)))
            rows = range(self._sources.searchsorted(key), self._sources.searchsorted(key, "right"))
            if rows:
                return [found for found in map(self._candidate, rows) if found.lemma]
        return []

    def _candidate(self, row: int) -> Candidate:
        probability = int(self._probabilities[row]) / LEVELS
        return Candidate(self._lemmas[self._targets[row]], UPOS[self._kinds[row]], probability)

    def count(self, lemma: str) -> int:
        return int(self._counts[self._counted.find([lemma])[0]])

    def is_in_use(self, lemma: str) -> bool:
        return lemma in self._word_list() or self.count(lemma) > 0

    def affinity(self, head: str, relation: str, lemma: str) -> float:
        """Give log P(lemma | relation, head) - log P(lemma): 0 where nothing is known."""
        rows = self._counted.find(count_keys(head, relation, lemma))
        alone, slots, together = self._counts[rows].tolist()
        expected = (alone + 1) / self._total
        return math.log((together / expected + _SMOOTHING) / (slots + _SMOOTHING))
