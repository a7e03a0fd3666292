"""The form of address, and the gender of speaker and addressee, in Russian."""

import re
from collections.abc import Iterator
from typing import ClassVar

from depfix import Directions, Example, Reading, Segment, Word
from depfix_slavic.people import (
    Clause,
    Grammar,
    Mark,
    Role,
    Shown,
    find_shown,
    people_rules,
    word_set,
)
from depfix_slavic.people.clauses import is_verb, lower, readings_with
from depfix_slavic.people.grammar import is_ordered, without_courtesy_capital

_TO_FORMAL = {"ты": "вы", "тебя": "вас", "тебе": "вам", "тобой": "вами", "тобою": "вами"}
_TO_FORMAL |= {"твой": "ваш", "твоя": "ваша", "твою": "вашу", "по-твоему": "по-вашему"}
_TO_FORMAL |= {f"тво{end}": f"ваш{end}" for end in "е и его ей ему им ем их ими ею".split()}
_TO_INFORMAL = {formal: informal for informal, formal in reversed(_TO_FORMAL.items())}
_GREETINGS = {"привет": "здравствуйте", "здравствуй": "здравствуйте", "здравствуйте": "привет"}
# After "в" and "на", "вас" is accusative or locative. The word that governs it tells which.
_WITH_LOCATIVE = {
    "в": word_set(
        "нравиться сомневаться уверить уверенный нуждаться ошибиться ошибаться разочароваться "
        "разочаровать видеть увидеть быть есть нет дело любить ценить найти жить заинтересовать"
    ),
    "на": word_set("жениться лежать сидеть надеть одеть держаться сказаться отразиться быть"),
}
_WITH_ACCUSATIVE = {
    "в": word_set("верить поверить влюбить влюбиться влюбленный стрелять выстрелить попасть"),
    "на": word_set(
        "смотреть посмотреть взглянуть глядеть надеяться рассчитывать полагаться положиться "
        "похожий сердиться злиться обижаться обидеться кричать напасть влиять повлиять работать"
    ),
}
_NO_IMPERATIVE = word_set(
    "хотеть захотеть видеть увидеть слышать услышать мочь значить стоить жалить"
)
_MEN = word_set(
    "мужчина парень мальчик отец папа сын брат муж дед дедушка дядя внук жених холостяк король "
    "студент ученик школьник актер"
)
_WOMEN = word_set(
    "женщина девушка девочка мать мама дочь сестра жена бабушка тетя внучка невеста вдова "
    "подруга королева актриса медсестра дура"
)


