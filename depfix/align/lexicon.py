"""Pruned translation probabilities, keyed by hashes of word pairs."""

from collections.abc import Sequence

import numpy as np

from depfix.core.spelling import fold
from depfix.core.words import Word
from depfix.learned.archive import Array
from depfix.learned.embedding import feature_hash

TABLES = ("lemma", "stem")
_SOURCE_STEM, _TARGET_STEM = 5, 4
_LEVELS = 63
_TRAILING_BITS = 12
LEAST_LOG_PROBABILITY = -8.0


def source_keys(word: Word) -> tuple[int, int]:
    lemma = (word.lemma or word.form).lower()
    return feature_hash(lemma), feature_hash(fold(word.form)[:_SOURCE_STEM])


def target_keys(word: Word) -> tuple[int, int]:
    lemma = (word.readings[0].lemma if word.readings else word.form).lower()
    return feature_hash(lemma), feature_hash(fold(lemma)[:_TARGET_STEM])


def pair_keys(source: Array, target: Array) -> Array:
    """Mix two arrays of word hashes into 32-bit keys."""
    mixed = (source.astype(np.uint64) << np.uint64(32) | target) * np.uint64(0x9E3779B97F4A7C15)
    keys: Array = (mixed >> np.uint64(32)).astype(np.uint32)
    return keys


class HashedTable:
    """Rows of small numbers under sorted keys. A missing key gives zeros."""

    def __init__(self, arrays: dict[str, Array], name: str) -> None:
        self._keys = np.cumsum(arrays[f"{name}_steps"].T.copy().view("<u4")[:, 0], dtype=np.uint32)
        self._values = arrays[f"{name}_values"]
        self._leading = np.zeros(1 << 32 - _TRAILING_BITS, dtype=bool)
        self._leading[self._keys >> _TRAILING_BITS] = True

    def __call__(self, keys: Array) -> Array:
        # Most pairs of words are not in the table, and their leading bits show it at once.
        possible = self._leading.take(keys >> _TRAILING_BITS)
        wanted = keys[possible]
        places = np.minimum(self._keys.searchsorted(wanted), len(self._keys) - 1)
        found = (self._keys.take(places) == wanted) * np.float32(1 / _LEVELS)
        rows = np.zeros((*keys.shape, self._values.shape[1]), dtype=np.float32)
        rows[possible] = self._values.take(places, 0) * found[:, None]
        return rows

    @staticmethod
    def pack(name: str, keys: Array, columns: Sequence[Array]) -> dict[str, Array]:
        """Store values between 0 and 1. Steps between keys, byte by byte, zip far smaller."""
        unique, first = np.unique(keys, return_index=True)
        steps = np.diff(unique, prepend=np.uint32(0)).astype("<u4")
        values = np.stack(columns, axis=1)[first].clip(0, 1) * _LEVELS
        return {
            f"{name}_steps": steps[:, None].view(np.uint8).T.copy(),
            f"{name}_values": values.round().astype(np.uint8),
        }
