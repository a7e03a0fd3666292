"""Set gold links beside those of an aligner, for the learner of transformations."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from depfix.analysis.align.aligner import EmbeddedAligner
from depfix.analysis.align.repair import word_grids
from depfix.analysis.align.subtrees import SUBTREES, SubtreeGrid, TreePair
from depfix.analysis.align.transformations import LinkRules
from depfix.formats.tables import GoldAlignment
from depfix.pipeline import Pipeline, fits
from depfix.train.alignment.link_scores import learn_scores
from depfix.train.alignment.transformations import Lesson, learn, usable_lessons


def learn_subtree_rules(
    pairs: Iterable[TreePair], start: str, skipped: Collection[str] = ()
) -> LinkRules:
    """Good and fuzzy links between phrases are both wanted."""
    usable = [pair for pair in pairs if pair.source.phrases and pair.target.phrases]
    grids = list(map(SubtreeGrid, usable))
    lessons = []
    for pair, grid in zip(usable, grids, strict=True):
        wanted = grid.among(pair.phrase_links)
        lessons.append(Lesson(grid, wanted, wanted, wanted, len(pair.phrase_links)))
    lessons = usable_lessons(lessons)
    grids = [grid for grid in grids if len(grid.rows)]
    is_scored = start == "scored"
    begun = learn_scores(grids, lessons, skipped) if is_scored else LinkRules(SUBTREES, (), start)
    lessons = [x._replace(links=grid.start(begun)) for x, grid in zip(lessons, grids, strict=True)]
    return replace(begun, rules=learn(lessons, skipped))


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
