"""The form of address, and the gender of speaker and addressee, in Bulgarian.

Many short forms have two meanings: "ти" is "you" and "to you", "те" is "you" and "they", "си"
is "are" and "oneself", and a past tense is the same in the second and third person singular.
"""

import re
from collections.abc import Iterator
from typing import ClassVar

from depfix import Directions, Example, Features, Reading, Segment, Word
from depfix.core.spelling import capitalize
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
from depfix_slavic.people.clauses import is_noun, is_verb, lower, readings_with
from depfix_slavic.people.english import (
    linked_role,
    mentions_addressee,
    speaks_of_past,
    subject_roles,
)
from depfix_slavic.people.grammar import is_ordered, without_courtesy_capital

_TO_FORMAL = {"теб": "вас", "тебе": "вас", "твой": "ваш", "твоя": "ваша", "твоят": "вашият"}
_TO_FORMAL |= {"твоята": "вашата"} | {f"тво{end}": f"ваш{end}" for end in ("е", "и", "ето", "ите")}
_TO_INFORMAL = {formal: informal for informal, formal in reversed(_TO_FORMAL.items())}
_TO_INFORMAL |= {"вашия": "твоя", "вие": "ти", "вам": "на теб"}
# The verbs that the inflector lacks, or where it offers a rare variant.
_VERBS = {"ела": "елате", "недей": "недейте", "здравей": "здравейте", "заповядай": "заповядайте"}
_FORMAL_VERBS = {formal: informal for informal, formal in _VERBS.items()}
_FORMAL_VERBS |= {"сте": "си", "бихте": "би", "бяхте": "беше", "щяхте": "щеше", "можете": "можеш"}
_SHARED_WITH_THIRD = {"би": "бихте", "беше": "бяхте", "бе": "бяхте", "щеше": "щяхте"}
_PARTICLES = word_set("да ще не нека ли")
_CLITICS = word_set("се си ми ти му й ѝ ни ви им ме те го я ги")
_IMPERSONAL = word_set(
    "има няма бива биваше трябва трябваше трябвало може могло става ставаше случи случва случваше"
)
_WELCOME = word_set("дошъл дошла дошли")
_STATES = word_set("имам нямам искам знам зная мога обичам живея мисля изглеждам очаквам")
_KIN = word_set("майка баща брат сестра син дъщеря жена мъж баба дядо леля чичо вуйчо съпруг")
# "Ви" is "ти" with these verbs, and "те" with those below.
_DATIVE_VERBS = word_set(
    "кажа казвам дам давам покажа показвам благодаря помогна помагам трябвам трябва обещая "
    "обещавам пратя пращам изпратя изпращам донеса нося пиша напиша вярвам повярвам желая "
    "пожелая пожелавам предложа предлагам препоръчам препоръчвам обясня обяснявам разкажа "
    "разказвам отговоря отговарям дължа платя плащам простя прощавам преча попреча звъня позвъня "
    "говоря напомня напомням позволя позволявам завиждам съобщя съобщавам липсвам представя "
    "представям купя задам задавам предоставя гарантирам разреша подхождам отивам приличам "
    "звуча изглеждам стана ставам хрумна съм бъда призная подаря прочета служа"
)
_ACCUSATIVE_VERBS = word_set(
    "обичам видя виждам моля помоля питам попитам чакам изчакам очаквам познавам позная чуя "
    "чувам разбирам разбера мразя търся потърся намеря поканя каня уверявам уверя предупредя "
    "предупреждавам слушам гледам оставя оставям заведа водя закарам карам накарам безпокоя "
    "притеснявам събудя целуна убия науча уча излъжа лъжа срещна посетя поздравя поздравявам "
    "уведомя информирам интересувам боля съветвам посъветвам убедя призовавам насърчавам "
    "запозная прекъсна прекъсвам спра защитя нараня изненадам придружа върна отведа приветствам "
    "имам нямам заинтересувам свържа насоча"
)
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
        *("ваша чест", "ваше превъзходителство", "може би"),
    )

    def marks(self, clause: Clause) -> Iterator[Mark]:
        verbs = [mark for word in clause.words if (mark := self._verb(clause, word))]
        yield from verbs
        has_own_verb = any(mark.is_sure for mark in verbs)
        for word in clause.words:
            form = lower(word)
            if form in _TO_INFORMAL:
                yield Mark(word, True, _TO_INFORMAL[form], is_subject=form == "вие")
            elif form in _TO_FORMAL:
                noun = clause.noun_after(word)
                is_masculine = form == "твоя" and (noun or word).feats.get("Gender") == "Masc"
                yield Mark(word, False, "вашия" if is_masculine else _TO_FORMAL[form])
            elif form == "добре" and (came := lower(clause.after(word))) in _WELCOME:
                # The greeting has no pronoun or finite verb, so this word shows its subject.
                if word is clause.words[0]:
                    yield Mark(word, came == "дошли", form, is_subject=True)
            elif form == "ви":
                yield Mark(word, True, self._informal_clitic(clause, word))
            elif form == "ти":
                is_subject = self._is_subject(clause, word, has_own_verb)
                yield Mark(word, False, "вие" if is_subject else "ви", is_subject)
            elif form == "те" and self._is_object(clause, word):
                yield Mark(word, False, "ви")

    def is_finite(self, word: Word) -> bool:
        if lower(word) in _PARTICLES | _CLITICS:
            return False
        is_tagged = is_verb(word) and word.feats.get("VerbForm") != "Part"
        is_plain = bool(word.readings) and all("Person" in r.feats for r in word.readings)
        return (is_tagged or (is_plain and word.upos != "PRON")) and lower(
            word
        ) not in self.subjects

    def shows_speaker(self, word: Word, clause: Clause) -> bool:
        # "Видя" is both "I see" and "he saw".
        is_shared = readings_with(word, Person="3") and word.feats.get("Person") != "1"
        if lower(word) in _PARTICLES | _CLITICS or (
            is_shared and linked_role([word]) is not Role.SPEAKER
        ):
            return False
        return super().shows_speaker(word, clause)

    def _is_possessive(self, clause: Clause, clitic: Word) -> bool:
        """Tell whether a clitic follows what is owned, as in "книгата ти" and "майка ти"."""
        owned = clause.before(clitic)
        if owned is None or is_verb(owned):
            return False
        is_definite = owned.feats.get("Definite") == "Def" or lower(owned) == "себе"
        return is_definite or lower(owned) in _KIN

    def _stands_first(self, clause: Clause, word: Word) -> bool:
        """Tell whether a word stands where no clitic can."""
        earlier = clause.before(word)
        return lower(earlier) == "а" or (
            earlier is None and not (clause.previous and clause.previous.is_subordinate)
        )

    def _is_subject(self, clause: Clause, word: Word, has_own_verb: bool) -> bool:
        """Tell "ти" that means "you" from the clitic that means "to you" or "your"."""
        if self._stands_first(clause, word):
            return True
        if self._is_possessive(clause, word):
            return False
        following = [lower(w) for w in clause.segment.target.words[word.index + 1 : word.index + 3]]
        if following[:1] in (["не"], ["ще"]) or following in (["трябва", "да"], ["няма", "да"]):
            return True  # A clitic would come after these.
        if has_own_verb or any(map(self.is_finite, clause.words)):
            return has_own_verb
        earlier = clause.before(word)
        return earlier is None or (
            earlier.upos not in ("NOUN", "ADJ", "INTJ")
            and lower(earlier) not in ("ето", "браво", "мерси")
        )

    def _is_object(self, clause: Clause, word: Word) -> bool:
        """Tell "те" that means "you" from that which means "they"."""
        source = clause.segment.source
        verbs = [
            other for other in clause.words if is_verb(other) and lower(other) not in _PARTICLES
        ]
        is_first = clause.previous is None and word is clause.words[0]
        if is_first or not verbs or (source and not mentions_addressee(source)):
            return False
        if lower(clause.before(word)) in ("да", "ще", "не", "те", "са"):
            return lower(clause.before(word)) != "са" or clause.after(word) in verbs
        if not any(
            verb.feats.get("Number") == "Plur" and verb.feats.get("Person", "3") == "3"
            for verb in verbs
        ):
            return True
        is_early = lower(clause.after(word)) in (_PARTICLES | _CLITICS | {"са"}) - {"ли"}
        if is_early or self._stands_first(clause, word):
            return False
        linked = {link.form.lower() for link in word.links}
        if source and ("you" in linked or not any(w.form.lower() == "they" for w in source)):
            return "you" in linked or word.relation != "nsubj"
        return "they" not in linked and word.relation != "nsubj"

    def _informal_clitic(self, clause: Clause, word: Word) -> str | None:
        """Choose between the dative "ти" and the accusative "те", which "ви" both stands for."""
        verbs = [w for w in clause.words if is_verb(w) and lower(w) not in _PARTICLES | _CLITICS]
        verb = min(verbs, key=lambda v: (v.upos == "AUX", abs(v.index - word.index)), default=None)
        lemmas = {reading.lemma for reading in verb.readings} if verb else set()
        is_beside = verb is not None and all(
            lower(other) in _PARTICLES | _CLITICS or is_verb(other)
            for other in clause.segment.target.words[
                min(verb.index, word.index) : max(verb.index, word.index)
            ]
        )
        if verb is None or not is_beside or lower(clause.after(word)) in _CLITICS:
            return "ти"
        if self._is_possessive(clause, word):
            is_owned = {link.form.lower() for link in word.links} != {"you"}
            if is_owned and not (lemmas & _ACCUSATIVE_VERBS and word.head is verb):
                return "ти"
        if lemmas & {"харесвам", "харесам"}:  # "Харесвам те", but "харесва ти".
            is_third = verb.feats.get("Person", "3") == "3"
            is_liked = any(link.relation == "obj" for link in word.links)
            return "ти" if is_third and not is_liked else "те"
        is_dative, is_accusative = lemmas & _DATIVE_VERBS, lemmas & _ACCUSATIVE_VERBS
        has_object = any(other is not word for other in verb.dependents("obj"))
        if lemmas & {"правя", "направя"} and not any(
            map(is_noun, clause.words[clause.words.index(verb) :])
        ):
            return "те"
        if is_accusative and not is_dative:
            return "ти" if has_object and lemmas & {"оставя", "върна", "намеря"} else "те"
        if is_dative or has_object:
            return "ти"
        english = {link.relation for link in word.links if link.form.lower() == "you"}
        if english & {"iobj", "obl"} and word.relation != "obj":
            return "ти"
        return (
            "те"
            if "obj" in english or (word.relation == "obj" and not english - {"nsubj"})
            else None
        )

    def _verb(self, clause: Clause, word: Word) -> Mark | None:
        form = lower(word)
        if form in _FORMAL_VERBS:
            return Mark(word, True, _FORMAL_VERBS[form], True)
        if form in _VERBS and (
            form != "ела"
            or len(clause.words) < 2
            or (word in clause.words[:2] and not clause.has({"съм", "е", "си"}))
        ):
            return Mark(word, False, _VERBS[form], True)
        if form == "си":
            return Mark(word, False, "сте", True) if self._is_copula(clause, word) else None
        readings = readings_with(word, Person="2", VerbForm="Fin")
        if form in _PARTICLES | _CLITICS or clause.preposition(word):
            return None
        if form == "бе" and clause.after(word) is None:
            return None  # At the end of a clause it is an interjection.
        if form in _SHARED_WITH_THIRD:
            return self._if_addressee(clause, Mark(word, False, _SHARED_WITH_THIRD[form], True))
        is_only_verb = all(r.upos == "VERB" and not r.guessed for r in word.readings)
        is_first = word is clause.words[0] and not any(map(is_verb, clause.words))
        if not readings or not (is_verb(word) or is_only_verb or (is_ordered(word) and is_first)):
            return None
        imperative = [reading for reading in readings if reading.feats["Mood"] == "Imp"]
        indicative = [reading for reading in readings if reading not in imperative]
        is_shared = any(r.feats.get("Person", "2") != "2" for r in word.readings)
        source = clause.segment.source
        if source and not mentions_addressee(source) and not is_only_verb:
            return None
        is_command_form = imperative and not (clause.is_subordinate or clause.has({"ще", "ли"}))
        if is_command_form and (indicative or is_shared):
            is_command_form = self.is_command(clause, word)
        if (is_command_form and not is_shared) or (is_command_form and is_ordered(word)):
            return self.swap_verb(clause, word, imperative[0])
        indicative.sort(key=lambda reading: _is_unlikely_tense(word, reading))
        if not is_shared:
            return self.swap_verb(clause, word, indicative[0]) if indicative else None
        if (
            is_command_form
            and clause.segment.source is None
            and self._reads_as_command(clause, word)
        ):
            return self.swap_verb(clause, word, imperative[0])
        # After "да" and "ще" the verb is in the present tense, where the persons differ.
        if (
            not indicative
            or readings[0].guessed
            or (clause.has({"да", "ще"}) and readings_with(word, Tense="Pres"))
        ):
            return None
        return self._if_addressee(clause, self.swap_verb(clause, word, indicative[0]))

    def _reads_as_command(self, clause: Clause, word: Word) -> bool:
        """Without a source, "отвори" is a command where it opens a sentence or follows one."""
        earlier = [other for c in clause.earlier() for other in c.words if self.is_finite(other)]
        is_first = all(
            lower(w) in self.coordinators | {"не", "моля"}
            for w in clause.words[: clause.words.index(word)]
        )
        has_subject = any(
            w.relation == "nsubj" and w.feats.get("Article") != "Short" for w in clause.words
        )
        follows_command = all(
            readings_with(v, Mood="Imp")
            or lower(v) == "моля"
            or readings_with(v, Person="2", Tense="Pres")
            for v in earlier
        )
        return is_first and follows_command and not has_subject

    def _if_addressee(self, clause: Clause, mark: Mark) -> Mark | None:
        """Keep the mark of a verb that could be in the third person, if its subject is "you"."""
        word, source = mark.word, clause.segment.source
        if self._is_impersonal(clause, word):
            return None
        if any(lower(w) == "ти" and self._stands_first(clause, w) for w in clause.words):
            return mark
        if clause.has(self.subjects) or (source and Role.ADDRESSEE not in subject_roles(source)):
            return None
        subjects = [w for w in clause.words if w.relation in ("nsubj", "csubj")]
        if clause.has({"те"}) or (clause.has({"ти"}) and "ти" not in map(lower, subjects)):
            return None  # The addressee is the verb's object.
        subjects = [subject for subject in subjects if lower(subject) != "ти"]
        # The parser's word for a subject is not enough: it takes many objects for one.
        if any(w.upos == "PROPN" or w.feats.get("Article") == "Full" for w in subjects):
            return None
        role = linked_role([word]) or linked_role(
            w for w in clause.words if w.upos in ("VERB", "ADJ")
        )
        if source and role is None and subject_roles(source) == {Role.ADDRESSEE} and not subjects:
            role = Role.ADDRESSEE
        is_present = bool(readings_with(word, Tense="Pres", Person="3"))
        if role is Role.ADDRESSEE and not clause.has({"кой", "някой", "никой"}):
            return mark if not is_present or (source and speaks_of_past(source)) else None
        if role is not None or is_present or any(map(is_noun, subjects)):
            return None
        return mark._replace(swapped=None, is_sure=False)

    def _is_impersonal(self, clause: Clause, verb: Word) -> bool:
        if lower(verb) == "нямаше":  # "Would not", before "да".
            return lower(clause.segment.target.after(verb)) == "да"
        is_neuter = verb.head is not None and verb.head.feats.get("Gender") == "Neut"
        is_passive = (
            is_neuter and verb.upos == "AUX" and verb.head is not None and not is_noun(verb.head)
        )
        return is_passive or clause.has(_IMPERSONAL)

    def _is_copula(self, clause: Clause, word: Word) -> bool:
        """Tell "си" that means "are" from the reflexive."""
        if any(map(self.is_finite, clause.words)) or lower(clause.before(word)) in ("си", "себе"):
            return False
        source = clause.segment.source
        if clause.has(self.subjects) or (source and not mentions_addressee(source)):
            return False
        if self._is_possessive(clause, word):
            return lower(clause.words[0]) == "ти" and not any(
                lower(w) == "си" for w in clause.words[: clause.words.index(word)]
            )
        return not any(
            w.feats.get("VerbForm") == "Conv" or lower(w).endswith("йки") for w in clause.words
        )

    def inflect(self, segment: Segment, word: Word, reading: Reading, wanted: str) -> str | None:
        form = lower(word)
        if reading.feats.get("Tense") == "Pres" and "Person" in reading.feats:
            stem, ending = (form[:-2], "ш") if form.endswith("те") else (form[:-1], "те")
            return stem + ending if stem[-1:] in "аеия" else None
        return super().inflect(segment, word, reading, wanted) or _by_ending(
            segment, form, reading, wanted
        )

    def spell(self, segment: Segment, mark: Mark, form: str) -> str:
        """The polite pronouns are written with a capital, and the others are not."""
        if mark.is_formal and lower(mark.word) in (*_TO_INFORMAL, "ви"):
            return without_courtesy_capital(segment, mark.word, form)
        spelt = super().spell(segment, mark, form)
        is_pronoun = form in (*_TO_INFORMAL, "ви")
        return capitalize(spelt) if is_pronoun and not segment.target.line.islower() else spelt

    def is_plural_when_formal(self, reading: Reading) -> bool:
        # "Вие сте дошли", but "Вие сте поканен" and "Вие сте готова".
        return reading.feats.get("Voice") == "Act" and reading.feats.get("Tense") != "Pres"

    def gender_of_noun(self, noun: Word) -> str | None:
        gender, lemma = noun.feats.get("Gender"), noun.lemma
        if lemma in _MEN or (gender == "Masc" and lemma.endswith(("анец", "анин", "арин", "ент"))):
            return "male"
        is_derived = lemma.endswith(("лка", "тка", "рка", "нка", "чка", "иня", "айка"))
        return "female" if lemma in _WOMEN or (gender == "Fem" and is_derived) else None


