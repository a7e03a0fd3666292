"""Bring treebank sentences into the conventions of the running pipeline."""

from collections.abc import Sequence

from depfix.core.features import Features, Reading, family
from depfix.core.interfaces import Morphology
from depfix.core.words import Text, Word
from depfix.formats.conllu import Tree

_GRAMMATICAL = (
    *("Animacy", "Case", "Definite", "Degree", "Gender", "Mood", "Number", "Person", "Polarity"),
    *("Tense", "VerbForm", "Voice"),
)
_LEXICAL = ("NumType", "Poss", "PronType", "Reflex", "Variant")
TAGGED_FEATURES = _GRAMMATICAL + _LEXICAL


def matching_readings(word: Word, readings: Sequence[Reading]) -> list[Reading]:
    """Return the readings that the gold tag stands for: several, where it is ambiguous."""
    gold = word.feats.only(_GRAMMATICAL)
    found = [r for r in readings if family(r.upos) == family(word.upos) and gold.agrees(r.feats)]
    found = [r for r in found if r.lemma.lower() == word.lemma.lower()] or found
    shared = [sum(word.feats.get(n) == v for n, v in r.feats.items()) for r in found]
    return [r for r, count in zip(found, shared, strict=True) if count == max(shared)]


def adopt_readings(text: Text, morphology: Morphology) -> list[tuple[Features, ...]]:
    """Retag gold words with the morphology's readings; return all that each tag allows."""
    options = []
    for word in text:
        word.readings = morphology.readings(word.form)
        matching = matching_readings(word, word.readings)
        options.append(tuple(reading.feats for reading in matching) or (word.feats,))
        if matching:
            word.lemma, word.feats = matching[0].lemma, matching[0].feats
    return options


def with_surface_tokens(tree: Tree) -> Text:
    """Copy a tree with each fused token as one word, which is how the tokeniser leaves it."""
    words = tree.text.words
    owner = list(range(len(words)))
    forms = {word.index: word.form for word in words}
    for first, last, form in tree.fused:
        parts = words[first : last + 1]
        top = min(parts, key=_depth).index
        for part in parts:
            owner[part.index] = top
            forms.pop(part.index, None)
        forms[top] = form
    kept = sorted(forms)
    text = Text.from_forms(forms[index] for index in kept)
    copies = dict(zip(kept, text, strict=True))
    for index, copy in copies.items():
        word = words[index]
        copy.lemma, copy.upos, copy.feats, copy.gap = word.lemma, word.upos, word.feats, word.gap
        copy.attach(copies[owner[word.head.index]] if word.head else None, word.deprel)
    return text


def _depth(word: Word) -> int:
    return 0 if word.head is None else 1 + _depth(word.head)
