"""Analyse a translation with no parser: tags from its readings, the tree from the source."""

from collections.abc import Sequence

from depfix.analysis.tokenize.tokenizer import split_by_rule
from depfix.core.features import Reading, family
from depfix.core.interfaces import Morphology
from depfix.core.words import Text, Word

_ATTRIBUTES = {"ADJ": "amod", "DET": "det", "NUM": "nummod"}


class ProjectionAnalyzer:
    """Stands in for a parser, by copying the source's tree over the links.

    A word with no link stays unattached, so rules that need a tree leave it alone.
    """

    def __init__(self, morphology: Morphology | None) -> None:
        self._morphology = morphology

    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        return list(map(split_by_rule, lines))

    def analyze(self, texts: Sequence[Text]) -> None:
        for text in texts:
            for word in text:
                self._tag(word)
            for word in text:
                if word.projected_head is not None:
                    word.attach(word.projected_head, _relation(word))

    def _tag(self, word: Word) -> None:
        word.lemma, source = word.form, word.counterpart
        if self._morphology and not word.opaque:
            word.readings = self._morphology.readings(word.form)
        if readings := word.linked_readings or word.readings:
            word.lemma, word.upos, word.feats, _ = min(readings, key=lambda r: _distance(word, r))
            if source and family(source.upos) == family(word.upos) and word.upos != "DET":
                word.upos = source.upos
        elif not any(map(str.isalnum, word.form)):
            word.upos = "PUNCT"
        elif source:
            word.upos = source.upos


def _distance(word: Word, reading: Reading) -> tuple[bool, bool]:
    source = word.counterpart
    other_kind = source is not None and family(source.upos) != family(reading.upos)
    return other_kind, not word.projected_feats.agrees(reading.feats)


def _relation(word: Word) -> str:
    """The source's relation, unless the word's own part of speech makes it an attribute."""
    deprel = word.projected_deprel or "dep"
    if deprel.partition(":")[0] in ("compound", "nmod", "amod", "det"):
        modifies_noun = word.projected_head and family(word.projected_head.upos) == "NOUN"
        return _ATTRIBUTES.get(word.upos, "nmod") if modifies_noun else deprel
    return deprel
