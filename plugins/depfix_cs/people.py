"""The form of address, and the gender of speaker and addressee, in Czech."""

import re
from collections.abc import Iterator
from typing import ClassVar

from depfix import Directions, Example, Features, Reading, Segment, Word, rule
from depfix.core.spelling import copy_case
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
from depfix_slavic.people.english import mentions_addressee, subject_pronoun
from depfix_slavic.people.grammar import is_label, is_ordered, respell

_AUXILIARIES = {"jsi": "jste", "bys": "byste", "abys": "abyste", "kdybys": "kdybyste"}
_AUXILIARIES |= {"nejsi": "nejste", "viď": "viďte"}
_FORMAL_AUXILIARIES = {formal: informal for informal, formal in _AUXILIARIES.items()}
_AUXILIARIES |= {"seš": "jste", "jseš": "jste", "nejseš": "nejste"}
_OF_SPEAKER = word_set("jsem nejsem bych abych kdybych")
# "Jsi" may shrink to an -s on the word before it, or on a participle: "cos to udělal".
_HOSTS = word_set("ty to co že kde kdy kam jak proč když kdo koho komu už tam")
_PRONOUNS = {"ty": "vy", "tě": "vás", "tebe": "vás", "ti": "vám", "tobě": "vám", "tebou": "vámi"}
_STRESSING = word_set("i jen jenom pouze právě ani také taky než jako a ale nebo ne hlavně zrovna")
# After "o" and "na", "vás" is accusative or locative. The word that governs it tells which.
_WITH_LOCATIVE = {
    "o": word_set(
        "mluvit hovořit říkat říci povídat vyprávět slyšet vědět myslet přemýšlet psát napsat "
        "číst snít zdát pochybovat dozvědět zmínit bavit uvažovat informace údaj zjistit být"
    ),
    "na": word_set("záležet záviset závislý být líbit chtít vidět ležet nechat nechávat"),
}
_WITH_ACCUSATIVE = {
    "o": word_set("bát starat postarat zajímat jít jednat pečovat stát přijít strach zájem opřít"),
    "na": word_set("hrdý pyšný řada zvědavý naštvaný milý hodný zlý"),
}
# Each row has features, then the forms of "tvůj", the preferred one first, then that of "váš".
_POSSESSIVES = [
    (Features(row[0]), row[1:-1], row[-1])
    for row in map(
        str.split,
        (
            "Case=Nom,Acc,Voc|Gender=Masc|Number=Sing tvůj váš",
            "Case=Nom,Acc,Voc|Gender=Neut|Number=Sing tvé tvoje vaše",
            "Case=Nom,Voc|Gender=Fem|Number=Sing tvá tvoje vaše",
            "Case=Acc|Gender=Fem|Number=Sing tvou tvoji vaši",
            "Case=Gen,Dat,Loc|Gender=Fem|Number=Sing tvé tvojí vaší",
            "Case=Ins|Gender=Fem|Number=Sing tvou tvojí vaší",
            "Case=Gen,Acc|Gender=Masc,Neut|Number=Sing tvého vašeho",
            "Case=Dat|Gender=Masc,Neut|Number=Sing tvému vašemu",
            "Case=Loc|Gender=Masc,Neut|Number=Sing tvém vašem",
            "Case=Ins|Gender=Masc,Neut|Number=Sing tvým vaším",
            "Animacy=Anim|Case=Nom,Voc|Gender=Masc|Number=Plur tví tvoji vaši",
            "Case=Nom,Acc,Voc|Gender=Masc,Fem|Number=Plur tvé tvoje vaše",
            "Case=Nom,Acc,Voc|Gender=Neut|Number=Plur tvá tvoje vaše",
            "Case=Gen,Loc|Number=Plur tvých vašich",
            "Case=Dat|Number=Plur tvým vašim",
            "Case=Ins|Number=Plur tvými vašimi",
            "Case=Ins|Number=Dual tvýma vašima",
        ),
    )
]
_POSSESSIVE_FORMS = {form for _, forms, formal in _POSSESSIVES for form in (*forms, formal)}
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
        r"|,(?:\w+[íé] )?(?:přátelé|pánové|kluci|holky|kolegové|hoši|chlapci|zákazníci),(?=.*te\b)"
    )
    maybe_several = r"\b(?:všichni|oba|obě|navzájem)\b[^,]*te\b|te (?:všichni|oba)\b|^,děti,"
    fixed_phrases = (
        *("ty jo", "ty vole", "stůj co stůj", "chraň bůh", "bůh chraň", "nedej bože", "dej bůh"),
        *("vaše veličenstvo", "vaše výsosti", "vaše ctihodnosti", "vaše excelence", "vem čert"),
    )

    def marks(self, clause: Clause) -> Iterator[Mark]:
        verbs = [mark for word in clause.words if (mark := self._verb(clause, word))]
        yield from verbs
        for word in clause.words:
            form = lower(word)
            if form in _POSSESSIVE_FORMS:
                yield _possessive(clause, word, is_own=bool(verbs))
            elif form in ("vy", "vás", "vám", "vámi"):
                yield Mark(word, True, _informal_pronoun(clause, word), is_subject=form == "vy")
            elif form in _PRONOUNS and not self._is_demonstrative(clause, word, bool(verbs)):
                is_locative = lower(clause.before(word)) in ("o", "na", "v", "ve", "po", "při")
                swapped = "vás" if is_locative else _PRONOUNS[form]
                yield Mark(word, False, swapped, is_subject=form == "ty")

    def _is_demonstrative(self, clause: Clause, word: Word, has_own_verb: bool) -> bool:
        """Tell "ty" and "ti" that mean "those" from those that mean "you"."""
        form, text, source = lower(word), clause.segment.target, clause.segment.source
        if form not in ("ty", "ti"):
            return False
        is_governed = (earlier := clause.before(word)) is not None and earlier.upos == "ADP"
        if is_governed or (source and not mentions_addressee(source) and word.upos != "PRON"):
            return True
        later = clause.after(word)
        is_nominal = later is not None and later.upos in ("NOUN", "PROPN", "ADJ", "DET", "NUM")
        is_linked = any(link.form.lower() in ("you", "your") for link in word.links)
        following = [w.lemma for w in text.words[word.index + 1 : word.index + 3]]
        if following[:1] == [","] and {*following} & {"který", "kdo", "co", "jenž"}:
            return not is_linked
        verbs = [other for other in clause.words if self.is_finite(other)]
        if form == "ti":
            if word is clause.words[0] or lower(clause.before(word)) in self.coordinators:
                return not is_linked  # The pronoun is a clitic, which seldom comes first.
            can_agree = later and readings_with(later, Case="Nom", Number="Plur", Animacy="Anim")
            is_plural = all(verb.feats.get("Number") == "Plur" for verb in verbs)
            return bool(
                is_nominal and can_agree and is_plural and not is_linked and word.upos != "PRON"
            )
        if later and is_nominal:
            is_plural = later.upos == "NUM" or any(
                readings_with(later, Case=case, Number="Plur") for case in ("Nom", "Acc")
            )
            if is_plural and (word.upos != "PRON" or (not is_linked and clause.noun_after(word))):
                return True
        if has_own_verb or is_linked:
            return word.relation == "obj" and word.upos != "PRON" and not is_linked
        return bool(verbs) or (word.upos != "PRON" and len(clause.words) > 2)

    def _verb(self, clause: Clause, word: Word) -> Mark | None:
        form, earlier, later = lower(word), clause.before(word), clause.after(word)
        if fused := re.fullmatch(r"(\w+)(š|te|si)-li", form):  # "Chcete-li" is "if you want".
            bare = form.removesuffix("-li")
            swapped = _AUXILIARIES.get(bare) or _FORMAL_AUXILIARIES.get(bare)
            swapped = swapped or fused[1] + ("š" if fused[2] == "te" else "te")
            return Mark(word, fused[2] == "te", f"{swapped}-li", True)
        if form in _FORMAL_AUXILIARIES:
            # "Jste se" is "ses" and "byste si" is "by sis". The copula stays: "jsi si jistý".
            is_auxiliary = form.endswith("byste") or (
                form == "jste" and _has_participle(clause, word)
            )
            if later and lower(later) in ("se", "si") and is_auxiliary:
                rest = "" if form == "jste" else form.removesuffix("ste")
                return Mark(word, True, rest, True, along=((later, lower(later) + "s"),))
            return Mark(word, True, _FORMAL_AUXILIARIES[form], True)
        if form in _AUXILIARIES:
            return Mark(word, False, _AUXILIARIES[form], True)
        if form in ("ses", "sis") and (word.form.islower() or clause.segment.target.line.isupper()):
            if earlier and lower(earlier) in ("by", "aby", "kdyby"):
                return Mark(word, False, form[:2], True, along=((earlier, lower(earlier) + "ste"),))
            return Mark(word, False, f"jste {form[:2]}", True)
        is_hosted = form[:-1] in _HOSTS and form.endswith("s") and _has_participle(clause, word)
        if is_hosted or _bare_participle(word, clause.segment):
            return Mark(word, False, f"{'vy' if form == 'tys' else form[:-1]} jste", True)
        reading = self._second_person(clause, word)
        return self.swap_verb(clause, word, reading) if reading else None

    def _second_person(self, clause: Clause, word: Word) -> Reading | None:
        readings = readings_with(word, Person="2", VerbForm="Fin")
        form = lower(word)
        if not readings or form == "viz" or form in _POSSESSIVE_FORMS or clause.preposition(word):
            return None
        if (
            form == "buď"
            and not is_ordered(word)
            and re.search(r"\b(a?nebo|či)\b", clause.segment.target.line)
        ):
            return None
        if len(readings) < len(word.readings) or readings[0].guessed:
            # "Stav" is also a noun, and "seď" could be a name.
            is_tagged = is_verb(word) and (word.feats.get("Person") == "2" or form == "máte")
            is_copied = any(link.form == word.form for link in word.links)
            is_free = not any(self.is_finite(other) for other in clause.words if other is not word)
            is_first = word is clause.words[0] or form.endswith(("te", "š"))
            is_free |= is_tagged and form.endswith(("áte", "íte", "ete", "áš", "íš", "eš"))
            if is_copied or not (is_free and (is_tagged or (is_ordered(word) and is_first))):
                return None
            source = clause.segment.source
            if source and not form.endswith(("te", "š")) and not mentions_addressee(source):
                return None
        if len({reading.feats["Mood"] for reading in readings}) > 1:
            mood = "Imp" if self.is_command(clause, word) else "Ind"
            readings = [reading for reading in readings if reading.feats["Mood"] == mood]
        return readings[0] if readings else None

    def shows_speaker(self, word: Word, clause: Clause) -> bool:
        return lower(word).removesuffix("-li") in _OF_SPEAKER or super().shows_speaker(word, clause)

    def readings(self, word: Word, segment: Segment) -> tuple[Reading, ...]:
        return _bare_participle(word, segment) or word.readings

    def inflect(self, segment: Segment, word: Word, reading: Reading, wanted: str) -> str | None:
        if _bare_participle(word, segment):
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


