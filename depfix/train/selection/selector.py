"""Train the form selector."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from depfix.core.errors import DepfixError
from depfix.core.features import Cell
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Text
from depfix.editing.selection.inputs import (
    CandidateEncoder,
    adjacency,
    context_bag,
    form_features,
    selector_features,
)
from depfix.networks.archive import Archive
from depfix.networks.bags import source_bags, word_bags
from depfix.networks.embedding import Vocabulary
from depfix.train.corpora import Sample
from depfix.train.loop import Schedule, equal_length_batches, fit, hidden_size
from depfix.train.network import BagEncoder, count_vocabulary, export_graph
from depfix.train.selection.selector_data import (
    RIGHT_CELL,
    RIGHT_FORM,
    Example,
    ExampleMaker,
    Line,
    common_frames,
)
from depfix.train.selection.selector_network import HIDDEN, SelectorNetwork
from depfix.train.worsening import Worsener

_FEATURES, _FORMS, _FRAMES = 48_000, 40_000, 36
_CELL_WEIGHT, _FRAME_WEIGHT, _FORM_BIAS_SCALE = 0.25, 0.3, 2.0
# Every output of a source shares one reference, which the network would soon learn by heart.
# So real output is a small part of the early epochs, and a large part only of the last.
_EARLY_OUTPUTS, _LATE_OUTPUTS, _LATE_SHARE = 1, 3, 0.3
_REPORTED_LINES = 1500


class _Trainer:
    def __init__(
        self,
        language: Language,
        morphology: Morphology,
        worsener: Worsener,
        clean: Sequence[Text],
        samples: Sequence[Sample],
        schedule: Schedule,
    ) -> None:
        self.schedule = schedule
        self.real: list[list[Line]] = []
        held_out: list[Line] = []
        for sample in samples:
            lines = [Line.real(output.target, sample.reference.target) for output in sample.outputs]
            if sample.held_out:
                held_out += lines
            else:
                self.real.append(lines)
        references = [sample.reference.target for sample in samples if not sample.held_out]
        self.clean = [Line.clean(text) for text in (*clean, *references)]
        if not self.real:
            raise DepfixError("too few lines to train a selector on.")
        words = [w for line in self.clean for w in line.words]
        varied = selector_features(language)
        self.tags = ["", *sorted({str(feats.only(varied)) for feats in {w.feats for w in words}})]
        self.frames = common_frames(self.clean, _FRAMES)
        cells = Counter(Cell(w.form.lower(), w.upos, w.feats) for w in words if w.readings)
        self.forms = count_vocabulary(
            ((tuple(form_features([c])), n) for c, n in cells.items()), _FORMS
        )
        vocabulary = self._vocabulary(morphology)
        self.maker = ExampleMaker(
            BagEncoder(vocabulary, morphology),
            CandidateEncoder(language, morphology, self.tags, self.forms, size=1 << 22),
            worsener,
            self.frames,
        )
        rng = random.Random(schedule.seed)
        reported = rng.sample(held_out, min(len(held_out), _REPORTED_LINES))
        self.reported = equal_length_batches(
            (self.maker.real(x, None) for x in reported), 2000, rng
        )
        torch.manual_seed(schedule.seed)
        hidden = hidden_size(schedule.start_from) if schedule.start_from else HIDDEN
        self.network = SelectorNetwork(
            vocabulary, self.forms, hidden, self.tags, len(self.frames) + 1
        )

    def _vocabulary(self, morphology: Morphology) -> Vocabulary:
        lines = [*self.clean, *(outputs[0] for outputs in self.real if outputs)]
        forms = Counter(word.form for line in lines for word in line.words)
        bags = Counter(bag for line in lines for bag in source_bags(line.words))
        bags.update(context_bag(word) for line in lines for word in line.words)
        for form, count in forms.items():
            bags.update(dict.fromkeys(word_bags(form, morphology), count))
        return count_vocabulary(bags.items(), _FEATURES, least=3)

    def examples(self, epoch: int, rng: random.Random) -> Iterator[Example]:
        late = epoch + 1 > (1 - _LATE_SHARE) * self.schedule.epochs
        for line in rng.sample(self.clean, len(self.clean) // 2) if late else self.clean:
            yield self.maker.worsened(line, rng)
        for outputs in self.real:
            count = min(len(outputs), _LATE_OUTPUTS if late else _EARLY_OUTPUTS)
            yield from (self.maker.real(line, rng) for line in rng.sample(outputs, count))

    def _losses(self, batch: list[Example]) -> tuple[Tensor, Tensor, Tensor]:
        """Return the loss of each word's form, that of its cell, and the total for frames."""
        network, length = self.network, len(batch[0])
        vectors = network.embedding([bag for e in batch for bag in e.bags], len(batch))
        trees = torch.from_numpy(adjacency(np.array([example.trees for example in batch])))
        tags, keep, frames = (out.flatten(0, 1).float() for out in network.scorer(vectors, trees))
        wanted = torch.tensor([example.frames for example in batch]).flatten()
        frame_loss = functional.cross_entropy(frames, wanted, ignore_index=0, reduction="sum")
        choices = [(row * length + i, c) for row, e in enumerate(batch) for i, c in e.choices]
        if not choices:
            return torch.zeros(0), torch.zeros(0), frame_loss
        positions, columns = zip(*choices, strict=True)
        groups = torch.from_numpy(np.repeat(np.arange(len(columns)), list(map(len, columns))))
        owners = torch.tensor(positions)[groups]
        tag, form, ending, present, label = torch.from_numpy(np.concatenate(columns)).long().T
        bias = network.form_bias[form] * (form > 0) + network.form_bias[ending] * (ending > 0)
        scores = tags[owners, tag] + keep[owners, 0] * present + _FORM_BIAS_SCALE * bias
        peaks = torch.zeros(len(columns)).scatter_reduce(
            0, groups, scores.detach(), "amax", include_self=False
        )
        weights = (scores - peaks[groups]).clamp(min=-40).exp()
        total, right_form, right_cell = (
            torch.zeros(len(columns)).index_add(0, groups, weights * (label >= least))
            for least in (0, RIGHT_FORM, RIGHT_CELL)
        )
        known = right_cell > 0
        return (total / right_form).log(), (right_form[known] / right_cell[known]).log(), frame_loss

    def loss(self, batch: list[Example]) -> Tensor:
        forms, cells, frames = self._losses(batch)
        return forms.sum() + _CELL_WEIGHT * cells.sum() + _FRAME_WEIGHT * frames

    def report(self) -> str:
        losses = [self._losses(batch)[0] for batch in self.reported]
        return f"(held-out loss {torch.cat(losses).mean():.4f})" if losses else ""

    def archive(self) -> Archive:
        network = self.network
        arrays = network.embedding.arrays() | {
            "form_hashes": self.forms.hashes,
            "form_bias": (_FORM_BIAS_SCALE * network.form_bias).detach().half().numpy(),
        }
        inputs = [
            (torch.zeros(1, 3, network.embedding.width), [1]),
            (torch.zeros(1, 4, 3, 3), [2, 3]),
        ]
        settings = {"tags": self.tags, "frames": ["", *self.frames]}
        return Archive("selector", settings, arrays, export_graph(network.scorer, inputs))


def train_selector(
    language: Language,
    morphology: Morphology,
    worsener: Worsener,
    clean: Sequence[Text],
    samples: Sequence[Sample],
    schedule: Schedule,
) -> Archive:
    """Learn from `clean` text and from the samples that are not held out. No calibration yet."""
    trainer = _Trainer(language, morphology, worsener, clean, samples, schedule)
    fit(trainer.network, trainer.examples, trainer.loss, schedule, trainer.report)
    return trainer.archive()
