"""German: the lexicon from which `depfix train pair` learns its morphology."""

from collections.abc import Callable

from depfix import hookimpl
from depfix.toolkit import LexiconReader
from depfix_de.lexicon import read_german


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("german", LexiconReader(read_german))
