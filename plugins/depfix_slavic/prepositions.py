"""Prepositions that have a longer form before certain sounds."""

from collections.abc import Callable
from typing import NamedTuple

from depfix import Segment, Word
from depfix.toolkit import copy_case


class Fit(NamedTuple):
    form: str
    confidence: float | None = None
    """Where it is less than the rule's own."""


def fit_prepositions(segment: Segment, needed: Callable[[Word, Word], Fit | None]) -> None:
    """`needed` gives the form of a preposition before a word, or None where usage varies."""
    for word in segment.target:
        following = segment.target.after(word) if word.upos == "ADP" else None
        # The spelling of an abbreviation or a file name does not show how it is read.
        if (
            following is None
            or following.opaque
            or not following.gap
            or (following.form[:2].isupper() and following.form[1:])
        ):
            continue
        if (
            word.form[0].isupper()
            and word.index
            and segment.target.words[word.index - 1].form.isalpha()
        ):
            continue  # In mid-sentence a capital is a label, as in "vitamin C".
        if any(link.form == word.form and link.upos != "ADP" for link in word.links):
            continue  # It is a letter that was copied from the source, as in "Z Shell".
        fit = needed(word, following)
        # Where usage varies, the writer of a label has the last word.
        if fit and fit.confidence is not None and segment.forms.is_guessed(word):
            continue
        if fit and fit.form != word.form.lower():
            reason = f"before “{following.form}” the preposition is “{fit.form}”"
            with segment.change(reason, fit.confidence) as change:
                change.replace(word, copy_case(word.form, fit.form))
