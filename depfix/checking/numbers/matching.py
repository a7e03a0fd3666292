"""Pair the numbers of a source with those of its translation, and say what differs."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property

from jellyfish import damerau_levenshtein_distance

from depfix.checking.check import Fault
from depfix.checking.comparison import LETTERS, Comparison, prose, span_of, words_at
from depfix.checking.numbers.reading import (
    DIGITS,
    Number,
    months_in,
    numerals_in,
    read_numbers,
    units_in,
    values_in_words,
)
from depfix.checking.numbers.units import MONEY, SHARE, TEMPERATURE, TIME, UNITS, converts
from depfix.checking.wording import is_in

# As shares of the line: numbers further apart than this are not taken for each other.
_NEAR = 0.3
# In letters: a percent sign or a currency this near may serve two numbers, as in "5 to 10%".
_SHARED_UNIT = 40


def _dimensions(number: Number) -> set[str]:
    return {UNITS[unit].dimension for unit in number.units}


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


def is_garbled(theirs: Number, ours: Number) -> bool:
    """Tell the slips that decoders make: a digit changed, swapped or added, or some dropped."""
    right, wrong = "".join(theirs.parts), "".join(ours.parts)
    if len(right) < 2:
        return False
    rest = iter(right)
    dropped = 2 * len(wrong) >= len(right) and all(digit in rest for digit in wrong)
    return dropped or damerau_levenshtein_distance(right, wrong) <= 1


class NumberMatch:
    """`same` and `changed` hold pairs of a source number and a target number."""

    def __init__(self, pair: Comparison) -> None:
        self._pair, self._source, self._target = (
            pair,
            prose(pair.source.line),
            prose(pair.target.line),
        )
        self.lost = read_numbers(self._source, pair.source_wording, strict=True)
        self.added = read_numbers(self._target, pair.wording)
        self._all_ours = list(self.added)
        for numbers, line in (self.lost, self._source), (self.added, self._target):
            _share_units(numbers, line)
        self.same = self._take(lambda a, b: a.written == b.written)
        self.same += self._take(lambda a, b: not a.keys.isdisjoint(b.keys))
        self.changed: list[tuple[Number, Number]] = []
        if self.lost:
            self._take(_is_converted)
            self._split_dates()
            self._take(lambda a, b: not a.keys.isdisjoint(b.keys))
            spelt = values_in_words(self._source, pair.source_wording) if self.added else set()
            self.added = [number for number in self.added if spelt.isdisjoint(number.keys)]
            self.lost = [number for number in self.lost if not self._is_restated(number)]
            self.changed = self._take(self._is_changed)
            self.lost = [number for number in self.lost if not self._may_be_left_out(number)]

    def _distance(self, theirs: Number, ours: Number) -> float:
        return abs(theirs.span[0] / len(self._source) - ours.span[0] / len(self._target))

    def _take(self, fit: Callable[[Number, Number], bool]) -> list[tuple[Number, Number]]:
        """Pair off the remaining numbers that fit each other, the nearest first."""
        fitting = [(a, b) for a in self.lost for b in self.added if fit(a, b)]
        taken = []
        for theirs, ours in sorted(fitting, key=lambda both: self._distance(*both)):
            if theirs in self.lost and ours in self.added:
                self.lost.remove(theirs)
                self.added.remove(ours)
                taken.append((theirs, ours))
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

        pair = self._pair
        self.lost = [
            n for n in self.lost if not is_in(pair.source_wording.number_idioms, n.written)
        ]
        theirs = pool(self.lost, months_in(self._source, pair.source_wording))
        ours = pool(self.added, months_in(self._target, pair.wording))
        self.lost, self.added = list(split(self.lost, ours)), list(split(self.added, theirs))

    @cached_property
    def _our_words(self) -> set[float]:
        return values_in_words(self._target, self._pair.wording)

    @cached_property
    def _our_units(self) -> set[str]:
        return units_in(self._target, self._pair.wording)

    def _is_restated(self, number: Number) -> bool:
        """Tell a length or weight in two units, such as "6 ft 2 in", that became one number."""
        dimensions = _dimensions(number) - {MONEY, SHARE, TIME}
        near = self._source[max(number.span[0] - 12, 0) : number.end + 12]
        beside = [
            n for n in read_numbers(near, self._pair.source_wording) if n.units != number.units
        ]
        is_part = any(_dimensions(other) & dimensions for other in beside)
        return is_part and any(_dimensions(n) & dimensions for n in self._all_ours)

    def _are_linked(self, theirs: Number, ours: Number) -> bool:
        links = {link for word in words_at(self._pair.source, theirs.span) for link in word.links}
        return not links.isdisjoint(words_at(self._pair.target, ours.span))

    def _is_changed(self, theirs: Number, ours: Number) -> bool:
        if not self._our_words.isdisjoint(theirs.keys):
            return self._are_linked(theirs, ours)
        is_lone = len(self.lost) == len(self.added) == 1 and not self._may_be_left_out(theirs)
        return is_lone or self._distance(theirs, ours) < _NEAR

    def _may_be_left_out(self, number: Number) -> bool:
        """Tell a number that the translation need not have in digits."""
        if number.in_name or number.amounts & {0, 1} or (number.is_time and self._our_words):
            return True
        shares = {value / 100 for value in number.values if SHARE in _dimensions(number)}
        if not self._our_words.isdisjoint(number.keys | shares) or shares == {1}:
            return True
        # It stands once for twice, or is part of a name or an address.
        if any(not number.keys.isdisjoint(other.keys) for other in self._all_ours):
            return True
        if number.written in DIGITS.findall(self._pair.target.line):
            return True
        return any(
            converts(value, unit, spelt, other)
            for unit in number.units
            for other in self._our_units
            for value in number.amounts
            for spelt in {1, *self._our_words}
        )

    @cached_property
    def says_minus(self) -> bool:
        return any(is_in(self._pair.wording.minus, word) for word in LETTERS.findall(self._target))

    @property
    def unsigned(self) -> list[tuple[Number, Number]]:
        """The pairs in which the translation has lost a minus sign."""
        lost = [(a, b) for a, b in self.same if a.minus and not b.has_dash]
        return [] if lost and self.says_minus else lost

    def spelt_here(self, theirs: Number, ours: Number) -> str:
        """Write a source number with the separators of the translation."""
        wording, parts = self._pair.wording, theirs.parts
        if len(parts) == 1 or len(theirs.values) != 1 or theirs.is_time or not wording.decimal:
            return theirs.written
        (value,) = theirs.values
        decimals = "" if value == int("".join(parts)) else parts.pop()
        own = re.search(r"\d(\D)\d{3}(?!\d)", ours.written)
        separator = own[1] if own and own[1] != wording.decimal else wording.thousands
        return separator.join(parts) + (wording.decimal + decimals if decimals else "")

    def faults(self) -> Iterator[Fault]:
        for theirs, ours in self.changed:
            message = f"the source has “{theirs.written}”, not “{ours.written}”"
            is_alike = theirs.scale == ours.scale and not _have_other_units(theirs, ours)
            suggestion = self.spelt_here(theirs, ours) if is_alike else None
            yield Fault(message, ours.span, theirs.span, suggestion)
        for theirs in self.lost:
            yield Fault(f"the number “{theirs.written}” is missing", None, theirs.span)
        for theirs, ours in self.unsigned:
            assert theirs.minus is not None
            sign, span = self._source[theirs.minus[0]], (theirs.minus[0], theirs.span[1])
            yield Fault("the minus sign is missing", ours.span, span, sign + ours.written)
        for theirs, ours in self.same:
            yield from self._differences(theirs, ours)
        yield from self._changed_numerals()

    def _differences(self, theirs: Number, ours: Number) -> Iterator[Fault]:
        """Compare what stands around two numbers that have the same digits."""
        pair, spans = self._pair, ((ours.span[0], ours.end), (theirs.span[0], theirs.end))
        if ours.minus and not theirs.has_dash and ours.minus[0]:
            if not any(is_in(pair.source_wording.minus, w) for w in LETTERS.findall(self._source)):
                span = ours.minus[0], ours.span[1]
                rest = pair.target.line[ours.minus[1] : ours.span[1]]
                yield Fault("the source has no minus sign", span, theirs.span, rest)
        if not (pair.wording.units and pair.source_wording.units):
            # Any word might name the unit, so only a sign that became another is a fault.
            if _have_other_units(theirs, ours) and _dimensions(theirs) <= {MONEY, SHARE}:
                yield Fault("the source has another currency or sign", *spans)
            return
        near = self._target[max(ours.span[0] - _SHARED_UNIT, 0) : ours.end + _SHARED_UNIT]
        if theirs.amounts.isdisjoint(ours.amounts) and theirs.values & ours.values:
            # "5m" may be metres, and "5 to 6 million" may have its scale elsewhere.
            is_unit = not theirs.units.isdisjoint(ours.units) and MONEY not in _dimensions(theirs)
            is_shared = min(theirs.scale, ours.scale) == 1 and (
                theirs.scale == 1 or theirs.scale in self._our_words
            )
            if not (is_unit or is_shared or any(n.scale == theirs.scale for n in self._all_ours)):
                yield Fault("the source has another order of magnitude", *spans)
        elif theirs.units and theirs.units.isdisjoint(units_in(near, pair.wording) | ours.units):
            name = min(theirs.units)
            if _dimensions(theirs) & _dimensions(ours) - {TEMPERATURE, TIME} or (
                {*theirs.units, *ours.units} == {"celsius", "fahrenheit"}
            ):
                yield Fault(f"the source has another unit: {name}", *spans)
            elif (_dimensions(theirs) <= {MONEY, SHARE} and theirs.units.isdisjoint(self._our_units)) or _dimensions(theirs) == {SHARE}:
                yield Fault(f"the source's unit is missing: {name}", *spans)

    def _changed_numerals(self) -> Iterator[Fault]:
        """Find a number in words whose counterpart is another number."""
        pair = self._pair
        for word in pair.source:
            ours = word.counterpart
            if word.upos != "NUM" or ours is None or ours.upos != "NUM" or not word.form.isalpha():
                continue
            theirs = numerals_in(word.form, pair.source_wording)
            digits = [n for n in self.added if n.written == ours.form]
            values = digits[0].keys if digits else set(numerals_in(ours.form, pair.wording))
            if len(theirs) != 1 or not 1 < theirs[0] < 100 or not values:
                continue
            present = self._our_words.union(*(number.keys for number in self._all_ours))
            given = values_in_words(self._source, pair.source_wording)
            given_too = (n.keys for n in read_numbers(self._source, pair.source_wording))
            # A unit on either side may have been converted: "two weeks" are "14 days".
            after = (
                t.line[w.end : w.end + 20] for t, w in ((pair.source, word), (pair.target, ours))
            )
            units = list(map(units_in, after, (pair.source_wording, pair.wording)))
            is_new = values.isdisjoint(given.union(*given_too))
            if theirs[0] not in present and is_new and units[0] == units[1]:
                message = f"the source has “{word.form}”, not “{ours.form}”"
                yield Fault(message, span_of([ours]), span_of([word]))


def _have_other_units(theirs: Number, ours: Number) -> bool:
    return bool(theirs.units and ours.units) and theirs.units.isdisjoint(ours.units)


def _share_units(numbers: list[Number], line: str) -> None:
    """Give the first number of a range, as in "5 to 10 miles", the unit of the second."""
    for first, second in zip(numbers[-2::-1], numbers[::-1], strict=False):
        between = line[first.span[1] : second.span[0]]
        if first.end == first.span[1] and re.fullmatch(r"\s?[-–—x×]\s?| \w{1,3} ", between):
            first.units = first.units or second.units
