"""Pair the numbers of a source with those of its translation."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

from jellyfish import damerau_levenshtein_distance

from depfix.checking.comparison import Comparison, prose, words_at
from depfix.checking.numbers.reading import (
    DIGITS,
    Number,
    months_in,
    read_numbers,
    units_in,
    values_in_words,
)
from depfix.checking.numbers.units import MONEY, SHARE, TIME, converts
from depfix.checking.wording import is_in

# As shares of the line: numbers further apart than this are not taken for each other.
_NEAR = 0.3


def _signed(number: Number) -> set[float]:
    amounts = number.values | number.amounts
    return amounts | {-amount for amount in amounts if number.has_dash}


def _is_converted(theirs: Number, ours: Number) -> bool:
    return any(
        converts(a, unit, b, other)
        for unit in theirs.units
        for other in ours.units
        for a in _signed(theirs)
        for b in _signed(ours)
    )


def _is_spelt_otherwise(number: Number, units: set[str], spelt: set[float]) -> bool:
    """Tell whether the other side could have an amount in words and another unit: "a day"."""
    return any(
        converts(value, unit, other_value, other)
        for unit in number.units
        for other in units
        for value in number.amounts
        for other_value in {1, *spelt}
    )


def is_garbled(theirs: Number, ours: Number) -> bool:
    """Tell the slips that decoders make: a digit changed, swapped or added, or some dropped."""
    right, wrong = "".join(theirs.parts), "".join(ours.parts)
    if len(right) < 2:
        return False
    rest = iter(right)
    dropped = 2 * len(wrong) >= len(right) and all(digit in rest for digit in wrong)
    return dropped or damerau_levenshtein_distance(right, wrong) <= 1


class NumberMatch:
    """`same` and `changed` hold pairs of a source number and a target number. `lost` and `added`
    hold the numbers that have no counterpart and no excuse."""

    def __init__(self, pair: Comparison) -> None:
        self.pair = pair
        self.source, self.target = prose(pair.source.line), prose(pair.target.line)
        self.lost = read_numbers(self.source, pair.source_wording, strict=True)
        self.added = read_numbers(self.target, pair.wording)
        self.all_theirs, self.all_ours = list(self.lost), list(self.added)
        for numbers, line in (self.lost, self.source), (self.added, self.target):
            _share_units(numbers, line)
        self.same = self._take(lambda a, b: a.written == b.written)
        self.same += self._take(lambda a, b: not a.keys.isdisjoint(b.keys))
        self.changed: list[tuple[Number, Number]] = []
        if self.lost or self.added:
            self._take(_is_converted)
            self._split_dates()
            self._take(lambda a, b: not a.keys.isdisjoint(b.keys))
            spelt = values_in_words(self.source, pair.source_wording) if self.added else set()
            self.added = [number for number in self.added if spelt.isdisjoint(number.keys)]
            self.lost = [number for number in self.lost if not self._is_restated(number)]
            self.changed = self._take(self._is_changed)
            self.lost = [number for number in self.lost if not self._may_be_left_out(number)]
            self.added = [number for number in self.added if not self._may_be_added(number, spelt)]

    def _distance(self, theirs: Number, ours: Number) -> float:
        return abs(theirs.span[0] / len(self.source) - ours.span[0] / len(self.target))

    def _take(self, fit: Callable[[Number, Number], bool]) -> list[tuple[Number, Number]]:
        """Pair off the remaining numbers that fit each other, the nearest first."""
        fitting = [(a, b) for a in self.lost for b in self.added if fit(a, b)]
        taken, used = [], set[Number]()
        for both in sorted(fitting, key=lambda both: self._distance(*both)):
            if used.isdisjoint(both):
                used.update(both)
                taken.append(both)
        self.lost = [number for number in self.lost if number not in used]
        self.added = [number for number in self.added if number not in used]
        return taken

    def _split_dates(self) -> None:
        """Split what has no value, and what the other side has in parts: "12.5." is "May 12"."""

        def pool(numbers: list[Number], months: set[float]) -> set[float]:
            whole = (n for n in numbers if len(n.parts) == 1 or not (n.values or n.is_time))
            return months | {value for n in whole for part in n.split() for value in part.values}

        def split(numbers: list[Number], others: set[float]) -> Iterator[Number]:
            for number in numbers:
                parts = number.split()
                is_date = not (number.values or number.is_time)
                is_apart = all(part.values <= others for part in parts)
                yield from parts if len(parts) > 1 and (is_date or is_apart) else [number]

        pair = self.pair
        self.lost = [
            n for n in self.lost if not is_in(pair.source_wording.number_idioms, n.written)
        ]
        theirs = pool(self.lost, months_in(self.source, pair.source_wording))
        ours = pool(self.added, months_in(self.target, pair.wording))
        self.lost, self.added = list(split(self.lost, ours)), list(split(self.added, theirs))

    @cached_property
    def our_words(self) -> set[float]:
        return values_in_words(self.target, self.pair.wording)

    @cached_property
    def our_units(self) -> set[str]:
        return units_in(self.target, self.pair.wording)

    def _is_restated(self, number: Number) -> bool:
        """Tell a length or weight in two units, such as "6 ft 2 in", that became one number."""
        dimensions = number.dimensions - {MONEY, SHARE, TIME}
        near = self.source[max(number.span[0] - 12, 0) : number.end + 12]
        beside = [
            n for n in read_numbers(near, self.pair.source_wording) if n.units != number.units
        ]
        is_part = any(other.dimensions & dimensions for other in beside)
        return is_part and any(n.dimensions & dimensions for n in self.all_ours)

    def _are_linked(self, theirs: Number, ours: Number) -> bool:
        links = {link for word in words_at(self.pair.source, theirs.span) for link in word.links}
        return not links.isdisjoint(words_at(self.pair.target, ours.span))

    def _is_changed(self, theirs: Number, ours: Number) -> bool:
        if not self.our_words.isdisjoint(theirs.keys):
            return self._are_linked(theirs, ours) or self._distance(theirs, ours) < _NEAR / 3
        is_lone = len(self.lost) == len(self.added) == 1 and not self._may_be_left_out(theirs)
        return is_lone or self._distance(theirs, ours) < _NEAR

    def _may_be_left_out(self, number: Number) -> bool:
        """Tell a number that the translation need not have in digits."""
        if number.in_name or number.amounts & {0, 1} or (number.is_time and self.our_words):
            return True
        shares = {value / 100 for value in number.values if SHARE in number.dimensions}
        if not self.our_words.isdisjoint(number.keys | shares) or shares == {1}:
            return True
        # It stands once for twice, or is part of a name or an address.
        if any(not number.keys.isdisjoint(other.keys) for other in self.all_ours):
            return True
        if any(_is_converted(number, other) for other in self.all_ours):
            return True
        if number.written in DIGITS.findall(self.pair.target.line):
            return True
        return _is_spelt_otherwise(number, self.our_units, self.our_words)

    def _may_be_added(self, number: Number, spelt: set[float]) -> bool:
        """Tell a number that the source need not have in digits. `spelt` are those in its words."""
        pair = self.pair
        if not pair.source_wording.numerals or number.in_name or number.amounts & {0, 1}:
            return True
        if (number.is_time and spelt) or number.written in DIGITS.findall(pair.source.line):
            return True
        if SHARE in number.dimensions and (spelt or number.values == {100}):
            return True  # "Half" is 50%, and "one in five" 20%.
        if any(
            not number.keys.isdisjoint(other.keys) or _is_converted(other, number)
            for other in self.all_theirs
        ):
            return True
        if number.values & {19, 20, 21} and number.units <= {"century"}:
            return True  # The century that a translator adds to "the nineties".
        return _is_spelt_otherwise(number, units_in(self.source, pair.source_wording), spelt)


def _share_units(numbers: list[Number], line: str) -> None:
    """Give the first number of a range, as in "5 to 10 miles", the unit of the second."""
    for first, second in zip(numbers[-2::-1], numbers[::-1], strict=False):
        between = line[first.span[1] : second.span[0]]
        if first.end == first.span[1] and re.fullmatch(r"\s?[-–—x×]\s?| \w{1,3} ", between):
            first.units = first.units or second.units
