"""Tie an analysis from elsewhere, such as a treebank or Stanza, to a morphology's readings."""

from collections.abc import Sequence

from depfix.core.features import Features, Reading, family
from depfix.core.interfaces import Morphology
from depfix.core.words import Text, Word

GRAMMATICAL = (
    *("Animacy", "Case", "Definite", "Degree", "Gender", "Mood", "Number", "Person", "Polarity"),
    *("Tense", "VerbForm", "Voice"),
)


def matching_readings(word: Word, readings: Sequence[Reading]) -> list[Reading]:
    """Return the readings that a word's tag stands for: several, where it is ambiguous."""
    gold = word.feats.only(GRAMMATICAL)
    found = [r for r in readings if family(r.upos) == family(word.upos) and gold.agrees(r.feats)]
    return _closest(word, found)


def _closest(word: Word, found: list[Reading]) -> list[Reading]:
    found = [r for r in found if r.lemma.lower() == word.lemma.lower()] or found
    shared = [sum(word.feats.get(n) == v for n, v in r.feats.items()) for r in found]
    return [r for r, count in zip(found, shared, strict=True) if count == max(shared)]


def adopt_readings(text: Text, morphology: Morphology) -> list[tuple[Features, ...]]:
    """Give a treebank's words the morphology's own tags, so that training matches a run.

    For each word, return every set of features that the treebank's tag allows.
    """
    options = []
    for word in text:
        word.readings = morphology.readings(word.form)
        matching = matching_readings(word, word.readings)
        options.append(tuple(reading.feats for reading in matching) or (word.feats,))
        if matching:
            word.lemma, word.feats = matching[0].lemma, matching[0].feats
    return options


def adopt_nearest(text: Text, morphology: Morphology) -> None:
    """Replace each tag with the nearest one that the word's form can really have.

    A tagger goes by the context, so it may tag a wrong form as if it were the right one.
    """
    for word in text:
        word.readings = () if word.opaque else morphology.readings(word.form)
        if word.readings and word.reading is None:
            same_kind = [r for r in word.readings if family(r.upos) == family(word.upos)]
            for reading in (matching_readings(word, same_kind) or _closest(word, same_kind))[:1]:
                word.lemma, word.feats = reading.lemma, reading.feats
