"""How Czech counts, refers back to a noun, names women and declines new nouns."""

from collections.abc import Iterable

from depfix import Features, Reading, Word
from depfix.toolkit import CountedForms
from depfix_slavic.grammar import (
    DIRECT_CASES,
    GENITIVE_PLURAL,
    NEUTER_SINGULAR,
    SlavicGrammar,
    column_of,
)
from depfix_slavic.women import names_beside

_POSSESSIVES = ("jeho", "její", "jeho", "jejich")
# Of the possessives only "její" declines. It has no ending in the other cases.
_SINGULAR_ENDINGS = {"Gen": "ho", "Dat": "mu", "Loc": "m", "Ins": "m"}
_PLURAL_ENDINGS = {"Gen": "ch", "Dat": "m", "Loc": "ch", "Ins": "mi"}
# The endings of a verb's other aspect and of its noun: odstranit, odstraňovat, odstranění.
_KINDRED_ENDINGS = {
    "ňovat": "nit ňování nění",
    "ovat": "it ování",
    "nit": "ňovat nění",
    "vit": "vovat vení",
    "it": "ovat ení",
    "ávat": "at ávání",
    "at": "ávat ání",
}
_WOMENS_TITLES = frozenset({"paní", "slečna"})


class CzechGrammar(SlavicGrammar):
    sample_counts = (1, 2, 5)
    relative_pronouns = frozenset({"který", "jenž"})
    genitive_verbs = ("dosa", "dosá", "týk", "dotk", "dotč", "účast", "zúčast", "zbav", "využ")
    pronouns = (
        "Nom on ona ono ony",
        "Acc ho ji ho je",
        "Acc jej ji je je",
        "Acc jej ji jej je",
        "Acc něj ni něj ně",
        "Acc něho ni ně ně",
        "Gen ho jí ho jich",
        "Gen něj ní něj nich",
        "Gen něho ní něho nich",
        "Dat mu jí mu jim",
        "Dat němu ní němu nim",
        "Loc něm ní něm nich",
        "Ins jím jí jím jimi",
        "Ins ním ní ním nimi",
    )
    model_nouns = (
        ("ost", "možnost", "osobnost"),
        ("(?<=[cinž])e", "aplikace", "kolegyně"),
        ("(?<=[nt])í", "nastavení", "nastavení"),
        ("(?<=[^aeiouyáéíóúý])ka", "složka", "studentka"),
        ("(?<=[dtn])a", "minuta", "předseda"),
        ("(?<=[lsz])a", "škola", "šikula"),
        ("ra", "kamera", "zebra"),
        ("(?<=[bfmpv])a", "mapa", "ryba"),
        ("(?<=[bdfmnptv])o", "auto", "auto"),
        ("k", "blok", "žák"),
        ("g", "dialog", "biolog"),
        ("(?<=[cčjřšž])", "počítač", "hráč"),
        ("r", "server", "doktor"),
        ("(?<=[bdflmnpstvwxz])", "záznam", "student"),
    )

    def plural_category(self, number: int) -> str:
        return "few" if 2 <= number <= 4 else super().plural_category(number)

    def counted(self, number: int, case: str | None, noun: Reading) -> CountedForms:
        if self.plural_category(number) != "other" or case not in DIRECT_CASES:
            return super().counted(number, case, noun)
        genitive = (GENITIVE_PLURAL,)
        return CountedForms(genitive, genitive, (NEUTER_SINGULAR, GENITIVE_PLURAL))

    def kindred_words(self, verb: str) -> Iterable[str]:
        for ending, others in _KINDRED_ENDINGS.items():
            if verb.endswith(ending):
                return [verb.removesuffix(ending) + other for other in others.split()]
        return ()

    def may_name_a_woman(self, noun: Word, source_has_woman: bool) -> bool:
        if noun.feats.get("Number") == "Plur":
            return False
        subjects = [r.feats for r in noun.readings if r.feats.get("Case") == "Nom"]
        if not any(feats.get("Animacy") == "Anim" for feats in subjects):
            return source_has_woman and noun.upos == "PROPN" and not noun.is_known
        # "Mluvčí" and "vedoucí" are the same for both, and a foreign surname may lack its "-ová".
        serves_both = noun.lemma.endswith(("čí", "cí", "ní"))
        has_title = any(
            word.lemma in _WOMENS_TITLES or word.form.endswith("ová") for word in names_beside(noun)
        )
        return serves_both or has_title or (source_has_woman and noun.upos == "PROPN")

    def pronoun_for(self, pronoun: Word, old: Features, new: Features) -> str | None:
        before, after, form = column_of(old), column_of(new), pronoun.form.lower()
        if before is None or after is None or not form.startswith(_POSSESSIVES[before]):
            return super().pronoun_for(pronoun, old, new)
        if (
            pronoun.head is None
            or pronoun.head.upos != "NOUN"
            or form.startswith("jejich") != (_POSSESSIVES[before] == "jejich")
        ):
            return None
        ending = _ending(pronoun.head.feats) if _POSSESSIVES[after] == "její" else ""
        return _POSSESSIVES[after] + ending + "ž" * form.endswith("ž")


def _ending(owned: Features) -> str:
    case = owned.get("Case", "Nom")
    if owned.get("Number") == "Plur":
        return _PLURAL_ENDINGS.get(case, "")
    if owned.get("Gender") == "Fem":
        return ""
    is_like_genitive = case == "Acc" and owned.get("Animacy") == "Anim"
    return _SINGULAR_ENDINGS.get("Gen" if is_like_genitive else case, "")
