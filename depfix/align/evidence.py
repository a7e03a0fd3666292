"""What the aligner's network sees: a grid of evidence for every pair of words."""

from functools import lru_cache

import numpy as np

from depfix.align.lexicon import (
    LEAST_LOG_PROBABILITY,
    TABLES,
    HashedTable,
    pair_keys,
    source_keys,
    target_keys,
)
from depfix.core.features import family
from depfix.core.spelling import fold, shape
from depfix.core.words import Text, Word
from depfix.learned.archive import Array
from depfix.learned.bags import CACHED_WORDS
from depfix.learned.embedding import Bag, feature_hash

CHANNELS = 17
_BIGRAM_BUCKETS = 128


def source_word_bag(word: Word) -> Bag:
    return f"s.upos={word.upos}", f"s.deprel={word.deprel}", f"s.lemma={word.lemma.lower()}"


def target_word_bag(word: Word) -> Bag:
    return _target_bag(word.form, tuple({reading.upos: None for reading in word.readings}))


@lru_cache(maxsize=CACHED_WORDS)
def _target_bag(form: str, parts_of_speech: tuple[str, ...]) -> Bag:
    kinds = dict.fromkeys(f"t.may={family(upos)}" for upos in parts_of_speech)
    return f"t.shape={shape(form)[:2]}", f"t.form={fold(form)}", *kinds


@lru_cache(maxsize=CACHED_WORDS)
def _spelling(form: str) -> tuple[int, Array]:
    """Return the hash of a word without its accents, and which letter pairs it has."""
    folded = fold(form)
    padded = f"^{folded[:8]}"
    bigrams = np.zeros(_BIGRAM_BUCKETS, dtype=np.uint8)
    bigrams[[feature_hash(padded[i : i + 2]) % _BIGRAM_BUCKETS for i in range(len(padded))]] = 1
    return feature_hash(folded), bigrams


def _spellings(text: Text) -> tuple[Array, Array]:
    hashes, bigrams = zip(*(_spelling(word.form) for word in text), strict=True)
    return np.array(hashes), np.array(bigrams, dtype=np.float32)


class Evidence:
    def __init__(self, arrays: dict[str, Array]) -> None:
        self._pairs = [HashedTable(arrays, name) for name in TABLES]
        self._counts = [HashedTable(arrays, name) for name in ("source", "target")]

    def __call__(self, source: Text, target: Text) -> tuple[Array, Array]:
        """Return the grid, and a matrix that takes each source word to its head."""
        rows, columns = len(source), len(target)
        grid = np.empty((CHANNELS, rows, columns), dtype=np.float32)
        left = np.array([source_keys(word) for word in source], dtype=np.uint32)
        right = np.array([target_keys(word) for word in target], dtype=np.uint32)
        for index, table in enumerate(self._pairs):
            found = table(pair_keys(left[:, index, None], right[None, :, index]))
            grid[2 * index : 2 * index + 2] = found.transpose(2, 0, 1)
        shift = (np.arange(rows)[:, None] + 0.5) / rows - (np.arange(columns) + 0.5) / columns
        weights = np.exp(LEAST_LOG_PROBABILITY * (1 - grid[:4]) - 2 * np.abs(shift))
        grid[4:6] = weights[0::2] / (weights[0::2].sum(axis=1, keepdims=True) + 0.01)
        grid[6:8] = weights[1::2] / (weights[1::2].sum(axis=2, keepdims=True) + 0.01)
        grid[8:10] = np.sqrt(grid[4:6] * grid[6:8])
        (left_hash, left_pairs), (right_hash, right_pairs) = _spellings(source), _spellings(target)
        grid[10] = left_hash[:, None] == right_hash
        shared = left_pairs @ right_pairs.T
        grid[11] = 2 * shared / (left_pairs.sum(axis=1)[:, None] + right_pairs.sum(axis=1))
        grid[12] = shared / 8
        grid[13], grid[14] = np.abs(shift), np.tanh(shift * columns / 4)
        grid[15] = self._counts[0](left[:, 0])
        grid[16] = self._counts[1](right[:, 0]).T
        heads = np.zeros((rows, rows), dtype=np.float32)
        heads[np.arange(rows), [(word.head or word).index for word in source]] = 1
        return grid[None], heads


def mutual_best(grid: Array) -> Array:
    """Score the pairs whose words prefer each other, by the lexicon and by their spelling."""
    likeness = np.where(grid[11] > 0.5, grid[11], 0) * (1 - grid[13])
    scores = (grid[8] + grid[9]) / 2 + likeness / 2
    best = (scores == scores.max(axis=0)) & (scores == scores.max(axis=1, keepdims=True))
    mutual: Array = scores * best
    return mutual
