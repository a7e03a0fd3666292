"""How Bulgarian counts, refers back to a noun, names women and declines new nouns."""

from depfix import Features, Reading, Word
from depfix.toolkit import CountedForms
from depfix_slavic.grammar import SlavicGrammar
from depfix_slavic.women import names_beside

_COUNT_FORM = Features("Number=Count")
# The count form is spelt like this one, which for some nouns is all that the lexicon has.
_SHORT_ARTICLE = Features("Article=Short|Definite=Def|Number=Sing")
# The lexicon does not say which nouns name persons, but trades and offices end in these.
_TRADES = tuple(
    """тел ор ър ар ер ир ик ент ант ист лог граф ат ач ец евт ект кмет шеф съдия колега член гост
    генерал капитан пилот""".split()
)


class BulgarianGrammar(SlavicGrammar):
    relative_pronouns = frozenset({"който"})
    negators = frozenset({"не", "нито", "няма"})
    pronouns = (
        "_ той тя то те",
        "_ го я го ги",
        "_ него нея него тях",
        "_ му ѝ му им",
        "_ му й му им",
        "_ негов неин негов техен",
        *(
            f"_ негов{ending} нейн{ending} негов{ending} т{vowel}хн{ending}"
            for vowel, endings in (("я", "а о ата ото"), ("е", "и ия ият ите"))
            for ending in endings.split()
        ),
    )
    model_nouns = (
        ("ост", "стойност", "личност"),
        ("ия", "версия", "версия"),
        ("ие", "решение", "решение"),
        ("а", "карта", "карта"),
        ("тел", "показател", "учител"),
        ("ър", "компютър", "компютър"),
        ("к", "език", "ученик"),
        ("(?<=[бвдзлмнпрстфцчшж])", "документ", "студент"),
    )

    def counted(self, number: int, case: str | None, noun: Reading) -> CountedForms:
        forms = super().counted(number, case, noun)
        bare = Features({**forms.noun[0], "Definite": "Ind"})
        if number == 1 or noun.feats.get("Gender") != "Masc":
            return forms._replace(noun=(bare,))
        # Things take the count form and persons the plural, but usage mixes the two.
        return forms._replace(noun=(_COUNT_FORM, bare, _SHORT_ARTICLE))

    def may_name_a_woman(self, noun: Word, source_has_woman: bool) -> bool:
        if noun.feats.get("Gender") == "Fem" or noun.feats.get("Number") == "Plur":
            return False
        has_name = any(
            word.lemma == "госпожа" or (word.form.istitle() and word.form.endswith(("ва", "ска")))
            for word in names_beside(noun)
        )
        is_person = noun.upos == "PROPN" or noun.lemma.endswith(_TRADES)
        return has_name or (source_has_woman and is_person)
