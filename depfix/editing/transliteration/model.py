"""Learned transliteration: n-grams over pairs of letter groups, read in either direction."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from depfix.core.interfaces import Transliterator
from depfix.networks.archive import Archive

ORDER = 5
BITS = 10
"""An n-gram is packed into one integer, the latest unit lowest. Units count from 1."""
BOUNDARY = 1
STEP = 0.08
"""Log probabilities are stored as multiples of this."""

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
        beams: list[list[_Hypothesis]] = [[] for _ in range(len(word) + 1)]
        beams[0].append((0, BOUNDARY, ""))
        for start in range(len(word) + 1):
            beam = heapq.nsmallest(_BEAM, beams[start])
            # A unit may read nothing, as a soft sign does on the way back; but not two in a row.
            beam = heapq.nsmallest(_BEAM, [*beam, *self._extended(beam, "")])
            for end in range(start + 1, min(start + self._longest, len(word)) + 1):
                beams[end] += self._extended(beam, word[start:end])
        totals: dict[str, float] = defaultdict(float)
        for cost, history, text in beam:
            listed = text.title() in self._words or text in self._words
            score = _LISTED_BONUS * listed - STEP * (cost + self._cost(history, BOUNDARY))
            totals[text] += np.exp(score)
        return max(totals, key=totals.__getitem__, default=None)