def _has_participle(clause: Clause, auxiliary: Word) -> bool:
    words = [
        *clause.words,
        *filter(None, [auxiliary.head if auxiliary.relation == "aux" else None]),
    ]
    return any(readings_with(w, VerbForm="Part", Tense="Past", Voice="Act") for w in words)


def _bare_participle(word: Word, segment: Segment) -> tuple[Reading, ...]:
    """Read a participle that carries "jsi" as an -s, such as "udělals", without that ending."""
    morphology = segment.setting.morphology
    is_unknown = all(reading.guessed for reading in word.readings)
    if not (morphology and is_unknown and lower(word).endswith(("ls", "las"))):
        return ()
    if any(lower(link) == lower(word) for link in word.links) or is_label(segment, word):
        return ()
    readings = morphology.readings(word.form[:-1])
    return tuple(r for r in readings if r.feats.get("Tense") == "Past" and not r.guessed)


def _informal_pronoun(clause: Clause, word: Word) -> str:
    form, earlier, later = lower(word), clause.before(word), clause.after(word)
    if form in ("vy", "vámi"):
        return "ty" if form == "vy" else "tebou"
    if earlier and earlier.upos == "ADP":
        return "tobě" if form == "vám" or _is_locative(clause, lower(earlier)) else "tebe"
    # The short forms are unstressed, and stand second in their clause.
    is_first = earlier is None and lower(clause.segment.target.before(word)) in ("", *'.!?:-–—"„')
    is_first |= earlier is None and (clause.previous is None or not clause.previous.is_subordinate)
    is_late = later is None and earlier is not None and is_noun(earlier) and len(clause.words) > 3
    is_stressed = is_first or is_late or lower(earlier) in _STRESSING
    is_stressed |= (
        later is not None
        and later.lemma in ("samotný", "sám")
        and "Nom" not in later.feats.values()
    )
    is_stressed |= (
        word.dependents("conj") != [] and later is None and is_noun(word.dependents("conj")[0])
    )
    if form == "vám":
        return "tobě" if is_stressed else "ti"
    return "tebe" if is_stressed else "tě"


