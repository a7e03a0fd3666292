"""What the checks need to be told about a language."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Protocol

from depfix.core.words import Word
from depfix.editing.engine.segment import Segment


class Shown(Protocol):
    """The words of a translation that show each form of address, and each gender of speaker."""

    @property
    def formal(self) -> Sequence[Word]: ...

    @property
    def informal(self) -> Sequence[Word]: ...

    @property
    def female(self) -> Sequence[Word]: ...

    @property
    def male(self) -> Sequence[Word]: ...


@dataclass(frozen=True, eq=False)
class Wording:
    """The words by which a language counts, measures and denies. Any field may be left out.

    A *list* is a string of regular expressions with white space between them. Each must match a
    whole word in lower case, as `miles? mi` does.
    """

    code: str
    letters: str = ""
    """The alphabet, in lower case."""
    length: float = 1.0
    """How many letters the language needs for each letter of an English text."""

    decimal: str = ""
    thousands: str = ""
    """What it writes before the decimals, and between groups of three digits."""
    numerals: Mapping[float, str] = field(default_factory=dict)
    """By value, a list of stems. They may follow each other in one word, and take any ending."""
    numeral_joiners: str = ""
    """A list of what may stand between two stems, as "and" does in "a hundred and one"."""
    scales: Mapping[int, str] = field(default_factory=dict)
    """By value, a list of the words and abbreviations that multiply a number: `millions? m`."""
    months: Sequence[str] = ()
    """A list for each month, from January."""
    units: Mapping[str, str] = field(default_factory=dict)
    """A list for each unit or currency, by its key in `depfix.checking.numbers.units`."""
    clock: str = ""
    """A list of the words that make the number before them a time of day."""
    minus: str = ""
    """A list of the words that can stand for a minus sign, such as "below" and "loss"."""
    number_idioms: str = ""
    """A list of numbers that are figures of speech, such as `24/7`."""

    negators: str = ""
    """A list of the words that negate a clause. A verb with `Polarity=Neg` needs no entry."""
    concord: str = ""
    """A list of the negative words that need a negated verb beside them."""
    implied_negation: str = ""
    """A list of the words that can do the work of a negator, such as "without" and "fail"."""
    idle_negation: Sequence[str] = ()
    """Expressions for the phrases in which a negator denies nothing, such as `not only`."""

    doubled: str = ""
    """A list of the words that rightly stand twice in a row, as in "he had had enough"."""
    prefaces: Sequence[str] = ()
    notes: Sequence[str] = ()
    """Expressions for how a language model opens its answer, and how it opens a note after it."""

    speakers: Mapping[str, str] = field(default_factory=dict)
    """For `female` and `male`, a list of the labels that name a speaker, as in "Woman: Hello"."""
    people_shown: Callable[[Segment], Shown] | None = None
    """Finds the words of a translation that show a form of address or a person's gender."""


@cache
def any_of(listed: str) -> re.Pattern[str]:
    """Compile a list. The longest entries come first, and an empty list matches nothing."""
    entries = sorted(listed.split(), key=lambda entry: (-len(entry), entry))
    return re.compile("|".join(f"(?:{entry})" for entry in entries) or "(?!)")


@lru_cache(maxsize=1 << 14)
def is_in(listed: str, form: str) -> bool:
    return any_of(listed).fullmatch(form.lower().replace("’", "'")) is not None
