"""Pruned translation probabilities, keyed by hashes of word pairs."""

from collections.abc import Sequence

import numpy as np

from depfix.core.spelling import fold
from depfix.core.words import Word
from depfix.networks.archive import Array
from depfix.networks.embedding import SortedKeys, feature_hash

TABLES = ("lemma", "stem")
_SOURCE_STEM, _TARGET_STEM = 5, 4
_LEVELS = 63
LEAST_LOG_PROBABILITY = -8.0


def source_keys(form: str, lemma: str) -> tuple[int, int]:
    return feature_hash((lemma or form).lower()), feature_hash(fold(form)[:_SOURCE_STEM])


def target_lemma(word: Word) -> str:
    """Give a word's likeliest lemma. We align before tagging, so the right one is unknown."""
    return word.readings[0][0] if word.readings else word.form


def target_keys(lemma: str) -> tuple[int, int]:
    return feature_hash(lemma.lower()), feature_hash(fold(lemma)[:_TARGET_STEM])


def pair_keys(source: Array, target: Array) -> Array:
    """Mix two arrays of word hashes into 32-bit keys."""
    mixed = (source.astype(np.uint64) << np.uint64(32) | target) * np.uint64(0x9E3779B97F4A7C15)
    keys: Array = (mixed >> np.uint64(32)).astype(np.uint32)
    return keys


class HashedTable:
    """A compact lookup table, from the hash of a pair of words to a few probabilities.

    A pair that is not in the table gets zeros.
    """

    def __init__(self, arrays: dict[str, Array], name: str) -> None:
        steps = arrays[f"{name}_steps"].T.copy().view("<u4")[:, 0]
        self._keys = SortedKeys(np.cumsum(steps, dtype=np.uint32))
        self._values = np.pad(arrays[f"{name}_values"].T, ((0, 0), (1, 0)))

    def __call__(self, keys: Array) -> Array:
        """Return an array like `keys` for each column."""
        columns: Array = self._values.take(self._keys.rows(keys.ravel()), 1)
        return (columns * np.float32(1 / _LEVELS)).reshape(-1, *keys.shape)

    @staticmethod
    def pack(name: str, keys: Array, columns: Sequence[Array]) -> dict[str, Array]:
        """Prepare a table of probabilities for a model file.

        The keys are sorted and stored as their differences, which compress far better.
        """
        unique, first = np.unique(keys, return_index=True)
        steps = np.diff(unique, prepend=np.uint32(0)).astype("<u4")
        values = np.stack(columns, axis=1)[first].clip(0, 1) * _LEVELS
        return {
            f"{name}_steps": steps[:, None].view(np.uint8).T.copy(),
            f"{name}_values": values.round().astype(np.uint8),
        }
