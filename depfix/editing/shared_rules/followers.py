"""Find the words that show a noun's gender from further off than any rule would mend.

That such a word agrees with the noun now is the evidence that it must follow a new one.
"""

from collections.abc import Iterator
from itertools import islice

from depfix.core.features import feature_mask
from depfix.core.words import Word
from depfix.editing.engine.agreement import Agreement
from depfix.editing.engine.patterns import verbs_of
from depfix.editing.engine.segment import Segment

_GENDER = feature_mask(["Gender", "Animacy"])
_GENDER_AND_NUMBER = feature_mask(["Gender", "Animacy", "Number"])
_STAND_IN = ("ADJ", "DET", "NUM")
_PREDICATES = ("VERB", "AUX", *_STAND_IN)


def distant_agreements(noun: Word, source: Word) -> Iterator[Agreement]:
    said = list(_said_of(noun)) if not noun.dependents("conj") else []
    if not source.dependents("conj"):  # The source's parse is the surer one.
        said += [link for word in _said_of(source) for link in word.links if _is_predicate(link)]
    if noun.relation == "obj" and noun.head:  # "They find it incomplete."
        said += [w for w in noun.head.dependents("xcomp", "obl") if w.upos == "ADJ"]
    for word in dict.fromkeys(said):
        if "Gender" in word.feats and word.upos in _PREDICATES and word is not noun:
            yield Agreement(word, noun, _GENDER_AND_NUMBER)
    # "One of the reports", and "this tab or that".
    is_whole = noun.relation == "nmod" and noun.feats.get("Number") == "Plur"
    for word in noun.dependents("conj") + ([noun.head] if is_whole and noun.head else []):
        if word.upos in _STAND_IN and "Gender" in word.feats and not word.dependents("cop"):
            yield Agreement(word, noun, _GENDER)
            for verb in _said_of(word):
                if "Gender" in verb.feats and verb.upos in _PREDICATES:
                    yield Agreement(verb, word, _GENDER_AND_NUMBER)


def _is_predicate(word: Word) -> bool:
    return word.relation != "amod" and not word.dependents("nsubj", "case")


def _said_of(subject: Word) -> Iterator[Word]:
    """Yield a subject's predicate, and those after it that have no subject of their own."""
    clauses = [subject.head] if subject.relation == "nsubj" and subject.head else []
    for clause in clauses:
        yield from verbs_of(clause)
        if not clause.dependents("obj"):
            clauses += [c for c in clause.dependents("xcomp") if not c.dependents("case")]
        for later in clause.dependents("conj", "advcl", "ccomp"):
            if not later.dependents("nsubj", "csubj", "expl:pass") and _goes_on(later, subject):
                clauses.append(later)


def _goes_on(clause: Word, subject: Word) -> bool:
    """Tell whether the other side's clause has the same subject, none, "it" or "they"."""
    if clause.counterpart is None:
        return False
    for other in clause.counterpart.dependents("nsubj", "expl"):
        is_pronoun = other.feats.get("PronType") == "Prs" and other.feats.get("Person") == "3"
        return other in subject.links or (
            is_pronoun and other.feats.get("Gender", "Neut") == "Neut"
        )
    return clause.relation == "conj"


def unable_to_follow(segment: Segment, noun: Word) -> Word | None:
    """Return a word that shows the noun's gender in a way that no agreement describes."""
    tied = segment.agreements.neighbours(noun)
    for numeral in noun.dependents("nummod"):
        if "Gender" in numeral.feats and numeral not in tied:
            return numeral
    later = segment.target.words[noun.index + 1 :]
    for word in islice((w for w in later if w.upos not in ("PUNCT", "ADP")), 1):
        says_whose = any(
            "Poss" in r.feats and r.feats.get("PronType") == "Rel" for r in word.readings
        )
        if says_whose and word not in tied:
            return word
    return None
