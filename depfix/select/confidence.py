"""Calibrated confidence: how often edits like this one gained, not lost, a reference match."""

import math

import numpy as np

from depfix.core.features import family
from depfix.core.words import Word
from depfix.learned.archive import Archive
from depfix.rules.agreement import Outcome
from depfix.rules.segment import Segment

_FLOOR = 0.002
# Under these, an outcome is not worth judging: the selector itself prefers what is there.
_LEAST_ODDS = 0.6


def _log(probability: float) -> float:
    return math.log(probability + _FLOOR)


def _beliefs(outcome: Outcome) -> tuple[list[float], list[float]]:
    """Return the selector's probabilities of the new forms, and of the old."""
    changed = [(w.choices, w.form, o.form) for w, o in outcome.changed.items()]
    return (
        [choices.of_form(new or "") if choices else 0.0 for choices, _, new in changed],
        [choices.of_form(old) if choices else 1.0 for choices, old, _ in changed],
    )


def raw_confidence(outcome: Outcome) -> float:
    new, old = map(sum, _beliefs(outcome))
    return new / (new + old + _FLOOR)


def is_plausible(outcome: Outcome) -> bool:
    confidence = raw_confidence(outcome)
    return confidence >= _LEAST_ODDS * (1 - confidence)


def describe(segment: Segment, root: Word, outcome: Outcome) -> list[float]:
    """List what bears on an outcome: the selector's beliefs, the grammar, and the line's state."""
    changed, words = outcome.changed, segment.target.words
    new, old = _beliefs(outcome)
    doubts = [w.choices.doubt for w in words if w.choices and w not in changed]
    kinds = {family(word.upos) for word in changed}
    readings = [word.reading for word in changed]

    def alters(name: str) -> bool:
        return any(w.feats.get(name) != option.feats.get(name) for w, option in changed.items())

    return [
        _log(sum(new) / len(new)) - _log(sum(old) / len(old)),
        *(_log(min(new)), _log(max(new)), _log(min(old)), _log(max(old))),
        sum(new) / len(new),
        math.log(len(changed)),
        min(outcome.repaired, 3),
        min(outcome.left_broken, 2),
        min(len(outcome.options) - len(changed), 4),
        root.head_probability,
        min(word.head_probability for word in changed),
        *(kind in kinds for kind in ("NOUN", "VERB", "ADJ", "PRON")),
        *map(alters, ("Case", "Number", "Gender", "Person", "VerbForm")),
        any(reading is None or reading.guessed for reading in readings),
        any(word.form[0].isupper() and not word.starts_sentence for word in changed),
        bool(segment.links),
        sum(word.counterpart is not None for word in changed) / len(changed),
        sum(bool(word.links) for word in words) / len(words),
        _log(sum(doubts) / len(doubts) if doubts else 0.1),
        min(sum(doubt > 0.5 for doubt in doubts), 5),
        min(segment.agreements.broken() - outcome.repaired - outcome.left_broken, 4),
        sum(word.head_probability for word in words) / len(words),
        math.log(len(words)),
    ]


class Calibration:
    """A network of one hidden layer. A rule that it never saw gets no offset of its own."""

    def __init__(self, archive: Archive) -> None:
        self._arrays = archive.arrays
        self._rules = {rule: row for row, rule in enumerate(archive.settings["rules"], 1)}

    def __call__(self, rule: str, segment: Segment, root: Word, outcome: Outcome) -> float:
        if not self._rules or not is_plausible(outcome):
            return raw_confidence(outcome) * is_plausible(outcome)
        arrays = self._arrays
        evidence = (np.array(describe(segment, root, outcome)) - arrays["mean"]) / arrays["spread"]
        hidden = np.tanh(evidence @ arrays["hidden"] + arrays["offsets"][self._rules.get(rule, 0)])
        logit = np.concatenate([hidden, evidence, [1]]) @ arrays["output"]
        return 1 / (1 + math.exp(-logit))
