"""Calibrated confidence: how often edits like this one gained, not lost, a reference match."""

import math
from typing import NamedTuple

from depfix.core.features import family
from depfix.core.words import Word
from depfix.editing.engine.agreement import Option, Outcome, tie_probability
from depfix.editing.engine.state import SegmentState
from depfix.networks.archive import Archive
from depfix.networks.bags import aligned_word

_FLOOR = 0.005
_NEAR, _SURE_PARSE = 3, math.log(0.02)
_RULED_OUT, _SURE = 0.03, 0.8
# Under this, an outcome is not worth judging: the selector itself prefers what is there.
_LEAST_RAW_CONFIDENCE = 0.3


class Evidence(NamedTuple):
    measures: list[float]
    cues: list[tuple[str, int]]
    """What the grammar says: a cue counts for the new features, and against the old."""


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
    """Give the selector's own estimate, or 0 if neither it nor the grammar calls for a change."""
    new, old = map(sum, _beliefs(outcome))
    confidence = new / (new + old + _FLOOR / 10)
    return confidence if outcome.repaired or confidence >= _LEAST_RAW_CONFIDENCE else 0.0


def _cues(word: Word, option: Option) -> list[tuple[str, int]]:
    """Set a word's features beside its place in both trees, of which the selector sees only one."""
    source, kind = aligned_word(word), family(word.upos)
    marked = any(child.upos == "ADP" for child in word.children)
    contexts = [kind, f"{kind}|{word.deprel}|{marked}"]
    if source:
        marks = [child.lemma.lower() for child in source.dependents("case")][:1]
        contexts.append(f"{kind}|source|{source.deprel}|{marks}|{marked}")
        contexts.append(f"{kind}|source|{source.feats.get('Number')}")
    altered = [name for name in option.feats if word.feats.get(name) != option.feats[name]]
    return [
        (f"{context}|{name}={feats.get(name)}", sign)
        for context in contexts
        for name in altered
        for feats, sign in ((option.feats, 1), (word.feats, -1))
    ] + [(f"{kind}|{name}", 1) for name in altered]


def describe(rule: str, segment: SegmentState, root: Word, outcome: Outcome) -> Evidence:
    """List what bears on an outcome: the selector's beliefs, the grammar, and the line's state."""
    changed, words = outcome.changed, segment.target.words
    new, old = _beliefs(outcome)
    doubts = [w.choices.doubt for w in words if w.choices and w not in changed]
    measures = [
        _log(sum(new) / len(new)) - _log(sum(old) / len(old)),
        *(_log(min(new)), _log(max(new)), _log(min(old)), _log(max(old))),
        sum(new) / len(new),
        math.log(len(changed)),
        min(outcome.repaired, 2),
        min(outcome.left_broken, 2),
        min(len(outcome.options) - len(changed), 4),
        root.head_probability,
        min(word.head_probability for word in changed),
        not all(word.is_known for word in changed),
        any(word.form[0].isupper() and not word.starts_sentence for word in changed),
        bool(segment.links),
        sum(word.counterpart is not None for word in changed) / len(changed),
        sum(bool(word.links) for word in words) / len(words),
        _log(sum(doubts) / len(doubts) if doubts else 0.1),
        min(sum(doubt > 0.5 for doubt in doubts), 5),
        min(segment.agreements.broken() - outcome.repaired - outcome.left_broken, 4),
        min(len(segment.records), 3),
        sum(word.head_probability for word in words) / len(words),
        math.log(len(words)),
        # A plain breach of grammar is worth mending, however good the rest of the line is.
        outcome.repaired > 0 and max(old) < _RULED_OUT and min(new) > _SURE,
    ]
    # How plain the plainest breach is: its words stand close, and the parser is sure of them.
    breaches = [
        (math.log(1.001 - tie_probability(*pair)), abs(pair[0].index - pair[1].index))
        for pair in outcome.mended
    ]
    doubt, distance = min(breaches, default=(0.0, 1))
    plain = bool(breaches) and distance <= _NEAR and doubt < _SURE_PARSE
    measures += [doubt, math.log(distance), plain, plain and not segment.links]
    lead = root if root in changed else next(iter(changed))
    by_rule = [f"rule={rule}", f"rule={rule}|{bool(segment.links)}", f"rule={rule}|plain={plain}"]
    return Evidence(measures, [*((cue, 1) for cue in by_rule), *_cues(lead, changed[lead])])


class Calibration:
    """Logistic regression. A cue or rule that it never saw has no weight."""

    def __init__(self, archive: Archive) -> None:
        self._cues: dict[str, float] = archive.settings.get("cues", {})
        if self._cues:
            columns = (*archive.arrays["range"].tolist(), archive.arrays["weights"].tolist())
            self._measures = list(zip(*columns, strict=True))

    def __call__(self, rule: str, segment: SegmentState, root: Word, outcome: Outcome) -> float:
        confidence = raw_confidence(outcome)
        if not self._cues or not confidence:
            return confidence
        measures, cues = describe(rule, segment, root, outcome)
        # Beyond the range that calibration saw, as in a very short line, it must not extrapolate.
        logit = self._cues[""] + sum([self._cues.get(cue, 0.0) * sign for cue, sign in cues])
        for value, (low, high, weight) in zip(measures, self._measures, strict=True):
            logit += weight * (low if value < low else high if value > high else value)
        return 1 / (1 + math.exp(-logit))
