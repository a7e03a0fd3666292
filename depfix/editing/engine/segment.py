"""The segment as rules see it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

from depfix.editing.engine.change import Change
from depfix.editing.engine.state import SegmentState
from depfix.editing.engine.verdict import Abstain
from depfix.editing.splice import Record


class Runnable(Protocol):
    """What a segment needs of a rule."""

    @property
    def id(self) -> str: ...

    @property
    def confidence(self) -> float: ...

    @property
    def apply(self) -> Callable[[Segment], None]: ...


class Segment(SegmentState):
    """A translation, its source if there is one, and the links between their words."""

    notes: list[tuple[str, str]] | None = None
    """While `depfix inspect` traces a run: what each rule had to say, by its id."""
    _rule: Runnable | None = None

    def run(self, rule: Runnable) -> None:
        """Apply a rule. If it raises an error, nothing that it did remains."""
        mark, recorded, self._rule = self.journal.mark(), len(self.records), rule
        try:
            rule.apply(self)
        except BaseException:
            self.journal.undo(mark)
            del self.records[recorded:]
            raise

    @contextmanager
    def change(self, reason: str, confidence: float | None = None) -> Iterator[Change]:
        """Group steps that apply together or not at all.

        They are undone if one cannot be made, or if the change is not confident enough.
        """
        assert self._rule is not None, "only a running rule can change a segment"
        mark = self.journal.mark()
        change = Change(self, Record(self._rule.id, reason, self._rule.confidence))
        try:
            yield change
            if change.close(confidence):
                self.records.append(change.record)
                self.note(f"changed, at confidence {change.record.confidence:.2f}: {reason}")
            else:
                self.note(f"the present forms will do: {reason}")
        except Abstain as cause:
            self.journal.undo(mark)
            change.failure = str(cause)
            self.note(f"abstained, since {cause}: {reason}")

    def note(self, remark: str) -> None:
        """Say why the running rule did or did not act. `depfix inspect` shows it."""
        if self.notes is not None and self._rule is not None:
            self.notes.append((self._rule.id, remark))

    def restore(self, start: int, end: int, markup: str, reason: str) -> None:
        """Rewrite a span of damaged markup, and put it out of other rules' reach."""
        assert self._rule is not None, "only a running rule can change a segment"
        covered = [word for word in self.target if word.start < end and start < word.end]
        touched = any(word in r.rewritten | r.displaced for r in self.records for word in covered)
        if not touched and self._rule.confidence >= self.setting.min_confidence:
            for word in covered:
                self.journal.set(word, opaque=True)
            self.records.append(
                Record(self._rule.id, reason, self._rule.confidence, span=(start, end, markup))
            )
