"""Does "you" stand for more than one person? English shows it only by the words around."""

import re

from depfix import Text, Word
from depfix_en.people.subjects import Role, subject_role

_NUMBER = "two|three|four|five|six"
_GROUP = (
    "guys|folks|ladies|gentlemen|kids|children|boys|girls|friends|colleagues|students|people|"
    "comrades|lads|fellas|men|women"
)
_WHOLE_GROUP = "everyone|everybody|team|class"
_GREETING = (
    "hi|hello|hey|dear|welcome|thanks|thank you|bye|goodbye|morning|afternoon|evening|night|"
    "ok|okay|come on|listen"
)
_CALLED = rf"(?:my |dear )*(?:{_GROUP}|{_WHOLE_GROUP})"
_SHARE = "all|both|each|either|neither|none|any|some|many|most|few|several|which|one|those|rest"
# These are matched against the lower-cased words of a sentence, joined by spaces.
_PHRASES = re.compile(
    "|".join(
        (
            r"\b(?:yourselves|y ?' ?all|yall|you (?:guys|folks|lot))\b",
            rf"\b(?:among|amongst|(?:{_SHARE}|half|{_NUMBER}) of) you\b",
            r"\bbetween you\b(?! and)",
            r"\b(?:ladies and gentlemen|gentlemen and ladies|boys and girls) [,.!:]",
            # "Kids, come here", but not "teachers, students, and parents".
            rf"(?:^|[,.!?] |\b(?:{_GREETING}) ){_CALLED} ?(?:[,!:]|$)(?! (?:who|which|and|or)\b)",
            rf"(?:, |\b(?:{_GREETING}) )(?:{_CALLED}|all) [.?!]",
            rf"\b(?:{_GREETING}) all(?: ,|$)",
        )
    )
)
_AFTER_YOU = frozenset(f"all|both|{_NUMBER}|{_GROUP}".split("|"))
_AFTER_ALL_OF_ONE = frozenset(
    "right set alone done about over ears mine wet wrong that i we".split()
)
"""In "you are all set" and "you are all I have", the word "all" counts no people."""
_KINDS_OF_PEOPLE = re.compile(
    r"(?!cheers)\w{2,}(?:er|or|ant|ent|ist|ee|ian)s|guests|fans|pupils|citizens|sirs"
)
_RECIPROCAL = frozenset({("each", "other"), ("one", "another")})


def several_addressed(source: Text) -> bool:
    """Tell whether the source shows that "you" is more than one person, as in "both of you"."""
    return any(map(_addresses_several, source.sentences()))


def _addresses_several(sentence: list[Word]) -> bool:
    forms = [word.form.lower().replace("’", "'") for word in sentence]
    if _PHRASES.search(" ".join(forms)) or _opens_with_call(sentence):
        return True
    for place, word in enumerate(sentence):
        if forms[place] == "you" and (
            _is_counted(word, sentence[place + 1 :]) or _has_company(word) or _is_said_plural(word)
        ):
            return True
        is_reciprocal = tuple(forms[place : place + 2]) in _RECIPROCAL
        if is_reciprocal and subject_role(_verb_above(word)) is Role.ADDRESSEE:
            return True
    return False


def _opens_with_call(sentence: list[Word]) -> bool:
    """Find "Dear users", "Passengers, please sit down" and "Tom and Ann, are you there?"."""
    end = next((n for n, word in enumerate(sentence) if word.form in ",:!"), len(sentence))
    called, rest = sentence[:end], sentence[end + 1 :]
    is_group = bool(called and _KINDS_OF_PEOPLE.fullmatch(called[-1].form.lower()))
    if is_group and len(called) <= 3 and called[0].form.lower() == "dear":
        return len(called) == 2 or called[1].form.lower().rstrip(".") not in (
            "mr",
            "mrs",
            "ms",
            "dr",
        )
    is_pair = [word.upos for word in called] == ["PROPN", "CCONJ", "PROPN"]
    if not rest or not (is_pair or (is_group and len(called) == 1)):
        return False
    is_bare_verb = rest[0].upos == "VERB" and rest[0].form == rest[0].lemma
    return is_bare_verb or any(word.form.lower() in ("you", "please") for word in rest[:2])


def _is_counted(you: Word, later: list[Word]) -> bool:
    """Find "you two" and "you are all invited", but not "I gave you two books"."""
    skipped = 0
    while skipped < len(later) and (later[skipped].upos == "AUX" or later[skipped].lemma == "not"):
        skipped += 1
    if skipped == len(later):
        return False
    count, *rest = later[skipped:]
    form, following = count.form.lower(), rest[0] if rest else None
    if form not in (("all", "both", "each") if skipped else _AFTER_YOU):
        return False
    if count.upos == "NUM" and you.relation == "iobj":  # "I gave you two."
        return False
    if following is None:
        return True
    if following.form == "of" or (form == "all" and following.form.lower() in _AFTER_ALL_OF_ONE):
        return False
    counts_things = following.upos in ("DET", "NOUN", "NUM") or "Poss" in following.feats
    counts_things |= following.relation == "amod"
    if skipped:  # "You are both smart and kind" is said to one person.
        is_listing = form == "both" and any(word.form.lower() == "and" for word in rest[1:3])
        return not (counts_things or is_listing)
    is_object = count.upos == "NOUN" and you.relation == "iobj"
    return you.relation == "nsubj" or not (counts_things or is_object)


def _has_company(you: Word) -> bool:
    """Find "you and Tom" as a subject. "You and I" is "we", and says nothing of "you"."""
    first = you.head if you.relation == "conj" and you.head else you
    subjects = [first, *first.dependents("conj")]
    is_joint = first.relation == "nsubj" and len(subjects) > 1
    return is_joint and all(word.form.lower() not in ("i", "me") for word in subjects)


def _is_said_plural(you: Word) -> bool:
    """Find "you are students", but not "you are friends with Tom" or "you are nuts"."""
    noun = you.head
    if you.relation != "nsubj" or noun is None or noun.upos != "NOUN" or you.dependents("conj"):
        return False
    is_predicate = bool(noun.dependents("cop")) and not noun.dependents("case")
    is_plural = noun.feats.get("Number") == "Plur" and noun.form.lower() not in ("nuts", "years")
    return is_predicate and is_plural and all(word.lemma != "with" for word in noun.subtree())


def _verb_above(word: Word) -> Word:
    while word.head is not None and word.upos != "VERB":
        word = word.head
    return word
