"""Fit the selector's confidence to what its edits did on lines that it was not trained on."""

import logging
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from depfix.core.edits import Edit, apply_edits
from depfix.core.words import Text, Word
from depfix.editing.engine.agreement import Outcome
from depfix.editing.engine.state import SegmentState
from depfix.editing.selection.confidence import Evidence, describe, raw_confidence
from depfix.editor import PostEditor
from depfix.evaluate.matches import plain_words
from depfix.networks.archive import Archive
from depfix.pipeline import Pipeline, fits
from depfix.train.corpora import Row, batched
from depfix.train.regression import regress
from depfix.train.worsening import Worsener

log = logging.getLogger("depfix.train")

# Chosen by cross-validation over whole sentences.
_MEASURE_PENALTY, _CUE_PENALTY, _LEAST_CUE_COUNT = 30.0, 100.0, 20
_BATCH_LINES = 128
_LEAST_TRIALS = 300
_SOURCELESS_SHARE = 0.6
_LIGHT_ERROR_RATE, _SINGLE_ERROR_SHARE = 0.5, 0.7
# An edit of a human translation is certainly wrong, where a lost match may be a paraphrase.
_REFERENCE_WEIGHT = 3.0
_WORSENED_WEIGHT = 0.7
_EVEN_WEIGHTS = (1.0, 1.0)


class TrialLine(NamedTuple):
    translation: str
    source: Text | None
    reference: str
    weight: float = 1.0


class Trial(NamedTuple):
    """An edit that was considered, and the reference matches that it would gain and lose."""

    evidence: Evidence
    better: float
    worse: float


def trial_lines(pipeline: Pipeline, rows: Iterable[Row], worsener: Worsener) -> Iterator[TrialLine]:
    """Give the MT outputs, their references, and those references with a few errors."""
    rng = random.Random(1)
    for row in rows:
        ((reference, source, *_),) = pipeline.analyze([row.reference], [row.source])
        wrong = worsener(reference.words, rng, _LIGHT_ERROR_RATE)
        if wrong and rng.random() < _SINGLE_ERROR_SHARE:
            wrong = dict([rng.choice(list(wrong.items()))])
        edits = (Edit("", w.start, w.end, w.form, cell.form, "", 1) for w, cell in wrong.items())
        worsened = apply_edits(reference.line, edits)
        weights = (_REFERENCE_WEIGHT, _WORSENED_WEIGHT) if row.outputs else _EVEN_WEIGHTS
        for line, weight in [
            *((output, 1.0) for output in row.outputs),
            *zip((reference.line, worsened), weights, strict=True),
        ]:
            yield TrialLine(line, source and source.copy(), reference.line, weight)
        # Text that comes with no source has only its grammar to be judged by.
        if rng.random() < _SOURCELESS_SHARE:
            lines = [reference.line, worsened, *rng.sample(row.outputs, min(len(row.outputs), 1))]
            yield from (TrialLine(line, None, reference.line) for line in lines)


def collect_trials(editor: PostEditor, lines: Iterable[TrialLine]) -> list[Trial]:
    """Post-edit with uncalibrated confidence, and note every plausible outcome."""
    trials: list[Trial] = []

    def judge(rule: str, segment: SegmentState, root: Word, outcome: Outcome) -> float:
        if not raw_confidence(outcome):
            return 0.0
        old = Counter(word.form.lower() for word in segment.target)
        new = old.copy()
        for word, option in outcome.changed.items():
            new[word.form.lower()] -= 1
            new[(option.form or "").lower()] += 1
        wanted = Counter(plain_words(line.reference))
        gained, lost = (new & wanted) - (old & wanted), (old & wanted) - (new & wanted)
        if gained or lost:
            counts = (line.weight * words.total() for words in (gained, lost))
            trials.append(Trial(describe(rule, segment, root, outcome), *counts))
        return raw_confidence(outcome)

    assert editor.selector is not None
    editor.selector.judge = judge
    for batch in batched(lines, _BATCH_LINES):
        analyses = editor.pipeline.analyze(
            [x.translation for x in batch], [x.source for x in batch]
        )
        editor.weigh(analyses)
        for line, analysis in zip(batch, analyses, strict=True):  # noqa: B007 - the judge reads it.
            if fits(analysis.target, analysis.source):
                editor.run_rules(analysis, editor.rules)
    return trials


def calibrate(selector: Archive, trials: Sequence[Trial]) -> Archive:
    """Return the selector with its calibration, or without if there is too little to go by."""
    if len(trials) < _LEAST_TRIALS:
        log.warning("only %d held-out edits; confidence stays uncalibrated.", len(trials))
        return replace(selector, settings=selector.settings | {"cues": {}})
    seen = Counter(cue for trial in trials for cue, _ in trial.evidence.cues)
    cues = {cue: n for n, cue in enumerate(c for c, k in seen.items() if k >= _LEAST_CUE_COUNT)}
    measures = np.array([trial.evidence.measures for trial in trials])
    limits = np.percentile(measures, [2, 99], axis=0)
    flags = np.isin(measures, (0, 1)).all(axis=0)
    limits[:, flags] = [[0], [1]]
    measures = measures.clip(*limits)
    mean, spread = measures.mean(axis=0), np.maximum(measures.std(axis=0), 0.2)
    signs = np.zeros((len(trials), len(cues)))
    for row, trial in zip(signs, trials, strict=True):
        for cue, sign in trial.evidence.cues:
            if cue in cues:
                row[cues[cue]] += sign
    inputs = np.column_stack([np.ones(len(trials)), (measures - mean) / spread, signs])
    penalties = np.repeat([1e-3, _MEASURE_PENALTY, _CUE_PENALTY], [1, len(mean), len(cues)])
    better, worse = np.array([[trial.better, trial.worse] for trial in trials]).T
    bias, scaled, cue_weights = np.split(
        regress(inputs, better, worse, penalties), [1, 1 + len(mean)]
    )
    weights = scaled / spread
    named = dict(zip(cues, cue_weights.round(4).tolist(), strict=True))
    settings = selector.settings | {"cues": {"": float(bias[0] - mean @ weights), **named}}
    arrays = selector.arrays | {"weights": weights, "range": limits}
    return replace(selector, settings=settings, arrays=arrays)
