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
from depfix.checking.numbers.units import MONEY, SHARE, TIME, UNITS, converts
from depfix.checking.wording import Wording, is_in

# As shares of the line: numbers further apart than this are not taken for each other.
_NEAR = 0.3
# In letters: a percent sign or a currency this near may serve two numbers, as in "5 to 10%".
_SHARED_UNIT = 40
_UNIT_LENGTH = 20
_ROMAN = re.compile(r"\b(?:[IVXL]{2,7}|[VX])\b")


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
    """`same` and `changed` hold pairs of a source number and a target number."""

    def __init__(self, pair: Comparison) -> None:
        self._pair, self._source, self._target = (
            pair,
            prose(pair.source.line),
            prose(pair.target.line),
        )
        self.lost = read_numbers(self._source, pair.source_wording, strict=True)
        self.added = read_numbers(self._target, pair.wording)
        self._all_theirs, self._all_ours = list(self.lost), list(self.added)
        for numbers, line in (self.lost, self._source), (self.added, self._target):
            _share_units(numbers, line)
        self.same = self._take(lambda a, b: a.written == b.written)
        self.same += self._take(lambda a, b: not a.keys.isdisjoint(b.keys))
        self.changed: list[tuple[Number, Number]] = []
        if self.lost or self.added:
            self._take(_is_converted)
            self._split_dates()
            self._take(lambda a, b: not a.keys.isdisjoint(b.keys))
            spelt = values_in_words(self._source, pair.source_wording) if self.added else set()
            self.added = [number for number in self.added if spelt.isdisjoint(number.keys)]
            self.lost = [number for number in self.lost if not self._is_restated(number)]
            self.changed = self._take(self._is_changed)
            self.lost = [number for number in self.lost if not self._may_be_left_out(number)]
            self.added = [number for number in self.added if not self._may_be_added(number, spelt)]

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
            return self._are_linked(theirs, ours) or self._distance(theirs, ours) < _NEAR / 3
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
        if any(_is_converted(number, other) for other in self._all_ours):
            return True
        if number.written in DIGITS.findall(self._pair.target.line):
            return True
        return _is_spelt_otherwise(number, self._our_units, self._our_words)

    def _may_be_added(self, number: Number, spelt: set[float]) -> bool:
        """Tell a number that the source need not have in digits. `spelt` are those in its words."""
        pair = self._pair
        if not pair.source_wording.numerals or number.in_name or number.amounts & {0, 1}:
            return True
        if (number.is_time and spelt) or number.written in DIGITS.findall(pair.source.line):
            return True
        if SHARE in _dimensions(number) and (spelt or number.values == {100}):
            return True  # "Half" is 50%, and "one in five" 20%.
        if any(
            not number.keys.isdisjoint(other.keys) or _is_converted(other, number)
            for other in self._all_theirs
        ):
            return True
        # Roman numerals, and the century that a translator adds to "the nineties".
        if _ROMAN.search(self._source) or (number.values & {19, 20, 21} and not number.units - {"century"}):
            return True
        return _is_spelt_otherwise(number, units_in(self._source, pair.source_wording), spelt)

    @property
    def unsigned(self) -> list[tuple[Number, Number]]:
        """The pairs in which the translation has lost a minus sign."""
        lost = [(a, b) for a, b in self.same if a.minus and not b.has_dash]
        return [] if lost and _says_minus(self._target, self._pair.wording) else lost

    def spelt_here(self, theirs: Number, ours: Number) -> str:
        """Write a source number with the separators of the translation."""
        wording, parts = self._pair.wording, theirs.parts
        if len(theirs.values) != 1 or theirs.is_time or not (wording.decimal and parts):
            return theirs.written
        (value,) = theirs.values
        decimals = "" if value == int("".join(parts)) else parts.pop()
        whole, own = "".join(parts), re.search(r"\d(\D)\d{3}(?!\d)", ours.written)
        separator = own[1] if own and own[1] != wording.decimal else ""
        if separator or len(parts) > 1:
            whole = f"{int(whole):,}".replace(",", separator or wording.thousands)
        return whole + (wording.decimal + decimals if decimals else "")

    def faults(self) -> Iterator[Fault]:
        for theirs, ours in self.changed:
            message = f"the source has “{theirs.written}”, not “{ours.written}”"
            is_alike = theirs.scale == ours.scale and not _have_other_units(theirs, ours)
            suggestion = self.spelt_here(theirs, ours) if is_alike else None
            yield Fault(message, ours.span, theirs.span, suggestion)
        for theirs in self.lost:
            yield Fault(f"the number “{theirs.written}” is missing", None, theirs.span)
        for ours in self.added:
            yield Fault(f"the source has no “{ours.written}”", ours.span, severity="warning")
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
        is_signed = ours.minus and ours.minus[0] and not theirs.has_dash
        if ours.minus and is_signed and not _says_minus(self._source, pair.source_wording):
            rest = pair.target.line[ours.minus[1] : ours.span[1]]
            yield Fault("the source has no minus sign", (ours.minus[0], ours.span[1]), None, rest)
        if not (pair.wording.units and pair.source_wording.units):
            # Any word might name the unit, so only a sign that became another is a fault.
            if _have_other_units(theirs, ours) and _dimensions(theirs) <= {MONEY, SHARE}:
                yield Fault("the source has another currency or sign", *spans)
        elif theirs.amounts.isdisjoint(ours.amounts) and theirs.values & ours.values:
            if self._has_other_scale(theirs, ours):
                yield Fault("the source has another order of magnitude", *spans)
        elif theirs.units and theirs.units.isdisjoint(ours.units):
            if problem := self._unit_problem(theirs, ours):
                yield Fault(f"{problem}: {min(theirs.units)}", *spans)

    def _has_other_scale(self, theirs: Number, ours: Number) -> bool:
        if theirs.units & ours.units and MONEY not in _dimensions(theirs):
            return False  # "5m" is metres.
        if theirs.scale == 1:
            # In "5 to 6 million", the first number's scale stands after the second.
            return all(number.scale != ours.scale for number in self._all_theirs) and (
                ours.scale not in values_in_words(self._source, self._pair.source_wording)
            )
        is_elsewhere = theirs.scale in self._our_words | {n.scale for n in self._all_ours}
        return ours.scale > 1 or not is_elsewhere

    def _unit_problem(self, theirs: Number, ours: Number) -> str | None:
        # A year is often named as one in one language only, and "degrees" are of either scale.
        rivals = (_dimensions(theirs) & _dimensions(ours)) - {TIME}
        near = self._target[max(ours.span[0] - _SHARED_UNIT, 0) : ours.end + _SHARED_UNIT]
        if not theirs.units.isdisjoint(units_in(near, self._pair.wording)) and MONEY not in rivals:
            return None
        if rivals and "degree" not in theirs.units | ours.units:
            return "the source has another unit"
        is_lost = _dimensions(theirs) == {MONEY} and theirs.units.isdisjoint(self._our_units)
        return "the source's unit is missing" if is_lost or _dimensions(theirs) == {SHARE} else None

    def _changed_numerals(self) -> Iterator[Fault]:
        """Find a number in words whose counterpart is another number in words."""
        pair = self._pair
        for word in pair.source:
            ours = word.counterpart
            if word.upos != "NUM" or ours is None or ours.upos != "NUM":
                continue
            theirs = numerals_in(word.form, pair.source_wording)
            values = set(numerals_in(ours.form, pair.wording))
            if len(theirs) != 1 or not 1 < theirs[0] < 100 or not values:
                continue
            present = self._our_words.union(*(number.keys for number in self._all_ours))
            given = values_in_words(self._source, pair.source_wording)
            is_new = values.isdisjoint(given.union(*(n.keys for n in self._all_theirs)))
            # The unit may have been converted too: "two weeks" are "fourteen days".
            their_units = units_in(self._source[word.end :][:_UNIT_LENGTH], pair.source_wording)
            our_units = units_in(self._target[ours.end :][:_UNIT_LENGTH], pair.wording)
            if theirs[0] not in present and is_new and their_units == our_units:
                message = f"the source has “{word.form}”, not “{ours.form}”"
                yield Fault(message, span_of([ours]), span_of([word]))


def _says_minus(line: str, wording: Wording) -> bool:
    return any(is_in(wording.minus, word) for word in LETTERS.findall(line))


def _have_other_units(theirs: Number, ours: Number) -> bool:
    return bool(theirs.units and ours.units) and theirs.units.isdisjoint(ours.units)


def _share_units(numbers: list[Number], line: str) -> None:
    """Give the first number of a range, as in "5 to 10 miles", the unit of the second."""
    for first, second in zip(numbers[-2::-1], numbers[::-1], strict=False):
        between = line[first.span[1] : second.span[0]]
        if first.end == first.span[1] and re.fullmatch(r"\s?[-–—x×]\s?| \w{1,3} ", between):
            first.units = first.units or second.units
