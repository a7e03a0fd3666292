"""Learn the weights that score each pair of phrases, and the settings that suit them.

There are two rounds. The first scores a pair by itself. The second also sees how likely the first
found the links around it, such as that of its parents, or those that it would cross.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from depfix.analysis.align.subtrees import SUBTREES, SubtreeGrid, chances
from depfix.analysis.align.transformations import Condition, LinkRules
from depfix.networks.archive import Array
from depfix.train.alignment.transformations import Lesson, f_score, instantiate, joined
from depfix.train.regression import regress

# Cross-validation within the training pairs chooses among these.
_FOLDS = 3
_PENALTIES = (4.0, 12.0, 36.0)
_SHIFTS = (0.0, -0.3, 0.3, -0.6, 0.6, -0.9, 0.9)
_SHARING_MARGINS = (0.6, 0.0, 1.2, 2.4)
# The second round tests expected numbers of links, most of which are near zero.
_EXPECTED_LINKS = (0.05, 0.15, 0.3, 0.5, 0.75, 1.0, 1.5, 2.5)


class _Learner:
    """Arrays have a row for each pair of phrases of all the lessons."""

    def __init__(
        self, grids: Sequence[SubtreeGrid], lessons: Sequence[Lesson], skipped: Collection[str]
    ) -> None:
        self._grids, self._skipped = grids, skipped
        sizes = [len(lesson.links) for lesson in lessons]
        self.folds = np.repeat(np.arange(len(sizes)) % _FOLDS, sizes)
        self._ends = np.cumsum(sizes)[:-1]
        self._wanted = np.concatenate([lesson.wanted for lesson in lessons])
        profiles = joined([grid.fixed for grid in grids], skipped)
        # For features such as a category, we test the values that are common among true links.
        names = {n: v[self._wanted] if v.dtype.kind == "U" else v for n, v in profiles.items()}
        # A test that every pair passes carries the constant term.
        numeric = next(name for name, values in profiles.items() if values.dtype.kind != "U")
        self.always = Condition(numeric, ">", -np.inf)
        self._tests = [self.always, *(t for t in instantiate(names) if t.operator in (">", "=="))]
        self._inputs = _passed(self._tests, profiles)

    def by_lesson(self, values: Array) -> list[Array]:
        return np.split(values, self._ends)

    def fit(self, rows: Array, penalty: float) -> tuple[LinkRules, Array]:
        """Learn both rounds from some rows, and give the final scores of all."""
        first = self._regress(self._inputs, rows, penalty)
        likely = self.by_lesson(chances(self._inputs @ first))
        around = joined(list(map(SubtreeGrid.changing, self._grids, likely)), self._skipped)
        more = [Condition(name, ">", cut) for name in around for cut in _EXPECTED_LINKS]
        inputs = np.hstack([self._inputs, _passed(more, around)]) if more else self._inputs
        second = self._regress(inputs, rows, penalty)
        weights = _table(self._tests, first), _table(self._tests + more, second)
        return LinkRules(SUBTREES, (), "scored", *weights), inputs @ second

    def _regress(self, inputs: Array, rows: Array, penalty: float) -> Array:
        penalties = np.array([1e-3] + [penalty] * (inputs.shape[1] - 1))
        ayes = self._wanted[rows].astype(np.float32)
        return regress(inputs[rows], ayes, 1 - ayes, penalties).round(2)


def _passed(tests: Sequence[Condition], profiles: Mapping[str, Array]) -> Array:
    return np.column_stack([test(profiles[test.feature]) for test in tests]).astype(np.float32)


def _table(tests: Sequence[Condition], weights: Array) -> dict[Condition, float]:
    return {test: weight for test, weight in zip(tests, weights.tolist(), strict=True) if weight}


def learn_scores(
    grids: Sequence[SubtreeGrid], lessons: Sequence[Lesson], skipped: Collection[str]
) -> LinkRules:
    """Choose the settings by scores of pairs that the weights did not see; then learn from all."""
    learner = _Learner(grids, lessons, skipped)
    merits = {}
    for penalty in _PENALTIES:
        unseen = np.zeros(len(learner.folds))
        for fold in range(_FOLDS):
            is_held_out = learner.folds == fold
            unseen[is_held_out] = learner.fit(~is_held_out, penalty)[1][is_held_out]
        rows = list(zip(lessons, grids, learner.by_lesson(unseen), strict=True))
        for shift, margin in product(_SHIFTS, _SHARING_MARGINS):
            merits[penalty, shift, margin] = f_score(
                [x._replace(links=grid.best_scored(own + shift, margin)) for x, grid, own in rows]
            )
    penalty, shift, margin = max(merits, key=merits.__getitem__)
    rules, _ = learner.fit(learner.folds >= 0, penalty)
    constant = {learner.always: round(rules.second_weights.get(learner.always, 0) + shift, 2)}
    return replace(rules, second_weights={**rules.second_weights, **constant}, margin=margin)
