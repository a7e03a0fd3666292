"""Find the words that speak of the addressee, and the verbs that go with them.

German word order places a finite verb more surely than our parser does, so clauses are cut at
punctuation and conjunctions, and read by position.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from depfix import Features, Segment, Word
from depfix.toolkit import quoted_words
from depfix_de.people.verbs import IHR, SIE, finite_reading
from depfix_en.people import is_ordered, mentions_addressee

POLITE = re.compile(r"Sie|Ihnen|Ihr(e[mnrs]?)?")
FAMILIAR = re.compile(r"du|dich|dir|dein(e[mnrs]?)?|euch|euer|eure[mnrs]?")
_YOU = ("you", "your", "yours", "yourself", "yourselves")
_OTHER_SUBJECTS = frozenset("ich wir er es man".split())
_JOINERS = frozenset("und oder aber sondern denn".split())
_SUBORDINATORS = frozenset(
    """dass daß wenn ob weil falls bevor nachdem während sobald indem damit obwohl bis da als
    solange sofern sodass seit seitdem wie was wo wann warum wer wen wem der die das dem den
    denen welche welcher welches welchen womit wofür""".split()
)
_MODALS = frozenset("können müssen sollen wollen dürfen mögen möchten werden lassen".split())


class Shown(NamedTuple):
    formal: Sequence[Word]
    informal: Sequence[Word]
    female: Sequence[Word] = ()
    male: Sequence[Word] = ()


def clauses(segment: Segment) -> Iterator[list[Word]]:
    """Yield the runs of words between marks. A conjunction such as "und" starts a new one."""
    clause: list[Word] = []
    for word in segment.target:
        is_mark = word.form in (*",;:.!?()–—…", "...") or (word.form == "-" and bool(word.gap))
        if clause and (is_mark or word.starts_sentence or word.form.lower() in _JOINERS):
            yield clause
            clause = []
        if not is_mark and (word.opaque or word.form[0].isalnum()):
            clause.append(word)
    if clause:
        yield clause


def _english_you(word: Word) -> Word | None:
    return next((link for link in word.links if link.form.lower() in _YOU), None)


def is_polite(word: Word, segment: Segment) -> bool | None:
    """At the start of a sentence, "Sie" may be "she" or "they". None says that nothing tells."""
    if word.opaque or not POLITE.fullmatch(word.form):
        return False
    earlier = segment.target.before(word)
    if not (segment.target.opens_sentence(word) or (earlier and earlier.form == ":")):
        return True
    if segment.source is None:
        return None
    if word.links or not mentions_addressee(segment.source):
        return _english_you(word) is not None
    return None


def is_familiar(word: Word, clause: Sequence[Word]) -> bool:
    """Most often "ihr" is "her" or "their". It is "you" only beside a verb of that person."""
    if word.form.lower() == "ihr":
        return _english_you(word) is not None and verb_of(word, clause, IHR) is not None
    return not word.opaque and FAMILIAR.fullmatch(word.form.lower()) is not None


def people_shown(segment: Segment) -> Shown:
    quoted = quoted_words(segment)
    spoken = [
        (word, clause) for clause in clauses(segment) for word in clause if word not in quoted
    ]
    return Shown(
        [word for word, _ in spoken if is_polite(word, segment)],
        [word for word, clause in spoken if is_familiar(word, clause)],
    )


def _bare(clause: Sequence[Word]) -> Sequence[Word]:
    return clause[clause[0].form.lower() in _JOINERS :]


def is_verb_last(clause: Sequence[Word]) -> bool:
    """Tell a subordinate clause. A preposition may come first, as in "mit dem Sie arbeiten"."""
    words = _bare(clause)
    opening = words[: 1 + (bool(words) and words[0].upos == "ADP")]
    is_opened = any(word.form.lower() in _SUBORDINATORS for word in opening)
    return is_opened and not any(word.upos in ("VERB", "AUX") for word in words[:3][:-1])


def _verb(word: Word, person: Features, is_first: bool) -> bool:
    return (is_first or word.form.islower()) and finite_reading(word, person) is not None


def verb_of(subject: Word, clause: Sequence[Word], person: Features) -> Word | None:
    """Find the finite verb that a pronoun would have as the subject of its clause."""
    place = clause.index(subject)
    before, after = clause[:place][-1:], clause[place + 1 :][:1]
    if before and before[0].upos != "ADP" and _verb(before[0], person, is_first=True):
        is_noun = before[0].upos in ("NOUN", "PROPN") and before[0] is not clause[0]
        if not is_noun and before[0].form.lower() not in _SUBORDINATORS:
            return before[0]
    if is_verb_last(clause):
        return clause[-1] if _verb(clause[-1], person, is_first=False) else None
    is_first = subject is _bare(clause)[0]
    return after[0] if after and is_first and _verb(after[0], person, is_first=False) else None


def is_subject(sie: Word, clause: Sequence[Word]) -> bool:
    """Tell the "Sie" that is "du" from the one that is "dich"."""
    place = clause.index(sie)
    verb = verb_of(sie, clause, SIE)
    if verb is None or (place and clause[place - 1].upos == "ADP"):
        return False
    if you := _english_you(sie):
        if you.relation == "nsubj":
            return True
        if you.relation in ("obj", "iobj") and clause[0] is not verb:
            return False
    return not any(word.form.lower() in ("ich", "wir") for word in clause)


def stands_alone(sie: Word, clause: Sequence[Word]) -> bool:
    """Tell a subject whose verb is left unsaid, as in "und Sie?" and "größer als Sie"."""
    if sie is not clause[-1] or ((you := _english_you(sie)) and you.relation in ("obj", "iobj")):
        return False
    return len(_bare(clause)) == 1 or clause[-2].form in ("als", "wie")


def lacks_its_verb(sie: Word, clause: Sequence[Word]) -> bool:
    """Tell a "Sie" that translates a subject, in a clause where we find no verb for it."""
    you, place = _english_you(sie), clause.index(sie)
    is_governed = bool(place) and clause[place - 1].upos == "ADP"
    return bool(you and you.relation == "nsubj") and not is_governed


def sharing_verbs(
    verb: Word, clause: Sequence[Word], later: Sequence[list[Word]], person: Features
) -> Iterator[tuple[Word, list[Word]]]:
    """Yield the verbs that "und" or "oder" joins to one, with their clauses."""
    reading = finite_reading(verb, person)
    # After a modal, a further verb in -en is one more infinitive.
    if person is SIE and reading and reading.lemma in _MODALS:
        return
    for following in later:
        words = _bare(following)
        if len(words) in (0, len(following)):
            return
        if any(w.form.lower() in (*_OTHER_SUBJECTS, "sie", "du", "ihr") for w in words[:2]):
            return
        other = words[-1] if is_verb_last(clause) else words[0]
        if not _verb(other, person, is_first=False):
            return
        yield other, following


def command_of(clause: Sequence[Word], segment: Segment) -> Word | None:
    """Find the first word of a clause that gives a command, after any "bitte" or "dann"."""
    words = [w for w in _bare(clause) if w.form.lower() not in ("bitte", "dann", "so", "also")]
    if not words or words[0].opaque:
        return None
    if segment.source is not None:
        is_asked = any(map(is_ordered, words[:2])) or any(map(is_ordered, words[-1:]))
        return words[0] if is_asked and not is_verb_last(clause) else None
    mark = next((w for w in segment.target.words[clause[-1].index :] if w.form in ".!?"), None)
    return (
        words[0] if words[0].upos in ("VERB", "AUX") and not (mark and mark.form == "?") else None
    )
