"""Set gold links beside those of an aligner, for the learner of transformations."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from depfix.analysis.align.aligner import EmbeddedAligner
from depfix.analysis.align.repair import word_grids
from depfix.analysis.align.subtrees import SUBTREES, SubtreeGrid, TreePair
from depfix.analysis.align.transformations import Condition, LinkRules
from depfix.formats.tables import GoldAlignment
from depfix.pipeline import Pipeline, fits
from depfix.train.alignment.transformations import Lesson, f_score, learn, weigh

_SHIFTS = (0.0, -0.3, 0.3, -0.6, 0.6, -0.9, 0.9)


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
    weights = _with_best_cut(grids, lessons, skipped) if start == "scored" else {}
    begun = LinkRules(SUBTREES, (), start, weights)
    lessons = [x._replace(links=grid.start(begun)) for x, grid in zip(lessons, grids, strict=True)]
    return replace(begun, rules=learn(lessons, skipped))


def _with_best_cut(
    grids: Sequence[SubtreeGrid], lessons: Sequence[Lesson], skipped: Collection[str]
) -> dict[Condition, float]:
    """Fit the weights, and shift them all to where these same pairs get the best F score."""
    weights = weigh(lessons, skipped)
    scores = [grid.scores(weights) for grid in grids]

    def merit(shift: float) -> float:
        rows = zip(lessons, grids, scores, strict=True)
        return f_score([x._replace(links=grid.best_scored(own + shift)) for x, grid, own in rows])

    constant = next(iter(weights))
    return weights | {constant: round(weights[constant] + max(_SHIFTS, key=merit), 2)}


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
