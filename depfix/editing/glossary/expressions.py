"""A word or multiword expression of the target language, and its inflection."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from depfix.analysis.morphology.analogy import is_compound_noun, with_coined_noun
from depfix.core.features import NO_FEATURES, Cell, Features, Reading, Selection, family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.spelling import copy_case
from depfix.core.words import Text, Word
from depfix.editing.glossary.treelets import Treelet

INHERENT = frozenset({"Gender", "Animacy"})
"""What a noun has of its own, and its group must follow."""

_LEXICAL = frozenset({"Polarity", "Degree"})
_CONJUGATION = frozenset({"VerbForm", "Mood", "Tense"})
_PLAIN_VALUES = {"Case": "Nom", "VerbForm": "Inf", "Definite": "Ind"}


def is_citation_form(reading: Reading) -> bool:
    feats = reading.feats
    if family(reading.upos) == "VERB":
        return bool(feats.get("VerbForm") == "Inf" or feats.get("Person") == "1")
    return all(feats.get(name, value) == value for name, value in _PLAIN_VALUES.items())


@dataclass(frozen=True)
class Expression:
    """A term of one or more words, in its dictionary form, that can be inflected.

    Its head word takes the wanted form, and the head's attributes agree with it.
    """

    treelet: Treelet
    language: Language
    morphology: Morphology | None
    is_coined: bool = False
    """Whether no lexicon has the head, which then declines like a noun that ends as it does."""

    @classmethod
    def read(
        cls,
        written: str,
        kind: str | None,
        language: Language,
        morphology: Morphology | None,
        animate: bool = False,
    ) -> "Expression":
        """Analyse an expression by its words' readings, since parsers err on bare phrases.

        `kind` is the part of speech to prefer for the head. `animate` says that a noun which the
        lexicon lacks names a living being.
        """
        words = Text.from_forms(written.split()).words
        coined = _coined_noun(words, morphology) if morphology and kind == "NOUN" else None
        if morphology and coined:
            morphology = with_coined_noun(morphology, language, coined, animate)
        for word in words:
            word.lemma, word.readings = (
                word.form,
                morphology.readings(word.form) if morphology else (),
            )
        head = _head(words, kind)
        for word in words:
            if word is not head:
                word.attach(head, "dep")
        for side in (words[: head.index][::-1], words[head.index + 1 :]):
            for word in side:
                if reading := _attribute_reading(word, head):
                    word.lemma, word.upos, word.feats, _ = reading
                    word.attach(head, "amod")
                elif word.index > head.index:
                    break
        return cls(Treelet(head, tuple(words)), language, morphology, coined is not None)

    @property
    def head(self) -> Word:
        return self.treelet.head

    def inflected(
        self, wanted: Mapping[str, str], of_attributes: Mapping[str, str] = NO_FEATURES
    ) -> tuple[str, Reading] | None:
        """Spell the expression with these features, and give its head's reading.

        Its attributes agree with the head, except in what `of_attributes` gives, as after a count.
        Return None if a form is unsure. What has no readings, such as an acronym, stays as it is.
        """
        head = self.head
        if head.reading is None:
            bare = Features({n: v for n, v in wanted.items() if n in ("Case", "Number")})
            forms = (word.form for word in self.treelet.words)
            return self.treelet.spell(forms), Reading(head.lemma, head.upos, bare)
        if family(head.upos) == "NOUN":
            wanted = {name: value for name, value in wanted.items() if name not in INHERENT}
        attributes = head.dependents("amod")
        leading = attributes[0] if attributes and attributes[0].index < head.index else head
        phrasal = {n: v for n, v in wanted.items() if n in self.language.on_first_word}
        wanted = {name: value for name, value in wanted.items() if name not in phrasal}
        cell = self._cell(head, wanted | phrasal if leading is head else wanted)
        if cell is None:
            return None
        cells = {head: cell}
        shared = {n: v for n, v in cell.feats.items() if n in (*INHERENT, "Case", "Number")}
        shared.update(of_attributes)
        for word in attributes:
            if not (own := self._cell(word, shared | phrasal if word is leading else shared)):
                return None
            cells[word] = own
        spelt = (
            copy_case(w.form, cells[w].form) if w in cells else w.form for w in self.treelet.words
        )
        return self.treelet.spell(spelt), Reading(head.lemma, cell.upos, cell.feats)

    def _cell(self, word: Word, wanted: Mapping[str, str]) -> Cell | None:
        reading = word.reading
        assert reading is not None and self.morphology is not None
        free = self.language.selection(reading).free | _LEXICAL.intersection(wanted)
        if family(reading.upos) == "NOUN":
            free |= {"Number"}
        elif family(reading.upos) == "VERB":
            free |= _CONJUGATION.union(wanted)
        elif word is self.head:  # An adjective keeps the old word's short or long form.
            free |= wanted.keys() - _CONJUGATION
        asked = Features({name: value for name, value in wanted.items() if name in free})
        cells = self.morphology.paradigm(word.form, reading, Selection.around(reading.feats, free))
        usual = filter(self.language.grammar.is_usual, self.language.modern(cells))
        cells = (*usual, Cell(word.form, reading.upos, reading.feats))

        def distance(cell: Cell) -> tuple[int, int]:
            lacking = sum(name not in cell.feats for name in asked)
            return lacking, sum(reading.feats.get(n) != v for n, v in cell.feats.items())

        # An infinitive has no tense to disagree with, yet it is no past form. So too for a form
        # that knows no negation or degree.
        marked = (name for name in _LEXICAL if asked.get(name, "Pos") != "Pos")
        required = _CONJUGATION.intersection(asked).union(marked)
        fitting = (c for c in cells if asked.agrees(c.feats) and required <= c.feats.keys())
        return min(fitting, key=distance, default=None)


def _coined_noun(words: list[Word], morphology: Morphology) -> str | None:
    """Return the word that would be the head of a noun phrase, if no lexicon has it."""
    for word in words:
        readings = morphology.readings(word.form)
        known = [r for r in readings if not r.guessed]
        is_last = word is words[-1]
        if not is_last and any(r.upos in ("ADJ", "DET", "VERB") for r in readings):
            continue
        if "-" in word.form and is_compound_noun(word.form, morphology):
            return word.form.lower()
        # The lexicon may know a new word only as a name, which declines otherwise.
        common = (r for r in known if r.upos != "PROPN" and not r.lemma[:1].isupper())
        # Or it may have the same letters as an inflected form of another word.
        is_new = not any(_may_head_entry(word, reading) for reading in common)
        return word.form if is_new and word.form.islower() else None
    return None


def _may_head_entry(word: Word, reading: Reading) -> bool:
    declines = reading.upos == "NOUN" or "Case" in reading.feats
    return reading.lemma == word.form or (declines and is_citation_form(reading))


def _head(words: list[Word], kind: str | None) -> Word:
    """Tag and return the first word that can be a dictionary form of the wanted kind."""
    for wanted in dict.fromkeys(map(family, filter(None, (kind, "NOUN", "VERB", "ADJ", "ADV")))):
        found: list[tuple[Word, Reading]] = []
        for word in words:
            readings = [
                r for r in word.readings if family(r.upos) == wanted and is_citation_form(r)
            ]
            # In "hlavní menu" the first word could be a noun, but it agrees with the second.
            if found and not (readings and found[-1][0].index + 1 == word.index):
                break
            if readings:
                found.append((word, min(readings, key=lambda r: _oddness(word, r))))
        for word, reading in found:
            word.lemma, word.upos, word.feats, _ = reading
        for (word, _), (following, _) in pairwise(found):
            if not _attribute_reading(word, following):
                return word
        if found:
            return found[-1][0]
    last = words[-1]
    last.upos, last.feats, last.readings = kind or "NOUN", NO_FEATURES, ()
    return last


def _oddness(word: Word, reading: Reading) -> tuple[bool, ...]:
    is_lemma = reading.lemma.lower() == word.form.lower()
    other_case = reading.lemma[:1].isupper() != word.form[:1].isupper()
    # A word that also is an abbreviation has a reading with no case, and no other forms.
    return (
        not is_lemma,
        other_case,
        "Case" not in reading.feats,
        reading.feats.get("Number") == "Plur",
    )


def _attribute_reading(word: Word, noun: Word) -> Reading | None:
    if family(noun.upos) != "NOUN" or noun.reading is None:
        return None
    shared = noun.feats.only((*sorted(INHERENT), "Case", "Number"))
    agreeing = (r for r in word.readings if r.upos in ("ADJ", "DET") and shared.agrees(r.feats))
    return next(agreeing, None)
