"""Have the pronouns that refer to a noun follow its new gender or number.

The source says which words are pronouns for a thing: "it", "its", "they". The translation says
what they refer to, where only one noun before them has their gender and number.
"""

from collections.abc import Iterator
from typing import NamedTuple

from depfix.core.features import Features, Reading, feature_mask
from depfix.core.spelling import copy_case
from depfix.core.words import Word
from depfix.editing.engine.agreement import Agreement
from depfix.editing.engine.change import Change
from depfix.editing.engine.patterns import verbs_of
from depfix.editing.engine.segment import Segment
from depfix.editing.shared_rules.terms.followers import distant_agreements, next_content_word

_GENDER_AND_NUMBER = feature_mask(["Gender", "Animacy", "Number"])
_KIND = ("Gender", "Animacy", "Number")


class Reference(NamedTuple):
    """A pronoun of the source that may refer to the noun."""

    source: Word
    word: Word | None
    """Its translation, or None where the language leaves a subject unspoken."""
    is_sure: bool


def references(segment: Segment, noun: Word, source: Word) -> list[Reference]:
    """Find the pronouns after a noun, in its sentence and the next, that agree with it."""
    found = []
    grammar, feats = segment.setting.language.grammar, noun.feats
    for english in _pronouns_after(segment, source):
        spoken = [w for w in english.links if grammar.pronoun_for(w, feats, feats) is not None]
        verbs = _unspoken_predicates(english, noun)
        if place := next((word for word in (*spoken, *verbs) if word.index > noun.index), None):
            is_sure = not any(_rivals(segment, noun, place, english))
            found.append(Reference(english, place if spoken else None, is_sure))
    relative = next_content_word(segment, noun)
    if relative and _says_whose(relative) and grammar.pronoun_for(relative, feats, feats):
        found.append(Reference(source, relative, is_sure=True))
    return found


def _says_whose(word: Word) -> bool:
    return any("Poss" in r.feats and r.feats.get("PronType") == "Rel" for r in word.readings)


def _pronouns_after(segment: Segment, source: Word) -> Iterator[Word]:
    assert segment.source is not None
    sentences = 0
    for word in segment.source.words[source.index + 1 :]:
        sentences += word.starts_sentence
        if sentences > 1:
            return
        feats = word.feats
        is_personal = feats.get("PronType") == "Prs" and feats.get("Person") == "3"
        is_for_things = feats.get("Gender", "Neut") == "Neut" and word.relation != "expl"
        if is_personal and is_for_things and feats.get("Number") == source.feats.get("Number"):
            yield word


def _unspoken_predicates(english: Word, noun: Word) -> list[Word]:
    """Return the words that show the gender of an "it" that the translation leaves out."""
    # A neuter predicate may be impersonal, as in "it is possible".
    if english.relation != "nsubj" or english.head is None or noun.feats.get("Gender") == "Neut":
        return []
    heads = [w for w in english.head.links if w.upos in ("VERB", "ADJ")]
    return [
        word
        for head in heads
        if not head.dependents("nsubj", "csubj") and head.relation != "amod"
        for word in verbs_of(head)
        if "Gender" in word.feats and word.feats.agrees(noun.feats, _GENDER_AND_NUMBER)
    ]


def _rivals(segment: Segment, noun: Word, pronoun: Word, english: Word) -> Iterator[Word]:
    """Yield the other nouns that a pronoun could refer to."""
    grammar, text = segment.setting.language.grammar, segment.target
    start = next(words[0].index for words in text.sentences() if noun in words)
    for other in text.words[start : pronoun.index]:
        if other is noun or other.upos not in ("NOUN", "PROPN") or other.lemma == noun.lemma:
            continue
        linked = other.counterpart
        # "It" is not said of a person, nor of the subject of its own clause, nor of a mere
        # attribute of the noun.
        is_person = other.feats.get("Animacy") == "Anim" and english.feats.get("Gender") == "Neut"
        if is_person or other.head is noun or (linked and linked.head is english.head):
            continue
        if linked and linked.feats.get("Number") != english.feats.get("Number"):
            continue
        if pronoun.upos in ("PRON", "DET"):
            if grammar.pronoun_for(pronoun, other.feats, other.feats) is not None:
                yield other
        elif other.feats.agrees(pronoun.feats, _GENDER_AND_NUMBER):
            yield other


def unspoken_agreements(found: list[Reference], noun: Word) -> Iterator[Agreement]:
    for reference in found:
        if reference.word is None and reference.is_sure:
            for word in _unspoken_predicates(reference.source, noun):
                yield Agreement(word, noun, _GENDER_AND_NUMBER)


def follow(
    segment: Segment, change: Change, found: list[Reference], old: Features, noun: Word
) -> None:
    """Respell the pronouns for a noun that had the `old` features. Their predicates follow."""
    if "Gender" not in noun.feats and noun.feats.get("Number") != "Plur":
        return
    pronoun_for = segment.setting.language.grammar.pronoun_for
    for english, word, is_sure in found:
        form = pronoun_for(word, old, noun.feats) if word else None
        if word is None or form is None or form == pronoun_for(word, old, old):
            continue
        if not is_sure:
            segment.warnings.append(
                f"if “{word.form}” refers to “{noun.form}”, it must be “{form}”"
            )
        elif word.relation == "nsubj":
            own = {name: value for name, value in word.feats.items() if name not in _KIND}
            reading = Reading(word.lemma, word.upos, Features({**own, **noun.feats.only(_KIND)}))
            also = list(distant_agreements(segment, word, english))
            change.exchange(word, copy_case(word.form, form), reading, also=also)
        else:
            change.replace(word, copy_case(word.form, form))
