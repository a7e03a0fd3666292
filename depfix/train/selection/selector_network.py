"""The form selector's network: recurrent layers, then one step along both trees."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn import functional

from depfix.core.features import Features
from depfix.editing.selection.cell_parts import tag_parts
from depfix.networks.embedding import Vocabulary
from depfix.train.network import BagEmbedding, Recurrent

HIDDEN = 176
_WIDTH, _LAYERS, _MESSAGE, _DROPOUT = 64, 2, 96, 0.15
# Word, spelling, readings, source word, source context, place in the tree.
_BAG_DROPOUTS = (0.35, 0.1, 0.03, 0.03, 0.3, 0.2)
_NEIGHBOURHOODS = 4


def _tag_parts(tags: Sequence[str]) -> Tensor:
    """Say which features, and pairs of them, each tag has, so that rare tags share evidence."""
    parts: dict[str, list[int]] = {}
    for column, tag in enumerate(tags[1:], 1):
        for part in tag_parts(Features(tag)):
            parts.setdefault(part, []).append(column)
    matrix = torch.zeros(len(parts), len(tags))
    for row, columns in enumerate(parts.values()):
        matrix[row, columns] = 1
    return matrix


class Scorer(nn.Module):
    """The part that is exported."""

    def __init__(self, width: int, hidden: int, tags: Sequence[str], frames: int) -> None:
        super().__init__()
        size = 2 * hidden
        self.encoder = Recurrent(width, hidden, _LAYERS, _DROPOUT)
        self.messages = nn.Linear(size + width, (_NEIGHBOURHOODS + 1) * _MESSAGE)
        self.combine = nn.Linear(size + (_NEIGHBOURHOODS + 1) * _MESSAGE, size)
        self.parts = _tag_parts(tags)
        self.by_part = nn.Linear(size, len(self.parts))
        self.others = nn.Linear(size, 1 + frames)
        nn.init.zeros_(self.by_part.weight)
        nn.init.zeros_(self.by_part.bias)

    def forward(self, vectors: Tensor, trees: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        states = self.encoder(vectors)
        own = self.encoder.dropout(self.encoder.norm(vectors))
        messages = functional.relu(self.messages(torch.cat([states, own], -1)))
        *along_trees, to_all = torch.split(messages, _MESSAGE, -1)
        received = [trees[:, kind] @ sent for kind, sent in enumerate(along_trees)]
        # The network also sees the whole line, so that it can tell fluent output from poor output.
        line = to_all.mean(1, keepdim=True).expand_as(to_all)
        mixed = functional.relu(self.combine(torch.cat([states, *received, line], -1)))
        states = states + self.encoder.dropout(mixed)
        weight, bias = self.parts.T @ self.by_part.weight, self.by_part.bias @ self.parts
        if not self.training:  # As constants, these are folded and quantised on export.
            weight, bias = (torch.from_numpy(t.detach().float().numpy()) for t in (weight, bias))
        others = self.others(states)
        return states @ weight.T + bias, 3 * others[..., :1], others[..., 1:]


class SelectorNetwork(nn.Module):
    def __init__(
        self,
        vocabulary: Vocabulary,
        forms: Vocabulary,
        hidden: int,
        tags: Sequence[str],
        frames: int,
    ) -> None:
        super().__init__()
        self.embedding = BagEmbedding(vocabulary, _WIDTH, _BAG_DROPOUTS)
        self.scorer = Scorer(self.embedding.width, hidden, tags, frames)
        self.form_bias = nn.Parameter(torch.zeros(len(forms)))
