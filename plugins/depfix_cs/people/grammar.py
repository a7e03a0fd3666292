"""What the shared rules on people need to know of Czech."""

import re
from collections.abc import Iterator
from typing import ClassVar

from depfix import Reading, Segment, Word
from depfix_cs.people.possessives import POSSESSIVE_FORMS, possessive_mark
from depfix_cs.people.pronouns import pronoun_mark
from depfix_cs.people.verbs import bare_participle, verb_mark
from depfix_en.people import Role
from depfix_slavic.people import Clause, Grammar, Mark, word_set
from depfix_slavic.people.grammar import respell
from depfix_slavic.people.words import lower

_OF_SPEAKER = word_set("jsem nejsem bych abych kdybych")
_EITHER_GENDER = word_set(
    "člověk host idiot blázen génius expert typ tvor anděl miláček hlupák pitomec rodič jedinec "
    "svědek vůl lidé dvojka jednička troska nula matematika"
)
_WOMEN = word_set("žena dcera sestra teta vdova nevěsta máma paní slečna dáma královna")


class CzechGrammar(Grammar):
    subordinators = word_set(
        "že žes aby abych abys abychom abyste kdyby kdybych kdybys kdybychom kdybyste když až "
        "pokud jestli jestliže zda protože než jakmile dokud zatímco ačkoli přestože co kdo kde "
        "kdy kam proč jak jako který která které kterou kterého kterému kterém kterým kteří "
        "kterých kterými jenž kolik jaký jaká jaké jakou"
    )
    coordinators = word_set("a ale nebo anebo avšak takže")
    subjects: ClassVar = {"já": Role.SPEAKER, "vy": Role.ADDRESSEE} | dict.fromkeys(
        ("on", "ona", "ono", "my", "oni", "ony"), Role.OTHER
    )
    objects: ClassVar = dict.fromkeys(("mě", "mne", "mi", "mně"), Role.SPEAKER) | dict.fromkeys(
        ("tě", "tebe", "ti", "tobě", "vás", "vám"), Role.ADDRESSEE
    )
    linking_verbs = word_set(
        "být bývat zůstat zůstávat připadat vypadat přijít přicházet odejít ležet sedět usnout "
        "umřít zemřít chodit"
    )
    as_words = word_set("jako")
    endearments = word_set("můj drahý milý")
    working_verbs = word_set("pracovat působit sloužit začínat živit")
    reflexive = "se"
    reflexive_linking_verbs = word_set(
        "cítit zdát stát stávat narodit vrátit vracet probudit vzbudit"
    )
    making_verbs = word_set("dělat udělat činit učinit nechat nechávat vidět najít")
    floating = word_set("sám samotný rád nerad")
    relatives = word_set("který jenž")
    of_one_gender = word_set("ženatý vdaný těhotný")
    several = (
        r"\b(?:(?:\w*kdo|každ\w+|jed[en]\w+|\w*kte[rř]\w+|kolik|většin\w+|mno[hz]\w+|žádn\w+) z vás"
        r"|mezi vámi(?! a)|(?:vy|vás|vám|vámi|jste) (?:ob[aě]|ob[oě]\w+|všichni|všem|všech|dva,)"
        r"|(?:oba|obě|všichni) (?:vy|jste)|všem vám)"
        r"|\bvšichni\b[^,]*(?:[áíe]te|jste|byste)\b|(?:[áíe]te|jste|byste) [^,]*\bvšichni\b"
        r"|,(?:\w+[íé] )?(?:přátelé|pánové|kluci|holky|kolegové|hoši|chlapci|zákazníci),(?=.*te\b)"
    )
    maybe_several = r"\b(?:všichni|oba|obě|navzájem)\b[^,]*te\b|te (?:všichni|oba)\b|^,děti,"
    fixed_phrases = (
        *("ty jo", "ty vole", "stůj co stůj", "chraň bůh", "bůh chraň", "nedej bože", "dej bůh"),
        *("vaše veličenstvo", "vaše výsosti", "vaše ctihodnosti", "vaše excelence", "vem čert"),
    )

    def marks(self, clause: Clause) -> Iterator[Mark]:
        verbs = [mark for word in clause.words if (mark := verb_mark(self, clause, word))]
        yield from verbs
        for word in clause.words:
            if lower(word) in POSSESSIVE_FORMS:
                yield possessive_mark(clause, word, is_own=bool(verbs))
            elif mark := pronoun_mark(self, clause, word, bool(verbs)):
                yield mark

    def shows_speaker(self, word: Word, clause: Clause) -> bool:
        return lower(word).removesuffix("-li") in _OF_SPEAKER or super().shows_speaker(word, clause)

    def readings(self, word: Word, segment: Segment) -> tuple[Reading, ...]:
        return bare_participle(word, segment) or word.readings

    def inflect(self, segment: Segment, word: Word, reading: Reading, wanted: str) -> str | None:
        if bare_participle(word, segment):
            form = respell(segment, word.form[:-1], reading, wanted)
            return form and form + "s"
        if reading.feats.get("Mood") == "Ind":  # Every verb but "být" has -š and -te.
            form = lower(word)
            return form[:-2] + "š" if form.endswith("te") else form[:-1] + "te"
        if reading.feats.get("Mood") == "Imp" and not re.search("(i|[eě]te)$", lower(word)):
            form = lower(word)  # After a consonant, the plural only adds -te.
            return form + "te" if wanted == "Number=Plur" else form.removesuffix("te")
        return super().inflect(segment, word, reading, wanted)

    def is_plural_when_formal(self, reading: Reading) -> bool:
        return False  # "Byl jste unavený."

    def gender_of_noun(self, noun: Word) -> str | None:
        if noun.lemma in _EITHER_GENDER:
            return None
        if noun.feats.get("Gender") == "Masc":
            return "male" if noun.feats.get("Animacy") == "Anim" else None
        is_woman = noun.lemma in _WOMEN or noun.lemma.endswith(("ka", "yně", "ice", "ová"))
        return "female" if is_woman and noun.feats.get("Gender") == "Fem" else None
