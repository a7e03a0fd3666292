"""Find the terms that a translation has already, in any form."""

import re
from collections.abc import Iterator, Sequence

from depfix.core.features import family
from depfix.core.spelling import fold
from depfix.core.words import Text, Word
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.shared_rules.terms.uses import Use, kindred_expressions, read_expression

# Room for "pevný externí disk", or for a clitic that stands before its verb.
_MOST_WORDS_BETWEEN = 3
_LONGEST_ENDING = _SHORTEST_STEM = 3
_SHORTEST_INFLECTED_NAME = 4


def missing_uses(segment: Segment, uses: Sequence[Use]) -> tuple[list[Use], set[Word]]:
    """Return the uses whose term is not in the translation, and the words of those that are."""
    taken: set[Word] = set()
    found = {id(use): list(renderings(segment, use)) for use in uses}
    missing = list(uses)
    # A term serves first the use that is linked to it. Any other use may take the rest.
    for linked_only in (True, False):
        for use in list(missing):
            for words in found[id(use)]:
                if taken.isdisjoint(words) and not (linked_only and use.links.isdisjoint(words)):
                    taken.update(words)
                    missing.remove(use)
                    _read_as_coined(segment, use.expression, words)
                    break
    # Two uses may share one word, as in "red cars and blue cars".
    shared = [
        u for u in missing if any(u.links and u.links <= set(words) for words in found[id(u)])
    ]
    return [use for use in missing if use not in shared], taken


def _read_as_coined(segment: Segment, expression: Expression, words: list[Word]) -> None:
    """Keep later rules from inflecting a new word as the known word that it happens to resemble."""
    if not expression.is_coined or expression.morphology is None:
        return
    for word in words:
        readings = expression.morphology.readings(word.form)
        if own := tuple(r for r in readings if r.lemma == expression.head.lemma):
            segment.journal.set(word, readings=own, choices=None)
            segment.retag(word, next((r for r in own if r.feats.agrees(word.feats)), own[0]))


def renderings(segment: Segment, use: Use) -> Iterator[list[Word]]:
    """Yield each group of words in the translation that would do for a term."""
    expression, grammar = use.expression, segment.setting.language.grammar
    yield from _occurrences(expression, segment.target, use.verbatim)
    if family(expression.head.upos) == "NOUN":
        yield from ([word] for word in use.links if is_derived(word, expression))
    elif family(expression.head.upos) == "VERB":
        kindred = {other.head.lemma for other in kindred_expressions(segment, expression)}
        for word in use.links:
            verbs = (*kindred, expression.head.lemma)
            lemmas = kindred.union(grammar.in_voice_of(word, use.head, verb) for verb in verbs)
            if any(reading.lemma in lemmas for reading in word.readings):
                yield [word]
    for written in use.term.admitted:
        admitted = read_expression(segment, written, expression.head.upos)
        yield from _occurrences(admitted, segment.target, verbatim=False)


def _occurrences(expression: Expression, text: Text, verbatim: bool) -> Iterator[list[Word]]:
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
