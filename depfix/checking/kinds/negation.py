"""A negation that the translation lost, or that it added."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby

from depfix.checking.check import Fault, check
from depfix.checking.comparison import Comparison, span_of
from depfix.checking.passages import Passage, is_word
from depfix.checking.wording import Wording, is_in
from depfix.core.words import Text, Word

_VERBS = ("VERB", "AUX")
_CONTENT = ("NOUN", "PROPN", "VERB")
_CLAUSES = frozenset({"root", "conj", "advcl", "acl", "ccomp", "csubj", "parataxis"})
# In words: how far from the rendering of a negated word its negation may stand.
_NEAR = 3
_BREAKS = frozenset(",.;:!?()-–—")
_LEAST_LINKED_SHARE = 0.3
# So few words may all lack a link by chance.
_FEW_WORDS = 2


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


def _around(denial: Word, passage: Passage) -> list[Word]:
    """Return the words of the translation that stand for a denial's neighbours."""
    near = {word for word in passage.source if abs(word.index - denial.index) <= _NEAR}
    return [word for word in passage.target if is_word(word) and not near.isdisjoint(word.links)]


def _distance(word: Word, words: Sequence[Word]) -> int:
    return min((abs(word.index - other.index) for other in words), default=0)


def _is_licensed(word: Word, words: Sequence[Word], wording: Wording) -> bool:
    """Tell whether a word such as Czech "ani" has the negated verb that it needs, or has no verb
    at all, between the punctuation marks on either side of it."""
    stretches = groupby(words, lambda other: other.form in _BREAKS)
    own = next(stretch for _, run in stretches if word in (stretch := list(run)))
    has_verb = any(other.upos in _VERBS for other in own)
    return not has_verb or any(_denies(other, wording) for other in own)


def _reach(pair: Comparison, word: Word, passage: Passage, denials: Sequence[Word]) -> int:
    """Say over how many words a word of the translation can stand for a denial, or give -1."""
    if is_in(pair.wording.concord, word.form):
        return _NEAR if _is_licensed(word, passage.target, pair.wording) else -1
    if not _hints(word, pair.wording):
        return -1
    # "Unhappy" stands for "not happy", unless the source has an "unhappy" of its own.
    is_taken = any(_hints(link, pair.source_wording) for link in word.links if link not in denials)
    denied = {_denied(denial) for denial in denials}
    if _denies(word, pair.wording):
        return _NEAR if is_taken else len(passage.target)
    # A word such as "forget" that translates some other content word does that and no more.
    is_own = any(link.upos in _CONTENT and link not in denied for link in word.links)
    is_taken |= is_own and denied.isdisjoint(word.links) and not _is_negated_form(word)
    return -1 if is_taken else _NEAR if word.links else 2 * _NEAR


def _unanswered(pair: Comparison, passage: Passage) -> Iterator[Word]:
    """Yield the denials of the source for which the translation has no negative word."""
    denials = _denials(passage.source, pair.source, pair.source_wording)
    renderings = {d: _rendering(d, passage.target) or _around(d, passage) for d in denials}
    answers = []
    for word in passage.target if denials else ():
        if (reach := _reach(pair, word, passage, denials)) >= 0:
            near = ((_distance(word, renderings[d]), d.index, word.index) for d in denials)
            answers += [answer for answer in near if answer[0] <= reach]
    answered: dict[int, int] = {}
    for _, denial, answer in sorted(answers):
        if denial not in answered and answer not in answered.values():
            answered[denial] = answer
    # One negation may answer two of the same clause, as in "neither this nor that".
    clauses = {_clause_head(_denied(d)) for d in denials if d.index in answered}
    clauses |= {child for head in clauses for child in head.dependents("conj") if _is_bare(child)}
    for word in denials:
        if word.upos == "CCONJ" and answered:
            continue  # "Nor" only carries an earlier negation on.
        if word.index not in answered and _clause_head(_denied(word)) not in clauses:
            yield word


def _is_bare(conjunct: Word) -> bool:
    return conjunct.upos not in _VERBS and not conjunct.dependents("cop", "aux")


def _is_literal(denial: Word, passage: Passage) -> bool:
    """Tell whether a clause, or the passage around it, was translated closely. A free translation
    may say no in any way."""
    clause = _clause_head(_denied(denial))
    own = [child for child in clause.children if child.relation not in _CLAUSES]
    for words in [clause, *(word for child in own for word in child.subtree())], passage.source:
        words = [word for word in words if is_word(word) and len(word.form) > 3]
        if sum(bool(word.links) for word in words) >= _LEAST_LINKED_SHARE * len(words):
            return True
    return clause.upos == "VERB" and len(words) <= _FEW_WORDS


def _lost(pair: Comparison, passage: Passage) -> Iterator[Fault]:
    for denial in _unanswered(pair, passage):
        rendering = _rendering(denial, passage.target)
        if _is_question(denial, pair.source):
            continue
        if pair.setting.has_aligner() and not _is_literal(denial, passage):
            continue
        denied = _denied(denial)
        is_double = denied is not denial and _hints(denied, pair.source_wording)
        if is_double and not any(_hints(word, pair.wording) for word in rendering):
            continue  # "Not bad" is "good".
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
    """A question whose main verb is negated asks much the same as one where it is not. A statement
    with a tag after a comma, such as "right?", is no question."""
    marks = (other.form for other in text.words[word.index :] if other.form[0] in ".!?,")
    ends = (other.form for other in text.words[word.index :] if other.form[0] in ".!?")
    clause = _clause_head(_denied(word))
    if "?" not in next(ends, "") or clause.relation not in ("root", "parataxis"):
        return False
    return next(marks) != "," or all(s.index > word.index - 2 for s in clause.dependents("nsubj"))


def _added(pair: Comparison, passage: Passage) -> Iterator[Fault]:
    """Translators often say yes by denying the opposite, so only the plainest case counts."""
    denials = _denials(passage.target, pair.target, pair.wording)
    if not denials or any(_hints(word, pair.source_wording) for word in passage.source):
        return
    if any(is_in(pair.wording.concord, word.form) for word in passage.target):
        return
    for denial in denials:
        denied = _denied(denial)
        if denied.upos not in _VERBS and _is_negated_form(denied):
            continue  # "Not unsafe" says "safe".
        if is_in(pair.wording.implied_negation, denied.lemma):
            continue  # "Do not forget" says "remember".
        theirs = denied.counterpart or next((w for w in denied.links if w.upos == "VERB"), None)
        if theirs is None or denied.relation not in ("root", "ccomp"):
            continue
        if _clause_head(theirs).relation != denied.relation:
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
