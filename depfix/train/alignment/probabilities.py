"""Estimate translation probabilities by EM, with the two directions trained to agree."""

from collections.abc import Iterable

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
from depfix.core.errors import DepfixError
from depfix.core.words import Text
from depfix.networks.archive import Array

_ROUNDS, _INDEPENDENT_ROUNDS = 8, 3
_LONGEST_SENTENCE = 80
_UNALIGNED = 1e-4
_SMOOTHING = 0.3
_LEAST_COUNT, _LEAST_PROBABILITY = 0.08, 0.01


def train_lexicon(pairs: Iterable[tuple[Text, Text]]) -> dict[str, Array]:
    keyed = [
        (
            [source_keys(w.form, w.lemma) for w in source],
            [target_keys(target_lemma(w)) for w in target],
        )
        for source, target in pairs
        if 0 < len(source) <= _LONGEST_SENTENCE and 0 < len(target) <= _LONGEST_SENTENCE
    ]
    if not keyed:
        raise DepfixError("the parallel text holds no sentence pair to learn from.")
    left, right = (
        np.array([keys for pair in keyed for keys in pair[side]], dtype=np.uint32)
        for side in (0, 1)
    )
    rows, columns, prior = _grids([(len(source), len(target)) for source, target in keyed])
    arrays: dict[str, Array] = {}
    for name, keys in (("source", left), ("target", right)):
        words, counts = np.unique(keys[:, 0], return_counts=True)
        arrays |= HashedTable.pack(name, words, [np.log1p(counts) / 10])
    for index, name in enumerate(TABLES):
        arrays |= HashedTable.pack(
            name, *_estimate(left[:, index], right[:, index], rows, columns, prior)
        )
    return arrays


def _grids(sizes: list[tuple[int, int]]) -> tuple[Array, Array, Array]:
    """For every cell of every pair's grid: its two words, and how near the diagonal it is."""
    rows, columns, priors = [], [], []
    first_row = first_column = 0
    for height, width in sizes:
        i, j = np.divmod(np.arange(height * width, dtype=np.int32), width)
        rows.append(i + first_row)
        columns.append(j + first_column)
        priors.append(np.exp(-4 * np.abs((i + 0.5) / height - (j + 0.5) / width), dtype="f4"))
        first_row, first_column = first_row + height, first_column + width
    return np.concatenate(rows), np.concatenate(columns), np.concatenate(priors)


def _estimate(
    left: Array, right: Array, rows: Array, columns: Array, prior: Array
) -> tuple[Array, list[Array]]:
    joined = left[rows].astype(np.uint64) << np.uint64(32) | right[columns]
    pairs, cells = np.unique(joined, return_inverse=True)
    sources, targets = (pairs >> np.uint64(32)).astype(np.uint32), pairs.astype(np.uint32)
    givens = [np.unique(side, return_inverse=True)[1] for side in (sources, targets)]
    tables = [np.full(len(pairs), 0.01, dtype=np.float32)] * 2
    for finished in range(_ROUNDS):
        posteriors = []
        for table, generated in zip(tables, (columns, rows), strict=True):
            weights = table[cells] * prior
            totals = np.bincount(generated, weights).astype(np.float32) + _UNALIGNED
            posteriors.append(weights / totals[generated])
        agreed = posteriors[0] * posteriors[1]
        counts = np.bincount(cells, np.sqrt(agreed) if finished < _INDEPENDENT_ROUNDS else agreed)
        tables = [
            (counts / (np.bincount(given, counts)[given] + _SMOOTHING)).astype(np.float32)
            for given in givens
        ]
    kept = (counts >= _LEAST_COUNT) & (np.maximum(*tables) >= _LEAST_PROBABILITY)
    scaled = [1 - np.log(table[kept]) / LEAST_LOG_PROBABILITY for table in tables]
    return pair_keys(sources[kept], targets[kept]), scaled
