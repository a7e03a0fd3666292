"""Numbers: the check, and the rule that repairs a lone slip."""

import re
from collections import Counter
from collections.abc import Iterator

from depfix.analysis.markup.marks import visible
from depfix.analysis.tokenize.non_words import PLACEHOLDER
from depfix.checking.check import CheckExample, Fault, check
from depfix.checking.comparison import Comparison, blank_out, overlap, words_at
from depfix.checking.numbers.differences import faults, spelt_here, unsigned
from depfix.checking.numbers.matching import NumberMatch, is_garbled
from depfix.checking.numbers.reading import DIGITS, Number
from depfix.editing.engine.rule import rule
from depfix.editing.engine.segment import Segment
from depfix.editing.shared_rules.markup import language_free_example

_SIGNED = re.compile(r"[-–−][$€£]?\d")
_CODE = re.compile(r"(?<![\w@#])[@#]?[^\W\d][^\s\d<>]{0,100}+\d(?:[\w./-]{0,100}\w)?")
# Pairing numbers takes the square of their count, and a segment with more is a table.
_MOST_NUMBERS = 200
_NEIGHBOUR = re.compile(r"\s*(\w+|\S?)")


@check(
    "number",
    severity="error",
    needs=["source"],
    examples=[
        CheckExample("15 mg", "150 mg", found="15"),
        CheckExample("18 °C", "-18 °C", found="18"),
        CheckExample("5 €", "$5", found="5 €"),
        CheckExample("@user21 A320", "@user12 A320", found="@user21"),
        CheckExample("1 500,5 kg", "1,500.5 kg"),
    ],
)
def number(pair: Comparison) -> Iterator[Fault]:
    """A number, or its sign, scale, unit or currency, is changed, lost or added."""
    theirs, ours = DIGITS.findall(pair.source.line), DIGITS.findall(pair.target.line)
    if max(len(theirs), len(ours)) > _MOST_NUMBERS:
        if Counter("".join(theirs)) != Counter("".join(ours)):
            yield Fault("the digits of this segment are not those of the source")
    elif theirs or ours or any(word.upos == "NUM" for word in pair.source):
        found = list(faults(NumberMatch(pair)))
        yield from found
        for fault in _changed_codes(pair) if theirs != ours else ():
            if not any(overlap(fault.span, other.span) for other in found):
                yield fault


def _changed_codes(pair: Comparison) -> Iterator[Fault]:
    """Find a name, handle or address that differs from the source's in its digits alone."""
    theirs, ours = (
        {m[0]: m.span() for m in _CODE.finditer(blank_out(PLACEHOLDER, visible(text.line)))}
        for text in (pair.source, pair.target)
    )
    lost = {DIGITS.sub("0", code): code for code in theirs if code not in ours}
    for code, span in ours.items():
        if code not in theirs and (right := lost.get(DIGITS.sub("0", code))):
            yield Fault(f"the source has “{right}”, not “{code}”", span, theirs[right], right)


@rule(
    "restore-number",
    stage="markup",
    needs=["source"],
    confidence=0.95,
    examples=[
        language_free_example("15 mg", "150 mg", "150 mg"),
        language_free_example("3: 18 °C", "3: -18 °C", "3: -18 °C"),
        language_free_example("15 mg 2 g", None, "150 mg 25 g"),
        language_free_example("0=a, 1=b, -1=c", None, "0=a, 1=b, -1=c"),
        language_free_example("1500 g", None, "1.5 kg"),
    ],
)
def restore_number(segment: Segment) -> None:
    """A lone number whose digits were garbled, or that lost its minus, is the source's again."""
    source, line = str(segment.source), segment.target.line
    theirs, ours = DIGITS.findall(source), DIGITS.findall(line)
    if not theirs or max(len(theirs), len(ours)) > _MOST_NUMBERS:
        return
    if sorted(theirs) == sorted(ours) and not _SIGNED.search(source):
        return
    pair = Comparison(segment)
    match = NumberMatch(pair)
    if match.lost or match.added or len(match.changed) > 1:
        return
    for right, wrong in match.changed:
        if _is_certain(pair, right, wrong):
            reason = f"the source has “{right.written}”"
            segment.restore(*wrong.span, spelt_here(match, right, wrong), reason)
    for right, wrong in unsigned(match):
        assert right.minus is not None
        sign, start = source[right.minus[0]], wrong.span[0]
        start -= line[start - 1 : start] in ("$", "€", "£")
        # At the start of a line a dash may be a bullet, and an en dash is as often a pause.
        is_sign = sign == "−" or (sign == "-" and (right.minus[0] > 0 or bool(right.units)))
        if is_sign and not wrong.in_name and _is_in_same_place(pair, right, wrong):
            signed = sign + line[start : wrong.span[1]]
            # In "1=yes, -1=default" the two numbers may have been paired the wrong way round.
            if line.count(signed) < max(source.count(signed), 1):
                segment.restore(start, wrong.span[1], signed, "the source has a minus sign")


def _is_certain(pair: Comparison, right: Number, wrong: Number) -> bool:
    """Rule out what a translator changes on purpose: units, rounding, dates and times."""
    if not (right.values and wrong.values) or right.is_time or wrong.is_time:
        return False
    if right.scale != wrong.scale or bool(right.minus) != bool(wrong.minus):
        return False
    if len(right.parts) > 1 and not (pair.wording.decimal and pair.source_wording.decimal):
        return False
    (value, *others), written = right.values, max(wrong.values)
    is_rounded = any(round(value, places) == written for places in range(-9, 3))
    garbled = is_garbled(right, wrong) and not (others or is_rounded)
    return garbled and _is_in_same_place(pair, right, wrong)


def _is_in_same_place(pair: Comparison, right: Number, wrong: Number) -> bool:
    """Tell whether two numbers count the same thing."""
    if not right.units.isdisjoint(wrong.units):
        return True
    if not (pair.wording.units and pair.source_wording.units):
        # With no list of units, any word after the number might be a converted one.
        sides = (pair.source.line, right.span[1]), (pair.target.line, wrong.span[1])
        theirs, ours = (_NEIGHBOUR.findall(line, end)[0] for line, end in sides)
        return bool(theirs == ours)
    if right.units or wrong.units:
        # A year may gain the word "year", but no other number gains or loses a unit unchanged.
        return right.units | wrong.units == {"year"}
    ours = words_at(pair.target, wrong.span)
    theirs = words_at(pair.source, right.span)
    return any(set(ours) & {*p.target} and set(theirs) & {*p.source} for p in pair.passages)
