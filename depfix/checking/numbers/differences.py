"""Say what differs between the numbers of a source and those of its translation."""

import re
from collections.abc import Iterator
from itertools import product

from depfix.checking.check import Fault
from depfix.checking.comparison import LETTERS, span_of
from depfix.checking.numbers.matching import NumberMatch
from depfix.checking.numbers.reading import Number, numerals_in, units_in, values_in_words
from depfix.checking.numbers.units import MONEY, SHARE, TIME
from depfix.checking.wording import Wording, is_in
from depfix.core.words import Text, Word

# In letters: a percent sign or a currency this near may serve two numbers, as in "5 to 10%".
_SHARED_UNIT = 40
_UNIT_LENGTH = 20


def unsigned(match: NumberMatch) -> list[tuple[Number, Number]]:
    """List the pairs in which the translation has lost a minus sign."""
    lost = [(a, b) for a, b in match.same if a.minus and not b.has_dash]
    return [] if lost and _says_minus(match.target, match.pair.wording) else lost


def spelt_here(match: NumberMatch, theirs: Number, ours: Number) -> str:
    """Write a source number with the separators of the translation."""
    wording, parts = match.pair.wording, theirs.parts
    if len(theirs.values) != 1 or theirs.is_time or not (wording.decimal and parts):
        return theirs.written
    (value,) = theirs.values
    decimals = "" if value == int("".join(parts)) else parts.pop()
    whole, own = "".join(parts), re.search(r"\d(\D)\d{3}(?!\d)", ours.written)
    separator = own[1] if own and own[1] != wording.decimal else ""
    if separator or len(parts) > 1:
        whole = f"{int(whole):,}".replace(",", separator or wording.thousands)
    return whole + (wording.decimal + decimals if decimals else "")


def faults(match: NumberMatch) -> Iterator[Fault]:
    for theirs, ours in match.changed:
        message = f"the source has “{theirs.written}”, not “{ours.written}”"
        is_alike = theirs.scale == ours.scale and not _have_other_units(theirs, ours)
        suggestion = spelt_here(match, theirs, ours) if is_alike else None
        yield Fault(message, ours.span, theirs.span, suggestion)
    for theirs in match.lost:
        yield Fault(f"the number “{theirs.written}” is missing", None, theirs.span)
    for ours in match.added:
        yield Fault(f"the source has no “{ours.written}”", ours.span, severity="warning")
    for theirs, ours in unsigned(match):
        assert theirs.minus is not None
        sign, span = match.source[theirs.minus[0]], (theirs.minus[0], theirs.span[1])
        yield Fault("the minus sign is missing", ours.span, span, sign + ours.written)
    for theirs, ours in match.same:
        yield from _differences(match, theirs, ours)
    yield from _changed_numerals(match)


def _differences(match: NumberMatch, theirs: Number, ours: Number) -> Iterator[Fault]:
    """Compare what stands around two numbers that have the same digits."""
    pair, spans = match.pair, ((ours.span[0], ours.end), (theirs.span[0], theirs.end))
    is_signed = ours.minus and ours.minus[0] and not theirs.has_dash
    if ours.minus and is_signed and not _says_minus(match.source, pair.source_wording):
        rest = pair.target.line[ours.minus[1] : ours.span[1]]
        yield Fault("the source has no minus sign", (ours.minus[0], ours.span[1]), None, rest)
    if not (pair.wording.units and pair.source_wording.units):
        # Any word might name the unit, so only a sign that became another is a fault.
        if _have_other_units(theirs, ours) and theirs.dimensions <= {MONEY, SHARE}:
            yield Fault("the source has another currency or sign", *spans)
    elif theirs.amounts.isdisjoint(ours.amounts) and theirs.values & ours.values:
        if _has_other_scale(match, theirs, ours):
            yield Fault("the source has another order of magnitude", *spans)
    elif problem := _unit_problem(match, theirs, ours):
        yield Fault(f"{problem}: {min(theirs.units)}", *spans)


def _has_other_scale(match: NumberMatch, theirs: Number, ours: Number) -> bool:
    if theirs.units & ours.units and MONEY not in theirs.dimensions:
        return False  # "5m" is metres.
    if theirs.scale == 1:
        # In "5 to 6 million", the first number's scale stands after the second.
        return all(number.scale != ours.scale for number in match.all_theirs) and (
            ours.scale not in values_in_words(match.source, match.pair.source_wording)
        )
    is_elsewhere = theirs.scale in match.our_words | {n.scale for n in match.all_ours}
    return ours.scale > 1 or not is_elsewhere


def _unit_problem(match: NumberMatch, theirs: Number, ours: Number) -> str | None:
    if not theirs.units or theirs.units & ours.units:
        return None
    # A year is often named as one in one language only, and "degrees" are of either scale.
    rivals = (theirs.dimensions & ours.dimensions) - {TIME}
    near = match.target[max(ours.span[0] - _SHARED_UNIT, 0) : ours.end + _SHARED_UNIT]
    if not theirs.units.isdisjoint(units_in(near, match.pair.wording)) and MONEY not in rivals:
        return None
    if rivals and "degree" not in theirs.units | ours.units:
        return "the source has another unit"
    is_lost = theirs.dimensions == {MONEY} and theirs.units.isdisjoint(match.our_units)
    return "the source's unit is missing" if is_lost or theirs.dimensions == {SHARE} else None


def _changed_numerals(match: NumberMatch) -> Iterator[Fault]:
    """Find a number in words that became another number in words."""
    pair = match.pair
    if not (theirs := _numerals(pair.source, pair.source_wording)):
        return
    present = match.our_words.union(*(number.keys for number in match.all_ours))
    given = {key for number in match.all_theirs for key in number.keys}
    given.update(values_in_words(match.source, pair.source_wording))
    lost = [word for word, value in theirs if value not in present]
    new = [word for word, value in _numerals(pair.target, pair.wording) if value not in given]
    for word, ours in product(lost, new):
        # An aligner seldom links two different numerals, so a lone pair needs no link.
        if ours not in word.links and len(lost) + len(new) > 2:
            continue
        # The unit may have been converted too: "two weeks" are "fourteen days".
        their_units = units_in(match.source[word.end :][:_UNIT_LENGTH], pair.source_wording)
        if their_units == units_in(match.target[ours.end :][:_UNIT_LENGTH], pair.wording):
            message = f"the source has “{word.form}”, not “{ours.form}”"
            yield Fault(message, span_of([ours]), span_of([word]))


def _numerals(text: Text, wording: Wording) -> list[tuple[Word, float]]:
    """List the words for 2 to 99. "One" and the larger ones are too often figures of speech."""
    found = ((word, numerals_in(word.form, wording)) for word in text if word.upos == "NUM")
    return [(word, stems[0]) for word, stems in found if len(stems) == 1 and 2 <= stems[0] < 100]


def _says_minus(line: str, wording: Wording) -> bool:
    return any(is_in(wording.minus, word) for word in LETTERS.findall(line))


def _have_other_units(theirs: Number, ours: Number) -> bool:
    return bool(theirs.units and ours.units) and theirs.units.isdisjoint(ours.units)
