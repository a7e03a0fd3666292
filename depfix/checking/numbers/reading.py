"""Read the numbers of a line: those in digits with all that belongs to them, and those in words."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import pairwise

from depfix.checking.comparison import LETTERS
from depfix.checking.numbers.units import MONEY, SHARE, UNITS
from depfix.checking.wording import Wording, any_of, is_in
from depfix.core.findings import Span

DIGITS = re.compile(r"\d+")
_SPACES = " \u00a0\u202f\u2009"
_NUMBER = re.compile(rf"\d+(?:[.,:/]\d+|[{_SPACES}'’]\d{{3}}(?!\d))*|[½¼¾]")
_FRACTIONS = {"½": 0.5, "¼": 0.25, "¾": 0.75}
_TIME = re.compile(r"([01]?\d|2[0-4])[:.]([0-5]\d)")
_MINUS = re.compile(r"(?:(?<![^\s(\[=:~≈$€£])[-–]|−)[$€£]?\Z")
_ANY_DASH = re.compile(r"[-–—−‑]\s?[$€£]?\s?\Z")
_RANGE = re.compile(r"\d[%°]?\s?[-–—]\s?\Z")
_NEXT = re.compile(r"\s*[-‑]?\s*([^\W\d_]\.[^\W\d_]\.|°\s?[^\W\d_](?!\w)|[^\W\d_]+\$?|[^\w\s])")
_SIGN_BEFORE = re.compile(r"([$€£¥₽₹%]|\b[A-Z]{3})\s?[-−]?\Z")
_ROMAN = re.compile(r"\b(?:[IVXL]{2,7}\b|(?<=\w )[VX]\b|I(?=\.))")
_ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50}
_LONGEST = 30
_MOST_STEMS = 8
_REACH = 8


@dataclass(eq=False)
class Number:
    span: Span
    written: str
    values: set[float]
    """What it may mean, with no regard to sign or scale. A date or a version has no value."""
    aliases: set[Hashable] = field(default_factory=set)
    """What else another number may share with it to be the same, such as a time of day."""
    scale: int = 1
    units: frozenset[str] = frozenset()
    """Those that the word beside it may name: "pounds" names two."""
    minus: Span | None = None
    has_dash: bool = False
    """Whether anything stands before it that could be a minus sign."""
    in_name: bool = False
    is_time: bool = False
    end: int = 0
    """Where its scale and unit end."""

    @property
    def parts(self) -> list[str]:
        return DIGITS.findall(self.written)

    @property
    def amounts(self) -> set[float]:
        return {round(value * self.scale, 6) for value in self.values}

    @property
    def dimensions(self) -> set[str]:
        return {UNITS[unit].dimension for unit in self.units}

    @property
    def keys(self) -> set[Hashable]:
        return {*self.values, *self.amounts, *self.aliases}

    def split(self) -> list["Number"]:
        """Make a number of each run of digits, as for the day, month and year of a date."""
        start, found = self.span[0], []
        for run in DIGITS.finditer(self.written):
            span = start + run.start(), start + run.end()
            found.append(Number(span, run[0], {float(run[0][:_LONGEST])}, end=span[1]))
        if len(found) == 3 and len(found[2].written) == 2:
            found[2].aliases = {century + int(found[2].written) for century in (1900, 2000)}
        return found


def read_numbers(line: str, wording: Wording, strict: bool = False) -> list[Number]:
    """With `strict`, "1,500" has only the value that the language's own separators give it."""
    numbers = []
    for match in _NUMBER.finditer(line):
        written, before = match[0], line[max(match.start() - _REACH, 0) : match.start()]
        number = Number(match.span(), written, _values(written, wording.decimal if strict else ""))
        number.aliases.add(tuple(number.parts) or written)
        number.has_dash = _ANY_DASH.search(before) is not None
        if (minus := _MINUS.search(before)) and not _RANGE.search(before):
            place = match.start() - len(minus[0])
            number.minus = place, place + 1
        number.in_name = before.rstrip("-‑")[-1:].isalpha()
        _read_what_follows(number, line, wording)
        if sign := _SIGN_BEFORE.search(before):
            named = units_named(sign[1], wording)
            money = frozenset(unit for unit in named if UNITS[unit].dimension == MONEY)
            number.units = money or number.units
            number.in_name &= not money
        _add_calendar_aliases(number, line, before)
        numbers.append(number)
    return numbers


def _values(written: str, decimal: str) -> set[float]:
    if written in _FRACTIONS:
        return {_FRACTIONS[written]}
    if len(written) > _LONGEST // 2 + 4:
        return set()  # A float would round it, so it is compared by its digits.
    if fraction := re.fullmatch(r"(\d)/([1-9])", written):
        return {round(int(fraction[1]) / int(fraction[2]), 6)}
    values = {}
    for point, group in (".", ","), (",", "."):
        whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group}{_SPACES}'’]\d{{3}})+"
        if match := re.fullmatch(rf"({whole})(?:\{point}(\d+))?", written):
            values[point] = float(f"{''.join(DIGITS.findall(match[1]))}.{match[2] or 0}")
    return {values[decimal]} if decimal in values else set(values.values())


