"""Read the MorfFlex CZ tables, from which the Czech inflector is trained."""

import re
from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import groupby
from pathlib import Path

from depfix import Cell, DepfixError, Features
from depfix.toolkit import RARE, Paradigm, Prefix, read_texts
from depfix_cs.prague_tags import convert

PREFIXES = (
    Prefix("nej", Features("Degree=Cmp"), Features("Degree=Sup")),
    Prefix("ne", Features("Polarity=Pos"), Features("Polarity=Neg")),
)

# Archaic, colloquial, dialect, slang, foreign and misspelt entries, abbreviations and letters.
NOT_STANDARD = re.compile(r"_,[ahnltx]|_:B|označení_pomocí_písmene")
_SENSE = re.compile(r"-\d+|")
_RANKS = {"-": 0, "1": 1, "2": RARE}
_TAG_LENGTH = 15
# Readings that the language has all but lost; they would excuse a wrong case.
_OBSOLETE_GOVERNMENT = {("s", "Gen"), ("s", "Acc"), ("u", "Acc"), ("k", "Acc"), ("z", "Acc")}


def read_morfflex(path: Path, lemmas: Container[str]) -> Iterator[Paradigm]:
    """Yield the entries for `lemmas`, given the lemma table; its paradigm table lies beside it."""
    endings = _read_endings(path.with_name(path.name.replace("lemmas", "paradigms")))
    rows = ((number, line.split("\t")) for number, line in enumerate(read_texts(path), 1) if line)
    for lemma, entries in groupby(rows, key=lambda row: row[1][0]):
        if lemma not in lemmas:
            continue
        senses: dict[tuple[str, bool], set[tuple[str, str]]] = defaultdict(set)
        for number, row in entries:
            roots = [field.rpartition(" ") for field in row[2:]]
            if not roots or any(paradigm not in endings for _, _, paradigm in roots):
                raise DepfixError(f"{path}:{number}: expected a lemma, marks and known paradigms.")
            if not NOT_STANDARD.search(row[1]):
                sense = _SENSE.findall(row[1])[0]
                for root, _, paradigm in roots:
                    for ending, tag in endings[paradigm]:
                        senses[sense, _is_closed(lemma, tag)].add((root + ending, tag))
        for (_, closed), forms in sorted(senses.items()):
            if cells := cells_of(lemma, _without_regular_negation(lemma, forms)):
                yield Paradigm(lemma, cells, closed)


def _read_endings(path: Path) -> dict[str, list[tuple[str, str]]]:
    endings: dict[str, list[tuple[str, str]]] = {}
    for number, line in enumerate(read_texts(path), 1):
        row = line.split("\t")
        if len(row) != 3 or len(row[2]) != _TAG_LENGTH:
            raise DepfixError(f"{path}:{number}: expected a paradigm, an ending and a Prague tag.")
        paradigm, ending, tag = row
        kept = endings.setdefault(paradigm, [])
        if is_kept(tag) and tag[9] != "3":
            kept.append((ending, tag))
    return endings


def is_kept(tag: str) -> bool:
    return len(tag) == _TAG_LENGTH and tag[14] in _RANKS and bool(convert(tag))


def _is_closed(lemma: str, tag: str) -> bool:
    return tag[0] in "PRJT" or tag[:2] in ("Cl", "Cn", "Ca", "C?", "Db") or lemma == "být"


def _without_regular_negation(lemma: str, forms: set[tuple[str, str]]) -> set[tuple[str, str]]:
    """Leave to the prefix rule every negative form, except the irregular ones of "být"."""
    affirmative = {form for form, tag in forms if tag[10] != "N"}
    return {
        (form, tag)
        for form, tag in forms
        if tag[10] != "N" or (lemma == "být" and form.removeprefix("ne") not in affirmative)
    }


def cells_of(lemma: str, forms: set[tuple[str, str]]) -> list[tuple[Cell, int]]:
    """Convert an entry's forms and Prague tags, and rank the variants."""
    cells = []
    for form, tag in sorted(forms):
        if tag[0] == "N" and tag[10] == "N" and not lemma.startswith("ne"):
            continue  # A negated noun is a word of its own.
        rank = _RANKS[tag[14]]
        informal_verb = tag[:2] == "VB" and (re.sub("ou$", "í", form), tag[:14] + "1") in forms
        informal_verb |= tag[:2] == "VB" and (re.sub("u$", "i", form), tag[:14] + "1") in forms
        dual_attribute = tag[3] == "D" and tag[0] != "N" and lemma not in ("dva", "oba")
        if (informal_verb and not rank) or dual_attribute:
            rank = RARE
        for upos, feats in convert(tag):
            if (lemma, feats.get("Case")) not in _OBSOLETE_GOVERNMENT:
                if upos == "NOUN" and lemma[0].isupper():
                    upos = "PROPN"
                cells.append((Cell(form, "DET" if lemma == "každý" else upos, feats), rank))
    return cells
