"""Russian morphology: pymorphy3's OpenCorpora dictionary, in Universal Dependencies terms."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from depfix import Cell, Features, Morphology, Reading, Selection

_CACHED_FORMS = 1 << 15
_LONGEST_WORD = 40
_LEAST_GUESS_SCORE = 0.02

_PARTS_OF_SPEECH = {
    "NOUN": ("NOUN", ""),
    "ADJF": ("ADJ", "Degree=Pos"),
    "ADJS": ("ADJ", "Degree=Pos|Variant=Short"),
    "COMP": ("ADJ", "Degree=Cmp"),
    "VERB": ("VERB", "VerbForm=Fin"),
    "INFN": ("VERB", "VerbForm=Inf"),
    "PRTF": ("VERB", "VerbForm=Part"),
    "PRTS": ("VERB", "VerbForm=Part|Variant=Short"),
    "GRND": ("VERB", "VerbForm=Conv"),
    "NUMR": ("NUM", "NumType=Card"),
    "ADVB": ("ADV", ""),
    "PRED": ("ADV", ""),
    "NPRO": ("PRON", ""),
    "PREP": ("ADP", ""),
    "CONJ": ("CCONJ", ""),
    "PRCL": ("PART", ""),
    "INTJ": ("INTJ", ""),
}
_GRAMMEMES = {
    "Case": {"nomn": "Nom", "gent": "Gen", "datv": "Dat", "accs": "Acc", "ablt": "Ins"}
    | {"loct": "Loc", "loc2": "Loc", "gen2": "Gen", "acc2": "Acc", "voct": "Voc"},
    "Number": {"sing": "Sing", "plur": "Plur"},
    "Gender": {"masc": "Masc", "femn": "Fem", "neut": "Neut"},
    "Animacy": {"anim": "Anim", "inan": "Inan"},
    "Person": {"1per": "1", "2per": "2", "3per": "3"},
    "Tense": {"pres": "Pres", "past": "Past", "futr": "Fut"},
    "Mood": {"indc": "Ind", "impr": "Imp"},
    "Voice": {"actv": "Act", "pssv": "Pass"},
    "Degree": {"Supr": "Sup"},
    "PrepCase": {"Af-p": "Pre"},
}
# Pronominal adjectives are determiners in UD, except for these.
_PRONOMINAL = {"один": "NUM"} | dict.fromkeys(
    "другой самый сам данный многий иной остальной прочий".split(), "ADJ"
)
_NAMES = frozenset({"Name", "Surn", "Patr", "Geox", "Orgn", "Trad"})
_NOT_STANDARD = frozenset({"Erro", "Dist", "Init", "Slng"})
# Recognised, but never generated.
_RARE = frozenset(
    {"Infr", "Arch", "Litr", "Abbr", "gen2", "acc2", "voct", "V-oy", "V-ey", "V-be", "V-bi"}
)

GOVERNMENT = {
    "Gen": "без безо вблизи вдоль вместо вне внутри возле вокруг вследствие для до из изо из-за "
    "из-под кроме мимо накануне напротив около от ото помимо после посреди против ради свыше с со "
    "среди у",
    "Dat": "благодаря вопреки к ко навстречу по согласно",
    "Acc": "в во за на о об обо по под подо про сквозь спустя через",
    "Ins": "за между над надо перед передо под подо с со",
    "Loc": "в во на о об обо по при",
}
_PREPOSITIONS: dict[str, list[str]] = {}
for _case, _forms in GOVERNMENT.items():
    for _form in _forms.split():
        _PREPOSITIONS.setdefault(_form, []).append(_case)
_BARE = {"во": "в", "со": "с", "ко": "к", "об": "о", "обо": "о"}


def _plain(word: str) -> str:
    return word.replace("ё", "е")


@cache
def _convert(tag: Any, pronominal: str | None = None) -> tuple[str, Features] | None:
    grammemes = tag.grammemes
    if tag.POS is None or grammemes & _NOT_STANDARD:
        return None
    upos, fixed = _PARTS_OF_SPEECH[str(tag.POS)]
    feats = dict(Features(fixed))
    for name, values in _GRAMMEMES.items():
        for grammeme in grammemes & values.keys():
            feats[name] = values[grammeme]
    if "Ms-f" in grammemes:  # Said of men and women alike.
        feats.pop("Gender", None)
    if "Inmx" in grammemes:
        feats.pop("Animacy", None)
    if upos == "ADJ" and "Apro" in grammemes:
        upos = pronominal or "DET"
        feats.pop("Degree")
    return "PROPN" if upos == "NOUN" and grammemes & _NAMES else upos, Features(feats)


class RussianMorphology:
    def __init__(self) -> None:
        from pymorphy3 import MorphAnalyzer  # Only a run with Russian in it pays for the import.

        self._analyzer = MorphAnalyzer()
        self._parses = lru_cache(maxsize=_CACHED_FORMS)(self._parse)

    def readings(self, form: str) -> tuple[Reading, ...]:
        return self._parses(form)[0]

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        tables = []
        for parse in self._parses(form)[1].get(reading, ()):
            cells = (
                Cell(other.word if "ё" in form.lower() else _plain(other.word), *tag)
                for other in parse.lexeme
                if (tag := _convert(other.tag, _PRONOMINAL.get(parse.normal_form)))
                and selection.accepts(tag[1])
                and not other.tag.grammemes & _RARE
            )
            tables.append(dict.fromkeys(cells))
        # Homonyms that decline differently leave only the forms that they share.
        return tuple(c for c in (tables[0] if tables else ()) if all(c in t for t in tables))

    def _parse(self, form: str) -> tuple[tuple[Reading, ...], dict[Reading, list[Any]]]:
        found: dict[Reading, list[Any]] = {}
        lower = form.lower()
        for case in _PREPOSITIONS.get(lower, ()):
            found[Reading(_BARE.get(lower, lower), "ADP", Features({"Case": case}))] = []
        if len(form) <= _LONGEST_WORD and ("а" <= lower[-1:] <= "я" or lower[-1:] == "ё"):
            for reading, parse in self._readings(form):
                if reading.upos != "ADP" or lower not in _PREPOSITIONS:
                    found.setdefault(reading, []).append(parse)
        return tuple(found), found

    def _readings(self, form: str) -> Iterator[tuple[Reading, Any]]:
        parses = self._analyzer.parse(form)
        # A lower-case word is no name, and a word is no abbreviation, if it can be anything else.
        unlikely = {"Abbr", *(_NAMES if form.islower() else ())}
        parses = [p for p in parses if not p.tag.grammemes & unlikely] or parses
        guessed = not self._analyzer.word_is_known(form.rpartition("-")[2])
        for parse in parses:
            tag = _convert(parse.tag, _PRONOMINAL.get(parse.normal_form))
            if tag and not (guessed and parse.score < _LEAST_GUESS_SCORE):
                lemma = _plain(parse.normal_form)
                lemma = lemma.title() if tag[0] == "PROPN" else lemma
                yield Reading(lemma, *tag, guessed), parse


def has_present_tense(lemma: str, morphology: Morphology) -> bool:
    """Only imperfective verbs have one."""
    free = frozenset({"VerbForm", "Mood", "Tense", "Person", "Number"})
    return any(
        cell.feats.get("Tense") == "Pres"
        for reading in morphology.readings(lemma)
        for cell in morphology.paradigm(lemma, reading, Selection.around(reading.feats, free))
    )
