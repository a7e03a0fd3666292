"""The judge: one model that gives every edit its chance of being right.

It was fitted on held-out lines of every kind, where an edit counted as right if it gained a match
with the reference, and as wrong if it lost one.
"""

import math

import numpy as np

from depfix.core.words import Word
from depfix.editing.engine.agreement import Outcome
from depfix.editing.engine.state import SegmentState
from depfix.editing.selection.evidence import describe, line_measures, raw_confidence
from depfix.editing.splice import Record
from depfix.networks.archive import Archive

ACCURATE = "accurate."
"""What the names of the second judge's parts start with, in a selector's file."""


def logit(probability: float) -> float:
    clipped = min(max(probability, 0.001), 0.999)
    return math.log(clipped / (1 - clipped))


def _probability(score: float) -> float:
    return 1 / (1 + math.exp(-score))


class PlainJudge:
    """Takes the selector's probabilities, and each rule's own confidence, at face value."""

    def __call__(self, rule: str, segment: SegmentState, root: Word, outcome: Outcome) -> float:
        return raw_confidence(outcome)

    def of_change(self, segment: SegmentState, record: Record) -> float:
        return record.confidence


class FittedJudge:
    """A logistic regression on cues and measures.

    Selectors of format version 1 know only the leading measures.
    """

    def __init__(self, selector: Archive, prefix: str = "") -> None:
        arrays = selector.arrays
        self._cues: dict[str, float] = selector.settings[f"{prefix}cues"]
        self._range, self._weights = arrays[f"{prefix}range"], arrays[f"{prefix}weights"]
        self._rules: dict[str, list[float]] = selector.settings.get(f"{prefix}rules", {})

    def __call__(self, rule: str, segment: SegmentState, root: Word, outcome: Outcome) -> float:
        if not raw_confidence(outcome):
            return 0.0
        evidence = describe(rule, segment, root, outcome)
        # Beyond the range that it was fitted on, the model must not extrapolate.
        measures = np.array(evidence.measures[: len(self._weights)]).clip(*self._range)
        score = self._cues[""] + sum([self._cues.get(c, 0.0) * sign for c, sign in evidence.cues])
        return _probability(score + float(measures @ self._weights))

    def of_change(self, segment: SegmentState, record: Record) -> float:
        """Shift a rule's own confidence by how that rule fared on lines like this one.

        A rule that the held-out lines did not put to the test, such as a plugin's, keeps its own.
        """
        if (weights := self._rules.get(record.rule)) is None:
            return record.confidence
        shift = sum(w * x for w, x in zip(weights, line_measures(segment), strict=True))
        return _probability(logit(record.confidence) + shift)
