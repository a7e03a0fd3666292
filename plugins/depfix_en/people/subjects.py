"""Whose predicate is this: the speaker's, the addressee's, or someone else's?"""

from collections.abc import Iterable
from enum import Enum

from depfix import Text, Word


class Role(Enum):
    """Whom a word speaks of."""

    SPEAKER = "speaker"
    ADDRESSEE = "addressee"
    OTHER = "other"


_ROLES = dict.fromkeys(("i", "me"), Role.SPEAKER) | dict.fromkeys(("you", "u"), Role.ADDRESSEE)
_US = frozenset({"us", "'s", "’s"})
_PART_OF_PREDICATE = frozenset({"aux", "cop", "mark", "advmod", "compound"})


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


def is_ordered(word: Word) -> bool:
    """Tell whether a word of the translation is linked to an imperative."""
    return any(link.upos in ("VERB", "AUX") and is_command(link) for link in word.links)


def is_advised(word: Word) -> bool:
    """Tell whether a word of the translation is linked to advice, as in "you should go"."""
    helpers = (w for link in word.links for w in _predicate(link).dependents("aux", "advmod"))
    return any(w.form.lower() in ("should", "must", "better", "can", "ca", "may") for w in helpers)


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
        role = _role(objects[0]) if objects else subject_role(_partner(word, word.head))
        if role is not None:
            return role
    if word.lemma == "let" and any(w.form.lower() in _US for w in word.children):
        return Role.OTHER
    return Role.ADDRESSEE if is_command(word) or _implies_you(word) else None


def _partner(verb: Word, head: Word) -> Word:
    """Find the verb whose subject another shares, where the parser took the nearest one.

    In "I knew it would rain and took a coat", the past "took" cannot go with "would".
    """
    is_past = (
        verb.relation == "conj" and verb.feats.get("Tense") == "Past" and not verb.dependents("aux")
    )
    has_modal = any(aux.lemma not in ("be", "have", "do") for aux in head.dependents("aux"))
    is_inner = head.relation in ("ccomp", "advcl")
    return head.head if is_past and has_modal and is_inner and head.head else head


def _implies_you(word: Word) -> bool:
    """Find the verb of "Thanks for calling", "Forgot your password?" or "Ever been there?"."""
    if word.head is not None:
        is_cause = any(mark.form.lower() == "for" for mark in word.dependents("mark", "case"))
        return word.upos == "VERB" and is_cause and word.head.form.lower() in ("thank", "thanks")
    words = [w for w in word.subtree() if w.form.lower() != "ever"]
    is_opened_by_verb = bool(words) and (words[0].upos == "VERB" or words[0].form.lower() == "been")
    return is_opened_by_verb and "?" in words[-1].form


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
    unsaid = (subject_role(word) for word in source if is_command(word) or _implies_you(word))
    return roles | set(filter(None, unsaid))


def speaks_of_past(source: Text) -> bool:
    return any(word.feats.get("Tense") == "Past" for word in source)
