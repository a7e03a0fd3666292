"""Decide which term of a glossary a phrase of the source means, and read its translation."""

import re
from dataclasses import dataclass
from functools import lru_cache

from depfix.core.features import family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Word
from depfix.editing.engine.segment import Segment
from depfix.editing.glossary.expressions import Expression
from depfix.editing.glossary.glossary import Occurrence, Term
from depfix.editing.shared_rules.needs import is_nominal

_SHORTEST_LOAN = 5
_LONGEST_CODE = 60
_CODE_BEFORE, _CODE_AFTER = re.compile(r"\w*(?<!<)[/\\+^-]$"), re.compile(r"[/\\+:-]\w+| ?=")


@dataclass
class Use:
    """One place where the source has a term."""

    term: Term
    words: list[Word]
    """The term's words in the source."""
    head: Word
    expression: Expression
    """The term's translation."""
    verbatim: bool = False
    """Whether the translation is put in as it is written, and never inflected."""

    @property
    def links(self) -> set[Word]:
        return {link for word in self.words for link in word.links}

    @property
    def kind(self) -> str:
        """The part of speech that is put in."""
        return "NOUN" if self.verbatim else family(self.expression.head.upos)

    @property
    def reason(self) -> str:
        wish = "stays as it is" if self.verbatim else f"is “{self.term.target}”"
        return f"the glossary says that “{self.term.source}” {wish}"


def read_expression(segment: Segment, written: str, kind: str, animate: bool = False) -> Expression:
    return _read(written, kind, segment.setting.language, segment.setting.morphology, animate)


@lru_cache(maxsize=4096)
def _read(
    written: str, kind: str, language: Language, morphology: Morphology | None, animate: bool
) -> Expression:
    return Expression.read(written, kind, language, morphology, animate)


def use_of(segment: Segment, occurrence: Occurrence) -> Use | None:
    """Pick the term that is meant, by capitals and part of speech."""
    words = occurrence.words
    if any(word.opaque for word in words) or _is_in_copied_code(segment, words):
        return None
    tops = [word for word in words if word.head not in words]
    head = next((word for word in reversed(tops) if is_nominal(word)), tops[0])
    kind = "NOUN" if is_nominal(head) or len(tops) > 1 else family(head.upos)
    first, animate = words[0].form, any(map(_is_being, head.links))

    def rank(term: Term) -> tuple[bool, bool, bool]:
        other_initial = term.source[0] != first[0]
        return other_initial, term.source.isupper() != first.isupper(), not term.upos

    for term in sorted(occurrence.terms, key=rank):
        verbatim = _is_verbatim(segment, term)
        target = _target_for(segment, term, first, verbatim)
        if target is None:
            continue
        expression = read_expression(segment, target, kind, animate)
        own_kind = family(term.upos or expression.head.upos)
        if own_kind != kind and _is_mistagged(segment, term, head, own_kind):
            return Use(term, words, head, read_expression(segment, target, own_kind), verbatim)
        # English nouns and participles describe other nouns as adjectives do.
        describes = head.relation == "compound" or head.feats.get("VerbForm") == "Part"
        if own_kind == kind or (own_kind == "ADJ" and describes) or (verbatim and not term.upos):
            return Use(term, words, head, expression, verbatim)
    return None


def _is_in_copied_code(segment: Segment, words: list[Word]) -> bool:
    """Tell the "window" of "src/window" or "window = 3", where the translation has the same.

    Such strings look too much like prose to be opaque wherever they stand.
    """
    assert segment.source is not None
    line, start, end = segment.source.line, words[0].start, words[-1].end
    before = _CODE_BEFORE.search(line, max(start - _LONGEST_CODE, 0), start)
    after = _CODE_AFTER.match(line, end)
    whole = line[before.start() if before else start : after.end() if after else end]
    return bool(before or after) and whole in segment.target.line


def is_own_term(segment: Segment, term: Term) -> bool:
    """Tell a term that came with this very line. Its sender knows that the line has it."""
    return term.source in (segment.directions.terms or ())


def is_common(segment: Segment, target: str) -> bool:
    """Tell whether a translation starts with a word that the lexicon has in lower case."""
    morphology, first = segment.setting.morphology, target.split()[0]
    readings = morphology.readings(first) if morphology and not first.isupper() else ()
    return any(reading.lemma.islower() and not reading.guessed for reading in readings)


def _is_verbatim(segment: Segment, term: Term) -> bool:
    if term.verbatim or term.source != term.target:
        return term.verbatim
    # "Panel" is Czech for "panel", and "webhook" declines too. A command such as "npm" does not.
    target = term.target
    has_model = segment.setting.language.grammar.model_noun(target, animate=False) is not None
    is_loan = has_model and target.isalpha() and len(target) >= _SHORTEST_LOAN
    return not (target.islower() and (is_loan or is_common(segment, target)))


def _target_for(segment: Segment, term: Term, written: str, verbatim: bool) -> str | None:
    """Spell a term's translation, or return None if the source's capitals show another word."""
    target = term.target
    if term.source[0].isupper() and written[0].islower():
        # A spreadsheet capitalises every cell. "Apple" and "IT" have their capitals by right.
        if verbatim or term.source.isupper() or not is_common(segment, target):
            return None
        return target[0].lower() + target[1:]
    is_acronym = term.source.isupper() and len(term.source) > 1
    return None if is_acronym and not written.isupper() else target


def _is_mistagged(segment: Segment, term: Term, word: Word, kind: str) -> bool:
    """Tell whether the translation shows that a word of a label such as "Open file" is a `kind`.

    A noun renders many a true verb, so a noun shows this only for a term of this very line.
    """
    is_shown = any(family(link.upos) == kind for link in word.links)
    is_bare = word.form.lower() == word.lemma.lower()
    return is_shown and is_bare and (kind == "VERB" or is_own_term(segment, term))


def _is_being(word: Word) -> bool:
    """Tell a word for a person or an animal. A guess at a new word's reading is no evidence."""
    return word.is_known and word.upos == "NOUN" and word.feats.get("Animacy") == "Anim"


def kindred_expressions(segment: Segment, verb: Expression) -> list[Expression]:
    """Return a verb's other aspect and its noun, which render the same term."""
    language, morphology, lemma = verb.language, verb.morphology, verb.head.lemma
    if family(verb.head.upos) != "VERB" or len(verb.treelet.words) > 1 or morphology is None:
        return []
    lasts = language.is_imperfective or (lambda *_: False)
    guesses = dict.fromkeys(language.grammar.kindred_words(lemma))
    return [
        other
        for other in (read_expression(segment, guess, "VERB") for guess in guesses)
        if other.head.is_known and other.head.lemma == other.head.form
        if other.head.upos == "NOUN"
        or lasts(other.head.lemma, morphology) != lasts(lemma, morphology)
    ]
