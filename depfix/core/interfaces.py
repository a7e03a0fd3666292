"""What a plugin's back ends must be able to do."""

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from depfix.core.directions import Directions
from depfix.core.edits import Edit
from depfix.core.errors import display_name
from depfix.core.features import Cell, Features, Reading, Selection
from depfix.core.words import Text

Link = tuple[int, int]
"""The index of a source word, and that of a target word."""


class Morphology(Hashable, Protocol):
    def readings(self, form: str) -> tuple[Reading, ...]:
        """Return all readings of a form, the likeliest lemma first."""

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        """Return the word's selected forms, preferred variants first, and none that is unsure."""


class Analyzer(Protocol):
    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        """Cut each line into words and mark where its sentences start."""

    def analyze(self, texts: Sequence[Text]) -> None:
        """Fill in each word's lemma, tags, head and relation."""


class Aligner(Protocol):
    def align(self, source: Text, target: Text) -> list[Link]:
        """Link an analysed source to a target whose words have only forms and readings."""


class Transliterator(Protocol):
    def transliterate(self, word: str) -> str | None:
        """Spell a lower-case word in the other script, or return None if that cannot be done."""


class Paradigm(NamedTuple):
    """One entry of a full-form lexicon, from which an inflector is trained."""

    lemma: str
    cells: list[tuple[Cell, int]]
    """Each with its rank: 0 is the main variant, 1 a second one, 2 is never generated."""
    closed: bool = False
    """Whether the word is of a closed class, whose pattern no other word should be given."""


class Prefix(NamedTuple):
    """A prefix that is part of inflection, such as the Czech "ne-" of negation.

    It turns a form that has the features `needs` into one that has `gives`.
    """

    text: str
    needs: Features
    gives: Features


class LexiconReader(NamedTuple):
    read: Callable[[Path, Container[str]], Iterable[Paradigm]]
    """Yields a file's entries for the given lemmas, without the forms that `prefixes` make."""
    prefixes: Sequence[Prefix] = ()


class Unit(NamedTuple):
    """One translation in a file."""

    source: str | Text | None
    translation: str | Text
    """A `Text` is analysed already."""
    render: Callable[[Sequence[Edit]], bytes]
    """Gives this unit's part of the file, with edits of the translation made in it.

    It raises `DepfixError` for edits that the file cannot hold, and is then called with fewer.
    """
    alignment: Sequence[Link] | None = None
    reference: str | None = None
    directions: Directions | None = None
    line: int | None = None
    """The line of the file on which the translation starts, from 1, if the reader knows it."""


Part = Unit | bytes
"""A piece of a file: a translation, or bytes between translations that are only copied."""


class Request(NamedTuple):
    """What the user asks a format to read."""

    mt: Path | None
    """None stands for standard input."""
    source: Path | None = None
    pair: str | None = None
    encoding: str | None = None
    columns: Sequence[str] = ()
    system: str | None = None
    line_buffered: bool = False
    """Whether each line must be answered before the next is read, as behind a decoder."""
    installed_pairs: Sequence[str] = ()
    """For a file in many languages, when no pair is asked for."""
    first_numbering: bool = False
    """Whether to cut the file into segments as release 0.1.0 did, to apply a log that it wrote."""

    @property
    def name(self) -> str:
        return display_name(self.mt)


class Document(NamedTuple):
    parts: Iterable[Part]
    pair: str | None = None
    """The language pair, if the file says it."""


class Format(NamedTuple):
    name: str
    extensions: Sequence[str]
    read: Callable[[Request], Document]
    by_line: bool = False
    """Whether it yields all the parts of a line before it reads the next."""
    holds_source: bool = False
    """Whether the file has the source text too, so that it needs no partner in a source folder."""
