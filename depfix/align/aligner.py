"""The embedded word aligner: a small convolutional network over lexical evidence."""

from pathlib import Path

import numpy as np

from depfix.align.evidence import Evidence, mutual_best, source_word_bag, target_word_bag
from depfix.core.interfaces import Aligner, Analyzer, Link
from depfix.core.words import Text
from depfix.learned.archive import Archive
from depfix.learned.bags import BagEncoder
from depfix.learned.embedding import Embedding, as_batch
from depfix.learned.runtime import Graph


class EmbeddedAligner:
    """Deterministic, and needs no text but the pair in hand.

    A model that was trained with no gold links has no network, and goes by the evidence alone.
    """

    def __init__(self, path: Path) -> None:
        archive = Archive.load(path, "aligner")
        self._evidence = Evidence(archive.arrays)
        self._least_score: float = archive.settings["least_score"]
        self._graph = Graph(archive.graph) if archive.graph else None
        if self._graph:
            self._vector = BagEncoder(Embedding(archive), None).bag

    def align(self, source: Text, target: Text) -> list[Link]:
        if not source.words or not target.words:
            return []
        evidence, heads = self._evidence(source, target)
        if self._graph:
            left = as_batch([self._vector(source_word_bag(w)) for w in source], len(source))
            right = as_batch([self._vector(target_word_bag(w)) for w in target], len(target))
            (scores,) = self._graph(evidence, heads, left, right)
        else:
            scores = mutual_best(evidence[0])
        return [(i, j) for i, j in np.argwhere(scores > self._least_score).tolist()]


class ReversedAligner:
    """Runs an aligner backwards, for which the translation has to be analysed first."""

    def __init__(self, aligner: Aligner, target_analyzer: Analyzer) -> None:
        self._aligner, self._analyzer = aligner, target_analyzer

    def align(self, source: Text, target: Text) -> list[Link]:
        analysed = target.copy()
        self._analyzer.analyze([analysed])
        return sorted((i, j) for j, i in self._aligner.align(analysed, source))
