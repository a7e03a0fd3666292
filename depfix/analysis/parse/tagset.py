"""The tagger's outputs: one group of columns for the part of speech, and one per feature."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from depfix.core.features import UPOS, Features, family
from depfix.networks.archive import Array

ABSENT = "_"
_LARGEST_SCORE = 60


class Tagset:
    def __init__(self, values: dict[str, list[str]]) -> None:
        """`values` lists each feature's values, `ABSENT` first."""
        self.values = values
        self.columns = [("upos", upos) for upos in UPOS] + [
            (name, value) for name, options in values.items() for value in options
        ]
        self._column = {pair: index for index, pair in enumerate(self.columns)}
        self.sizes = np.array([len(UPOS), *map(len, values.values())])
        self.starts = np.cumsum(self.sizes) - self.sizes
        self.same_family = np.array([[family(a) == family(b) for a in UPOS] for b in UPOS])
        self.columns_of = lru_cache(maxsize=None)(self._columns_of)
        self.features_of = lru_cache(maxsize=4096)(self._features_of)
        # Padding each group to one width lets a single argmax decode them all.
        self._padded = self.starts[:, None] + np.minimum(
            np.arange(self.sizes.max()), self.sizes[:, None] - 1
        )

    def _columns_of(self, upos: str, feats: Features) -> tuple[int, ...]:
        """Return the column that a tag takes in each group."""
        values = ((name, feats.get(name, ABSENT).partition(",")[0]) for name in self.values)
        pairs = [("upos", upos), *values]
        starts = self.starts.tolist()
        return tuple(self._column.get(p, start) for p, start in zip(pairs, starts, strict=True))

    def _features_of(self, choices: bytes) -> Features:
        chosen = zip(self.values.items(), choices, strict=True)
        return Features({name: options[choice] for (name, options), choice in chosen if choice})

    def allowed(self, upos: str, options: Sequence[Features]) -> Array:
        """Make the training label of a word that may have any of these tags."""
        mask = np.zeros(len(self.columns), dtype=bool)
        mask[self._column["upos", upos]] = True
        for feats in options:
            for name in self.values:
                for value in feats.get(name, ABSENT).split(","):
                    mask[self._column.get((name, value), self._column[name, ABSENT])] = True
        return mask

    def normalize(self, scores: Array) -> Array:
        """Turn the scores of each word into probabilities within each group."""
        weights = np.exp(scores.clip(-_LARGEST_SCORE, _LARGEST_SCORE))
        totals = np.add.reduceat(weights, self.starts, axis=1)
        probabilities: Array = weights / np.repeat(totals, self.sizes, axis=1)
        return probabilities

    def best_features(self, probabilities: Array) -> list[Features]:
        """Decode each feature alone."""
        choices = probabilities[:, self._padded[1:]].argmax(axis=2).astype(np.uint8)
        packed, width = choices.tobytes(), len(self.values)
        return [
            self.features_of(packed[n * width : n * width + width]) for n in range(len(choices))
        ]
