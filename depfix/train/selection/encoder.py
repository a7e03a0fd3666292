"""Train adapters and a head on the pretrained encoder, for several target languages at once."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from depfix.core.features import Cell, Features
from depfix.editing.selection.cell_parts import ending_slots, tag_parts
from depfix.editing.selection.inputs import CandidateEncoder, selector_features
from depfix.networks.archive import Archive, Array
from depfix.networks.embedding import Vocabulary
from depfix.networks.encoder.layout import MOST_PIECES
from depfix.networks.encoder.pieces import PADDING, PieceCutter
from depfix.pipeline import Pipeline
from depfix.train.loop import Schedule, fit
from depfix.train.selection.encoder_network import LAYERS, EncoderNetwork
from depfix.train.selection.labels import (
    Labelled,
    cell_labels,
    cell_probabilities,
    group_indices,
    label_losses,
    rebuild,
)
from depfix.train.selection.lessons import Lesson

# Each pass over the lessons takes other MT outputs, and other lines with planted errors. There
# are enough of both for three passes; we make as many as one core can in two to three hours.
_TURNS, _PASSES = 3, 1.75

_CELL_WEIGHT, _FRAME_WEIGHT, _FRAMES_A_LANGUAGE = 0.25, 0.3, 36
_SOURCE_DROPOUT = 0.1
_PLANTED_SHARE = 2
"""One in this many lessons with planted errors is used, to leave the time to real errors."""

Shards = Callable[[str, int], Iterable[Lesson]]
"""Gives the lessons of a pair that are in the shard of this number."""


@dataclass(slots=True)
class _Example:
    pieces: Array
    ends: Array
    frames: list[int]
    """0 where there is nothing to learn."""
    choices: list[tuple[int, Array]]
    """A word's position, and for each of its cells: tag, ending, 1 if present, and label."""

    def __len__(self) -> int:
        return len(self.pieces)


def _padded_batches(
    examples: Iterable[_Example], pieces: int, rng: random.Random
) -> list[list[_Example]]:
    batches: list[list[_Example]] = [[]]
    for example in sorted(examples, key=len, reverse=True):
        if batches[-1] and (len(batches[-1]) + 0.5) * len(batches[-1][0]) > pieces:
            batches.append([])
        batches[-1].append(example)
    rng.shuffle(batches)
    return batches


