"""What the judge is told about an edit: the selector's beliefs, the grammar, and the line."""

import math
from typing import NamedTuple

from depfix.core.choices import Choices
from depfix.core.features import family
from depfix.core.words import Word
from depfix.editing.engine.agreement import Option, Outcome, tie_probability
from depfix.editing.engine.state import SegmentState
from depfix.editing.selection.line_evidence import about_analysis, about_translation, poorness
from depfix.networks.bags import aligned_word

_FLOOR = 0.005
_NEAR, _SURE_PARSE = 3, math.log(0.02)
_ALTERED = ("Case", "Number", "Gender", "Person")
_RULED_OUT, _SURE = 0.03, 0.8
# Under this, an outcome is not worth judging: the selector itself prefers what is there.
_LEAST_RAW_CONFIDENCE = 0.3


class Evidence(NamedTuple):
    measures: list[float]
    """Stored judges know these by position, so new ones are only ever added at the end."""
    cues: list[tuple[str, int]]
    """What the grammar says: a cue counts for the new features, and against the old."""


def _log(probability: float) -> float:
    return math.log(probability + _FLOOR)


def _belief_in(word: Word, option: Option) -> float:
    """Give the probability of a new form, with that of its equals, as "muži" and "mužovi" are."""
    if word.choices is None:
        return 0.0
    forms, cells = (word.form.lower(), option.form), word.choices.likely_cells().items()
    equals = (p for cell, p in cells if cell.feats is option.feats and cell.form not in forms)
    return word.choices.of_form(option.form or "") + sum(equals)


def _beliefs(outcome: Outcome) -> tuple[list[float], list[float]]:
    """Return the selector's probabilities of the new forms, and of the old."""
    return (
        [_belief_in(word, option) for word, option in outcome.changed.items()],
        [word.choices.of_form(word.form) if word.choices else 1.0 for word in outcome.changed],
    )


def raw_confidence(outcome: Outcome) -> float:
    """Give the selector's own estimate, or 0 if neither it nor the grammar calls for a change."""
    new, old = map(sum, _beliefs(outcome))
    confidence = new / (new + old + _FLOOR / 10)
    return confidence if outcome.repaired or confidence >= _LEAST_RAW_CONFIDENCE else 0.0


def _cues(word: Word, option: Option) -> list[tuple[str, int]]:
    """Pair a word's old and new features with its role in both trees.

    For example: a noun that translates an object becomes accusative. The judge learns a weight for
    each such cue.
    """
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


def _about_words(
    segment: SegmentState, lead: Word, outcome: Outcome, new: list[float], old: list[float]
) -> list[float]:
    changed = outcome.changed
    ratios = [_log(n) - _log(o) for n, o in zip(new, old, strict=True)]
    best = [max(word.choices.by_form().values()) if word.choices else 1.0 for word in changed]
    feats, source = changed[lead].feats, aligned_word(lead)
    projected = lead.projected_feats
    return [
        *(min(ratios), max(ratios), sum(new) - sum(old), math.log(max(min(old), 1e-5))),
        max(top - own for top, own in zip(best, new, strict=True)),
        *(lead.feats.get(name) != feats.get(name) for name in _ALTERED),
        *(family(lead.upos) == kind for kind in ("NOUN", "VERB", "ADJ")),
        projected.agrees(feats) - projected.agrees(lead.feats),
        source is not None and source.upos == lead.upos,
        lead.head is not None and lead.projected_head is lead.head,
        lead.head is not None and bool(lead.head.links),
        lead.feats.get("Person") in ("1", "2"),
        min(len(segment.forms.present(lead)), 6),
        any(
            not w.is_known
            for w in segment.target.words[max(lead.index - 2, 0) : lead.index + 3]
            if w.readings
        ),
    ]


def _about_line(segment: SegmentState) -> list[float]:
    def measure() -> list[float]:
        source = segment.source if segment.links else None
        return about_analysis(segment.target.words) + about_translation(segment.target, source)

    measures: list[float] = segment.memo(_about_line, measure)
    return measures


def _about_opinions(words: list[Word], outcome: Outcome) -> list[float]:
    """Under --accurate, say what each of the two models thinks by itself."""

    def opinion(word: Word, number: int) -> Choices | None:
        return word.choices.opinions[number] if word.choices and word.choices.opinions else None

    measures = []
    for number in (0, 1):
        own = [(c, w, o) for w, o in outcome.changed.items() if (c := opinion(w, number))]
        new = [choices.of_form(option.form or "") for choices, _, option in own] or [0.5]
        old = [choices.of_form(word.form) for choices, word, _ in own] or [0.5]
        doubts = [c.doubt for w in words if w not in outcome.changed and (c := opinion(w, number))]
        measures += [_log(sum(new) / len(new)), _log(sum(old) / len(old))]
        measures.append(_log(sum(doubts) / len(doubts) if doubts else 0.1))
    return measures


def line_measures(segment: SegmentState) -> list[float]:
    """For a change that the selector did not choose: a constant, and how poor the line looks."""
    return [1.0, poorness(segment.target)]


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
    measures += _about_words(segment, lead, outcome, new, old)
    measures += [
        _log(max(doubts, default=0.0)),
        sum(doubt > 0.2 for doubt in doubts) / (len(doubts) + 1),
        sum(doubt > 0.5 for doubt in doubts) / (len(doubts) + 1),
        _log(sum(doubt * doubt for doubt in doubts) / (len(doubts) + 1)),
        *_about_line(segment),
        *_about_opinions(words, outcome),
    ]
    by_rule = [f"rule={rule}", f"rule={rule}|{bool(segment.links)}", f"rule={rule}|plain={plain}"]
    return Evidence(measures, [*((cue, 1) for cue in by_rule), *_cues(lead, changed[lead])])
