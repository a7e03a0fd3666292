"""Run the rules on held-out lines of every kind, and note how each possible edit would fare."""

import random
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os.path import commonprefix
from typing import Literal, NamedTuple

from depfix.core.edits import Edit, apply_edits
from depfix.core.words import Text, Word
from depfix.editing.engine.agreement import Outcome
from depfix.editing.engine.state import SegmentState
from depfix.editing.engine.verdict import Judge
from depfix.editing.selection.evidence import Evidence, describe, line_measures, raw_confidence
from depfix.editing.splice import Record, splice
from depfix.evaluate.matches import plain_words
from depfix.pipeline import Pipeline
from depfix.train.corpora import batched
from depfix.train.selection.material import Exercise
from depfix.train.worsening import Worsener, respelt

Kind = Literal["mt", "human", "planted"]

_BATCH_LINES = 64
_MOST_OUTPUTS, _SHORT_LINE = 4, 10
_SOURCELESS_SHARE = 0.25
_PARAGRAPH_LINES, _ONE_PARAGRAPH_IN = 4, 6
_TOKEN = re.compile(r"\w+|[^\w\s]")


class TrialLine(NamedTuple):
    translation: str
    source: str | Text | None
    reference: str
    kind: Kind


class FormTrial(NamedTuple):
    """New forms that were considered, and the reference matches that they would gain and lose."""

    evidence: Evidence
    better: int
    worse: int
    kind: Kind


class ChangeTrial(NamedTuple):
    """A change that the selector had no part in, such as a comma or a moved word."""

    rule: str
    confidence: float
    measures: list[float]
    is_better: bool
    kind: Kind


def trial_lines(
    pipeline: Pipeline, exercises: Sequence[Exercise], worsener: Worsener
) -> Iterator[TrialLine]:
    """Give MT outputs, human text, and that text with one slip; as lines and as paragraphs."""
    rng, spoiling = random.Random(1), random.Random(2)
    has_outputs = any(exercise.outputs for exercise in exercises)
    for batch in batched(exercises, _BATCH_LINES):
        analyses = pipeline.analyze([x.correct for x in batch], [x.source for x in batch])
        for (_, correct, outputs), (target, source, *_) in zip(batch, analyses, strict=True):
            lines: list[tuple[str, Kind]] = [(correct, "human")]
            lines += [
                (line, "mt") for line in rng.sample(outputs, min(len(outputs), _MOST_OUTPUTS))
            ]
            # MT sets have few short lines, so those get a second planted fault.
            for _ in range(0 if outputs else 1 + (len(target) <= _SHORT_LINE)):
                if wrong := worsener.slips(target.words, rng, 1):
                    lines.append((respelt(target, wrong), "planted"))
            # With no MT output at all, worsened lines stand in for it.
            if not has_outputs and source and (wrong := worsener(target.words, spoiling)):
                lines.append((respelt(target, wrong), "planted"))
            # Text that comes with no source has only its grammar to be judged by.
            hidden = rng.random() < _SOURCELESS_SHARE / (1 + len(outputs))
            for line, kind in lines:
                yield TrialLine(
                    line, None if hidden or not source else source.copy(), correct, kind
                )
    with_outputs = (exercise for exercise in exercises if exercise.outputs)
    for group in list(batched(with_outputs, _PARAGRAPH_LINES))[::_ONE_PARAGRAPH_IN]:
        sources, correct = (
            " ".join(x.source or "" for x in group),
            " ".join(x.correct for x in group),
        )
        # Outputs are in the order of their systems, so the same place is mostly the same system.
        place = rng.random()
        output = " ".join(x.outputs[int(place * len(x.outputs))] for x in group)
        yield TrialLine(correct, sources, correct, "human")
        yield TrialLine(output, sources, correct, "mt")


def verdict_of(before: str, after: str, reference: str) -> bool | None:
    """Tell whether the reference has the new text or the old, between the same neighbours.

    Order, capitals and punctuation count. Give None if it has neither, or both.
    """
    old, new, wanted = (["", *_TOKEN.findall(text), ""] for text in (before, after, reference))
    if old == new:
        return None
    start = len(commonprefix([old, new])) - 1
    end = len(commonprefix([old[:start:-1], new[:start:-1]])) - 1
    phrases = (tokens[start : len(tokens) - max(end, 0)] for tokens in (old, new))
    has_old, has_new = (
        any(wanted[n : n + len(phrase)] == phrase for n in range(len(wanted))) for phrase in phrases
    )
    return has_new if has_old != has_new else None


class Recorder:
    """Stands in for a judge: it gives that judge's answers, and keeps a trial of each question."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self.forms: list[FormTrial] = []
        self.changes: list[ChangeTrial] = []

    def begin(self, line: TrialLine, contractions: Mapping[str, Sequence[str]]) -> None:
        tokens = plain_words(line.reference)
        self._line = line
        self._wanted = Counter(
            word for token in tokens for word in contractions.get(token, [token])
        )

    def __call__(self, rule: str, segment: SegmentState, root: Word, outcome: Outcome) -> float:
        if raw_confidence(outcome):
            old = Counter(word.form.lower() for word in segment.target)
            new = old.copy()
            for word, option in outcome.changed.items():
                new[word.form.lower()] -= 1
                new[(option.form or "").lower()] += 1
            old, new = old & self._wanted, new & self._wanted
            if old != new:
                counts = (new - old).total(), (old - new).total()
                evidence = describe(rule, segment, root, outcome)
                self.forms.append(FormTrial(evidence, *counts, self._line.kind))
        return self._judge(rule, segment, root, outcome)

    def of_change(self, segment: SegmentState, record: Record) -> float:
        if self._line.kind != "planted":
            self._note_change(segment, record)
        return self._judge.of_change(segment, record)

    def _note_change(self, segment: SegmentState, record: Record) -> None:
        edits = splice(segment.target, [*segment.records, record])
        others: Iterable[Edit] = (e for e in edits if record.reason not in e.reason)
        before, after = (apply_edits(segment.target.line, chosen) for chosen in (others, edits))
        is_better = verdict_of(before, after, self._line.reference)
        # Where a rule changes only marks or capitals in a human line, it has mostly found a slip.
        is_fair = self._line.kind == "mt" or plain_words(before) != plain_words(after)
        if is_better is not None and is_fair:
            trial = record.rule, record.confidence, line_measures(segment), is_better
            self.changes.append(ChangeTrial(*trial, self._line.kind))
