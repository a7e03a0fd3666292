"""A negation that the translation lost, or that it added."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from depfix.checking.check import Fault, check
from depfix.checking.comparison import Comparison, span_of
from depfix.checking.passages import Passage, is_word
from depfix.checking.wording import Wording, is_in
from depfix.core.words import Text, Word

_VERBS = ("VERB", "AUX")
_CLAUSES = frozenset({"root", "conj", "advcl", "acl", "ccomp", "csubj", "parataxis"})
# In words: how far from the rendering of a negated word its negation may stand.
_NEAR = 3
_LEAST_LINKED_SHARE = 0.5


@cache
def _idle(wording: Wording) -> re.Pattern[str]:
    return re.compile("|".join(wording.idle_negation) or "(?!)", re.IGNORECASE)


def _is_negated_form(word: Word) -> bool:
    """Go by the morphology too, since a tagger may miss the polarity of a rare form."""
    known = [reading for reading in word.readings if not reading.guessed]
    feats = [reading.feats for reading in known or word.readings[:1]] or [word.feats]
    return word.feats.get("Polarity") == "Neg" or all(f.get("Polarity") == "Neg" for f in feats)


def _denies(word: Word, wording: Wording) -> bool:
    """Tell a word that negates its clause, as "not" does, from one like "unhappy"."""
    return is_in(wording.negators, word.form) or (word.upos in _VERBS and _is_negated_form(word))


def _denials(words: Sequence[Word], text: Text, wording: Wording) -> list[Word]:
    found = [word for word in words if not word.opaque and _denies(word, wording)]
    idle = [m.span() for m in _idle(wording).finditer(text.line.replace("’", "'"))] if found else []
    return [word for word in found if not any(a < word.end and word.start < b for a, b in idle)]


def _hints(word: Word, wording: Wording) -> bool:
    """Tell any word that has something negative about it."""
    listed = wording.implied_negation, wording.negators
    forms = word.form, word.lemma
    return _is_negated_form(word) or any(is_in(words, form) for words in listed for form in forms)


def _clause_head(word: Word) -> Word:
    while word.head is not None and word.relation not in _CLAUSES:
        word = word.head
    return word


def _denied(denial: Word) -> Word:
    """Return the word that a denial is about: the verb of "not", or the noun of "no"."""
    is_own = denial.upos == "VERB" or denial.head is None or denial.relation in _CLAUSES
    return denial if is_own else denial.head or denial


def _rendering(denial: Word, others: Sequence[Word]) -> list[Word]:
    """Return the words of the other side that stand for a denial and for what it denies."""
    denied = _denied(denial)
    words = {denial, denied, *denied.dependents("aux", "cop")}
    return [other for other in others if not words.isdisjoint(other.links)]


def _distance(word: Word, words: Sequence[Word]) -> int:
    return min((abs(word.index - other.index) for other in words), default=0)


def _unanswered(
    denials: Sequence[Word], others: Sequence[Word], wording: Wording, other_wording: Wording
) -> Iterator[Word]:
    """Yield the denials of one side for which the other side has no negative word."""
    renderings = {denial: _rendering(denial, others) for denial in denials}
    has_verb = any(other.upos in _VERBS for other in others)
    answers = []
    for other in others:
        is_concord = is_in(other_wording.concord, other.form)
        if _denies(other, other_wording) or (is_concord and not has_verb):
            answers += [(_distance(other, renderings[d]), d.index, other.index) for d in denials]
        elif _hints(other, other_wording) and not is_concord:
            # "Unhappy" answers "not happy", unless the first side has an "unhappy" of its own.
            if not any(_hints(link, wording) and link not in denials for link in other.links):
                near = ((_distance(other, renderings[d]), d.index, other.index) for d in denials)
                answers += [answer for answer in near if answer[0] <= _NEAR or not other.links]
    answered: dict[int, int] = {}
    for _, denial, answer in sorted(answers):
        if denial not in answered and answer not in answered.values():
            answered[denial] = answer
    # One negation may answer two of the same clause, as in "neither this nor that".
    clauses = {_clause_head(_denied(d)) for d in denials if d.index in answered}
    clauses |= {child for head in clauses for child in head.dependents("conj") if _is_bare(child)}
    for word in denials:
        if word.index not in answered and _clause_head(_denied(word)) not in clauses:
            yield word


def _is_bare(conjunct: Word) -> bool:
    return conjunct.upos not in _VERBS and not conjunct.dependents("cop", "aux")


def _is_literal(denial: Word) -> bool:
    """Tell whether a clause was translated word for word. A free one may say no in any way."""
    denied = _denied(denial)
    near = [w for w in (denied, *denied.children) if is_word(w) and w is not denial]
    near = [word for word in near if word.relation not in ("aux", "det", "mark", "cc", "case")]
    return sum(bool(word.links) for word in near) >= _LEAST_LINKED_SHARE * len(near)


def _lost(pair: Comparison, passage: Passage) -> Iterator[Fault]:
    denials = _denials(passage.source, pair.source, pair.source_wording)
    for denial in denials and _unanswered(
        denials, passage.target, pair.source_wording, pair.wording
    ):
        rendering = _rendering(denial, passage.target)
        if _is_question(denial, pair.source):
            continue
        if pair.setting.has_aligner() and not (rendering and _is_literal(denial)):
            continue
        denied = _denied(denial)
        words = [denial, denied] if abs(denial.index - denied.index) <= _NEAR else [denial]
        words += [w for w in pair.source.words[denial.index - 1 : denial.index] if not denial.gap]
        verbs = [word for word in rendering if word.upos in _VERBS] or rendering
        span = span_of(verbs[:1]) if verbs else None
        edit = next((e for e in pair.edits if span and abs(e.start - span[0]) < 30), None)
        message = "the source is negated here, but the translation is not"
        if edit:
            yield Fault(message, (edit.start, edit.end), span_of(words), edit.new)
        else:
            yield Fault(message, span, span_of(words))


def _is_question(word: Word, text: Text) -> bool:
    """A question means much the same with a negation as without."""
    ends = (other.form for other in text.words[word.index :] if other.form[0] in ".!?")
    return "?" in next(ends, "")


def _added(pair: Comparison, passage: Passage) -> Iterator[Fault]:
    """Translators often say yes by denying the opposite, so only the plainest case counts."""
    denials = _denials(passage.target, pair.target, pair.wording)
    if not denials or any(_hints(word, pair.source_wording) for word in passage.source):
        return
    if any(is_in(pair.wording.concord, word.form) for word in passage.target):
        return
    for denial in denials:
        denied = _denied(denial)
        theirs = denied.counterpart
        if theirs is None or denied.relation != "root" or _clause_head(theirs).relation != "root":
            continue
        words = [word for word in (*passage.source, *passage.target) if len(word.form) > 3]
        is_literal = sum(not word.links for word in words if is_word(word)) <= len(words) / 8
        is_alike = (theirs.upos in _VERBS) == (denied.upos in _VERBS)
        if is_literal and is_alike and not _is_question(denial, pair.target):
            message = "the translation is negated here, but the source is not"
            yield Fault(message, span_of([denial, denied]), span_of([theirs]))


@check("negation", needs=["source", "analysis"], rules=["lost-negation"])
def negation(pair: Comparison) -> Iterator[Fault]:
    """The translation has lost a negation of the source, or has added one."""
    if pair.wording.negators and pair.source_wording.negators:
        for passage in pair.passages:
            if passage.source and passage.target:
                yield from _lost(pair, passage)
                yield from _added(pair, passage)
