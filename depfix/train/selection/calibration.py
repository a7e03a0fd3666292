"""Fit the judge to how edits fared on lines that the selector was not trained on."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from depfix.core.errors import DepfixError
from depfix.core.words import Text
from depfix.editing.engine.verdict import Judge
from depfix.editing.selection.accurate_selector import AccurateSelector
from depfix.editing.selection.judge import ACCURATE, FittedJudge, PlainJudge, logit
from depfix.editing.selection.small_selector import SmallSelector
from depfix.editor import PostEditor
from depfix.networks.archive import Archive, Array
from depfix.pipeline import Analysis, fits
from depfix.train.corpora import batched
from depfix.train.regression import regress
from depfix.train.selection.trials import ChangeTrial, FormTrial, Kind, Recorder, TrialLine

log = logging.getLogger("depfix.train")

# Planted faults are far commoner than real ones in such good text. At full weight they would teach
# the judge to trust the selector there.
_WEIGHTS: dict[Kind, float] = {"mt": 1.0, "human": 1.2, "planted": 0.4}
# A human line, being its own reference, judges every change. An output's reference judges few.
_HUMAN_CHANGE_WEIGHT = 0.25
# Chosen by cross-validation over runs of lines.
_MEASURE_PENALTY, _CUE_PENALTY, _RULE_PENALTY = 30.0, 60.0, 4.0
_PENALTY_ON_LEAVING_PRIOR = 2000.0
_LEAST_TRIALS, _LEAST_CUE_COUNT, _LEAST_RULE_TRIALS = 300, 20, 10
_BATCH_LINES = 128
TRIAL_THRESHOLD = 0.6
"""While trials are collected, edits above this are made, as most of them will be in real runs."""

Weighed = list[tuple[TrialLine, Analysis]]


class _Judged(NamedTuple):
    """Stands in for the selector on lines that are weighed already."""

    judge: Judge

    def weigh(self, texts: Sequence[Text]) -> None:
        """Only glossary terms have a line weighed again, and trials have none."""


def weigh_lines(editor: PostEditor, selector: SmallSelector, lines: Iterable[TrialLine]) -> Weighed:
    weighed: Weighed = []
    for batch in batched(lines, _BATCH_LINES):
        analyses = editor.pipeline.analyze(
            [x.translation for x in batch], [x.source for x in batch]
        )
        pairs = zip(batch, analyses, strict=True)
        usable = [(line, a) for line, a in pairs if a.target.words and fits(a.target, a.source)]
        selector.weigh([analysis.target for _, analysis in usable])
        weighed += usable
    return weighed


def collect_trials(editor: PostEditor, weighed: Weighed, judge: Judge) -> Recorder:
    """Run the rules on each line. Their changes are taken back, so that it can be used again."""
    recorder = Recorder(judge)
    judged, language = _Judged(recorder), editor.pipeline.target_language
    for line, analysis in weighed:
        recorder.begin(line, language.contractions)
        editor.run_rules(analysis, editor.rules, selector=judged).journal.undo(0)
    return recorder


def calibrate(
    editor: PostEditor, model: Archive, lines: Iterable[TrialLine], like: Archive | None = None
) -> Archive:
    """Return the selector `model` with new judges. `editor` is one that uses that model.

    `like` is the selector of a pair with more MT output. The signs of poor output are the same in
    every language, so the new judges stay close to its weights for them.
    """
    selector = editor.selector
    small = selector.small if isinstance(selector, AccurateSelector) else selector
    assert isinstance(small, SmallSelector)
    weighed = weigh_lines(editor, small, lines)
    model = _calibrated(editor, model, weighed, "", like)
    if isinstance(selector, AccurateSelector):
        log.info("asking the encoder about %d lines", len(weighed))
        selector.consult_encoder([analysis.target for _, analysis in weighed])
        model = _calibrated(editor, model, weighed, ACCURATE, like)
    return model


def _calibrated(
    editor: PostEditor, model: Archive, weighed: Weighed, prefix: str, like: Archive | None
) -> Archive:
    trials = collect_trials(editor, weighed, PlainJudge())
    if len(trials.forms) < _LEAST_TRIALS:
        log.warning("only %d held-out edits; confidence stays uncalibrated.", len(trials.forms))
        return replace(model, settings=model.settings | {f"{prefix}cues": {}})
    # Earlier edits shape the state in which later ones are judged. So the trials that count are
    # those of a second round, in which a first judge decides which edits are made.
    first = FittedJudge(with_judge(model, trials, prefix, like), prefix)
    return with_judge(model, collect_trials(editor, weighed, first), prefix, like)


def with_judge(
    model: Archive, trials: Recorder, prefix: str, like: Archive | None = None
) -> Archive:
    prior = None if like is None else like.arrays.get(f"{prefix}weights", np.zeros(0))
    if prior is not None and len(prior) != len(trials.forms[0].evidence.measures):
        raise DepfixError("the selector that --like names has no judge of this release and tier.")
    cues, arrays = _fit_forms(trials.forms, prior)
    settings = {f"{prefix}cues": cues, f"{prefix}rules": _fit_rules(trials.changes)}
    arrays = {prefix + name: array for name, array in arrays.items()}
    return replace(
        model, settings=model.settings | settings, arrays=model.arrays | arrays, version=2
    )


def _fit_forms(
    trials: Sequence[FormTrial], prior: Array | None
) -> tuple[dict[str, float], dict[str, Array]]:
    seen = Counter(cue for trial in trials for cue, _ in trial.evidence.cues)
    cues = {cue: n for n, cue in enumerate(c for c, k in seen.items() if k >= _LEAST_CUE_COUNT)}
    measures = np.array([trial.evidence.measures for trial in trials])
    limits = np.percentile(measures, [0.5, 99.5], axis=0)
    limits[:, np.isin(measures, (0, 1)).all(axis=0)] = [[0], [1]]
    measures = measures.clip(*limits)
    mean, spread = measures.mean(axis=0), np.maximum(measures.std(axis=0), 0.05)
    signs = np.zeros((len(trials), len(cues)), np.float32)
    for row, trial in zip(signs, trials, strict=True):
        for cue, sign in trial.evidence.cues:
            if cue in cues:
                row[cues[cue]] += sign
    counts = np.array([np.multiply([t.better, t.worse], _WEIGHTS[t.kind]) for t in trials])
    inputs = np.hstack([np.ones((len(trials), 1)), (measures - mean) / spread, signs])
    penalty = _MEASURE_PENALTY if prior is None else _PENALTY_ON_LEAVING_PRIOR
    penalties = np.repeat([0, penalty, _CUE_PENALTY], [1, len(mean), len(cues)])
    start = np.zeros(len(mean)) if prior is None else prior
    fitted = regress(inputs, counts[:, 0], counts[:, 1], penalties, (measures - mean) @ start)
    bias, linear, by_cue = np.split(fitted, [1, 1 + len(mean)])
    # The stored weights apply to the measures as they come, with no scaling.
    weights = start + linear / spread
    named = dict(zip(cues, by_cue.round(4).tolist(), strict=True))
    return {"": float(bias[0] - mean @ weights), **named}, {"range": limits, "weights": weights}


def _fit_rules(trials: Sequence[ChangeTrial]) -> dict[str, list[float]]:
    """For each rule, learn how far its own confidence is off, on good lines and on poor ones."""
    by_rule: dict[str, list[ChangeTrial]] = defaultdict(list)
    for trial in trials:
        by_rule[trial.rule].append(trial)
    fitted = {}
    for rule, own in sorted(by_rule.items()):
        if len(own) >= _LEAST_RULE_TRIALS:
            inputs = np.array([trial.measures for trial in own])
            better = np.array([trial.is_better for trial in own], float)
            offsets = np.array([logit(trial.confidence) for trial in own])
            penalties = np.full(inputs.shape[1], _RULE_PENALTY)
            weights = np.array([_HUMAN_CHANGE_WEIGHT if t.kind == "human" else 1 for t in own])
            shift = regress(inputs, weights * better, weights * (1 - better), penalties, offsets)
            fitted[rule] = shift.round(4).tolist()
    return fitted
