"""Rebuild the analysed lines of a lesson, and say which cell of each word is the right one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from depfix.analysis.project.enrich import enrich
from depfix.analysis.project.projection import project
from depfix.core.features import Cell, Features, family
from depfix.core.words import Text, Word
from depfix.editing.selection.inputs import frame
from depfix.networks.archive import Array
from depfix.pipeline import Pipeline
from depfix.train.selection.lessons import Lesson, Version, unpack

RIGHT_FORM, RIGHT_CELL = 1, 2


class Labelled(NamedTuple):
    source: Text | None
    target: Text
    right: list[Word | None]
    """For each word, the same word in the correct translation, if that has one."""

    def right_form(self, word: Word) -> Word | None:
        """Under another preposition, the reference's case says nothing of the right one here."""
        right = self.right[word.index]
        if right and "Case" in word.feats and _preposition(word) != _preposition(right):
            # Planted errors change no preposition, though they may mislead the parser.
            return right if None not in self.right else None
        return right

    def right_frame(self, word: Word) -> str | None:
        right = self.right[word.index]
        return frame(right) if right and family(word.upos) == "NOUN" else None


def _preposition(word: Word) -> str:
    noun = word.head if word.head and word.relation in ("amod", "det", "nummod") else word
    return " ".join(child.lemma for child in noun.dependents("case") if child.upos == "ADP")


def rebuild(
    pipeline: Pipeline,
    lesson: Lesson,
    version: Version,
    correct: Text | None = None,
    linked: bool = True,
) -> Labelled:
    """Give `correct` if it is at hand. Unless `linked`, the source's analysis is not projected."""
    source, target = unpack(lesson.source) if lesson.source else None, unpack(version.text)
    if correct is None:
        correct = target if version is lesson.correct else unpack(lesson.correct.text)
    pipeline.read_targets([target])
    if source and linked:
        enrich(source, target, [(i, j) for i, j in version.links], pipeline.rule_set.templates)
        project(target, pipeline.rule_set.feature_maps)
    return Labelled(source, target, [correct.words[n] if n >= 0 else None for n in version.right])


def cell_labels(cells: Sequence[Cell], form: str, feats: Features) -> list[int]:
    """Mark the cells that have the right lower-cased form, and those that have its features too."""
    return [(cell.form == form) * (1 + (cell.feats is feats)) for cell in cells]


def cell_probabilities(scores: Tensor, groups: Tensor, count: int) -> Tensor:
    """Take a softmax over the cells of each of `count` words. `groups` gives each cell's word."""
    peaks = torch.zeros(count).scatter_reduce(
        0, groups, scores.detach(), "amax", include_self=False
    )
    weights = (scores - peaks[groups]).clamp(min=-40).exp()
    return weights / torch.zeros(count).index_add(0, groups, weights)[groups]


def label_losses(
    probabilities: Tensor, labels: Tensor, groups: Tensor, count: int
) -> tuple[Tensor, Tensor]:
    """Return the loss of each word's form, and of its cell given the form; 0 with no label."""
    right_form, right_cell = (
        torch.zeros(count).index_add(0, groups, probabilities * (labels >= least))
        for least in (RIGHT_FORM, RIGHT_CELL)
    )
    right_form = torch.where(right_form > 0, right_form, 1)
    right_cell = torch.where(right_cell > 0, right_cell, right_form)
    return -right_form.log(), (right_form / right_cell).log()


def group_indices(columns: Sequence[Array]) -> Tensor:
    return torch.from_numpy(np.repeat(np.arange(len(columns)), list(map(len, columns))))
