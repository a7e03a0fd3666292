"""Settle how confident one change is, and give it up if that is not enough."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from depfix.core.words import Word
from depfix.editing.engine.agreement import Outcome
from depfix.editing.splice import Record

if TYPE_CHECKING:
    from depfix.editing.engine.state import SegmentState


class Abstain(Exception):
    """Raised by a step that cannot be made. `Segment.change` catches it."""


class Judge(Protocol):
    """Gives an edit its chance of being right. Both methods answer on the same scale."""

    def __call__(self, rule: str, segment: SegmentState, root: Word, outcome: Outcome) -> float:
        """Judge new forms that the selector chose for `root` and its group, before they are set."""

    def of_change(self, segment: SegmentState, record: Record) -> float:
        """Judge any other change, once it is made. The record has the rule's own confidence."""


class Verdict:
    def __init__(self, segment: SegmentState, record: Record) -> None:
        self._segment, self._record = segment, record
        self._of_forms: float | None = None

    def weigh_forms(self, root: Word, outcome: Outcome, final: bool) -> None:
        """If the new forms are the `final` step, an unsure change ends before it is made."""
        if (judge := self._segment.setting.judge) and outcome.changed:
            self._of_forms = judge(self._record.rule, self._segment, root, outcome)
            if final:
                self._require(self._of_forms)

    def settle(self, stated: float | None, steps: int) -> None:
        """`stated` is the confidence that the rule gave this change, in place of its usual one."""
        record, judge = self._record, self._segment.setting.judge
        if stated is None and steps == 1 and self._of_forms is not None:
            record.confidence = self._of_forms
        else:
            record.confidence = record.confidence if stated is None else stated
            if judge:
                record.confidence = judge.of_change(self._segment, record)
        self._require(record.confidence)

    def _require(self, confidence: float) -> None:
        if confidence < (least := self._segment.setting.min_confidence):
            raise Abstain(f"its confidence {confidence:.2f} is under {least:.2f}")
