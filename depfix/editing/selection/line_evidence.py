"""Signs that a whole line is poor output, where a doubtful form is likely to be a real fault.

The same doubt means little in a good translation. Phrase-based output gives itself away: it keeps
the source's word order, adds few words of its own, and is hard to parse.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from depfix.core.words import Text, Word

_USUAL_DOUBT, _PRIOR_WORDS, _HALF_TELLING_WORDS = 0.2, 3, 10
# The shares of links that go backwards, and of words with no link, in ordinary translations.
_USUAL_CROSSING, _USUAL_UNLINKED = 0.12, 0.15
_SINGLE_RELATIONS = ("nsubj", "obj", "case")
_CONTENT = ("NOUN", "PROPN", "ADJ", "VERB", "ADV")


def _share(values: Sequence[float], usual: float) -> float:
    """A few words say little, so a short line is taken to be middling until they add up."""
    return (sum(values) + usual * _PRIOR_WORDS) / (len(values) + _PRIOR_WORDS)


def _excess(flags: Sequence[bool], usual: float) -> float:
    """Say how far a count is from the usual one. The same share means more in a longer line."""
    return (sum(flags) - usual * len(flags)) / math.sqrt(len(flags) + _PRIOR_WORDS)


def poorness(target: Text) -> float:
    """Give one figure for the line: 0 if the selector doubts its forms as much as usual."""
    doubts = [word.choices.doubt for word in target if word.choices]
    return math.log(_share(doubts, _USUAL_DOUBT) / _USUAL_DOUBT)


def _odd_preposition(noun: Word) -> float:
    """Give the chance that a noun should have another preposition than it has, or none."""
    own = " ".join(child.lemma.lower() for child in noun.dependents("case"))
    frames = noun.choices.frames if noun.choices else {}
    return 1 - sum(p for name, p in frames.items() if name.partition("+")[0] == own)


def about_analysis(words: Sequence[Word]) -> list[float]:
    odd = [_odd_preposition(word) for word in words if word.choices and word.choices.frames]
    doubled = [any(len(w.dependents(r)) > 1 for r in _SINGLE_RELATIONS) for w in words]
    return [
        sum(word.head_probability < 0.7 for word in words) / len(words),
        fmean(math.log(1.01 - word.head_probability) for word in words),
        sum(bool(word.readings) and not word.is_known for word in words) / len(words),
        sum(odd) / (len(odd) + 1),
        _share(doubled, 0),
        math.log(sum(word.starts_sentence for word in words) or 1),
        not any(word.upos in ("VERB", "AUX") for word in words),
        words[-1].upos == "PUNCT",
    ]


def about_translation(target: Text, source: Text | None) -> list[float]:
    """Say how closely the line follows its source. With no source, all is as usual."""
    words, originals = target.words, source.words if source else []
    pairs = [(word, word.counterpart) for word in words if word.counterpart]
    steps = [second.index - first.index for (_, first), (_, second) in pairwise(pairs)]
    backwards = [step < 0 for step in steps]
    added = [word for word in words if not word.links] if source else []
    commas = [sum(word.form == "," for word in side) for side in (words, originals)]
    signs = [
        _share(backwards, _USUAL_CROSSING),
        _excess(backwards, _USUAL_CROSSING),
        _share([step == 1 for step in steps], 0.5),
        _excess([not word.links for word in words], _USUAL_UNLINKED) if source else 0,
        sum(word.upos in _CONTENT for word in added) / (len(words) + _PRIOR_WORDS),
        _share([not word.links for word in originals], _USUAL_UNLINKED),
        _share([not word.links and word.upos in _CONTENT for word in originals], 0),
        sum(word.projected_head is word.head for word in words) / len(words),
        _share([word.relation == other.relation for word, other in pairs], 0.6),
        _share([word.upos == other.upos for word, other in pairs], 0.8),
        any(word.head is None and other.head is None for word, other in pairs),
        math.log((len(words) + 2) / (len(originals) + 2)) if source else 0,
        math.log((len(target.line) + 10) / (len(source.line) + 10)) if source else 0,
        (commas[0] - commas[1]) / (len(words) + _PRIOR_WORDS) if source else 0,
    ]
    # Any translation of three words is literal or free by chance, so its signs count for less.
    weight = len(words) / (len(words) + _HALF_TELLING_WORDS)
    return [weight, *(weight * sign for sign in signs)]