def _is_locative(clause: Clause, preposition: str) -> bool:
    if preposition not in _WITH_LOCATIVE:
        return preposition in ("v", "ve", "po", "při") and not any(
            w.lemma == "věřit" for w in clause.words
        )
    lemmas = {word.lemma for word in clause.words if word.relation != "aux"}
    if lemmas & _WITH_ACCUSATIVE[preposition]:
        return False
    return bool(lemmas & _WITH_LOCATIVE[preposition]) or preposition == "o"


def _possessive(clause: Clause, word: Word, is_own: bool) -> Mark:
    """Swap "tvůj" and "váš". What belongs to the subject (`is_own`) is "svůj" to anyone."""
    form = lower(word)
    is_formal = form.startswith("v")
    rows = [row for row in _POSSESSIVES if form in (*row[1], row[2])]
    noun = clause.noun_after(word)
    preposition = clause.preposition(word)
    # Each piece of evidence narrows the rows, unless it would leave none.
    for evidence in (
        [reading.feats for reading in noun.readings] if noun else [],
        [r.feats.only(["Case"]) for r in preposition.readings if "Case" in r.feats]
        if preposition
        else [],
        [noun.feats] if noun else [],
        [word.feats],
    ):
        rows = [row for row in rows if any(map(row[0].agrees, evidence))] or rows
    _, informal, formal = rows[0]
    verbs = [other for other in clause.words if is_verb(other) and other.relation != "aux"]
    # In "let me see your ticket" and "you are your own boss", the reflexive would be wrong.
    has_other_doer = any(v.feats.get("VerbForm") == "Inf" for v in verbs) and any(
        other.upos == "PRON" and other.lemma not in ("se", "ty", "vy") for other in clause.words
    )
    is_object = noun is not None and noun.feats.get("Case") != "Nom"
    if is_own and is_object and any(v.upos == "VERB" for v in verbs) and not has_other_doer:
        return Mark(word, is_formal, "s" + (informal[0] if is_formal else form)[1:])
    return Mark(word, is_formal, informal[0] if is_formal else formal)