def _read_what_follows(number: Number, line: str, wording: Wording) -> None:
    """Read the scale and the unit of "5 million dollars", and the clock of "5 pm"."""
    number.end = number.span[1]
    following = _NEXT.match(line, number.end)
    word = following[1] if following else ""
    time = _TIME.fullmatch(number.written)
    number.is_time = bool(time and ":" in number.written) or is_in(wording.clock, word)
    if time or (number.is_time and len(number.written) <= 2 and number.written.isdecimal()):
        hour, minute = map(int, time.groups() if time else (number.written, "0"))
        number.aliases.add((hour % 12, minute))
        if number.is_time and not minute:
            number.aliases |= {hour % 12, hour % 12 + 12}
    scale = next((n for n, listed in wording.scales.items() if is_in(listed, word)), 1)
    if following and scale > 1:
        number.scale, number.end = scale, following.end()
        number.units = units_named(word, wording)  # The "m" of "5m" is a million or a metre.
        following = _NEXT.match(line, number.end + line.startswith(". ", number.end))
    if following and (units := units_named(following[1], wording)):
        number.units, number.end = units, following.end()
    elif following and (longer := _NEXT.match(line, following.end())):
        # One word may stand between: "5 square miles", "5 US dollars", "5 per cent".
        joined = units_named(following[1] + longer[1], wording)
        later = units_named(longer[1], wording) if following[1].isalpha() else frozenset()
        if longer[1].isalpha() and (units := joined or later):
            number.units |= units


def _add_calendar_aliases(number: Number, line: str, before: str) -> None:
    """Let "the 1990s" be "the 90s", and "2019–20" be "2019–2020"."""
    written, after = number.written, line[number.span[1] : number.span[1] + 3]
    if re.fullmatch(r"(?:1[89]|20)\d0", written) and re.match(r"['’-]?[^\W\d]", after):
        number.aliases.add(int(written[2:]))
    elif len(written) == 2 and (year := re.search(r"(\d\d)\d\d\s?[-–—/]\s?\Z", before)):
        number.aliases.add(int(year[1] + written))
    elif len(written) == 2 and written.isdecimal() and before.endswith(("'", "’", "‘")):
        number.aliases |= {1900 + int(written), 2000 + int(written)}
    elif season := re.fullmatch(r"(\d\d)(\d\d)/(\d\d)", written):
        number.aliases.add((season[1] + season[2], season[1] + season[3]))


@lru_cache(maxsize=4096)
def units_named(word: str, wording: Wording) -> frozenset[str]:
    word = re.sub(r"\s", "", word)
    return frozenset(
        key
        for key, unit in UNITS.items()
        if is_in(unit.symbols, word) or is_in(wording.units.get(key, ""), word)
    )


def units_in(line: str, wording: Wording) -> set[str]:
    """Find the units and currencies that a line names anywhere, with or without a number."""
    tokens = re.findall(r"[^\W\d_]+|[^\w\s\"']", line)
    joined = (a + b for a, b in pairwise(tokens))
    found = {unit for token in tokens for unit in units_named(token, wording)}
    return found | {u for t in joined for u in units_named(t, wording) if UNITS[u][0] == SHARE}


@cache
def _stems(wording: Wording) -> list[tuple[float, re.Pattern[str]]]:
    return [(value, any_of(listed)) for value, listed in wording.numerals.items()]


@lru_cache(maxsize=4096)
def numerals_in(word: str, wording: Wording) -> tuple[float, ...]:
    """Give the values of the stems with which a word starts: (20, 5) for "twentyfive"."""
    word, position = word.lower(), 0
    values: list[float] = []
    while True:
        joiner = any_of(wording.numeral_joiners).match(word, position) if values else None
        starts = (position, joiner.end()) if joiner else (position,)
        matches = (
            (stem.match(word, at), value) for at in starts for value, stem in _stems(wording)
        )
        longest = max(((match.end(), value) for match, value in matches if match), default=None)
        if longest is None or longest[0] == position:
            return tuple(values)
        position = longest[0]
        values.append(longest[1])


def months_in(line: str, wording: Wording) -> set[float]:
    words = set(LETTERS.findall(line))
    return {n for n, listed in enumerate(wording.months, 1) if any(is_in(listed, w) for w in words)}


def values_in_words(line: str, wording: Wording) -> set[float]:
    """Give every value that a line's words could spell. It errs towards too many."""
    runs: list[list[float]] = [[]]
    for word in LETTERS.findall(line):
        if stems := numerals_in(word, wording):
            runs[-1] += stems
        elif runs[-1] and not is_in(wording.numeral_joiners, word):
            runs.append([])
    values = {value for run in runs for value in _readings(run)}
    return values | months_in(line, wording) | set(map(_roman_value, _ROMAN.findall(line)))


def _roman_value(numeral: str) -> float:
    digits = [_ROMAN_DIGITS[letter] for letter in numeral]
    return sum(-digit if digit < after else digit for digit, after in pairwise([*digits, 0]))


def _readings(stems: Sequence[float]) -> Iterator[float]:
    for first in range(len(stems)):
        total = group = 0.0
        for stem in stems[first : first + _MOST_STEMS]:
            if stem == 0.5 and total and not group:
                yield total + 10 ** (len(str(int(total))) - 1) / 2  # "A million and a half".
            if stem >= 1000:
                total, group = total + (group or 1) * stem, 0
            else:
                group = (group or 1) * stem if stem == 100 else group + stem
            yield total + group