def _is_unlikely_tense(word: Word, reading: Reading) -> bool:
    """ "Гледахте" is both "you watched" and "you were watching". The singular tells them apart."""
    is_lasting = reading.lemma in _STATES or any(link.form.endswith("ing") for link in word.links)
    return reading.feats.get("Tense") == ("Past" if is_lasting else "Imp")


def _by_ending(segment: Segment, form: str, reading: Reading, wanted: str) -> str | None:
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


_GRAMMAR = BulgarianGrammar()
_FORMAL, _INFORMAL = Directions(formality="formal"), Directions(formality="informal")
_SHE_SPEAKS, _TO_HER = Directions(speaker="female"), Directions(addressee="female")

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["preposition-form"],
    formality=[
        Example("Къде си бил?", "Къде сте били?", directions=_FORMAL),
        Example("Моля Ви, седнете.", "Моля те, седни.", directions=_INFORMAL),
        Example("Готови ли сте?", source="Are you all ready?", directions=_INFORMAL),
    ],
    speaker=[
        Example("Аз съм много уморен.", "Аз съм много уморена.", directions=_SHE_SPEAKS),
        Example("Знам, че той е уморен.", directions=_SHE_SPEAKS),
    ],
    addressee=[
        Example("Сигурен ли си?", "Сигурна ли си?", directions=_TO_HER),
        Example("Къде сте били?", directions=_TO_HER),
    ],
)


def people_shown(segment: Segment) -> Shown:
    """Tell which form of address and which gender of speaker a segment shows."""
    return find_shown(segment, _GRAMMAR)
