"""What the shared rules on people need to know of Russian."""

import re
from collections.abc import Iterator
from typing import ClassVar

from depfix import Reading, Segment, Word
from depfix_en.people import Role
from depfix_ru.people.pronouns import POLITE_PRONOUNS, pronoun_mark
from depfix_ru.people.verbs import other_imperative, verb_mark
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.capitals import spell_pronoun
from depfix_slavic.people.words import lower

_MEN = word_set(
    "мужчина парень мальчик отец папа сын брат муж дед дедушка дядя внук жених холостяк король "
    "студент ученик школьник актер"
)
_WOMEN = word_set(
    "женщина девушка девочка мать мама дочь сестра жена бабушка тетя внучка невеста вдова "
    "подруга королева актриса медсестра дура"
)


class RussianGrammar(Grammar):
    subordinators = word_set(
        "что чтобы чтоб если когда пока хотя где куда откуда почему зачем как будто словно чем "
        "поскольку ибо кто сколько который которая которое которые которого которой которому "
        "которую котором которым которых которыми какой какая какое какую какие"
    )
    coordinators = word_set("и а но или либо однако зато")
    subjects: ClassVar = {"я": Role.SPEAKER, "ты": Role.ADDRESSEE, "вы": Role.ADDRESSEE} | (
        dict.fromkeys(("он", "она", "оно", "мы", "они"), Role.OTHER)
    )
    objects: ClassVar = dict.fromkeys(("меня", "мне", "мной"), Role.SPEAKER) | dict.fromkeys(
        ("тебя", "тебе", "тобой", "вас", "вам", "вами"), Role.ADDRESSEE
    )
    linking_verbs = word_set(
        "быть бывать стать становиться казаться показаться оказаться оказываться остаться "
        "оставаться выглядеть родиться вырасти прийти приходить "
        "вернуться уйти проснуться умереть являться считаться притворяться притвориться"
    )
    reflexive = "себя"
    reflexive_linking_verbs = word_set("чувствовать почувствовать ощущать считать")
    making_verbs = word_set("делать сделать считать оставить оставлять застать видеть назвать")
    floating = word_set("сам один")
    relatives = word_set("который")
    of_one_gender = word_set("женатый замужний беременный холостой")
    several = (
        r"\b(?:(?:кто\S*|кого|кому|кажд\w+|од[ин]\w+|мног\w+|некотор\w+|никто|сколько) из вас"
        r"|среди вас|между вами(?! и)|все вы|всех вас|всем вам|вас всех|вам всем"
        r"|(?:вы|вас|вам|вами) (?:об[ае]|об[ое]и[хм]и?|двое|трое|двои[хм]|трои[хм])\b"
        r"|вы [^,]*друг (?:\w+ )?друг)"
        r"|(?:^|привет|здравствуйте),(?:\w+ие |\w+ые )?(?:ребята|друзья|господа|коллеги|товарищи),"
    )
    maybe_several = r"\bвы (?:все|с \w+(?:ом|ой|ей))\b|,(?:ребята|друзья|господа|коллеги),|^,дети,"
    fixed_phrases = (
        *("на ты", "на вы", "ух ты", "ишь ты", "вот тебе и", "дай бог", "будь то", "хоть убей"),
        *("того и гляди", "как ни крути", "боже упаси", "упаси бог", "черт возьми", "чёрт возьми"),
        *("черт побери", "чёрт побери", "откуда ни возьмись", "господи помилуй", "ваша честь"),
        *("ваше величество", "ваше высочество", "ваше превосходительство", "ваша светлость"),
    )
    marks_past_person = False
    intensifiers = word_set("весь")
    endearments = word_set("мой дорогой милый любимый родной уважаемый")
    so_phrases = ("так что",)
    implied_subjects: ClassVar = dict.fromkeys(
        ("спасибо что", "благодарю что", "благодарим что"), Role.ADDRESSEE
    ) | dict.fromkeys(("извини что", "извините что", "прости что", "простите что"), Role.SPEAKER)
    said_of_oneself = word_set("рад согласный уверить благодарный признательный понять")

    def marks(self, clause: Clause) -> Iterator[Mark]:
        for word in clause.words:
            if mark := pronoun_mark(clause, word) or verb_mark(self, clause, word):
                yield mark

    def inflect(self, segment: Segment, word: Word, reading: Reading, wanted: str) -> str | None:
        if reading.feats.get("Mood") == "Imp":
            return other_imperative(lower(word), wanted == "Number=Plur")
        form = super().inflect(segment, word, reading, wanted)
        if form and "ё" not in form and "ё" in segment.target.line.lower():
            return _with_yo(segment, form, reading.lemma)
        return form

    def spell(self, segment: Segment, mark: Mark, form: str) -> str:
        return spell_pronoun(segment, mark.word, form, POLITE_PRONOUNS, capital_by_default=False)

    def is_plural_when_formal(self, reading: Reading) -> bool:
        # "Вы устали, вы правы, вы сами", but "вы умный".
        case = reading.feats.get("Case")
        return case is None or (case == "Nom" and reading.lemma == "сам")

    def gender_of_noun(self, noun: Word) -> str | None:
        if noun.feats.get("Animacy") != "Anim":
            return None
        # Most masculine nouns are said of women too: "я была врачом".
        if noun.lemma in _MEN or noun.lemma.endswith(("анец", "анин")):
            return "male"
        is_derived = noun.feats.get("Gender") == "Fem" and re.search(
            "(ниц|щиц|[нт]к)а$", noun.lemma
        )
        return "female" if noun.lemma in _WOMEN or is_derived else None


def _with_yo(segment: Segment, form: str, lemma: str) -> str:
    """Write "ё" where the dictionary has it, for a line that uses the letter."""
    morphology = segment.setting.morphology
    for place in (match.start() for match in re.finditer("е", form)):
        spelt = f"{form[:place]}ё{form[place + 1 :]}"
        if morphology and any(
            r.lemma == lemma and not r.guessed for r in morphology.readings(spelt)
        ):
            return spelt
    return form
