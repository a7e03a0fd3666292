"""Rules for translations into English, whatever the source language."""

import re

from depfix import Example, Segment, Word, rule
from depfix.toolkit import copy_case, verbs_of

_VOWEL_SOUND = re.compile(
    r"hour|hono|honest|heir|a|e(?!u|we)|i|o(?!ne\b|nce|ne-|ui)|un(?!i|an)|uni(?:mp|nt|nf|nv|nj|de)"
    r"|u[^aeiou]{2}(?<!kr)|8|1[18](?:\d{3})*\b"
)
_CONSONANT_SOUND = re.compile(
    r"[bcdfgjklmnpqrstvwyz][a-z]*[aeiou]|h(?!our|ono|one|eir|erb|isto)[a-z]|eu|one\b|uni[ocqtv]|u[srt][aeiu]"
)
_SINGULAR = {"are": "is", "were": "was", "have": "has", "do": "does"}
_PLURAL = {singular: plural for plural, singular in _SINGULAR.items()}
# Either number can follow these, by their sense or by the variety of English.
_EITHER_NUMBER = frozenset(
    """number majority minority lot percent half third quarter part rest most some all none any
    couple total group team police staff family government people media data series news means
    politics economics species who which that what this million billion thousand dozen""".split()
)


@rule(
    "indefinite-article",
    stage="surface",
    confidence=0.95,
    examples=[
        Example("It was a old house.", "It was an old house."),
        Example("She bought an car.", "She bought a car."),
        Example("We waited a hour.", "We waited an hour."),
        Example("It is a university and an honour."),
        Example("Vitamin A is good, and so is an MP."),
    ],
)
def indefinite_article(segment: Segment) -> None:
    """The article is "an" before a vowel sound and "a" before a consonant."""
    for word in segment.target:
        following = segment.target.after(word)
        if word.form.lower() not in ("a", "an") or word.upos != "DET" or following is None:
            continue
        if (word.form == "A" and not word.starts_sentence) or not following.gap:
            continue
        # Abbreviations are read letter by letter, and no article stands before a function word.
        if following.form[1:] != following.form[1:].lower() or following.upos not in _AFTER_ARTICLE:
            continue
        start = following.form.lower()
        wanted = (
            "an" if _VOWEL_SOUND.match(start) else "a" if _CONSONANT_SOUND.match(start) else None
        )
        if wanted and wanted != word.form.lower():
            with segment.change(f"before “{following.form}” the article is “{wanted}”") as change:
                change.replace(word, copy_case(word.form, wanted))


_AFTER_ARTICLE = frozenset({"NOUN", "PROPN", "ADJ", "ADV", "VERB", "NUM"})


def _third_singular(verb: str) -> str:
    if re.search(r"(s|x|z|ch|sh|o)$", verb):
        return verb + "es"
    return re.sub(r"(?<=[^aeiou])y$", "ie", verb) + "s"


def _agreeing_form(verb: Word, plural: bool) -> str | None:
    form = verb.form.lower()
    if form in _SINGULAR or form in _PLURAL:
        return (_PLURAL if plural else _SINGULAR).get(form)
    if verb.upos != "VERB" or verb.feats.get("Tense") != "Pres":
        return None
    singular = _third_singular(verb.lemma)
    if plural:
        return verb.lemma if form == singular else None
    # These spell their past like their present.
    invariable = (
        "put",
        "set",
        "cut",
        "let",
        "hit",
        "cost",
        "read",
        "shut",
        "spread",
        "beat",
        "hurt",
    )
    return singular if form == verb.lemma and form not in invariable else None


@rule(
    "subject-verb",
    stage="verbs",
    confidence=0.8,
    examples=[
        Example("The children is playing outside.", "The children are playing outside."),
        Example("He have a new car.", "He has a new car."),
        Example("The police are here."),
        Example("If he were here, he would help."),
        Example("The man and the dog are here."),
    ],
)
def subject_verb(segment: Segment) -> None:
    """A finite verb takes the number of the subject that stands right before it."""
    for subject in segment.target:
        predicate, number = subject.head, subject.feats.get("Number")
        if subject.relation != "nsubj" or predicate is None or number is None:
            continue
        if subject.upos != "NOUN" and subject.form.lower() not in ("he", "she", "it", "we", "they"):
            continue
        if {
            subject.lemma.lower(),
            subject.form.lower(),
        } & _EITHER_NUMBER or subject.head_probability < 0.9:
            continue
        verb = segment.target.after(subject)
        if verb not in verbs_of(predicate) or verb is None or verb.feats.get("VerbForm") != "Fin":
            continue
        if subject.dependents("conj", "nummod", "nmod", "compound") or len(verbs_of(predicate)) > 2:
            continue
        # A subjunctive, a question or a clause under "let" has its own forms.
        if verb.index != min(w.index for w in verbs_of(predicate)) or predicate.dependents("mark"):
            continue
        source = subject.counterpart
        if source and source.feats.get("Number", number) != number:
            continue  # It may be the noun that is wrong.
        if form := _agreeing_form(verb, number != "Sing"):
            with segment.change(
                f"“{verb.form}” agrees with its subject “{subject.form}”"
            ) as change:
                change.replace(verb, copy_case(verb.form, form))


RULES = [indefinite_article, subject_verb]
