"""Feminine words that go with a noun which is not feminine, since it names a woman.

In "Врач сказала" the verb alone tells that the doctor is a woman, so it must not be made to agree.
"""

from collections.abc import Callable, Collection, Iterator

from depfix import Text, Word

_SAID_OF_WOMEN = frozenset("she her hers herself ms ms. mrs mrs. miss madam lady woman".split())
_NOUNS = ("NOUN", "PROPN")
_PREDICATES = ("VERB", "AUX", "ADJ")


def feminine_followers(
    target: Text,
    source: Text | None,
    may_name_a_woman: Callable[[Word, bool], bool],
    relative_pronouns: Collection[str],
) -> Iterator[Word]:
    has_woman = any(word.form.lower() in _SAID_OF_WOMEN for word in source or ())
    for sentence in target.sentences():
        nouns = [w for w in sentence if w.upos in _NOUNS and may_name_a_woman(w, has_woman)]
        feminine = list(filter(_is_feminine, sentence)) if nouns else []
        for noun in nouns if feminine else ():
            persons = [noun] if can_be_subject(noun) else []
            relative = _relative_pronoun(noun, target, relative_pronouns)
            if relative in feminine and relative:
                persons.append(relative)
                yield relative
            for person in persons:
                yield from (word for word in feminine if _is_said_of(word, person))


def can_be_subject(noun: Word) -> bool:
    cases = [reading.feats.get("Case", "Nom") for reading in noun.readings] or ["Nom"]
    return "Nom" in cases and not noun.dependents("case")


def names_beside(noun: Word) -> list[Word]:
    """Return the other words of a title and name, such as "paní ministr Nováková"."""
    first = noun.head if noun.head and noun.relation in ("flat", "appos") else noun
    parts = [first, *first.dependents("flat", "appos", "nmod")]
    return [w for w in parts if w is not noun and abs(w.index - noun.index) <= 2]


def _is_feminine(word: Word) -> bool:
    return word.upos not in _NOUNS and any(
        "Fem" in r.feats.get("Gender", "") and "Sing" in r.feats.get("Number", "")
        for r in word.readings
    )


def _relative_pronoun(noun: Word, text: Text, lemmas: Collection[str]) -> Word | None:
    following = text.words[noun.index + 1 : noun.index + 4]
    if not following or following[0].form != ",":
        return None
    return next((word for word in following if word.lemma in lemmas), None)


def _is_said_of(word: Word, person: Word) -> bool:
    if word.relation in ("amod", "det"):
        return word.head is person and _is_nominative(word)
    if word.index + 1 == person.index and _is_nominative(word):
        return True
    if word.upos not in _PREDICATES:
        return False
    # The parser expects agreement, and so often fails to take the person for the subject. Any
    # predicate may be hers, unless it has a subject of its own.
    clause = word.head if word.head and word.relation in ("aux", "cop") else word
    while clause.head and clause.relation in ("conj", "xcomp") and not clause.dependents("nsubj"):
        clause = clause.head
    if subjects := clause.dependents("nsubj"):
        return any(subject is person or subject in names_beside(person) for subject in subjects)
    return clause.head is person or person.relation in ("nsubj", "root") or person.head is clause


def _is_nominative(word: Word) -> bool:
    return any(
        r.feats.get("Case", "Nom") == "Nom" and r.feats.get("Gender") == "Fem"
        for r in word.readings
    )
