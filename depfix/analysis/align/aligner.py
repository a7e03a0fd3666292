"""The embedded word aligner: a small convolutional network over lexical evidence."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from depfix.analysis.align.evidence import Evidence, likeness, source_key, target_key, word_bag
from depfix.core.interfaces import Aligner, Analyzer, Link
from depfix.core.words import Text
from depfix.networks.archive import Archive, Array
from depfix.networks.cache import CACHED_WORDS, RowCache
from depfix.networks.embedding import Embedding
from depfix.networks.runtime import Graph

_LEAST_ONE_WAY_SCORE = -1.5
# Scoring takes some 400 bytes for each pair of words, so a larger grid is scored in tiles.
_LARGEST_GRID = 280 * 280
_TILE_ROWS, _ROW_MARGIN, _COLUMN_MARGIN = 150, 30, 120


class EmbeddedAligner:
    """Deterministic, and needs no text but the pair in hand.

    A model that was trained with no gold links has no network, and goes by the evidence alone.
    """

    def __init__(self, path: Path) -> None:
        archive = Archive.load(path, "aligner")
        self._evidence = Evidence(archive.arrays)
        self.least_score: float = archive.settings["least_score"]
        self._graph = Graph(archive.graph) if archive.graph else None
        if self._graph:
            embedding = Embedding(archive)
            self._vectors = RowCache[tuple[str, ...]](
                lambda keys: embedding(list(map(word_bag, keys))), embedding.width, 2 * CACHED_WORDS
            )

    def align(self, source: Text, target: Text) -> list[Link]:
        return self.align_all([(source, target)])[0]

    def align_all(self, pairs: Sequence[tuple[Text, Text]]) -> list[list[Link]]:
        scores = iter(self.scores([pair for pair in pairs if pair[0].words and pair[1].words]))
        return [self.links(next(scores)) if source and target else [] for source, target in pairs]

    def links(self, scores: Array) -> list[Link]:
        chosen = scores > self.least_score
        if not self._graph:  # Only words that prefer each other.
            chosen &= (scores == scores.max(axis=0)) & (scores == scores.max(axis=1, keepdims=True))
        rows, columns = np.nonzero(chosen)
        return list(zip(rows.tolist(), columns.tolist(), strict=True))

    def one_way(self, scores: Array) -> tuple[list[Link], list[Link]]:
        """Give each source word its best target word, and each target word its best source word."""
        hopeful = scores > (_LEAST_ONE_WAY_SCORE if self._graph else self.least_score / 2)
        forward, backward = scores.argmax(axis=1).tolist(), scores.argmax(axis=0).tolist()
        return (
            [(i, j) for i, j in enumerate(forward) if hopeful[i, j]],
            [(i, j) for j, i in enumerate(backward) if hopeful[i, j]],
        )

    def scores(self, pairs: Sequence[tuple[Text, Text]]) -> list[Array]:
        """Give each pair of texts a grid of link scores, with a row for each source word.

        Neither text may be empty.
        """
        small = iter(self._whole_scores([pair for pair in pairs if not _is_large(*pair)]))
        return [self._tiled_scores(*pair) if _is_large(*pair) else next(small) for pair in pairs]

    def _whole_scores(self, pairs: Sequence[tuple[Text, Text]]) -> list[Array]:
        if not pairs:
            return []
        if not self._graph:
            return [likeness(grid[0]) for grid, _ in self._evidence(pairs)]
        sources, targets = zip(*pairs, strict=True)
        left = self._vectors([source_key(word) for text in sources for word in text.words])
        right = self._vectors([target_key(word) for text in targets for word in text.words])
        split = self._graph.split
        inputs = zip(
            self._evidence(pairs), split(left, sources), split(right, targets), strict=True
        )
        return [self._graph(*evidence, *vectors)[0] for evidence, *vectors in inputs]

    def _tiled_scores(self, source: Text, target: Text) -> Array:
        """Score a wide band along the diagonal. Words that lie further apart get no link."""
        height, width = len(source), len(target)
        scores = np.full((height, width), -np.inf, dtype=np.float32)
        for first in range(0, height, _TILE_ROWS):
            last = min(first + _TILE_ROWS, height)
            rows = slice(max(first - _ROW_MARGIN, 0), last + _ROW_MARGIN)
            columns = slice(
                max(first * width // height - _COLUMN_MARGIN, 0),
                last * width // height + _COLUMN_MARGIN,
            )
            grid, heads = self._evidence.tile(source, target, rows, columns)
            if self._graph:
                left = self._vectors(list(map(source_key, source.words[rows])))[None]
                right = self._vectors(list(map(target_key, target.words[columns])))[None]
                tile = self._graph(grid, heads, left, right)[0]
            else:
                tile = likeness(grid[0])
            scores[first:last, columns] = tile[first - rows.start : last - rows.start]
        return scores


def _is_large(source: Text, target: Text) -> bool:
    return len(source) * len(target) > _LARGEST_GRID


class ReversedAligner:
    """Runs an aligner backwards, for which the translation has to be analysed first."""

    def __init__(self, aligner: Aligner, target_analyzer: Analyzer) -> None:
        self._aligner, self._analyzer = aligner, target_analyzer

    def align(self, source: Text, target: Text) -> list[Link]:
        analysed = target.copy()
        self._analyzer.analyze([analysed])
        return sorted((i, j) for j, i in self._aligner.align(analysed, source))
