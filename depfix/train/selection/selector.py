"""Train the small form selector, with the encoder as its teacher if there is one."""

import logging
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from depfix.core.errors import DepfixError
from depfix.core.features import Cell, Reading
from depfix.core.words import Word
from depfix.editing.selection.inputs import (
    CandidateEncoder,
    adjacency,
    form_features,
    selector_features,
)
from depfix.networks.archive import Archive
from depfix.networks.bags import word_bags
from depfix.networks.embedding import Vocabulary, feature_hash
from depfix.pipeline import Pipeline
from depfix.train.loop import Schedule, fit, hidden_size
from depfix.train.network import BagEncoder, count_vocabulary, export_graph
from depfix.train.selection.labels import cell_probabilities, group_indices, label_losses, rebuild
from depfix.train.selection.lessons import Lesson
from depfix.train.selection.selector_data import (
    CONTEXT_BAGS,
    SOURCE_BAGS,
    Example,
    ExampleMaker,
    Line,
    Teacher,
)
from depfix.train.selection.selector_network import HIDDEN, SelectorNetwork
from depfix.train.worsening import Worsener

log = logging.getLogger("depfix.train")

# The rows of forms must fit in 16 bits.
_FEATURES, _FORMS, _FRAMES, _LEAST_COUNT = 56_000, 40_000, 36, 4
_CELL_WEIGHT, _FRAME_WEIGHT, _FORM_BIAS_SCALE = 0.25, 0.3, 2.0
# Every output of a source shares one reference, which the network would soon learn by heart.
# So real output is a small part of the early epochs. The late ones have the teacher's
# probabilities, which differ from output to output and cover the words that the reference lacks.
_OUTPUTS, _LATE_SHARE = 3, 0.4
_TEACHER_WEIGHT = 0.7
# Asking the teacher about a line takes longer than all its epochs, so only some are taught.
_TAUGHT_PLANTED_LINES = 4000


class _Lines(NamedTuple):
    correct: list[Line]
    planted: list[Line]
    real: list[list[Line]]
    """The outputs of each source."""

    def all(self) -> list[Line]:
        return [*self.correct, *self.planted, *(line for lines in self.real for line in lines)]


def _read(pipeline: Pipeline, lessons: Iterable[Lesson], taught: bool) -> _Lines:
    """Keep only what training needs. The words of the source are for the teacher alone."""
    lines = _Lines([], [], [])
    shared: dict[object, object] = {}
    readings: dict[str, tuple[Reading, ...]] = {}
    for lesson in lessons:
        correct = rebuild(pipeline, lesson, lesson.correct)
        lines.correct.append(Line.of(correct, shared))
        lines.correct[-1].text = correct.target
        source = [Word(word.form, gap=word.gap) for word in correct.source or () if taught]
        faulty = []
        for version in lesson.faulty[:_OUTPUTS]:
            labelled = rebuild(pipeline, lesson, version, correct.target)
            faulty.append(Line.of(labelled, shared))
            faulty[-1].source = source
            for text in filter(None, labelled[:2]):
                text.dismantle()
        correct.target.source = None
        if correct.source:
            correct.source.dismantle()
        for word in correct.target:
            word.counterpart, word.links, word.linked_readings = None, (), ()
            word.readings = readings.setdefault(word.form, word.readings)
        if lesson.real:
            lines.real.append(faulty)
        else:
            lines.planted.extend(faulty)
    return lines


