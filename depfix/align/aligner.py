"""The embedded word aligner: a small convolutional network over lexical evidence."""

from pathlib import Path

import numpy as np

from depfix.align.evidence import Evidence, source_word_bag, target_word_bag
from depfix.core.interfaces import Link
from depfix.core.words import Text
from depfix.learned.archive import Archive
from depfix.learned.bags import BagEncoder
from depfix.learned.embedding import Embedding
from depfix.learned.runtime import Graph


class EmbeddedAligner:
    """Deterministic, and needs no text but the pair in hand."""

    def __init__(self, path: Path) -> None:
        archive = Archive.load(path, "aligner")
        self._evidence = Evidence(archive.arrays)
        self._embedding = Embedding(archive)
        self._rows = BagEncoder(self._embedding.vocabulary, None).bag
        self._graph = Graph(archive.graph)
        self._least_score: float = archive.settings["least_score"]

    def align(self, source: Text, target: Text) -> list[Link]:
        if not source.words or not target.words:
            return []
        left = self._embedding([self._rows(source_word_bag(w)) for w in source], len(source))
        right = self._embedding([self._rows(target_word_bag(w)) for w in target], len(target))
        (scores,) = self._graph(*self._evidence(source, target), left, right)
        return [(i, j) for i, j in np.argwhere(scores > self._least_score).tolist()]
