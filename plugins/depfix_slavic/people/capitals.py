"""Capitals that mean something: a button's label, or courtesy to the reader."""

from collections.abc import Container

from depfix import Segment, Word
from depfix.toolkit import capitalize, copy_case


def is_label(segment: Segment, word: Word) -> bool:
    """Tell whether a capital in mid-sentence makes a word a name, as in "click Save"."""
    earlier = segment.target.before(word)
    follows_small_word = earlier is not None and earlier.form.islower()
    is_inside = not word.starts_sentence and "\n" not in word.gap
    return word.form.istitle() and follows_small_word and is_inside


def spell_pronoun(
    segment: Segment, word: Word, form: str, polite: Container[str], capital_by_default: bool
) -> str:
    """Give a word's new form its capitals, where the `polite` pronouns may take one of courtesy.

    A new polite pronoun is written like those that the segment has already. An informal one has a
    capital only where any word would.
    """
    spelt = copy_case(word.form, form)
    if word.form.lower() in polite:
        return form if word.form.istitle() and _is_mid_sentence(segment, word) else spelt
    if form not in polite:
        return spelt
    models = (
        w for w in segment.target if w.form.lower() in polite and _is_mid_sentence(segment, w)
    )
    usual = capital_by_default and not segment.target.line.islower()
    return capitalize(spelt) if next((w.form[0].isupper() for w in models), usual) else spelt


def _is_mid_sentence(segment: Segment, word: Word) -> bool:
    earlier = segment.target.before(word)
    follows_word = earlier is not None and (earlier.form[-1].isalnum() or earlier.form in ",;")
    return follows_word and not word.starts_sentence
