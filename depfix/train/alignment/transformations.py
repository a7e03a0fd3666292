"""Transformation-based learning of the rules that add and remove links (Kotzé 2012, section 5)."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from depfix.analysis.align.transformations import (
    ADD,
    REMOVE,
    Condition,
    Grid,
    Transformation,
    transform,
)
from depfix.core.errors import DepfixError
from depfix.networks.archive import Array

_HELD_OUT_EVERY = 10
_MOST_RULES, _MOST_CONDITIONS = 60, 6
_THRESHOLDS, _MOST_NAMES = 12, 16
# Each condition must earn a match, or it only fits the training pairs.
_CONDITION_COST = 1
# A rule is grown one condition at a time, and starts out too broad. So its mistakes count for
# little in the early steps.
_LENIENCIES = (0.05, 0.2, 0.5, 1.0)
_BEAM = 8


class Lesson(NamedTuple):
    """One sentence pair. The arrays run over the grid's pairs of nodes."""

    grid: Grid
    links: Array
    wanted: Array
    allowed: Array
    """The wanted links, and any that are neither right nor wrong."""
    total: int
    """How many links are wanted, those outside the grid included."""


def f_score(lessons: Sequence[Lesson]) -> float:
    """Where some links are only allowed, this is one less the alignment error rate."""
    right = sum(int((x.links & x.wanted).sum() + (x.links & x.allowed).sum()) for x in lessons)
    return right / max(sum(int(x.links.sum()) + x.total for x in lessons), 1)


def instantiate(profiles: Mapping[str, Array]) -> list[Condition]:
    """Turn features into tests: thresholds at a number's quantiles, and the common names."""
    conditions = []
    for name, values in profiles.items():
        if values.dtype.kind == "U":
            common = (value for value, _ in Counter(values.tolist()).most_common(_MOST_NAMES))
            conditions += [
                Condition(name, op, v) for v in common if v.strip() for op in ("==", "!=")
            ]
        else:
            cuts = np.unique(
                np.quantile(
                    values.astype(float), np.linspace(0, 1, _THRESHOLDS + 1), method="lower"
                )
            )
            distinct = np.unique(values.astype(float))
            cuts = (
                distinct
                if len(distinct) <= _THRESHOLDS
                else np.union1d(cuts.round(2), distinct[distinct % 1 == 0][:4])
            )
            conditions += [
                Condition(name, op, float(cut)) for cut in cuts[:-1] for op in ("<=", ">")
            ]
    return conditions


def _packed(flags: Array) -> Array:
    packed = np.packbits(flags, axis=-1)
    padding = [(0, 0)] * (flags.ndim - 1) + [(0, -packed.shape[-1] % 8)]
    return np.pad(packed, padding).view(np.uint64)


def _count(bits: Array) -> Array:
    counts: Array = np.bitwise_count(bits).sum(axis=-1, dtype=np.int64)
    return counts


def _search(holds: Array, right: Array, wrong: Array) -> Iterator[tuple[tuple[int, ...], int, int]]:
    """Yield conjunctions of the rows of `holds`, with their matches and mismatches."""
    for leniency in _LENIENCIES:
        beam: list[tuple[tuple[int, ...], Array, Array]] = [((), right, wrong)]
        for depth in range(_MOST_CONDITIONS):
            weight = min(1.0, leniency * 2**depth)
            matches = np.array([_count(holds & good) for _, good, _ in beam])
            mismatches = np.array([_count(holds & bad) for _, _, bad in beam])
            longer: list[tuple[tuple[int, ...], Array, Array]] = []
            seen = set()
            for place in np.argsort(weight * mismatches - matches, axis=None, kind="stable")[
                : 8 * _BEAM
            ]:
                state, row = divmod(int(place), len(holds))
                counts = int(matches[state, row]), int(mismatches[state, row])
                rows, good, bad = beam[state]
                if counts not in seen and row not in rows and len(longer) < _BEAM:
                    seen.add(counts)
                    longer.append(((*rows, row), good & holds[row], bad & holds[row]))
                    yield (*rows, row), *counts
            beam = longer or beam


def joined(profiles: Sequence[Mapping[str, Array]], skipped: Collection[str]) -> dict[str, Array]:
    names = (name for name in profiles[0] if name not in skipped)
    return {name: np.concatenate([profile[name] for profile in profiles]) for name in names}


def _best_rule(
    lessons: Sequence[Lesson], fixed: list[Condition], fixed_holds: Array, skipped: Collection[str]
) -> Transformation | None:
    changing = joined([lesson.grid.changing(lesson.links) for lesson in lessons], skipped)
    conditions = instantiate(changing)
    holds = np.vstack([fixed_holds, *(_packed(c(changing[c.feature])) for c in conditions)])
    conditions = fixed + conditions
    links, wanted, allowed = (np.concatenate([lesson[n] for lesson in lessons]) for n in (1, 2, 3))
    outcomes = {
        ADD: (~links & wanted, ~links & ~allowed),
        REMOVE: (links & ~allowed, links & wanted),
    }
    found = (
        Transformation(action, tuple(conditions[row] for row in rows), matches, mismatches)
        for action, (right, wrong) in outcomes.items()
        for rows, matches, mismatches in (
            _search(holds, _packed(right), _packed(wrong)) if conditions else ()
        )
    )
    best = max(found, key=_gain, default=None)
    return best if best and _gain(best) > 0 else None


def _gain(rule: Transformation) -> int:
    return rule.matches - rule.mismatches - _CONDITION_COST * len(rule.conditions)


def _after(lessons: Sequence[Lesson], rule: Transformation) -> list[Lesson]:
    return [x._replace(links=transform(x.grid, x.links, [rule])) for x in lessons]


def usable_lessons(lessons: Sequence[Lesson]) -> list[Lesson]:
    usable = [lesson for lesson in lessons if len(lesson.links)]
    if len(usable) < _HELD_OUT_EVERY:
        raise DepfixError(f"learning needs at least {_HELD_OUT_EVERY} sentence pairs with links.")
    return usable


def learn(lessons: Sequence[Lesson], skipped: Collection[str] = ()) -> list[Transformation]:
    """Learn rules greedily, and keep them up to the one after which held-out pairs score best.

    `skipped` names features that no rule may test.
    """
    lessons = usable_lessons(lessons)
    held_out = lessons[_HELD_OUT_EVERY - 1 :: _HELD_OUT_EVERY]
    training = [lesson for n, lesson in enumerate(lessons, 1) if n % _HELD_OUT_EVERY]
    profiles = joined([lesson.grid.fixed for lesson in training], skipped)
    fixed = instantiate(profiles)
    width = sum(len(lesson.links) for lesson in training)
    holds = _packed(
        np.array([c(profiles[c.feature]) for c in fixed], dtype=bool).reshape(-1, width)
    )
    rules: list[Transformation] = []
    scores = [f_score(held_out)]
    while len(rules) < _MOST_RULES and (rule := _best_rule(training, fixed, holds, skipped)):
        training, held_out = _after(training, rule), _after(held_out, rule)
        rules.append(rule)
        scores.append(f_score(held_out))
    # In a tie we keep the longer list, since its further rules gained on the training pairs.
    return rules[: max(range(len(scores)), key=lambda count: (scores[count], count))]
