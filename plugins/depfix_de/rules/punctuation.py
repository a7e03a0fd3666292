"""Commas and full stops that were left where English has them."""

import re

from depfix import Example, Segment, Text, Word, rule

QUOTES = tuple('"„“”«»')
_SENTENCE_MARKS = (":", ",", ";", ".", "!", "?", "-", "–", "—")
_AFTER_A_COMMA = ("aber", "bevor", "damit", "dass", "indem", "um", "weil", "wenn")
_ROMAN_NUMERAL = re.compile("[IVXLC]+")


def _quotations(words: list[Word]) -> list[tuple[Word, Word]]:
    """Pair the quotation marks of a line, or give none if they do not pair off."""
    marks = [word for word in words if word.form in QUOTES]
    pairs = list(zip(marks[::2], marks[1::2], strict=False))

    def opens(mark: Word) -> bool:
        touches_next = mark is not words[-1] and not words[mark.index + 1].gap
        return mark.form == "„" or (bool(mark.gap) and touches_next)

    return [] if len(marks) % 2 or any(opens(second) for _, second in pairs) else pairs


def _may_own_a_stop(word: Word) -> bool:
    """Tell what may be an abbreviation or an ordinal, as in "Inc." and "Heinrich VIII."."""
    form = word.form
    if not form.replace("-", "").isalpha():
        return form not in (")", "]")
    if form.isupper():
        return len(form) == 1 or _ROMAN_NUMERAL.fullmatch(form) is not None
    return len(form) <= 3 or (len(form) == 4 and not word.is_known)


def _ends_a_phrase(opening: Word, stop: Word, text: Text) -> bool:
    """Tell a few quoted words from a quoted sentence, which keeps its full stop."""
    before, quoted = text.words[: opening.index], text.words[opening.index + 1 : stop.index]
    # The steps of a path through menus are joined by ">".
    is_embedded = bool(before) and (before[-1].form.isalpha() or before[-1].form == ">")
    if not is_embedded or not any(word.upos in ("VERB", "AUX") for word in before):
        return False
    if any(w.upos in ("PRON", "AUX") or w.form in (*_SENTENCE_MARKS, "Das", "das") for w in quoted):
        return False
    # A command, such as "Datei öffnen", ends in an infinitive.
    verbs = [word for word in quoted if word.upos == "VERB"]
    is_clause = any(verb is not quoted[-1] or not verb.form.endswith("n") for verb in verbs)
    return not (is_clause or _may_own_a_stop(quoted[-1]))


def _needs_comma(opening: Word, closing: Word, text: Text) -> bool:
    """Tell whether a new clause starts after a quotation."""
    following = text.words[closing.index + 1 : closing.index + 3]
    if len(following) < 2 or not following[0].gap:
        return False
    first, second = following
    if first.form in ("und", "oder"):
        return second.upos == "VERB"
    is_speech = text.opens_sentence(text.words[opening.index + 1])
    is_verb = first.upos == "VERB" and (is_speech or second.form == "Sie")
    return is_verb or first.form in _AFTER_A_COMMA or (is_speech and first.form == "so")


@rule(
    "mark-after-quote",
    stage="surface",
    confidence=0.9,
    examples=[
        Example('Er nannte es "einen großen Fehler."', 'Er nannte es "einen großen Fehler".'),
        Example("„Es regnet,“ sagte sie.", "„Es regnet“, sagte sie."),
        Example('Er sagte: "Es war ein Fehler."'),
        Example('Er sagte, "nein" sei keine Antwort.'),
        Example('Er arbeitet bei "Acme Inc."'),
        Example("„Wer ist da?“ „Ein Freund.“"),
        Example("Die Anrede „Liebe Anna,“ ist üblich."),
        Example('print("Hallo," + name)'),
    ],
)
def mark_after_quote(segment: Segment) -> None:
    """A comma follows the closing quotation mark, as does the full stop after a quoted phrase."""
    text = segment.target
    if any(word.opaque or word.form == "=" for word in text):
        return  # In a program's text, what stands between quotation marks is data.
    for opening, closing in _quotations(text.words):
        mark = text.words[closing.index - 1]
        if mark.index <= opening.index + 1 or mark.gap != closing.gap:
            continue
        last = text.words[mark.index - 1]
        if not (last.form[-1].isalnum() or last.form in (")", "]")):
            continue
        is_stop = mark.form == "." and closing is text.words[-1]
        if (is_stop and _ends_a_phrase(opening, mark, text)) or (
            mark.form == "," and _needs_comma(opening, closing, text)
        ):
            quote, own = closing.form, mark.form
            with segment.change(f"“{own}” belongs to the sentence, not the quotation") as change:
                change.replace(mark, quote)
                change.replace(closing, own)
