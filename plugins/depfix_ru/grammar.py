"""How Russian counts, refers back to a noun, names women and declines new nouns."""

from collections.abc import Iterable

from depfix import Cell, Features, Reading, Word
from depfix.toolkit import CountedForms
from depfix_ru.verbs import is_reflexive, kindred_words
from depfix_slavic.grammar import DIRECT_CASES, GENITIVE_PLURAL, NEUTER_SINGULAR, SlavicGrammar
from depfix_slavic.women import names_beside

_GENITIVE_SINGULAR, _PLURAL = Features("Case=Gen|Number=Sing"), Features("Number=Plur")
# Nouns such as "переменная" decline, and are counted, like adjectives.
_ADJECTIVE_ENDINGS = ("ная", "вая", "щая", "кая", "яя", "ый", "ое", "щий", "чий")
# Any other masculine noun for a living being may be the name of a woman's trade or office.
_NEVER_WOMEN = frozenset(
    """мужчина мужик человек отец папа брат сын муж супруг жених мальчик парень юноша дед дедушка
    дядя внук племянник старик господин мистер сэр джентльмен король царь принц князь император
    лорд монах священник бог ребенок малыш младенец кот пес щенок котенок конь волк медведь заяц
    лев тигр слон бык петух зверь""".split()
)


class RussianGrammar(SlavicGrammar):
    sample_counts = (1, 2, 5)
    relative_pronouns = frozenset({"который"})
    negators = frozenset({"не", "ни"})
    genitive_verbs = ("дости", "треб", "потреб", "хвата", "ожида", "жд", "каса", "лиш", "избе")
    pronouns = (
        "Nom он она оно они",
        "Acc его ее его их",
        "Acc него нее него них",
        "Dat ему ей ему им",
        "Dat нему ней нему ним",
        "Ins им ею им ими",
        "Ins им ей им ими",
        "Ins ним ней ним ними",
        "Loc нем ней нем них",
    )
    model_nouns = (
        ("ость", "новость", "личность"),
        ("ия", "версия", "мумия"),
        ("ие", "решение", "решение"),
        ("ий", "критерий", "гений"),
        ("(?<=[бвдзлмнпрстф])ка", "папка", "студентка"),
        ("(?<=[жчш])ка", "ложка", "кошка"),
        ("(?<=[гкх])а", "книга", "собака"),
        ("(?<=[жчшщ])а", "задача", "кляча"),
        ("(?<=ц)а", "таблица", "птица"),
        ("(?<=[бвдзлмнпрстф])а", "карта", "рыба"),
        ("(?<=[лнр])я", "неделя", "няня"),
        ("(?<=[аео])й", "музей", "герой"),
        ("ь", "автомобиль", "житель"),
        ("(?<=[гкх])", "банк", "физик"),
        ("(?<=[жчшщ])", "матч", "товарищ"),
        ("(?<=[бвдзлмнпрстф])", "завод", "студент"),
    )

    def plural_category(self, number: int) -> str:
        if 11 <= number % 100 <= 14 or not 1 <= number % 10 <= 4:
            return "many"
        return "one" if number % 10 == 1 else "few"

    def counted(self, number: int, case: str | None, noun: Reading) -> CountedForms:
        category = self.plural_category(number)
        if category == "one" or case not in DIRECT_CASES:
            return super().counted(number, case, noun)
        nouns: tuple[Features, ...] = (GENITIVE_PLURAL,)
        attributes = nouns
        if category == "few":
            if noun.feats.get("Gender") == "Fem":  # "Две новые папки", but "два новых файла".
                attributes = (Features({"Case": case, "Number": "Plur"}), GENITIVE_PLURAL)
            nouns = attributes if noun.lemma.endswith(_ADJECTIVE_ENDINGS) else (_GENITIVE_SINGULAR,)
            if case == "Acc" and noun.feats.get("Animacy") == "Anim":
                # "Вижу 2 студентов", but "вижу 22 студента".
                nouns = (GENITIVE_PLURAL, *nouns) if number < 5 else (*nouns, GENITIVE_PLURAL)
        return CountedForms(nouns, attributes, (_PLURAL, NEUTER_SINGULAR))

    def kindred_words(self, verb: str) -> Iterable[str]:
        return kindred_words(verb)

    def in_voice_of(self, old: Word, source: Word, verb: str) -> str:
        # "Значения отображаются": the subject undergoes the action, which has no object.
        has_object = source.dependents("obj", "xcomp", "ccomp")
        is_of_thing = any(subject.upos == "NOUN" for subject in source.dependents("nsubj"))
        is_bare_participle = source.feats.get("VerbForm") == "Part" and not source.dependents("aux")
        is_passive = source.dependents("aux:pass") or (
            (is_of_thing or is_bare_participle) and not has_object
        )
        lacks_ending = is_reflexive(old.lemma) and not is_reflexive(verb)
        return verb + "ся" if lacks_ending and is_passive else verb

    def is_usual(self, cell: Cell) -> bool:
        # The dictionary gives "let us" forms, such as "пойдемте", the features of an order.
        is_order = cell.feats.get("Mood") == "Imp"
        return not (is_order and cell.form.endswith(("м", "мте", "мся", "мтесь")))

    def may_name_a_woman(self, noun: Word, source_has_woman: bool) -> bool:
        feats = noun.feats
        if feats.get("Gender") == "Fem" or feats.get("Number") == "Plur":
            return False
        # A capital at the start of a sentence may make the tagger take a trade for a name.
        is_trade = any(r.upos == "NOUN" and not r.guessed for r in noun.readings)
        if noun.upos == "PROPN" and not (is_trade and noun.starts_sentence):
            return source_has_woman and feats.get("Animacy", "Anim") == "Anim"
        if feats.get("Animacy") != "Anim" or noun.lemma in _NEVER_WOMEN:
            return False
        return source_has_woman or not any(map(_is_mans_name, names_beside(noun)))


def _is_mans_name(word: Word) -> bool:
    names = [r.feats for r in word.readings if r.feats.get("Case") == "Nom" and not r.guessed]
    genders = {feats.get("Gender") for feats in names if feats.get("Animacy") == "Anim"}
    return word.upos == "PROPN" and genders == {"Masc"}
