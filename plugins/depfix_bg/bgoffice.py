"""Read the BGOffice full-form table, from which the Bulgarian inflector is trained."""

from collections.abc import Container, Iterator
from functools import cache
from itertools import groupby
from pathlib import Path

from depfix import Cell, DepfixError, Features
from depfix.toolkit import RARE, Paradigm, Prefix, read_texts

PREFIXES = (
    Prefix("по-", Features("Degree=Pos"), Features("Degree=Cmp")),
    Prefix("най-", Features("Degree=Pos"), Features("Degree=Sup")),
)


def read_bgoffice(path: Path, lemmas: Container[str]) -> Iterator[Paradigm]:
    for (lemma, _), rows in groupby(_rows(path), key=lambda row: (row[0], row[4])):
        auxiliary = lemma in ("съм", "бъда")
        if lemma in lemmas or auxiliary:
            cells = [
                (Cell(form, upos, feats), RARE if "Case" in feats else 0)
                for _, form, written_upos, written, _ in rows
                for upos, feats in _tags(written_upos, written)
            ]
            yield Paradigm(lemma, cells, closed=auxiliary)


def _rows(path: Path) -> Iterator[list[str]]:
    for number, line in enumerate(read_texts(path), 1):
        row = line.split("\t")
        if len(row) != 5:
            raise DepfixError(f"{path}:{number}: expected lemma, form, POS, features and type.")
        yield row


@cache
def _tags(upos: str, written: str) -> list[tuple[str, Features]]:
    # Words that agree with a noun in the count form are plural, so it has both values.
    feats = Features(written.replace("Number=Count", "Number=Count,Plur"))
    adjective = ("ADJ", Features({**feats, "Degree": "Pos"}))
    if feats.get("VerbForm") == "Part":
        # A participle is an adjective before a noun; after an auxiliary it has no article.
        attributive = [adjective] * (feats.get("Tense") != "Imp")
        return attributive + [(upos, feats)] * (feats.get("Definite") == "Ind")
    return [adjective if upos == "ADJ" else (upos, feats)]
