"""Commas and full stops that were left where English has them."""

from depfix import Example, Segment, Word, rule

QUOTES = tuple('"„“”«»')
_BEFORE_A_SENTENCE = (":", ",", ";", ".", "!", "?", "-", "–", "—")


def _quotations(words: list[Word]) -> list[tuple[Word, Word]]:
    """Pair the quotation marks of a line, or give none if they do not pair off."""
    marks = [word for word in words if word.form in QUOTES]
    pairs = list(zip(marks[::2], marks[1::2], strict=False))
    # With spaces on both sides, as in tokenised text, a mark may open or close.
    is_turned = any(
        closing.form == "„" or (closing.gap and not _gap_after(closing, words))
        for _, closing in pairs
    )
    return [] if len(marks) % 2 or is_turned else pairs


def _gap_after(word: Word, words: list[Word]) -> str:
    return words[word.index + 1].gap if word.index + 1 < len(words) else " "


def _is_phrase(opening: Word, stop: Word, segment: Segment) -> bool:
    """Tell a few quoted words from a quoted sentence, which keeps its full stop."""
    earlier, quoted = (
        segment.target.before(opening),
        segment.target.words[opening.index + 1 : stop.index],
    )
    if earlier is None or earlier.form in _BEFORE_A_SENTENCE:
        return False
    has_subject = any(w.upos == "PRON" or w.form.lower() in ("das", "es") for w in quoted)
    has_verb = any(w.upos == "AUX" or (w.upos == "VERB" and w is not quoted[-1]) for w in quoted)
    return not (has_subject or has_verb or any(w.form in _BEFORE_A_SENTENCE for w in quoted))


@rule(
    "mark-after-quote",
    stage="surface",
    confidence=0.9,
    examples=[
        Example('Er nannte es "einen großen Fehler."', 'Er nannte es "einen großen Fehler".'),
        Example("„Es regnet,“ sagte sie.", "„Es regnet“, sagte sie."),
        Example('Er sagte: "Es war ein Fehler."'),
        Example('Er sagte, "nein" sei keine Antwort.'),
    ],
)
def mark_after_quote(segment: Segment) -> None:
    """A comma follows the closing quotation mark, as does the full stop after a quoted phrase."""
    for opening, closing in _quotations(segment.target.words):
        mark, following = segment.target.words[closing.index - 1], segment.target.after(closing)
        last = segment.target.words[mark.index - 1]
        if mark.index <= opening.index + 1 or not (last.form[-1].isalnum() or last.form in ")]"):
            continue
        if mark.gap != closing.gap or (
            following and (following.upos == "PUNCT" or not following.gap)
        ):
            continue
        is_stop = mark.form == "." and following is None and _is_phrase(opening, mark, segment)
        if is_stop or (mark.form == "," and following is not None):
            quote, own = closing.form, mark.form
            with segment.change(f"“{own}” belongs to the sentence, not the quotation") as change:
                change.replace(mark, quote)
                change.replace(closing, own)