_GRAMMAR = CzechGrammar()
_FORMAL, _INFORMAL = Directions(formality="formal"), Directions(formality="informal")
_SHE_SPEAKS, _TO_HER = Directions(speaker="female"), Directions(addressee="female")

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["vocalization"],
    formality=[
        Example("Proč ses nezeptal?", "Proč jste se nezeptal?", directions=_FORMAL),
        Example("Zadejte své heslo.", "Zadej své heslo.", directions=_INFORMAL),
        Example("Máte hlad?", source="Are you two hungry?", directions=_INFORMAL),
    ],
    speaker=[
        Example("Byl jsem unavený.", "Byla jsem unavená.", directions=_SHE_SPEAKS),
        Example("Vím, že byl unavený.", directions=_SHE_SPEAKS),
    ],
    addressee=[
        Example("Byl jste tam sám?", "Byla jste tam sama?", directions=_TO_HER),
        Example("Viděl jsem tě.", directions=_TO_HER),
    ],
)


@rule(
    "dropped-subject-gender",
    stage="surface",
    needs=["source"],
    confidence=0.9,
    examples=[
        Example("Řekla, že je nemocný.", "Řekla, že je nemocná.", "She said that she was ill."),
        Example("Řekla, že je nemocný.", source="She said that he was ill."),
    ],
)
def dropped_subject_gender(segment: Segment) -> None:
    """An adjective with no subject takes the gender of the clause above, where English has the
    same "he" or "she" in both."""
    for word in segment.target:
        above, reading = word.head, word.reading
        if word.relation != "ccomp" or word.upos != "ADJ" or above is None or reading is None:
            continue
        copulas = [lower(verb) for verb in word.dependents("cop", "aux")]
        if copulas not in (["je"], ["není"], ["bude"]) or word.dependents("nsubj", "csubj"):
            continue
        pronoun = subject_pronoun(word)
        gender = {"he": "Masc", "she": "Fem"}.get(pronoun or "")
        is_shared = pronoun == subject_pronoun(above) and above.feats.get("Gender") == gender
        # A noun of the other gender may be what is meant: "Mám psa. Řekla, že je nemocný."
        is_rivalled = any(
            is_noun(w) and w.feats.get("Gender") == word.feats.get("Gender") for w in segment.target
        )
        if (
            gender
            and is_shared
            and not is_rivalled
            and not readings_with(word, Gender=gender, Number="Sing")
        ):
            form = respell(segment, word.form, reading, f"Gender={gender}|Number=Sing")
            if form and word.feats.get("Gender") != "Neut":
                with segment.change(f"the subject of “{word.form}” is “{pronoun}”") as change:
                    change.replace(word, copy_case(word.form, form))


PEOPLE_RULES.append(dropped_subject_gender)


def people_shown(segment: Segment) -> Shown:
    """Tell which form of address and which gender of speaker a segment shows."""
    return find_shown(segment, _GRAMMAR)
