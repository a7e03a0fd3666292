"""Fit the selector's confidence to what its edits did on lines that it was not trained on."""

import logging
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import torch
from torch.nn import functional

from depfix.core.edits import Edit, apply_edits
from depfix.core.words import Text, Word
from depfix.editor import PostEditor
from depfix.evaluate.matches import plain_words
from depfix.learned.archive import Archive
from depfix.pipeline import Pipeline
from depfix.rules.agreement import Outcome
from depfix.rules.segment import Segment
from depfix.select.confidence import describe, is_plausible, raw_confidence
from depfix.train.corpora import Row
from depfix.train.worsening import Worsener

log = logging.getLogger("depfix.train")

_HIDDEN, _STEPS, _PENALTY = 12, 400, 3e-4
_LEAST_TRIALS = 300
_SOURCE_DROPOUT = 0.12
_LIGHT_ERROR_RATE = 0.25
# An edit of a human translation is certainly wrong, where a lost match may be a paraphrase.
_REFERENCE_WEIGHT = 3.0
_WORSENED_WEIGHT = 0.3


class TrialLine(NamedTuple):
    translation: str
    source: Text | None
    reference: str
    weight: float = 1.0


class Trial(NamedTuple):
    """An edit that was considered, and the reference matches that it would gain and lose."""

    rule: str
    evidence: list[float]
    better: float
    worse: float


def trial_lines(pipeline: Pipeline, rows: Iterable[Row], worsener: Worsener) -> Iterator[TrialLine]:
    """Give the MT outputs, their references, and those references with a few errors."""
    rng = random.Random(1)
    for row in rows:
        ((reference, source, *_),) = pipeline.analyze([row.reference], [row.source])
        wrong = worsener(reference.words, rng, _LIGHT_ERROR_RATE)
        edits = (Edit("", w.start, w.end, w.form, cell.form, "", 1) for w, cell in wrong.items())
        weighted = [(output, 1.0) for output in row.outputs]
        clean, worsened = (_REFERENCE_WEIGHT, _WORSENED_WEIGHT) if weighted else (1.0, 1.0)
        weighted += [(reference.line, clean)]
        weighted += [(apply_edits(reference.line, edits), worsened)] * bool(wrong)
        for line, weight in weighted:
            hidden = rng.random() < _SOURCE_DROPOUT
            yield TrialLine(
                line, None if hidden or source is None else source.copy(), reference.line, weight
            )


def collect_trials(editor: PostEditor, lines: Iterable[TrialLine]) -> list[Trial]:
    """Post-edit with uncalibrated confidence, and note every plausible outcome."""
    trials: list[Trial] = []

    def judge(rule: str, segment: Segment, root: Word, outcome: Outcome) -> float:
        if not is_plausible(outcome):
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
            trials.append(Trial(rule, describe(segment, root, outcome), *counts))
        return raw_confidence(outcome)

    assert editor.selector is not None
    editor.selector.judge = judge
    for line in lines:
        editor.fix(line.translation, line.source)
    return trials


def calibrate(selector: Archive, trials: Sequence[Trial]) -> Archive:
    """Return the selector with its calibration, or without if there is too little to go by."""
    if len(trials) < _LEAST_TRIALS:
        log.warning("only %d held-out edits; confidence stays uncalibrated.", len(trials))
        return replace(selector, settings=selector.settings | {"rules": []})
    rules = sorted({trial.rule for trial in trials})
    evidence = np.array([trial.evidence for trial in trials], dtype=np.float32)
    mean, spread = evidence.mean(axis=0), np.maximum(evidence.std(axis=0), 0.05)
    inputs = torch.from_numpy((evidence - mean) / spread)
    rows = torch.tensor([rules.index(trial.rule) + 1 for trial in trials])
    better, worse = torch.tensor([[trial.better, trial.worse] for trial in trials]).T
    torch.manual_seed(1)
    weights = {
        "hidden": 0.1 * torch.randn(inputs.shape[1], _HIDDEN),
        "bias": torch.zeros(_HIDDEN),
        "offsets": torch.zeros(len(rules) + 1, _HIDDEN),
        "output": 0.1 * torch.randn(_HIDDEN + inputs.shape[1] + 1),
    }
    optimizer = torch.optim.Adam([weight.requires_grad_() for weight in weights.values()], 0.02)
    for _ in range(_STEPS):
        hidden = torch.tanh(inputs @ weights["hidden"] + weights["bias"] + weights["offsets"][rows])
        logits = torch.cat([hidden, inputs, torch.ones(len(inputs), 1)], 1) @ weights["output"]
        losses = better * functional.softplus(-logits) + worse * functional.softplus(logits)
        size = torch.stack([weight.square().sum() for weight in weights.values()]).sum()
        optimizer.zero_grad()
        torch.autograd.backward(losses.sum() / (better + worse).sum() + _PENALTY * size)
        optimizer.step()
    fitted = {name: weight.detach().numpy() for name, weight in weights.items()}
    fitted["offsets"] = fitted["offsets"] + fitted.pop("bias")
    arrays = selector.arrays | fitted | {"mean": mean, "spread": spread}
    return replace(selector, settings=selector.settings | {"rules": rules}, arrays=arrays)
