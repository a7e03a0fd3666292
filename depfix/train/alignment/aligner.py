"""Train the aligner's network on gold links, over a lexicon that has not seen their text."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import onnx
import torch
from torch import Tensor, nn
from torch.nn import functional

from depfix.analysis.align.evidence import CHANNELS, Evidence, source_key, target_key, word_bag
from depfix.core.errors import DepfixError
from depfix.core.words import Text
from depfix.formats.tables import GoldAlignment
from depfix.networks.archive import Archive, Array
from depfix.networks.embedding import Vocabulary
from depfix.train.loop import Schedule, fit, warm_start
from depfix.train.network import BagEmbedding, count_vocabulary, export_graph

# The runtime convolves sixteen channels at once: any more would cost as much as thirty-two.
_WIDTH, _BLOCKS = 16, 3
_FEATURES, _LEAST_COUNT = 600, 15
_POSSIBLE_LINK_WEIGHT = 0.2
_LEAST_SCORE = -0.2


class _Block(nn.Module):
    """One layer over the grid of word pairs.

    A pair sees the pairs next to it, the other links of its two words, and the links of its source
    word's head.
    """

    def __init__(self) -> None:
        super().__init__()
        self.near = nn.Conv2d(_WIDTH, _WIDTH, 3, padding=1)
        self.row, self.column, self.head = (nn.Conv2d(_WIDTH, _WIDTH, 1) for _ in range(3))

    def forward(self, grid: Tensor, heads: Tensor) -> Tensor:
        rivals = self.row(grid.amax(3, keepdim=True)) + self.column(grid.amax(2, keepdim=True))
        return grid + functional.relu(self.near(grid) + rivals + self.head(heads @ grid))


class _Scorer(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.first = nn.Conv2d(CHANNELS, _WIDTH, 1)
        self.blocks = nn.ModuleList(_Block() for _ in range(_BLOCKS))
        self.last = nn.Conv2d(_WIDTH, 1, 1)
        nn.init.constant_(self.get_parameter("last.bias"), -3)

    def forward(self, evidence: Tensor, heads: Tensor, left: Tensor, right: Tensor) -> Tensor:
        words = left.transpose(1, 2)[:, :, :, None] + right.transpose(1, 2)[:, :, None, :]
        grid = functional.relu(self.first(evidence) + words)
        for block in self.blocks:
            grid = block(grid, heads)
        scores: Tensor = self.last(grid)[:, 0]
        return scores


@dataclass
class _Example:
    evidence: list[Tensor]
    bags: list[list[Array]]
    labels: Tensor
    weights: Tensor

    def __len__(self) -> int:
        return len(self.labels)


def _weights(path: Path) -> dict[str, Tensor]:
    """Recover a network from an aligner's model file, whose graph is not quantised."""
    archive = Archive.load(path, "aligner")
    if not archive.graph:
        raise DepfixError(f"{path}: was trained without gold links, and has no network.")
    tensors = onnx.load_from_string(archive.graph).graph.initializer
    arrays = {f"scorer.{tensor.name}": onnx.numpy_helper.to_array(tensor) for tensor in tensors}
    arrays["embedding.hashes"] = archive.arrays["hashes"].astype("int64")
    arrays["embedding.table.weight"] = (
        archive.arrays["embedding"] * archive.arrays["embedding_scale"]
    )
    return {name: torch.tensor(array) for name, array in arrays.items()}


def train_aligner(
    lexicon: dict[str, Array], gold: Sequence[tuple[Text, Text, GoldAlignment]], schedule: Schedule
) -> Archive:
    bags = [
        ([word_bag(source_key(w)) for w in source], [word_bag(target_key(w)) for w in target])
        for source, target, _ in gold
    ]
    counts = Counter(bag for sides in bags for side in sides for bag in side)
    vocabulary = count_vocabulary(counts.items(), _FEATURES, _LEAST_COUNT)
    # A hundred gold sentences suffice to adapt the network of another pair.
    inherited = _weights(schedule.start_from) if schedule.start_from else {}
    if inherited:
        vocabulary = Vocabulary(
            sorted({*vocabulary.hashes.tolist(), *inherited["embedding.hashes"].tolist()})
        )
    evidence, examples = Evidence(lexicon), []
    for (source, target, links), sides in zip(gold, bags, strict=True):
        labels, weights = (
            torch.zeros(len(source), len(target)),
            torch.ones(len(source), len(target)),
        )
        for link in links.possible:
            labels[link] = link in links.sure
            weights[link] = 1 if link in links.sure else _POSSIBLE_LINK_WEIGHT
        grids = [torch.from_numpy(array) for array in next(evidence([(source, target)]))]
        rows = [list(map(vocabulary.rows, side)) for side in sides]
        examples.append(_Example(grids, rows, labels, weights))
    torch.manual_seed(schedule.seed)
    embedding, scorer = BagEmbedding(vocabulary, _WIDTH, [0.1]), _Scorer()

    def loss(batch: list[_Example]) -> Tensor:
        total = torch.zeros(())
        with torch.autocast("cpu", enabled=False):
            for example in batch:
                scores = scorer(*example.evidence, *(embedding(side, 1) for side in example.bags))
                total = total + functional.binary_cross_entropy_with_logits(
                    scores[0], example.labels, example.weights, reduction="sum"
                )
        return total

    def epoch(number: int, rng: random.Random) -> list[_Example]:
        return examples

    network = nn.ModuleDict({"embedding": embedding, "scorer": scorer})
    if schedule.start_from:
        warm_start(network, inherited, schedule.start_from)
    fit(network, epoch, loss, replace(schedule, start_from=None))
    inputs = [
        (torch.zeros(1, CHANNELS, 3, 4), [2, 3]),
        (torch.zeros(3, 3), [0, 1]),
        (torch.zeros(1, 3, _WIDTH), [1]),
        (torch.zeros(1, 4, _WIDTH), [1]),
    ]
    graph = export_graph(scorer, inputs, quantize=False)
    return Archive("aligner", {"least_score": _LEAST_SCORE}, lexicon | embedding.arrays(), graph)
