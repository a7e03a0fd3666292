"""The closed classes of German, which the published tables leave out, and the adjective's endings.

A determiner has the feature `Declension` too. It names the declension that the determiner calls
for in an adjective, so that "ein guter" and "der gute" are plain agreement.
"""

from collections.abc import Iterator

from depfix import Cell, Features
from depfix.toolkit import Paradigm

CASES = ("Nom", "Gen", "Dat", "Acc")
_COLUMNS = ("Gender=Masc|Number=Sing", "Gender=Fem|Number=Sing", "Gender=Neut|Number=Sing")
_SLOTS = [f"Case={case}|{column}" for case in CASES for column in (*_COLUMNS, "Number=Plur")]

# Each has a row for each case: masculine, feminine, neuter and plural. A dash is no ending.
STRONG = "er e es e  en er en er  em er em en  en e es e"
WEAK = "e e e en  en en en en  en en en en  en e e en"
_LIKE_DIESER = "er e es e  es er es er  em er em en  en e es e"
_LIKE_EIN = "- e - e  es er es er  em er em en  en e - e"
_ARTICLE = "der die das die  des der des der  dem der dem den  den die das die"
_RELATIVE = "der die das die  dessen deren dessen deren  dem der dem denen  den die das die"

_POSSESSIVES = ("mein", "dein", "sein", "ihr", "unser", "euer")
_WITH_ENDINGS = {
    "dies": "Dem",
    "jen": "Dem",
    "solch": "Dem",
    "jed": "Tot",
    "jeglich": "Tot",
    "all": "Tot",
    "sämtlich": "Tot",
    "beid": "Tot",
    "manch": "Ind",
    "welch": "Int",
}
# After these, an adjective declines as if there were no determiner.
_QUANTIFIERS = ("einig", "etlich", "mehrer", "viel", "wenig")
_PERSONAL = {
    "Number=Sing|Person=1": "ich meiner mir mich",
    "Number=Sing|Person=2": "du deiner dir dich",
    "Gender=Masc|Number=Sing|Person=3": "er seiner ihm ihn",
    "Gender=Fem|Number=Sing|Person=3": "sie ihrer ihr sie",
    "Gender=Neut|Number=Sing|Person=3": "es seiner ihm es",
    "Number=Plur|Person=1": "wir unser uns uns",
    "Number=Plur|Person=2": "ihr euer euch euch",
    "Number=Plur|Person=3": "sie ihrer ihnen sie",
}
_PREPOSITIONS = {
    "Acc": "bis durch für gegen ohne um wider per pro via",
    "Dat": "aus außer bei entgegen gegenüber gemäß mit mitsamt nach nebst samt seit von zu zufolge",
    "Gen": """angesichts anhand anlässlich anstatt anstelle aufgrund außerhalb bezüglich
        hinsichtlich infolge inmitten innerhalb jenseits mithilfe oberhalb seitens unterhalb
        unweit zugunsten""",
    "Acc Dat": "ab an auf hinter in neben über unter vor zwischen",
    "Dat Gen": "binnen dank einschließlich laut mittels statt trotz während wegen",
    "Acc Dat Gen": "entlang",
}


def declined(stem: str, endings: str, upos: str, feats: str) -> Iterator[Cell]:
    for slot, ending in zip(_SLOTS, endings.split(), strict=True):
        yield Cell(stem + ending.strip("-"), upos, Features(f"{slot}|{feats}"))


def _like_ein(lemma: str, feats: str) -> Iterator[Cell]:
    stem = "eur" if lemma == "euer" else lemma
    for form, upos, own in declined(stem, _LIKE_EIN, "DET", feats):
        if own["Number"] == "Sing" or lemma not in ("ein", "irgendein"):
            # Where the determiner has no ending, the adjective must show the case.
            declension = "Strong" if form == stem else "Weak"
            yield Cell(
                lemma if form == stem else form, upos, Features({**own, "Declension": declension})
            )


def _closed_classes() -> Iterator[tuple[str, Iterator[Cell]]]:
    yield "der", declined("", _ARTICLE, "DET", "Declension=Weak|Definite=Def|PronType=Art")
    yield "der", declined("", _RELATIVE, "PRON", "PronType=Rel")
    yield "ein", _like_ein("ein", "Definite=Ind|PronType=Art")
    yield "irgendein", _like_ein("irgendein", "PronType=Ind")
    yield "kein", _like_ein("kein", "PronType=Neg")
    for lemma in _POSSESSIVES:
        yield lemma, _like_ein(lemma, "Poss=Yes|PronType=Prs")
    for stem, kind in _WITH_ENDINGS.items():
        yield f"{stem}er", declined(stem, _LIKE_DIESER, "DET", f"Declension=Weak|PronType={kind}")
    for stem in _QUANTIFIERS:
        yield f"{stem}er", declined(stem, STRONG, "DET", "Declension=Strong|PronType=Ind")
    for ending in ("selb", "jenig"):
        feats = "Declension=Weak|PronType=Dem"
        parts = zip(declined("", _ARTICLE, "DET", feats), WEAK.split(), strict=True)
        yield f"der{ending}e", (c._replace(form=c.form + ending + last) for c, last in parts)
    for feats, forms in _PERSONAL.items():
        cases = zip(forms.split(), CASES, strict=True)
        tag = f"{feats}|PronType=Prs"
        yield forms.split()[0], (Cell(f, "PRON", Features(f"Case={c}|{tag}")) for f, c in cases)
    for governed, lemmas in _PREPOSITIONS.items():
        for lemma in lemmas.split():
            yield lemma, (Cell(lemma, "ADP", Features(f"Case={c}")) for c in governed.split())


def function_words() -> Iterator[Paradigm]:
    for lemma, cells in _closed_classes():
        yield Paradigm(lemma, [(cell, 0) for cell in cells], closed=True)
