"""What an English source tells of the people in it. Nothing here depends on the target language."""

import re
from collections.abc import Iterable
from enum import Enum

from depfix import Text, Word


class Role(Enum):
    """Whom a word speaks of."""

    SPEAKER = "speaker"
    ADDRESSEE = "addressee"
    OTHER = "other"


_ROLES = dict.fromkeys(("i", "me"), Role.SPEAKER) | dict.fromkeys(("you", "u"), Role.ADDRESSEE)
_SECOND_PERSON = frozenset("you your yours yourself yourselves u ya".split())
_NUMBER = "two|three|four|five|six"
_GROUP = (
    "guys|folks|ladies|gentlemen|kids|children|boys|girls|friends|colleagues|students|people|"
    "comrades|lads|fellas|everyone|everybody|team|class"
)
_GREETING = (
    "hi|hello|hey|dear|welcome|thanks|thank you|bye|goodbye|morning|afternoon|evening|night|"
    "ok|okay|come on|listen"
)
# Matched against lower-cased words joined by spaces.
_SEVERAL = re.compile(
    rf"\b(?:yourselves|y ?' ?all|yall|you (?:guys|folks|lot)|(?:among|amongst) you"
    rf"|between you(?! and)"
    rf"|(?:all|both|each|either|neither|none|any|some|many|most|few|several|which|one|those|rest"
    rf"|half|{_NUMBER}) of you)\b"
    rf"|(?:^|[,.!?] |\b(?:{_GREETING}|ladies and|boys and) )(?:my |dear )*(?:{_GROUP}) ?(?:[,!:]|$)"
    rf"(?! (?:who|which|and|or)\b)"
    rf"|(?:, |\b(?:{_GREETING}|ladies and) )(?:my |dear )*(?:{_GROUP}|all) [.?!]"
    rf"|\b(?:{_GREETING}) all(?: ,|$)|\bdear \w+[^s\W]s [,!:]"
)
_AFTER_YOU = frozenset(f"all|both|{_NUMBER}|{_GROUP}".split("|")) - {"everyone", "everybody"}
_RECIPROCAL = frozenset({("each", "other"), ("one", "another")})
_TITLES = dict.fromkeys("madam ma'am miss mrs ms lady mom mum mother grandma".split(), "female")
_TITLES |= dict.fromkeys("sir mr mister dad father grandpa".split(), "male")
_PART_OF_PREDICATE = frozenset({"aux", "cop", "mark", "advmod", "compound"})


def mentions_addressee(source: Text) -> bool:
    """Tell whether the source has "you" in any form, or gives a command."""
    return any(word.form.lower() in _SECOND_PERSON or is_command(word) for word in source)


def speaks_of_past(source: Text) -> bool:
    return any(word.feats.get("Tense") == "Past" for word in source)


def several_addressed(source: Text) -> bool:
    """Tell whether the source shows that "you" is more than one person, as in "both of you"."""
    line = " ".join(word.form.lower() for word in source).replace("’", "'")
    if _SEVERAL.search(line):
        return True
    for word in source:
        following = source.after(word)
        if word.form.lower() == "you" and _is_plural_you(source, word):
            return True
        pair = word.form.lower(), following.form.lower() if following else ""
        if pair in _RECIPROCAL and subject_role(_verb_above(word)) is Role.ADDRESSEE:
            return True
    return False


def _is_plural_you(source: Text, you: Word) -> bool:
    following, head = source.after(you), you.head
    if following and following.form.lower() in _AFTER_YOU:
        # In "I gave you two books" and "I wish you all the best", the word counts something else.
        rest = source.after(following)
        if rest and rest.form.lower() in ("right", "set", "alone", "done", "of"):
            return False
        is_counting = rest and (rest.upos in ("DET", "NOUN", "NUM") or "Poss" in rest.feats)
        is_counting = is_counting or (rest and rest.relation == "amod")
        is_object = following.upos == "NOUN" and you.relation == "iobj"
        return you.relation == "nsubj" or not (is_counting or is_object)
    if you.relation == "conj" and head and head.relation == "nsubj":  # "Tom and you"
        return head.form.lower() != "i"
    if you.relation != "nsubj" or head is None:
        return False
    if partners := you.dependents("conj"):  # "You and I" is "we".
        return all(partner.form.lower() not in ("i", "me") for partner in partners)
    is_noun = head.upos == "NOUN" and head.dependents("cop") and not head.dependents("case")
    # "You are students", but not "you are friends with Tom" or "you are nuts".
    is_plural = head.feats.get("Number") == "Plur" and head.form.lower() not in ("nuts", "years")
    return bool(is_noun and is_plural and not any(c.lemma == "with" for c in head.subtree()))


