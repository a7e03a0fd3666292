"""Convert Prague positional tags to Universal Dependencies, one value for each feature."""

from functools import cache
from itertools import product

from depfix import Features

_ANIMATE, _INANIMATE = "Gender=Masc|Animacy=Anim", "Gender=Masc|Animacy=Inan"
_FEMININE, _NEUTER = "Gender=Fem", "Gender=Neut"
_GENDERS = {
    "M": [_ANIMATE],
    "I": [_INANIMATE],
    "F": [_FEMININE],
    "N": [_NEUTER],
    "Y": [_ANIMATE, _INANIMATE],
    "T": [_INANIMATE, _FEMININE],
    "H": [_FEMININE, _NEUTER],
    "Z": [_ANIMATE, _INANIMATE, _NEUTER],
}
_NUMBERS = {"S": "Number=Sing", "P": "Number=Plur", "D": "Number=Plur"}
_CASES = dict(zip("1234567", ("Nom", "Gen", "Dat", "Acc", "Voc", "Loc", "Ins"), strict=True))
_DEGREES = {"1": "Degree=Pos", "2": "Degree=Cmp", "3": "Degree=Sup"}
_POLARITIES = {"A": "Polarity=Pos", "N": "Polarity=Neg"}
_TENSES = {"P": "Tense=Pres", "F": "Tense=Fut", "R": "Tense=Past"}
_OWNER_GENDERS = {"F": "Fem", "M": "Masc", "Z": "Masc"}
_OWNER_NUMBERS = {"S": "Sing", "P": "Plur"}

# By the first two positions. Kinds that are missing here, such as transgressives, are left out:
# they are very rare, and their readings would excuse real errors.
_KINDS = {
    "NN": ("NOUN", ""),
    "AA": ("ADJ", ""),
    "AC": ("ADJ", "Variant=Short"),
    "AG": ("ADJ", "VerbForm=Part|Voice=Act"),
    "AU": ("ADJ", "Poss=Yes"),
    "Cr": ("ADJ", "NumType=Ord"),
    "Cd": ("ADJ", "NumType=Mult"),
    "Cl": ("NUM", "NumType=Card"),
    "Cn": ("NUM", "NumType=Card"),
    "Cy": ("NOUN", ""),
    "Ca": ("DET", "NumType=Card|PronType=Ind"),
    "C?": ("DET", "NumType=Card|PronType=Rel"),
    "Cv": ("ADV", "NumType=Mult"),
    "Co": ("ADV", "NumType=Mult"),
    "Db": ("ADV", ""),
    "Dg": ("ADV", ""),
    "J^": ("CCONJ", ""),
    "J,": ("SCONJ", ""),
    "TT": ("PART", ""),
    "RR": ("ADP", ""),
    "RV": ("ADP", ""),
    "PP": ("PRON", "PronType=Prs"),
    "PH": ("PRON", "PronType=Prs|Variant=Short"),
    "P5": ("PRON", "PronType=Prs|PrepCase=Pre"),
    "P6": ("PRON", "PronType=Prs|Reflex=Yes"),
    "P7": ("PRON", "PronType=Prs|Reflex=Yes|Variant=Short"),
    "PK": ("PRON", "PronType=Rel"),
    "PQ": ("PRON", "PronType=Rel"),
    "PE": ("PRON", "PronType=Rel"),
    "PJ": ("DET", "PronType=Rel"),
    "P9": ("DET", "PronType=Rel|PrepCase=Pre"),
    "P4": ("DET", "PronType=Rel"),
    "P1": ("DET", "PronType=Rel|Poss=Yes"),
    "PS": ("DET", "PronType=Prs|Poss=Yes"),
    "P8": ("DET", "PronType=Prs|Poss=Yes|Reflex=Yes"),
    "PD": ("DET", "PronType=Dem"),
    "PL": ("DET", "PronType=Tot"),
    "PW": ("DET", "PronType=Neg"),
    "PZ": ("DET", "PronType=Ind"),
    "VB": ("VERB", "VerbForm=Fin|Mood=Ind|Voice=Act"),
    "Vc": ("VERB", "VerbForm=Fin|Mood=Cnd"),
    "Vf": ("VERB", "VerbForm=Inf"),
    "Vi": ("VERB", "VerbForm=Fin|Mood=Imp"),
    "Vp": ("VERB", "VerbForm=Part|Voice=Act"),
    "Vs": ("ADJ", "VerbForm=Part|Voice=Pass|Variant=Short"),
}
_ANY_GENDER = [_ANIMATE, _INANIMATE, _FEMININE, _NEUTER]


@cache
def convert(tag: str) -> list[tuple[str, Features]]:
    """Return every part of speech and feature set that a tag stands for."""
    kind = tag[:2]
    gender, number, case, owner_gender, owner_number, person, tense, degree, polarity = list(
        tag[2:11]
    )
    fused_auxiliary = person == "2" and kind in ("Vp", "Vs", "P7", "PK", "PQ")
    if kind not in _KINDS or fused_auxiliary:
        return []
    upos, common = _KINDS[kind]
    if kind == "Vc":  # MorfFlex leaves "by" bare, which would let it agree with any subject.
        person = "3" if person == "-" else person
    fixed = [
        common,
        _DEGREES.get(degree, ""),
        _POLARITIES.get(polarity, "") if upos != "NOUN" else "",
        _TENSES.get(tense, ""),
        f"Person={person}" if person in "123" and kind not in ("PS", "P1") else "",
        f"Person[psor]={person}" if person in "123" and kind == "PS" else "",
        f"Gender[psor]={_OWNER_GENDERS.get(owner_gender, '')}",
        f"Number[psor]={_OWNER_NUMBERS.get(owner_number, '')}",
    ]
    if kind == "Cn":  # The tag calls "pět" singular, though what it counts is plural.
        number = "-"
    declines = case in _CASES or number in _NUMBERS
    genders = _GENDERS.get(gender, _ANY_GENDER if gender == "X" and declines else [""])
    if upos == "PRON" and gender == "X":
        genders = [""]
    agreement = [f"{g}|{_NUMBERS.get(number, '')}" for g in genders]
    if gender == "Q":
        agreement = [f"{_FEMININE}|Number=Sing", f"{_NEUTER}|Number=Plur"]
    cases = list(_CASES) if case == "X" and number in _NUMBERS else [case]
    return [
        (upos, Features("|".join([*fixed, shared, f"Case={_CASES.get(one, '')}"])))
        for shared, one in product(agreement, cases)
    ]
