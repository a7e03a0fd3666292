"""Train the transliterator on pairs of names: align their letters, then count n-grams."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from depfix.core.errors import DepfixError
from depfix.editing.transliteration.model import BITS, BOUNDARY, ORDER, STEP
from depfix.formats.files import read_texts
from depfix.networks.archive import Archive

Unit = tuple[str, str]
"""One letter of the first name, and what stands for it in the second."""
NamePair = tuple[str, str, int]

_LONGEST_GROUP = 4
_SAMPLE, _ROUNDS = 4000, 4
_LEAST_UNIT_COUNT = 4
_DISCOUNT = 0.8


def read_names(path: Path, splits: Sequence[str] = ("train", "dev")) -> Iterator[NamePair]:
    """Read name TAB name [TAB count [TAB split]]. Rows of other splits are for testing."""
    for number, line in enumerate(read_texts(path), 1):
        row = line.lower().split("\t")
        if line.strip() and len(row) < 2:
            raise DepfixError(f"{path}:{number}: expected two names, separated by a tab.")
        if len(row) > 1 and (len(row) < 4 or row[3] in splits):
            yield row[0], row[1], int(row[2]) if row[2:] and row[2].isdecimal() else 1


def _expected_units(first: str, second: str, weights: dict[Unit, float]) -> Counter[Unit]:
    arcs = [
        (i, j, end, (letter, second[j:end]))
        for i, letter in enumerate(first)
        for j in range(max(0, i - 3), min(len(second), i + 5) + 1)
        for end in range(j, min(j + _LONGEST_GROUP, len(second)) + 1)
    ]
    scored = [
        (*arc, weights.get(arc[3], 0.0) if weights else 0.1 ** abs(len(arc[3][1]) - 1))
        for arc in arcs
    ]
    forward, backward = defaultdict(float, {(0, 0): 1.0}), defaultdict(float)
    backward[len(first), len(second)] = 1.0
    for i, j, end, _, weight in scored:
        forward[i + 1, end] += forward[i, j] * weight
    counts: Counter[Unit] = Counter()
    if total := forward[len(first), len(second)]:
        for i, j, end, unit, weight in reversed(scored):
            if onward := weight * backward[i + 1, end]:
                backward[i, j] += onward
                counts[unit] += forward[i, j] * onward / total  # type: ignore[assignment]
    return counts


def _unit_weights(pairs: Sequence[NamePair]) -> dict[Unit, float]:
    sample = random.Random(1).sample(pairs, min(len(pairs), _SAMPLE))
    weights: dict[Unit, float] = {}
    for _ in range(_ROUNDS):
        counts: Counter[Unit] = Counter()
        for first, second, _ in sample:
            counts.update(_expected_units(first, second, weights))
        total = counts.total()
        weights = {unit: count / total for unit, count in counts.items() if count > 0.02}
    return weights


def _align(first: str, second: str, weights: dict[Unit, float]) -> tuple[Unit, ...]:
    best: dict[int, tuple[float, tuple[Unit, ...]]] = {0: (1.0, ())}
    for letter in first:
        longer: dict[int, tuple[float, tuple[Unit, ...]]] = {}
        for start, (score, units) in sorted(best.items(), key=lambda item: -item[1][0])[:5]:
            for end in range(start, min(start + _LONGEST_GROUP, len(second)) + 1):
                unit = letter, second[start:end]
                extended = score * weights.get(unit, 0.0)
                if extended > longer.get(end, (0.0,))[0]:
                    longer[end] = extended, (*units, unit)
        best = longer
    return best.get(len(second), (0.0, ()))[1]


def _kneser_ney(
    sequences: list[tuple[list[int], int]],
) -> tuple[dict[int, float], dict[int, float]]:
    """Return interpolated probabilities and back-off weights, by packed n-gram."""
    counts: list[Counter[int]] = [Counter() for _ in range(ORDER + 1)]
    for units, weight in sequences:
        key = BOUNDARY
        for length, unit in enumerate([*units, BOUNDARY], 2):
            key = (key << BITS | unit) & ((1 << BITS * ORDER) - 1)
            counts[min(length, ORDER)][key] += weight
    for order in range(ORDER, 1, -1):
        counts[order - 1].update(key & ((1 << BITS * (order - 1)) - 1) for key in counts[order])
    total = counts[1].total()
    probabilities = {key: count / total for key, count in counts[1].items()}
    kept, backoffs = dict(probabilities), dict[int, float]()
    for order in range(2, ORDER + 1):
        # The longest n-grams that were seen once are most of the model, and add little.
        least = 2 if order == ORDER else 1
        totals: Counter[int] = Counter()
        spared: dict[int, float] = defaultdict(float)
        for key, count in counts[order].items():
            totals[key >> BITS] += count
            spared[key >> BITS] += _DISCOUNT if count >= least else count
        backoffs |= {history: mass / totals[history] for history, mass in spared.items()}
        for key, count in counts[order].items():
            if count >= least:
                shorter = kept[key & ((1 << BITS * (order - 1)) - 1)]
                kept[key] = (count - _DISCOUNT) / totals[key >> BITS] + backoffs[
                    key >> BITS
                ] * shorter
    return kept, backoffs


def train_transliterator(pairs: Sequence[NamePair]) -> Archive:
    pairs = [pair for pair in pairs if pair[0].isalpha() and pair[1].isalpha()]
    weights = _unit_weights(pairs)
    aligned = [(_align(first, second, weights), count) for first, second, count in pairs]
    seen = Counter(unit for units, _ in aligned for unit in units)
    common = seen.most_common((1 << BITS) - BOUNDARY - 1)
    numbers = {
        unit: n for n, (unit, c) in enumerate(common, BOUNDARY + 1) if c >= _LEAST_UNIT_COUNT
    }
    sequences = [
        ([numbers[unit] for unit in units], 1 + int(math.log2(max(count, 1))))
        for units, count in aligned
        if units and all(unit in numbers for unit in units)
    ]
    if not sequences:
        raise DepfixError("too few name pairs to learn from.")
    probabilities, backoffs = _kneser_ney(sequences)
    probabilities = dict.fromkeys(numbers.values(), 1e-8) | probabilities
    keys = sorted(probabilities)

    def costs(values: list[float]) -> np.ndarray:
        return np.clip(np.round(-np.log(values) / STEP), 0, 255).astype(np.uint8)

    steps = np.diff(np.array([0, *keys], dtype="<u8"))
    arrays = {
        "steps": steps[:, None].view(np.uint8).T.copy(),
        "costs": costs([probabilities[key] for key in keys]),
        "backoffs": costs([backoffs.get(key, 1.0) for key in keys]),
    }
    return Archive("transliterator", {"units": list(numbers)}, arrays)