class _Trainer:
    def __init__(
        self,
        pipelines: Mapping[str, Pipeline],
        shards: Shards,
        shard_count: int,
        weights: Path,
        cutter: PieceCutter,
    ) -> None:
        self._pipelines, self._shards, self._shard_count = pipelines, shards, shard_count
        self._cutter, self._candidates = cutter, {}
        self._tags: dict[Features, int] = {}
        self._columns = cache(self._cell_columns)
        self.frames = {"": 0}
        for pair, pipeline in pipelines.items():
            language = pipeline.target_language
            morphology = pipeline.registry.morphology(language.code)
            assert morphology is not None
            self._candidates[pair] = CandidateEncoder(
                language, morphology, [], Vocabulary([]), size=1 << 20
            )
            self._survey(pair)
        parts = sorted({part for tag in self._tags for part in tag_parts(tag)})
        self.parts = {part: number for number, part in enumerate(parts)}
        self._matrix = torch.zeros(len(parts), 0)
        self.network = EncoderNetwork(weights, len(parts), len(self.frames))

    def _survey(self, pair: str) -> None:
        """Learn from the first shard which tags and frames the language has."""
        frames: Counter[str | None] = Counter()
        for lesson in self._shards(pair, 0):
            line = rebuild(self._pipelines[pair], lesson, lesson.correct, linked=False)
            frames.update(filter(None, map(line.right_frame, line.target)))
            self._example(pair, line, with_source=False)
        for name, _ in frames.most_common(_FRAMES_A_LANGUAGE):
            self.frames.setdefault(str(name), len(self.frames))

    def _cell_columns(self, pair: str, cells: Sequence[Cell]) -> Array:
        varied = selector_features(self._pipelines[pair].target_language)
        tags = [self._tags.setdefault(c.feats.only(varied), len(self._tags)) for c in cells]
        return np.column_stack([tags, ending_slots(cells)])

    def _example(self, pair: str, line: Labelled, with_source: bool) -> _Example:
        source = line.source.words if line.source and with_source else []
        frames = [self.frames.get(line.right_frame(word) or "", 0) for word in line.target]
        example = _Example(*self._cutter(source, line.target.words), frames, [])
        for word in line.target:
            right = line.right_form(word)
            if right and (found := self._candidates[pair](word)):
                labels = cell_labels(found.cells, right.form.lower(), right.feats)
                columns = [self._columns(pair, found.cells), found.columns[:, 3], np.array(labels)]
                if any(labels):
                    example.choices.append((word.index, np.column_stack(columns)))
        return example

    def examples(self, epoch: int, rng: random.Random) -> Iterator[_Example]:
        turn, shard = divmod(epoch, self._shard_count)
        for pair, pipeline in self._pipelines.items():
            for number, lesson in enumerate(self._shards(pair, shard)):
                # Outputs of one source share their reference, so half of them teach enough.
                place = (turn + number) % (_TURNS if lesson.real else _TURNS * _PLANTED_SHARE)
                if 2 * place < len(lesson.faulty):
                    line = rebuild(pipeline, lesson, lesson.faulty[place], linked=False)
                    example = self._example(pair, line, rng.random() > _SOURCE_DROPOUT)
                    if example.choices and len(example) <= MOST_PIECES:
                        yield example

    def _parts_of_tags(self) -> Tensor:
        if self._matrix.shape[1] < len(self._tags):
            self._matrix = torch.zeros(len(self.parts), len(self._tags))
            for tag, column in self._tags.items():
                self._matrix[[self.parts[p] for p in tag_parts(tag) if p in self.parts], column] = 1
        return self._matrix

    def loss(self, batch: list[_Example]) -> Tensor:
        length = len(batch[0])
        pieces = np.full((len(batch), length), PADDING)
        ends, wanted, columns = [], [], []
        for row, example in enumerate(batch):
            pieces[row, : len(example)] = example.pieces
            for position, own in example.choices:
                ends.append(example.ends[position] + row * length)
                wanted.append(example.frames[position])
                columns.append(own)
        for row, example in enumerate(batch):  # Nouns whose form has no label still have a frame.
            labelled = {position for position, _ in example.choices}
            for position, name in enumerate(example.frames):
                if name and position not in labelled:
                    ends.append(example.ends[position] + row * length)
                    wanted.append(name)
        keep, frames, parts = self.network(torch.from_numpy(pieces), torch.tensor(np.array(ends)))
        groups = group_indices(columns)
        tag, ending, present, label = torch.from_numpy(np.concatenate(columns)).long().T
        with torch.autocast("cpu", enabled=False):
            scores = (parts @ self._parts_of_tags())[groups, tag] + keep[groups] * present
        scores = scores + self.network.ending_scores()[ending]
        probabilities = cell_probabilities(scores, groups, len(columns))
        forms, cells = label_losses(probabilities, label, groups, len(columns))
        frame_loss = functional.cross_entropy(
            frames, torch.tensor(wanted), ignore_index=0, reduction="sum"
        )
        return forms.sum() + _CELL_WEIGHT * cells.sum() + _FRAME_WEIGHT * frame_loss


def _quantised(weights: dict[str, Array]) -> dict[str, Array]:
    """Store each matrix in eight bits, with a scale for each of its columns."""
    arrays: dict[str, Array] = {}
    for name, weight in weights.items():
        if weight.ndim == 2:
            scale = np.maximum(np.abs(weight).max(axis=0), 1e-9) / 127
            arrays |= {name: np.round(weight / scale).astype(np.int8), f"{name}.scale": scale}
        else:
            arrays[name] = weight
    return arrays


def train_adapters(
    pipelines: Mapping[str, Pipeline],
    shards: Shards,
    shard_count: int,
    weights: Path,
    cutter: PieceCutter,
    checkpoint: Path,
) -> Archive:
    """Train on the lessons of these pairs. `weights` is the pretrained encoder's file."""
    torch.manual_seed(1)
    trainer = _Trainer(pipelines, shards, shard_count, weights, cutter)
    schedule = Schedule(round(_PASSES * shard_count), 7e-4, 1000, 0.01, checkpoint=checkpoint)
    fit(trainer.network, trainer.examples, trainer.loss, schedule, batcher=_padded_batches)
    settings = {"layers": LAYERS, "parts": list(trainer.parts), "frames": list(trainer.frames)}
    return Archive("adapters", settings, _quantised(trainer.network.trained_weights()))
