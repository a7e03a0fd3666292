"""Prepositions that have a longer form before certain sounds."""

from collections.abc import Callable

from depfix import Segment, Word
from depfix.core.spelling import copy_case


def fit_prepositions(segment: Segment, needed: Callable[[Word, Word], str | None]) -> None:
    """`needed` gives the form of a preposition before a word, or None where usage varies."""
    for word in segment.target:
        following = segment.target.after(word) if word.upos == "ADP" else None
        # An abbreviation is read letter by letter, which its spelling does not show.
        if (
            following is None
            or not following.gap
            or (following.form[:2].isupper() and following.form[1:])
        ):
            continue
        wanted = needed(word, following)
        if wanted and wanted != word.form.lower():
            with segment.change(
                f"before “{following.form}” the preposition is “{wanted}”"
            ) as change:
                change.replace(word, copy_case(word.form, wanted))