def _verb_above(word: Word) -> Word:
    while word.head is not None and word.upos != "VERB":
        word = word.head
    return word


def addressee_gender(source: Text) -> str | None:
    """Read the addressee's gender off a title that is set off by a comma: "Thank you, madam"."""
    found = set()
    for sentence in source.sentences():
        for phrase in " ".join(word.form.lower() for word in sentence).split(","):
            words = [w for w in re.findall(r"[\w']+", phrase) if w not in ("dear", "hello", "hi")]
            is_set_off = any(word.form == "," for word in sentence)
            is_named = len(words) == 2 and words[0] in ("mr", "mrs", "ms", "miss")
            if is_set_off and (len(words) == 1 or is_named) and words[0] in _TITLES:
                found.add(_TITLES[words[0]])
    return found.pop() if len(found) == 1 else None


def _predicate(word: Word) -> Word:
    while word.head is not None and word.relation in _PART_OF_PREDICATE:
        word = word.head
    return word


def is_command(word: Word) -> bool:
    """Tell whether a word is, or helps to form, an imperative."""
    word = _predicate(word)
    if word.dependents("nsubj", "csubj", "expl", "mark"):
        return False
    if word.relation == "conj" and word.head and subject_role(word.head) is not None:
        return is_command(word.head)
    verbs = [word, *word.dependents("cop", "aux")]
    if any(verb.feats.get("Mood") == "Imp" for verb in verbs):
        return True
    is_bare = word.upos == "VERB" and word.form.lower() == word.lemma.lower()
    return is_bare and word.relation in ("root", "parataxis") and len(verbs) == 1


def subject_role(word: Word) -> Role | None:
    """Say who is the subject of the predicate that a word belongs to, if that can be told."""
    word = _predicate(word)
    if word.relation == "nsubj" and word.upos == "PRON":
        return _role(word)
    if word.dependents("expl", "csubj"):
        return Role.OTHER
    if subjects := word.dependents("nsubj"):
        return _role(subjects[0])
    if word.head is not None and word.relation in ("conj", "xcomp"):
        # In "I told him to go", it is he who goes.
        objects = word.head.dependents("obj", "iobj") if word.relation == "xcomp" else ()
        role = _role(objects[0]) if objects else subject_role(word.head)
        if role is not None:
            return role
    return Role.ADDRESSEE if is_command(word) else None


def _role(noun: Word) -> Role:
    return Role.OTHER if noun.dependents("conj") else _ROLES.get(noun.form.lower(), Role.OTHER)


def linked_role(words: Iterable[Word]) -> Role | None:
    """Say whose predicate these words of the translation are, if their links all tell the same."""
    roles = {subject_role(link) for word in words for link in word.links} - {None}
    return roles.pop() if len(roles) == 1 else None


def subject_pronoun(word: Word) -> str | None:
    """Give the pronoun, in lower case, that is the subject of what a word translates."""
    subjects = _predicate(word.counterpart).dependents("nsubj") if word.counterpart else []
    is_pronoun = len(subjects) == 1 and subjects[0].upos == "PRON" and not subjects[0].children
    return subjects[0].form.lower() if is_pronoun else None


def subject_roles(source: Text) -> set[Role]:
    """Collect who is a subject anywhere in the source."""
    roles = {_role(word) for word in source if word.relation in ("nsubj", "expl", "csubj")}
    return roles | {Role.ADDRESSEE for word in source if is_command(word)}
