"""Morphologies from users' own files. They register like any plugin's."""

from collections.abc import Callable, Container, Iterator
from pathlib import Path

from depfix.analysis.morphology.table import TableMorphology
from depfix.core.features import Cell, family
from depfix.core.interfaces import LexiconReader, Morphology, Paradigm
from depfix.formats.lexicons.full_forms import read_lexicon
from depfix.registry.hooks import hookimpl


def _paradigms(path: Path, lemmas: Container[str]) -> Iterator[Paradigm]:
    """A user's table is their own choice of words, so all of it is learned."""
    entries: dict[tuple[str, str], dict[Cell, None]] = {}
    for lemma, cell in read_lexicon(path):
        entries.setdefault((lemma, family(cell.upos)), {})[cell] = None
    for (lemma, kind), cells in entries.items():
        yield Paradigm(lemma, [(cell, 0) for cell in cells], kind not in ("NOUN", "ADJ", "VERB"))


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("table", LexiconReader(_paradigms))


@hookimpl
def register_morphology_files(
    register: Callable[[str, Callable[[Path], Morphology]], None],
) -> None:
    register("*", lambda path: TableMorphology(read_lexicon(path)))
