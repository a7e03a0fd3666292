"""Learned transliteration: n-grams over pairs of letter groups, read in either direction."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from functools import cached_property, lru_cache
from itertools import compress
from pathlib import Path

import numpy as np

from depfix.analysis.morphology.hashed_words import listed_words, word_hashes
from depfix.core.interfaces import Transliterator
from depfix.core.spelling import capitalize
from depfix.networks.archive import Archive

ORDER = 5
BITS = 10
"""An n-gram is packed into one integer, the latest unit lowest. Units count from 1."""
BOUNDARY = 1
STEP = 0.08
"""Log probabilities are stored as multiples of this."""

WIDE_BEAM = 100
"""For the few names whose usual spelling is known to be an unlikely one."""

_HISTORY_MASK = (1 << BITS * (ORDER - 1)) - 1
_BEAM = 12
_LONGEST_WORD = 30
_LISTED_BONUS = 2.5

_Hypothesis = tuple[float, int, str]
"""A cost, the latest units, and the output so far."""


class LearnedTransliterator:
    """Falls back on a table for a word with letters that it never saw.

    It reads the first column of its training pairs and writes the second, unless `backwards`.
    `words` loads a list of the output's language: a spelling that it holds is preferred.
    """

    def __init__(
        self,
        model: Path | Archive,
        fallback: Transliterator,
        backwards: bool = False,
        words: Callable[[], Container[str]] = dict,
    ) -> None:
        archive = Archive.load(model, "transliterator") if isinstance(model, Path) else model
        keys = np.cumsum(archive.arrays["steps"].T.copy().view("<u8")[:, 0]).tolist()
        self._costs = dict(zip(keys, archive.arrays["costs"].tolist(), strict=True))
        backoffs = zip(keys, archive.arrays["backoffs"].tolist(), strict=True)
        self._backoffs = {key: cost for key, cost in backoffs if cost}
        self._units: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for number, sides in enumerate(archive.settings["units"], BOUNDARY + 1):
            self._units[sides[backwards]].append((number, sides[not backwards]))
        self._longest = max(map(len, self._units))
        self._fallback, self._load_words = fallback, words
        none = np.zeros(0, np.uint64)
        self._known_names = none if backwards else archive.arrays.get("known_names", none)
        self._known_spellings = archive.arrays.get("known_spellings", none)
        self._language: str = archive.settings.get("language", "")
        self._best = lru_cache(maxsize=4096)(self._decode)

    @cached_property
    def _words(self) -> Container[str]:
        return self._load_words()

    def transliterate(self, word: str) -> str | None:
        found = self._best(word) if len(word) <= _LONGEST_WORD else None
        return found or self._fallback.transliterate(word)

    def _cost(self, history: int, unit: int) -> int:
        cost = 0
        while (found := self._costs.get(history << BITS | unit)) is None:
            cost += self._backoffs.get(history, 0)
            history &= (1 << BITS * ((history.bit_length() - 1) // BITS)) - 1
        return cost + int(found)

    def _extended(self, beam: list[_Hypothesis], letters: str) -> Iterator[_Hypothesis]:
        for unit, output in self._units.get(letters, ()):
            for cost, history, text in beam:
                longer = (history << BITS | unit) & _HISTORY_MASK
                yield cost + self._cost(history, unit), longer, text + output

    def _decode(self, word: str) -> str | None:
        if usual := self.usual(word):
            return usual
        scores = self.spellings(word)
        return max(scores, key=scores.__getitem__, default=None)

    def usual(self, word: str) -> str | None:
        """Spell a well-known name as custom has it: the model knows that spelling by its hash."""
        row = next(iter(np.flatnonzero(self._known_names == word_hashes([word])[0])), None)
        if row is None:
            return None
        if listed := self._listed_spellings[row]:
            return listed.lower()
        spellings = list(self.spellings(word, WIDE_BEAM))
        matches = word_hashes(map(capitalize, spellings)) == self._known_spellings[row]
        return next(compress(spellings, matches), None)

    @cached_property
    def _listed_spellings(self) -> list[str]:
        return listed_words(self._language, self._known_spellings)

    def spellings(self, word: str, width: int = _BEAM) -> dict[str, float]:
        """Score the likeliest ways to spell a word. `width` bounds how many are kept in play."""
        beams: list[list[_Hypothesis]] = [[] for _ in range(len(word) + 1)]
        beams[0].append((0, BOUNDARY, ""))
        for start in range(len(word) + 1):
            beam = heapq.nsmallest(width, beams[start])
            # A unit may read nothing, as a soft sign does on the way back; but not two in a row.
            beam = heapq.nsmallest(width, [*beam, *self._extended(beam, "")])
            for end in range(start + 1, min(start + self._longest, len(word)) + 1):
                beams[end] += self._extended(beam, word[start:end])
        totals: dict[str, float] = defaultdict(float)
        for cost, history, text in beam:
            listed = text.title() in self._words or text in self._words
            score = _LISTED_BONUS * listed - STEP * (cost + self._cost(history, BOUNDARY))
            totals[text] += math.exp(score)
        return totals
