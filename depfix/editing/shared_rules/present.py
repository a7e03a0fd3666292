"""Find where an expression already stands in a translation, in any form."""

import re
from collections.abc import Iterator

from depfix.core.spelling import fold
from depfix.core.words import Text, Word
from depfix.editing.glossary.expressions import Expression

# Room for "pevný externí disk", or for a clitic that stands before its verb.
_MOST_WORDS_BETWEEN = 3
_LONGEST_ENDING = _SHORTEST_STEM = 3
_SHORTEST_INFLECTED_NAME = 4


def occurrences_of(expression: Expression, text: Text, verbatim: bool) -> Iterator[list[Word]]:
    parts = expression.treelet.words
    yield from _as_written(" ".join(part.form for part in parts), text, verbatim)
    if verbatim:
        return
    head = expression.head
    for word in text:
        if not _is_form_of(word, head, expression):
            continue
        found, reach = [word], len(parts) + _MOST_WORDS_BETWEEN - 1
        near = [*text.words[max(word.index - reach, 0) : word.index + reach + 1], *word.children]
        for part in parts:
            if part is not head:
                others = (w for w in near if w not in found and _is_form_of(w, part, expression))
                found += sorted(others, key=lambda other: abs(other.index - word.index))[:1]
        if len(found) == len(parts):
            yield found


def is_derived(word: Word, expression: Expression) -> bool:
    """Tell an adjective, adverb or verb that is made from a noun, by the stem that they share."""
    noun = fold(expression.head.form)
    if len(expression.treelet.words) > 1 or word.upos not in ("ADJ", "ADV", "VERB"):
        return False
    return fold(word.lemma).startswith(noun[: max(len(noun) - 2, _SHORTEST_STEM)])


def _as_written(written: str, text: Text, verbatim: bool) -> Iterator[list[Word]]:
    """Search the letters, as a tokeniser may cut a term anywhere. A name may have an ending."""
    first = written[0].lower()
    for start in (word for word in text if word.form[0].lower() == first):
        words, letters, wanted = [], "", re.sub(r"\s", "", written)
        for word in text.words[start.index :]:
            words.append(word)
            letters += word.form.replace(" ", "")
            if len(letters) >= len(wanted) - (wanted[-1].isalpha() and _declines(letters, wanted)):
                break
        if not verbatim or wanted.islower():
            letters, wanted = letters.lower(), wanted.lower()
        if letters == wanted or (verbatim and _declines(letters, wanted)):
            yield words


def _declines(form: str, name: str) -> bool:
    """Tell "Googlu" for a form of "Google", which no lexicon would know."""
    ending = form[len(name) - 1 :]
    stem_fits = len(name) >= _SHORTEST_INFLECTED_NAME and form.startswith(name[:-1])
    return stem_fits and ending[1:].lower() == ending[1:] and 0 < len(ending) <= 1 + _LONGEST_ENDING


def _is_form_of(word: Word, part: Word, expression: Expression) -> bool:
    if word.form.lower() == part.form.lower():
        return True
    lemma = part.lemma.lower()
    readings = word.readings
    if expression.is_coined and expression.morphology and not word.opaque:
        readings += expression.morphology.readings(word.form)
    if part.reading is not None and any(
        lemma in (r.lemma.lower(), r.lemma.rpartition("-")[2]) for r in readings
    ):
        return True
    # No lexicon vouches for a new word, so whatever looks like a form of it is left standing.
    is_new = not part.is_known or expression.is_coined
    return is_new and not word.is_known and _declines(word.form.lower(), part.form.lower())