def _plain(word: Word | None) -> str:
    return lower(word).replace("ё", "е")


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
    said_of_oneself = word_set("рад согласный уверить благодарный признательный понять")

    def marks(self, clause: Clause) -> Iterator[Mark]:
        for word in clause.words:
            form = _plain(word)
            if form in _TO_FORMAL or form in _TO_INFORMAL:
                yield self._pronoun(clause, word)
            elif form in _GREETINGS:
                # Neither "передай привет" nor "привет от Тома" greets anyone.
                is_called = clause.after(word) is None or word.head is None
                is_alone = not any(map(is_verb, clause.words)) and not clause.has({"от", "из"})
                if form != "привет" or (is_called and is_alone and not clause.before(word)):
                    swapped = _GREETINGS[form]
                    yield Mark(word, form == "здравствуйте", swapped, is_sure=form != "привет")
            elif form.endswith("емте"):  # "Пойдёмте" is "let's go", said politely.
                yield Mark(word, True, lower(word)[:-2])
            elif reading := self._second_person(clause, word):
                yield self.swap_verb(clause, word, reading)

    def _pronoun(self, clause: Clause, word: Word) -> Mark:
        form, preposition = _plain(word), lower(clause.before(word))
        swapped = _TO_FORMAL.get(form) or _TO_INFORMAL[form]
        if form == "тебе" and preposition in ("о", "об", "в", "на", "при"):
            swapped = "вас"
        elif form == "вас" and self._is_locative(clause, word, preposition):
            swapped = "тебе"
        elif swapped in ("твое", "твоем") and "ё" in clause.segment.target.line.lower():
            swapped = swapped.replace("е", "ё")
        return Mark(word, form in _TO_INFORMAL, swapped, is_subject=form in ("ты", "вы"))

    def _is_locative(self, clause: Clause, word: Word, preposition: str) -> bool:
        if preposition not in _WITH_LOCATIVE:
            return preposition in ("о", "об", "при", "по")
        lemmas = {reading.lemma for other in clause.words for reading in other.readings}
        if lemmas & _WITH_ACCUSATIVE[preposition]:
            return False
        has_verb = any(map(is_verb, clause.words))
        return bool(lemmas & _WITH_LOCATIVE[preposition]) or preposition == "в" or not has_verb

    def _second_person(self, clause: Clause, word: Word) -> Reading | None:
        indicative = readings_with(word, Person="2", Mood="Ind")
        imperative = [
            reading
            for reading in readings_with(word, Mood="Imp")
            if reading.lemma not in _NO_IMPERATIVE and not lower(word).endswith("м")
        ]
        if imperative and imperative[0].guessed and not is_ordered(word):
            imperative = imperative if lower(word).endswith(("те", "тесь", "ай", "уй")) else []
        if not (indicative or imperative) or clause.preposition(word):
            return None
        if any(reading not in (*indicative, *imperative) for reading in word.readings):
            # "Три" is also a number, "мой" a possessive, and "пошли" a past tense.
            is_tagged = word.feats.get("Mood") == "Imp" or word.feats.get("Person") == "2"
            is_let = any(link.lemma == "let" for link in word.links)
            is_other_verb = any(
                r.upos == "VERB" and r.feats.get("Tense") == "Past" for r in word.readings
            )
            if is_other_verb and (is_let or clause.has(self.subjects) or not is_ordered(word)):
                return None
            if not (
                is_tagged
                or is_ordered(word)
                or (lower(word).endswith(("те", "тесь")) and is_verb(word))
            ):
                return None
        if imperative and indicative:
            return (imperative if self.is_command(clause, word) else indicative)[0]
        # "Знай я это" is a condition, which has a subject of its own.
        if imperative and self.subjects.get(lower(clause.after(word))) not in (
            None,
            Role.ADDRESSEE,
        ):
            return imperative[0] if lower(word).startswith("дава") else None
        return (imperative or indicative)[0]

    def inflect(self, segment: Segment, word: Word, reading: Reading, wanted: str) -> str | None:
        if reading.feats.get("Mood") == "Imp":
            return _other_imperative(lower(word), wanted == "Number=Plur")
        form = super().inflect(segment, word, reading, wanted)
        if form and "ё" not in form and "ё" in segment.target.line.lower():
            return _with_yo(segment, form, reading.lemma)
        return form

    def spell(self, segment: Segment, mark: Mark, form: str) -> str:
        if mark.is_formal and _plain(mark.word) in _TO_INFORMAL:
            return without_courtesy_capital(segment, mark.word, form)
        return super().spell(segment, mark, form)

    def is_plural_when_formal(self, reading: Reading) -> bool:
        # "Вы устали, вы правы, вы сами", but "вы умный".
        return "Case" not in reading.feats or (reading.lemma, reading.feats["Case"]) == (
            "сам",
            "Nom",
        )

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


def _other_imperative(form: str, to_plural: bool) -> str:
    """The plural is the singular with "те", before any reflexive ending."""
    is_reflexive = form.endswith(("ся", "тесь", "ись"))
    stem = form[:-2] if is_reflexive else form
    stem = stem + "те" if to_plural else stem.removesuffix("те")
    return stem + is_reflexive * ("сь" if stem[-1] in "еи" else "ся")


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


_GRAMMAR = RussianGrammar()
_FORMAL, _INFORMAL = Directions(formality="formal"), Directions(formality="informal")
_SHE_SPEAKS, _TO_HER = Directions(speaker="female"), Directions(addressee="female")

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["preposition-form"],
    formality=[
        Example("Ты видел свою сестру?", "Вы видели свою сестру?", directions=_FORMAL),
        Example("Введите ваш пароль.", "Введи твой пароль.", directions=_INFORMAL),
        Example("Вы готовы?", source="Are you guys ready?", directions=_INFORMAL),
    ],
    speaker=[
        Example("Я был очень рад.", "Я была очень рада.", directions=_SHE_SPEAKS),
        Example("Я знаю, что он устал.", directions=_SHE_SPEAKS),
    ],
    addressee=[
        Example("Ты сам это сказал.", "Ты сама это сказала.", directions=_TO_HER),
        Example("Вы это сказали.", directions=_TO_HER),
    ],
)


def people_shown(segment: Segment) -> Shown:
    """Tell which form of address and which gender of speaker a segment shows."""
    return find_shown(segment, _GRAMMAR)
