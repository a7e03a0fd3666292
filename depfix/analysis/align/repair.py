"""Mend an aligner's word links by learned rules."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from depfix.analysis.align.aligner import EmbeddedAligner
from depfix.analysis.align.transformations import LinkRules, transform
from depfix.core.features import family
from depfix.core.interfaces import Aligner, Link
from depfix.core.words import Text, Word
from depfix.networks.archive import Array

WORDS = "words"
NUMERIC = (
    *("score", "source_rivals", "target_rivals", "distance", "source_links", "target_links"),
    *("diagonal_links", "source_neighbour_linked", "target_neighbour_linked", "head_linked"),
    *("child_linked", "nearest_link", "same_kind"),
)
NAMED = ("source_upos", "source_relation", "target_kind")

_MOST_RIVALS = 2


def _kind(word: Word) -> str:
    """The target is not tagged yet."""
    if word.readings:
        return family(word.readings[0].upos)
    return "X" if any(map(str.isalnum, word.form)) else "PUNCT"


class WordGrid:
    """The pairs of words that a link rule may look at.

    These are the present links, the likely ones, and the pairs next to a link.
    """

    def __init__(self, source: Text, target: Text, scores: Array, links: Sequence[Link]) -> None:
        self._heads = np.array([(word.head or word).index for word in source])
        padded = np.zeros((len(source) + 2, len(target) + 2), dtype=bool)
        padded[[i + 1 for i, _ in links], [j + 1 for _, j in links]] = True
        windows = np.lib.stride_tricks.sliding_window_view(padded, (3, 3))
        by_source, by_target = (
            (-scores).argsort(axis, kind="stable").argsort(axis) for axis in (1, 0)
        )
        likely = np.minimum(by_source, by_target) <= _MOST_RIVALS
        self.rows, self.columns = rows, columns = np.nonzero(likely | windows.any(axis=(2, 3)))
        self._shape, self.start = padded.shape, padded[rows + 1, columns + 1]
        tags = np.array([[word.upos, word.relation, family(word.upos)] for word in source])[rows]
        kinds = np.array(list(map(_kind, target)))[columns]
        self.fixed = {
            "score": scores[rows, columns],
            "source_rivals": by_source[rows, columns],
            "target_rivals": by_target[rows, columns],
            "distance": np.abs((rows + 0.5) / len(source) - (columns + 0.5) / len(target)),
            "source_upos": tags[:, 0],
            "source_relation": tags[:, 1],
            "target_kind": kinds,
            "same_kind": tags[:, 2] == kinds,
        }

    def changing(self, links: Array) -> dict[str, Array]:
        i, j = self.rows + 1, self.columns + 1
        grid = np.zeros(self._shape, dtype=np.int16)
        grid[i, j] = links
        below, is_root = np.zeros_like(grid), self._heads == np.arange(len(self._heads))
        np.add.at(below, self._heads[~is_root] + 1, grid[1:-1][~is_root])
        gaps = np.maximum(np.abs(i[:, None] - i[links]), np.abs(j[:, None] - j[links]))
        return {
            "source_links": grid.sum(axis=1)[i] - links,
            "target_links": grid.sum(axis=0)[j] - links,
            "diagonal_links": grid[i - 1, j - 1]
            + grid[i + 1, j + 1]
            + grid[i - 1, j + 1]
            + grid[i + 1, j - 1],
            "source_neighbour_linked": grid[i - 1, j] + grid[i + 1, j],
            "target_neighbour_linked": grid[i, j - 1] + grid[i, j + 1],
            "head_linked": grid[self._heads[self.rows] + 1, j] * ~is_root[self.rows],
            "child_linked": below[i, j],
            "nearest_link": gaps.min(axis=1, initial=9, where=gaps > 0),
        }


def word_grids(aligner: EmbeddedAligner, pairs: Sequence[tuple[Text, Text]]) -> list[WordGrid]:
    """No text may be empty."""
    scored = zip(pairs, aligner.scores(pairs), strict=True)
    return [WordGrid(*pair, scores, aligner.links(scores)) for pair, scores in scored]


class RepairedAligner:
    def __init__(self, aligner: EmbeddedAligner, rules: Path) -> None:
        self.aligner, self._rules = aligner, LinkRules.read(rules, WORDS, NUMERIC, NAMED).rules

    def align(self, source: Text, target: Text) -> list[Link]:
        if not (source.words and target.words):
            return []
        (grid,) = word_grids(self.aligner, [(source, target)])
        chosen = transform(grid, grid.start, self._rules)
        return list(zip(grid.rows[chosen].tolist(), grid.columns[chosen].tolist(), strict=True))


def unrepaired(aligner: Aligner) -> Aligner:
    return aligner.aligner if isinstance(aligner, RepairedAligner) else aligner
