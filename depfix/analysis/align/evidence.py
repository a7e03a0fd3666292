"""What the aligner's network sees: a grid of evidence for every pair of words."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise, starmap

import numpy as np

from depfix.analysis.align.probabilities import (
    LEAST_LOG_PROBABILITY,
    TABLES,
    HashedTable,
    pair_keys,
    source_keys,
    target_keys,
    target_lemma,
)
from depfix.core.features import family
from depfix.core.spelling import fold, shape
from depfix.core.words import Text, Word
from depfix.networks.archive import Array
from depfix.networks.cache import RowCache
from depfix.networks.embedding import Bag, feature_hash, feature_hashes, segments

CHANNELS = 17
_BIGRAM_BUCKETS = 128
_ALL = slice(None)
_LOOKED_UP_AT_ONCE = 16
"""How many pairs of texts share one search of the tables."""
# The columns of what is known of a word: its key in each table, its spelling and its count.
_SPELLING, _BIGRAMS, _COUNT, _COLUMNS = 2, slice(3, 7), 7, 8


def source_key(word: Word) -> tuple[str, ...]:
    return "s", word.upos, word.deprel, word.lemma


def target_key(word: Word) -> tuple[str, ...]:
    return "t", word.form, *{reading[1] for reading in word.readings}


def word_bag(key: tuple[str, ...]) -> Bag:
    if key[0] == "s":
        return "s.upos=" + key[1], "s.deprel=" + key[2], "s.lemma=" + key[3].lower()
    kinds = sorted({"t.may=" + family(upos) for upos in key[2:]})
    return "t.shape=" + shape(key[1])[:2], "t.form=" + fold(key[1]), *kinds


def _bigrams(folded: Sequence[str]) -> Array:
    """Record the letter pairs of each word as bits, so that spellings compare quickly."""
    padded = ["^" + form[:8] for form in folded]
    pairs = [form[i : i + 2] for form in padded for i in range(len(form))]
    bits = np.zeros((len(folded), _BIGRAM_BUCKETS), dtype=bool)
    owners = np.repeat(np.arange(len(folded)), segments(padded)[1])
    bits[owners, feature_hashes(pairs) % _BIGRAM_BUCKETS] = True
    return np.packbits(bits, axis=1).view(np.uint32)


@lru_cache(maxsize=1024)
def _distances(height: int, width: int, rows: slice = _ALL, columns: slice = _ALL) -> Array:
    """Say how far each pair of words lies from the diagonal, and on which side."""
    down, across = np.arange(height)[rows, None], np.arange(width)[columns]
    shift = (down + 0.5) / height - (across + 0.5) / width
    return np.array([np.abs(shift), np.tanh(shift * width / 4)], dtype=np.float32)


def _to_heads(words: Sequence[Word], first: int = 0) -> Array:
    heads = np.array([(word.head or word).index - first for word in words])
    matrix: Array = (heads[:, None] == np.arange(len(heads))).astype(np.float32)
    return matrix


class _Side:
    """The words of one side of a batch."""

    def __init__(self, known: Array) -> None:
        self.keys, self.spelling = known[:, : len(TABLES)].T.copy(), known[:, _SPELLING]
        packed = known[:, _BIGRAMS].copy().view(np.uint8)
        self.bigrams = np.unpackbits(packed, axis=1).astype(np.float32)
        self.halves = self.bigrams.sum(axis=1) / 2
        self.counts = known[:, _COUNT].copy().view(np.float32)


class Evidence:
    def __init__(self, arrays: dict[str, Array]) -> None:
        self._pairs = [HashedTable(arrays, name) for name in TABLES]
        self._sources, self._targets = (
            self._cache(HashedTable(arrays, name), name == "source")
            for name in ("source", "target")
        )

    @staticmethod
    def _cache(counts: HashedTable, is_source: bool) -> RowCache[tuple[str, str]]:
        def describe(words: list[tuple[str, str]]) -> Array:
            folded = [fold(form) for form, _ in words]
            known = np.empty((len(words), _COLUMNS), dtype=np.uint32)
            known[:, : len(TABLES)] = [
                source_keys(form, lemma) if is_source else target_keys(lemma)
                for form, lemma in words
            ]
            known[:, _SPELLING] = list(map(feature_hash, folded))
            known[:, _BIGRAMS] = _bigrams(folded)
            known[:, _COUNT] = counts(known[:, 0])[0].view(np.uint32)
            return known

        return RowCache(describe, _COLUMNS, kind=np.uint32)

    def __call__(self, pairs: Sequence[tuple[Text, Text]]) -> Iterator[tuple[Array, Array]]:
        """Yield each pair's grid, and a matrix that takes each source word to its head."""
        left, right = self._sides(
            [w for s, _ in pairs for w in s.words], [w for _, t in pairs for w in t.words]
        )
        rows, columns = (
            list(starmap(slice, pairwise(accumulate(map(len, texts), initial=0))))
            for texts in zip(*pairs, strict=True)
        )
        for first in range(0, len(pairs), _LOOKED_UP_AT_ONCE):
            some = slice(first, first + _LOOKED_UP_AT_ONCE)
            spans = list(zip(rows[some], columns[some], strict=True))
            known = self._probabilities(left, right, spans)
            for (source, target), span, found in zip(pairs[some], spans, known, strict=True):
                size = len(source), len(target)
                # The grids of short sentences recur; those of long ones would only fill the memory.
                distances = (_distances if max(size) <= 32 else _distances.__wrapped__)(*size)
                grid = self._grid(left, right, *span, found, distances)
                yield grid[None], _to_heads(source.words)

    def tile(self, source: Text, target: Text, rows: slice, columns: slice) -> tuple[Array, Array]:
        """Give the same for only some words of a long pair."""
        left, right = self._sides(source.words[rows], target.words[columns])
        distances = _distances.__wrapped__(len(source), len(target), rows, columns)
        (found,) = self._probabilities(left, right, [(_ALL, _ALL)])
        grid = self._grid(left, right, _ALL, _ALL, found, distances)
        return grid[None], _to_heads(source.words[rows], rows.start)

    def _sides(self, sources: Sequence[Word], targets: Sequence[Word]) -> tuple[_Side, _Side]:
        return (
            _Side(self._sources([(word.form, word.lemma) for word in sources])),
            _Side(self._targets([(word.form, target_lemma(word)) for word in targets])),
        )

    def _probabilities(
        self, left: _Side, right: _Side, spans: Sequence[tuple[slice, slice]]
    ) -> list[Array]:
        """Look up every pair of words of several texts. Each table gives two rows."""
        grids = [pair_keys(left.keys[:, r, None], right.keys[:, None, c]) for r, c in spans]
        flat = [keys.reshape(len(TABLES), -1) for keys in grids]
        tables = zip(self._pairs, np.hstack(flat), strict=True)
        found = np.vstack([table(keys) for table, keys in tables])
        ends = accumulate((keys.shape[1] for keys in flat), initial=0)
        return [found[:, start:end] for start, end in pairwise(ends)]

    @staticmethod
    def _grid(
        left: _Side, right: _Side, rows: slice, columns: slice, found: Array, distances: Array
    ) -> Array:
        size = distances.shape[1:]
        grid = np.empty((CHANNELS, *size), dtype=np.float32)
        grid[:4] = found.reshape(-1, *size)
        grid[13:15] = distances
        weights = np.exp(LEAST_LOG_PROBABILITY * (1 - grid[:4]) - 2 * grid[13])
        np.divide(weights[0::2], weights[0::2].sum(axis=1, keepdims=True) + 0.01, out=grid[4:6])
        np.divide(weights[1::2], weights[1::2].sum(axis=2, keepdims=True) + 0.01, out=grid[6:8])
        np.sqrt(grid[4:6] * grid[6:8], out=grid[8:10])
        grid[10] = left.spelling[rows, None] == right.spelling[columns]
        shared = left.bigrams[rows] @ right.bigrams[columns].T
        np.divide(shared, left.halves[rows, None] + right.halves[columns], out=grid[11])
        np.divide(shared, 8, out=grid[12])
        grid[15], grid[16] = left.counts[rows, None], right.counts[columns]
        return grid


def likeness(grid: Array) -> Array:
    """Score the pairs of words without a network, by the lexicon and by their spelling."""
    spelling = np.where(grid[11] > 0.5, grid[11], 0) * (1 - grid[13])
    scores: Array = (grid[8] + grid[9] + spelling) / 2
    return scores
