"""Find the words that show a noun's gender from further off than any rule would mend.

That such a word agrees with the noun now is the evidence that it must follow a new one.
"""

from collections.abc import Iterator

from depfix.core.features import feature_mask
from depfix.core.words import Word
from depfix.editing.engine.agreement import Agreement
from depfix.editing.engine.patterns import verbs_of
from depfix.editing.engine.segment import Segment

_GENDER = feature_mask(["Gender", "Animacy"])
_GENDER_AND_NUMBER = feature_mask(["Gender", "Animacy", "Number"])
_DECLENSION = feature_mask(["Gender", "Animacy", "Number", "Case"])
_STAND_IN = ("ADJ", "DET", "NUM")
_NOUNS = ("NOUN", "PROPN")
_FURTHEST_RELATIVE = 10
_PREDICATES = ("VERB", "AUX", *_STAND_IN)


def distant_agreements(segment: Segment, noun: Word, source: Word) -> Iterator[Agreement]:
    yield from (Agreement(word, noun, _DECLENSION) for word in _attributes(segment, noun))
    for word in noun.dependents("advcl", "xcomp"):  # "The folder itself".
        if word.upos in _STAND_IN and "Gender" in word.feats and not word.dependents("cop"):
            yield Agreement(word, noun, _DECLENSION)
    yield from _relative_clause(segment, noun)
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


def _attributes(segment: Segment, noun: Word) -> Iterator[Word]:
    """Yield the adjectives before a noun, as in "a new, empty or hidden file", however parsed."""
    for word in reversed(segment.target.words[: noun.index]):
        if word.upos in ("ADJ", "DET") or (word.upos == "VERB" and "Case" in word.feats):
            english = word.counterpart
            is_predicate = word.dependents("cop", "nsubj") or (
                english and english.dependents("cop")
            )
            if is_predicate or word.relation not in ("amod", "det", "conj", "acl"):
                return
            if word.head and word.head.upos == "NOUN" and word.head.index < word.index:
                return
            yield word
        elif word.upos not in ("CCONJ", "ADV") and word.form not in (",", "/"):
            return
        if word.starts_sentence:
            return


def next_content_word(segment: Segment, noun: Word) -> Word | None:
    later = segment.target.words[noun.index + 1 :]
    return next((word for word in later if word.upos not in ("PUNCT", "ADP")), None)


def _relative_clause(segment: Segment, noun: Word) -> Iterator[Agreement]:
    """Tie a relative pronoun to the noun if no nearer one agrees, and its predicates to it."""
    lemmas = segment.setting.language.grammar.relative_pronouns
    present = segment.forms.present_features
    passed: list[Word] = []
    for word in segment.target.words[noun.index + 1 : noun.index + _FURTHEST_RELATIVE]:
        if word.starts_sentence or word.upos in ("VERB", "AUX", "SCONJ"):
            return
        if word.lemma in lemmas:
            # In "the file, the name of which", the nouns after the comma are not candidates.
            commas = [other.index for other in passed if other.form == ","]
            nouns = [w for w in passed if w.upos in _NOUNS and commas and w.index < commas[-1]]
            if commas and not any(
                feats.agrees(other.feats, _GENDER_AND_NUMBER)
                for feats in present(word)
                for other in nouns
            ):
                yield Agreement(word, noun, _GENDER_AND_NUMBER)
                for verb in _said_of(word):
                    if "Number" in verb.feats and verb.upos in _PREDICATES:
                        yield Agreement(verb, word, _GENDER_AND_NUMBER)
            return
        passed.append(word)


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
    """Tell whether the source's clause goes on about the same subject.

    It does if it has that subject, no subject, or "it" or "they".
    """
    if clause.counterpart is None:
        return False
    for other in clause.counterpart.dependents("nsubj", "expl"):
        is_pronoun = other.feats.get("PronType") == "Prs" and other.feats.get("Person") == "3"
        may_refer = clause.relation == "conj" or other.feats.get("Gender", "Neut") == "Neut"
        return other in subject.links or (is_pronoun and may_refer)
    return clause.relation == "conj"


def unable_to_follow(segment: Segment, noun: Word) -> Word | None:
    """Return a numeral that shows the noun's gender in a way that no agreement describes."""
    tied = segment.agreements.neighbours(noun)
    numerals = noun.dependents("nummod")
    return next((word for word in numerals if "Gender" in word.feats and word not in tied), None)