class _Trainer:
    def __init__(
        self,
        pipeline: Pipeline,
        worsener: Worsener,
        lessons: Iterable[Lesson],
        teacher: Teacher | None,
        schedule: Schedule,
    ) -> None:
        self._schedule, self._teacher = schedule, teacher
        self._lines = _read(pipeline, lessons, teacher is not None)
        if not self._lines.correct:
            raise DepfixError("too few lines to train a selector on.")
        language, morphology = pipeline.target_language, worsener.morphology
        words = Counter(word for line in self._lines.correct for word in line.words)
        varied = selector_features(language)
        self._tags = ["", *sorted({str(feats.only(varied)) for *_, feats in words})]
        frames = Counter(name for line in self._lines.correct for name in line.frames if name)
        self._frames = dict(frames.most_common(_FRAMES))
        cells = (
            (Cell(form.lower(), upos, feats), n) for (form, _, upos, feats), n in words.items()
        )
        self._forms = count_vocabulary(((tuple(form_features([c])), n) for c, n in cells), _FORMS)
        vocabulary = self._vocabulary(worsener)
        candidates = CandidateEncoder(language, morphology, self._tags, self._forms, size=1 << 22)
        for line in self._lines.all():
            line.index(vocabulary, candidates)
        self._maker = ExampleMaker(BagEncoder(vocabulary, morphology), worsener, self._frames)
        torch.manual_seed(schedule.seed)
        hidden = hidden_size(schedule.start_from) if schedule.start_from else HIDDEN
        self.network = SelectorNetwork(
            vocabulary, self._forms, hidden, self._tags, len(self._frames) + 1
        )

    def _vocabulary(self, worsener: Worsener) -> Vocabulary:
        """Keep the commonest features. Those of one lesson alone would only be learned by heart."""
        lines = [*self._lines.correct, *self._lines.planted]
        lines += [outputs[0] for outputs in self._lines.real if outputs]
        hashes, seen = np.unique(np.concatenate([x.context for x in lines]), return_counts=True)
        counts = Counter(dict(zip(hashes.tolist(), seen.tolist(), strict=True)))
        for form, count in Counter(word[0] for line in lines for word in line.words).items():
            for bag in word_bags(form, worsener.morphology):
                for feature in bag:
                    counts[feature_hash(feature)] += count
        return Vocabulary(sorted(h for h, n in counts.most_common(_FEATURES) if n >= _LEAST_COUNT))

    def examples(self, epoch: int, rng: random.Random) -> Iterator[Example]:
        late = epoch + 1 > (1 - _LATE_SHARE) * self._schedule.epochs
        correct, planted, real = self._lines
        self._maker.forget()
        if late:
            outputs = [line for lines in real for line in lines]
            correct = rng.sample(correct, len(correct) // 3)
            taught = [line for lines in real for line in lines[: (len(lines) + 1) // 2]]
            self._teach([*taught, *planted[:_TAUGHT_PLANTED_LINES]])
        else:
            outputs = [lines[epoch % len(lines)] for lines in real if lines]
            planted = planted[epoch % 2 :: 2]
        yield from (self._maker.worsened(line, rng) for line in correct)
        yield from (self._maker.stored(line, rng) for line in (*planted, *outputs))

    def _teach(self, lines: list[Line]) -> None:
        if self._teacher is not None:
            log.info("asking the encoder about %d lines", sum(x.taught is None for x in lines))
            for line in lines:
                line.teach(self._teacher)
            self._teacher = None

    def _inputs(self, batch: list[Example]) -> tuple[Tensor, Tensor]:
        embedding, shape = self.network.embedding, (len(batch), len(batch[0]), -1)
        bags = [bag for example in batch for bag in example.bags]
        own = embedding.sums(np.concatenate(bags), np.fromiter(map(len, bags), np.int32))
        rows = np.concatenate([example.line.context for example in batch])
        context = embedding.sums(rows, np.concatenate([example.line.sizes for example in batch]))
        shown = torch.tensor([[e.has_source] * SOURCE_BAGS + [e.has_tree] for e in batch])
        empty = embedding.sums(np.zeros(1, np.int32), np.ones(1, np.int32))
        context = context.view(*shape[:2], CONTEXT_BAGS, -1)
        context = torch.where(shown[:, None, :, None], context, empty)
        vectors = torch.cat([own.view(shape), context.view(shape)], -1)
        trees = np.array([example.line.trees for example in batch])
        trees[[not example.has_source for example in batch], 1] = np.arange(shape[1])
        return embedding.dropped(vectors, len(batch)), torch.from_numpy(adjacency(trees))

    def loss(self, batch: list[Example]) -> Tensor:
        network, length = self.network, len(batch[0])
        outputs = network.scorer(*self._inputs(batch))
        tags, keep, frames = (output.flatten(0, 1).float() for output in outputs)
        wanted = torch.tensor([example.frames for example in batch]).flatten()
        frame_loss = functional.cross_entropy(frames, wanted, ignore_index=0, reduction="sum")
        choices = [(row * length + i, c) for row, e in enumerate(batch) for i, c in e.choices]
        if not choices:
            return _FRAME_WEIGHT * frame_loss
        positions, columns = zip(*choices, strict=True)
        groups = group_indices(columns)
        owners = torch.tensor(positions)[groups]
        table = np.concatenate(columns, dtype=np.int64)
        tag, form, ending, present, label = torch.from_numpy(table).T
        bias = network.form_bias[form] * (form > 0) + network.form_bias[ending] * (ending > 0)
        scores = tags[owners, tag] + keep[owners, 0] * present + _FORM_BIAS_SCALE * bias
        probabilities = cell_probabilities(scores, groups, len(columns))
        forms, cells = label_losses(probabilities, label, groups, len(columns))
        taught = [
            np.zeros(sum(len(c) for _, c in e.choices)) if e.taught is None else e.taught
            for e in batch
        ]
        beliefs = _TEACHER_WEIGHT * torch.from_numpy(np.concatenate(taught, dtype=np.float32))
        label_weights = 1 - torch.zeros(len(columns)).index_add(0, groups, beliefs)
        return (
            (label_weights * (forms + _CELL_WEIGHT * cells)).sum()
            - (beliefs * probabilities.log()).sum()
            + _FRAME_WEIGHT * frame_loss
        )

    def archive(self) -> Archive:
        network = self.network
        arrays = network.embedding.arrays() | {
            "form_hashes": self._forms.hashes,
            "form_bias": (_FORM_BIAS_SCALE * network.form_bias).detach().half().numpy(),
        }
        inputs = [
            (torch.zeros(1, 3, network.embedding.width), [1]),
            (torch.zeros(1, 4, 3, 3), [2, 3]),
        ]
        settings = {"tags": self._tags, "frames": ["", *self._frames], "syntax": True}
        graph = export_graph(network.scorer, inputs)
        return Archive("selector", settings, arrays, graph, version=2)


def train_selector(
    pipeline: Pipeline,
    worsener: Worsener,
    lessons: Iterable[Lesson],
    schedule: Schedule,
    teacher: Teacher | None = None,
) -> Archive:
    """Return the selector without its judge, which is fitted on other lines afterwards."""
    trainer = _Trainer(pipeline, worsener, lessons, teacher, schedule)
    fit(trainer.network, trainer.examples, trainer.loss, schedule)
    return trainer.archive()
