"""What the shared rules on people need to know of Bulgarian."""

import re
from collections.abc import Iterator
from typing import ClassVar

from depfix import Features, Reading, Segment, Word
from depfix_bg.people.clitics import CLITICS, PARTICLES
from depfix_bg.people.pronouns import POLITE_PRONOUNS, pronoun_mark
from depfix_bg.people.verbs import verb_mark
from depfix_en.people import Role, linked_role
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.capitals import spell_pronoun
from depfix_slavic.people.words import is_verb, lower, readings_with

_WELCOME = word_set("дошъл дошла дошли")
# The inflector reads these as participles, which keep their "е". Said of a person, they drop it.
_LIKE_PARTICIPLES = word_set("благодарен буден")
_MEN = word_set("мъж баща син брат съпруг дядо чичо татко крал приятел ерген лекар актьор")
_WOMEN = word_set("жена дъщеря сестра съпруга баба леля мама вдовица кралица актриса")


class BulgarianGrammar(Grammar):
    subordinators = word_set(
        "че да ако когато докато защото дали щом като както където къде кога защо как какво "
        "колко колкото каквото който която което които когото кой коя кои кого какъв каква какви"
    )
    coordinators = word_set("и а но или обаче")
    subjects: ClassVar = {"аз": Role.SPEAKER, "вие": Role.ADDRESSEE} | dict.fromkeys(
        ("той", "тя", "то", "ние"), Role.OTHER
    )
    objects: ClassVar = dict.fromkeys(("ме", "мен"), Role.SPEAKER) | dict.fromkeys(
        ("те", "теб", "ви", "вас"), Role.ADDRESSEE
    )
    linking_verbs = word_set(
        "съм бъда стана ставам остана оставам изглеждам дойда пристигна умра стоя седя лежа"
    )
    as_words = word_set("като")
    working_verbs = word_set("работя служа")
    implied_subjects: ClassVar = dict.fromkeys(("благодаря че", "благодарим че"), Role.ADDRESSEE)
    so_phrases = ("така че",)
    reflexive = "се"
    reflexive_linking_verbs = word_set("чувствам почувствам родя върна събудя окажа")
    making_verbs = word_set("правя направя оставя оставям видя виждам")
    floating = word_set("сам самичък")
    relatives = word_set("който")
    of_one_gender = word_set("омъжа омъжен бременен")
    several = (
        r"\b(?:(?:\w*ко[йи]|все[кн]и|всички|един|колко|повечето|мнозина) от вас|сред вас"
        r"|между вас(?! и)|всички (?:вие|вас|сте)|(?:вие|вас|сте) (?:всички|двамата|двете|тримата)"
        r"|двамата сте)\b|^,(?:\w+и )?(?:приятели|господа|момчета|момичета|колеги),"
    )
    maybe_several = r",(?:приятели|господа|момчета|момичета|колеги|деца|хора),"
    fixed_phrases = (
        *("на ти", "на вие", "у вас", "дай боже", "ваше величество", "ваше височество"),
        *("ваша чест", "ваше превъзходителство", "може би", "стана дума"),
    )

    def marks(self, clause: Clause) -> Iterator[Mark]:
        verbs = [mark for word in clause.words if (mark := verb_mark(self, clause, word))]
        yield from verbs
        has_own_verb = any(mark.is_sure for mark in verbs)
        for word in clause.words:
            came = lower(clause.after(word))
            if lower(word) == "добре" and came in _WELCOME and word is clause.words[0]:
                # The greeting has no pronoun or finite verb, so this word shows its subject.
                yield Mark(word, came == "дошли", "добре", is_subject=True)
            elif mark := pronoun_mark(self, clause, word, has_own_verb):
                yield mark

    def is_finite(self, word: Word) -> bool:
        if lower(word) in PARTICLES | CLITICS:
            return False
        is_tagged = is_verb(word) and word.feats.get("VerbForm") != "Part"
        is_plain = bool(word.readings) and all("Person" in r.feats for r in word.readings)
        return (is_tagged or (is_plain and word.upos != "PRON")) and lower(
            word
        ) not in self.subjects

    def shows_speaker(self, word: Word, clause: Clause) -> bool:
        # "Видя" is both "I see" and "he saw".
        is_shared = readings_with(word, Person="3") and word.feats.get("Person") != "1"
        if lower(word) in PARTICLES | CLITICS or (
            is_shared and linked_role([word]) is not Role.SPEAKER
        ):
            return False
        return super().shows_speaker(word, clause)

    def inflect(self, segment: Segment, word: Word, reading: Reading, wanted: str) -> str | None:
        form = lower(word)
        if reading.feats.get("Tense") == "Pres" and "Person" in reading.feats:
            stem, ending = (form[:-2], "ш") if form.endswith("те") else (form[:-1], "те")
            return stem + ending if stem[-1:] in "аеия" else None
        if form in _LIKE_PARTICIPLES:
            return form[:-2] + ("на" if "Fem" in wanted else "ни")
        spelt = super().inflect(segment, word, reading, wanted)
        if spelt and reading.guessed:  # A guess may lack the vowel that only the masculine has.
            return re.sub("(?<=[^аеиоуъюя])н$", "ен", spelt)
        return spelt or _inflect_by_ending(segment, form, reading, wanted)

    def spell(self, segment: Segment, mark: Mark, form: str) -> str:
        return spell_pronoun(segment, mark.word, form, POLITE_PRONOUNS, capital_by_default=True)

    def is_plural_when_formal(self, reading: Reading) -> bool:
        # "Вие сте дошли", but "Вие сте поканен" and "Вие сте готова".
        return bool(reading.feats.get("Voice") == "Act" and reading.feats.get("Tense") != "Pres")

    def gender_of_noun(self, noun: Word) -> str | None:
        gender, lemma = noun.feats.get("Gender"), noun.lemma
        if lemma in _MEN or (gender == "Masc" and lemma.endswith(("анец", "анин", "арин", "ент"))):
            return "male"
        is_derived = lemma.endswith(("лка", "тка", "рка", "нка", "чка", "иня", "айка"))
        return "female" if lemma in _WOMEN or (gender == "Fem" and is_derived) else None


def _inflect_by_ending(segment: Segment, form: str, reading: Reading, wanted: str) -> str | None:
    """Inflect an adjective for which the inflector has rival patterns, as "гладен" has.

    The ending is regular, so only the stem is in doubt, and the lexicon confirms that.
    """
    morphology, features = segment.setting.morphology, Features(wanted)
    if morphology is None or reading.feats.get("Definite") != "Ind":
        return None
    stem = form if reading.feats.get("Gender") == "Masc" else form[:-1]
    ending = {"Masc": "", "Fem": "а"}.get(features.get("Gender"), "и")
    for spelt in (re.sub("[еъ](.)$", r"\1", stem) + ending, stem + ending, reading.lemma):
        for found in morphology.readings(spelt):
            is_same = found.lemma == reading.lemma and found.feats.get(
                "Voice"
            ) == reading.feats.get("Voice")
            if is_same and not found.guessed and features.items() <= found.feats.items():
                return spelt
    return None
