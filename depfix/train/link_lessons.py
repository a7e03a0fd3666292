"""Set gold links beside those of an aligner, for the learner of transformations."""

from collections.abc import Iterable, Sequence

import numpy as np

from depfix.analysis.align.aligner import EmbeddedAligner
from depfix.analysis.align.repair import word_grids
from depfix.analysis.align.subtrees import SubtreeGrid, TreePair
from depfix.formats.tables import GoldAlignment
from depfix.pipeline import Pipeline, fits
from depfix.train.transformations import Lesson


def subtree_lessons(pairs: Iterable[TreePair], start: str) -> list[Lesson]:
    """Good and fuzzy links between phrases are both wanted."""
    lessons = []
    for pair in pairs:
        if pair.source.phrases and pair.target.phrases:
            grid = SubtreeGrid(pair)
            wanted = grid.among(pair.phrase_links)
            lessons.append(
                Lesson(grid, grid.bottom_up(start), wanted, wanted, len(pair.phrase_links))
            )
    return lessons


def word_lessons(
    pipeline: Pipeline, aligner: EmbeddedAligner, gold: Sequence[GoldAlignment]
) -> list[Lesson]:
    sources = pipeline.read_sources([links.source for links in gold])
    targets = pipeline.read_targets([links.target for links in gold])
    lessons = []
    for source, target, links in zip(sources, targets, gold, strict=True):
        if source and target and fits(source, target):
            (grid,) = word_grids(aligner, [(source, target)])
            pairs = list(zip(grid.rows.tolist(), grid.columns.tolist(), strict=True))
            wanted, allowed = (
                np.array([p in kind for p in pairs]) for kind in (links.sure, links.possible)
            )
            lessons.append(Lesson(grid, grid.start, wanted, allowed, len(links.sure)))
    return lessons
