"""Spaces and punctuation."""

import re

from depfix import Example, Segment, Word, rule
from depfix.toolkit import fold

_ORDINAL = re.compile(r"(\d+)(st|nd|rd|th)")
_MEASURE = re.compile(r"(\d+(?:[.,]\d+)?)(km|cm|mm|kg|mg|ml|GB|MB|GHz|MHz|kW|Kč)")
_DECIMAL = re.compile(r"\d+\.\d+")
_GROUPED = re.compile(r"\d{1,3}(,\d{3})+(\.\d+)?")
_JOINED = re.compile(r"\w+(?:[-/&.']\w+)+")
_SPACED_BRACKET = re.compile(r"\( | \)|\\[()]")
_LONGEST_JOIN = 5


@rule(
    "source-tokens",
    origin="T1",
    stage="surface",
    needs=["source"],
    confidence=0.85,
    examples=[
        Example("Hotel má Wi -Fi zdarma.", "Hotel má Wi-Fi zdarma.", "The hotel has free Wi-Fi."),
        Example("Skončil na 5th místě.", "Skončil na 5. místě.", "He finished in 5th place."),
        Example("Bydlí na 5th Avenue.", source="She lives on 5th Avenue."),
        Example("Je to na to málo.", source="That is too little for NATO."),
    ],
)
def source_tokens(segment: Segment) -> None:
    """A source word that came out in pieces is joined, and English ordinals become Czech."""
    assert segment.source is not None
    words = segment.target.words
    line = segment.source.line
    chunks = set(_JOINED.findall(" ".join(fold(x) for x in line.split() if not x.isalnum())))
    for first in words if chunks or _ORDINAL.search(segment.target.line) else ():
        following = segment.target.after(first)
        # Before a capital it is part of an English name, as in "5th Avenue".
        if (ordinal := _ORDINAL.fullmatch(first.form)) and following and following.form.islower():
            with segment.change("a Czech ordinal ends in a full stop") as change:
                change.replace(first, ordinal[1] + ".")
        joined = fold(first.form)
        if not any(chunk.startswith(joined) for chunk in chunks):
            continue
        pieces: list[Word] = []
        for piece in words[first.index + 1 : first.index + _LONGEST_JOIN]:
            if piece.gap.strip(" "):
                break  # A no-break or thin space was put there on purpose.
            joined += fold(piece.form)
            pieces.append(piece)
            if joined in chunks and not any(word.opaque for word in (first, *pieces)):
                with segment.change("the source writes this as one word") as change:
                    for word in pieces:
                        change.respace(word, "")


def _looks_tokenized(words: list[Word]) -> bool:
    """A space before the final mark shows that spaces stand between all tokens on purpose."""
    return words[-1].upos == "PUNCT" and bool(words[-1].gap)


@rule(
    "spacing",
    origin="T2",
    stage="surface",
    confidence=0.85,
    examples=[
        Example("Přišel , ale pozdě.", "Přišel, ale pozdě."),
        Example("Ušli jsme 5km pěšky.", "Ušli jsme 5 km pěšky."),
        Example("Přišel , ale pozdě ."),
        Example("Napište ( VÝRAZ ) sem.", source="Write ( EXPRESSION ) here."),
    ],
)
def spacing(segment: Segment) -> None:
    """No space stands before a comma or inside brackets; one stands before a unit."""
    text = segment.target
    if segment.setting.tokenized or _looks_tokenized(text.words):
        return
    mends_brackets = not _SPACED_BRACKET.search(segment.source.line if segment.source else "")
    for word in text:
        earlier = text.before(word)
        if earlier and word.gap == " " and not (earlier.opaque or word.opaque):
            # A bracket with no partner is being spoken of, as in "missing ( here".
            opens = mends_brackets and earlier.form == "(" and ")" in text.line[earlier.end :]
            closes = mends_brackets and word.form == ")" and "(" in text.line[: word.start]
            ends = (closes or word.form == ",") and earlier.form[-1].isalnum()
            if ends or (opens and word.form[0].isalnum()):
                with segment.change("no space belongs here") as change:
                    change.respace(word, "")
        following = text.after(word)
        attributive = following is not None and following.upos in ("NOUN", "ADJ")
        if (measure := _MEASURE.fullmatch(word.form)) and not attributive:
            with segment.change("a space stands between a number and its unit") as change:
                change.replace(word, f"{measure[1]} {measure[2]}")


@rule(
    "czech-quotes",
    stage="surface",
    enabled=False,
    confidence=0.95,
    examples=[
        Example('Řekl "ano" a odešel.', "Řekl „ano“ a odešel."),
        Example('Má 24" monitor.'),
    ],
)
def czech_quotes(segment: Segment) -> None:
    """Typography: paired straight or English quotation marks become Czech ones."""
    text = segment.target
    quotes = [word for word in text if word.form in ('"', "“", "”", "„")]
    if len(quotes) % 2:
        return
    for opening, closing in zip(quotes[::2], quotes[1::2], strict=True):
        earlier = text.before(opening)
        if earlier is None or opening.gap or not earlier.form[-1].isalnum():
            with segment.change("Czech quotation marks are „ and “") as change:
                change.replace(opening, "„")
                change.replace(closing, "“")


@rule(
    "decimal-comma",
    stage="surface",
    enabled=False,
    needs=["source"],
    confidence=0.9,
    examples=[
        Example("Vzrostl o 2.5 procenta.", "Vzrostl o 2,5 procenta.", "It grew by 2.5 percent."),
        Example("Přišlo 12,000 lidí.", "Přišlo 12 000 lidí.", "12,000 people came."),
        Example("Vyšla verze 2.5.", source="Version 2.5 is out."),
    ],
)
def decimal_comma(segment: Segment) -> None:
    """Typography: a quantity that was copied from English gets Czech separators."""
    for english in segment.source or ():
        head = english.head
        counts = head and english.relation in ("nummod", "compound")
        counts = counts and head and (head.index > english.index or head.upos == "SYM")
        if not (_GROUPED.fullmatch(english.form) or (counts and _DECIMAL.fullmatch(english.form))):
            continue
        for match in re.finditer(
            rf"(?<![\w.,]){re.escape(english.form)}(?![.,]?\w)", segment.target.line
        ):
            # The Czech tokeniser may have cut the number at its separators.
            pieces = [word for word in segment.target if match.start() <= word.start < match.end()]
            if "".join(word.form for word in pieces) == english.form:
                with segment.change(
                    "Czech groups digits by spaces and has a decimal comma"
                ) as change:
                    for word in pieces:
                        change.replace(word, word.form.replace(",", " ").replace(".", ","))
