"""The pretrained encoder in PyTorch: frozen weights, low-rank adapters (LoRA), and our head.

It is written out here, and not taken from a library, because on a CPU the frozen weights must stay
in half precision and get no gradient. That trains more than twice as fast.
"""

from pathlib import Path
from typing import Any

import numpy as np
import torch
from safetensors import safe_open
from torch import Tensor, nn
from torch.nn import functional

from depfix.editing.selection.cell_parts import ENDING_SLOTS
from depfix.networks.archive import Array
from depfix.networks.encoder.layout import (
    EMBEDDINGS,
    FIRST_POSITION,
    HEADS,
    NORM_EPSILON,
    WIDTH,
    layer_weights,
)
from depfix.networks.encoder.pieces import PADDING

# The upper four layers specialise in guessing masked words, and the lowest two need no change.
LAYERS, _FROZEN_LAYERS = 8, 2
_RANK, _SCALE, _HIDDEN = 32, 2.0, 512
_KEEP_SCALE, _ENDING_SCALE = 3.0, 5.0
_PRECISION = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32


class _AdaptedProduct(torch.autograd.Function):
    """`x (W + down up) + bias`, with the sums made in place and no gradient for `W`."""

    @staticmethod
    def forward(
        context: Any, x: Tensor, down: Tensor, up: Tensor, weight: Tensor, bias: Tensor
    ) -> Tensor:
        low = x @ down
        context.save_for_backward(x, low, down, up, weight)
        return torch.addmm(bias, x, weight).addmm_(low, up)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor | None, ...]:
        x, low, down, up, weight = context.saved_tensors
        at_low = gradient @ up.T
        needed = context.needs_input_grad[0]
        at_x = (gradient @ weight.T).addmm_(at_low, down.T) if needed else None
        return at_x, (at_low.T @ x).T, low.T @ gradient, None, None


def _frozen(array: Array) -> Tensor:
    return torch.from_numpy(array).to(_PRECISION).contiguous()


class _Linear(nn.Module):
    def __init__(self, weight: Array, bias: Array, adapted: bool) -> None:
        super().__init__()
        self.frozen, self.adapted = (_frozen(weight), _frozen(bias)), adapted
        if adapted:
            inputs, outputs = weight.shape
            rank = _RANK * 2 if outputs == 3 * WIDTH else _RANK
            self.down = nn.Parameter(torch.randn(inputs, rank) * (3 * inputs) ** -0.5)
            self.up = nn.Parameter(torch.zeros(rank, outputs))

    def forward(self, x: Tensor) -> Tensor:
        if not self.adapted:
            return torch.addmm(self.frozen[1], x, self.frozen[0])
        factors = self.down.to(_PRECISION), (_SCALE * self.up).to(_PRECISION)
        return _AdaptedProduct.apply(x, *factors, *self.frozen)  # type: ignore[no-untyped-call,no-any-return]


class _Layer(nn.Module):
    def __init__(self, weights: dict[str, tuple[Array, Array]], adapted: bool) -> None:
        super().__init__()
        self.attend, self.merge, self.widen, self.narrow = (
            _Linear(*weights[name], adapted) for name in ("attend", "merge", "widen", "narrow")
        )
        self.norms = [tuple(map(_frozen, weights[name])) for name in ("norm1", "norm2")]

    def forward(self, x: Tensor, mask: Tensor, kept: Tensor | None) -> Tensor:
        """`kept` names the only positions whose states are wanted."""
        lines, length = mask.shape[0], mask.shape[-1]
        query, key, value = self.attend(x).view(lines, length, 3, HEADS, -1).permute(2, 0, 3, 1, 4)
        scores = (query * query.shape[-1] ** -0.5) @ key.transpose(-1, -2) + mask
        seen = (scores.softmax(-1) @ value).transpose(1, 2).reshape(-1, WIDTH)
        if kept is not None:
            x, seen = x[kept], seen[kept]
        (scale1, shift1), (scale2, shift2) = self.norms
        x = functional.layer_norm(x + self.merge(seen), [WIDTH], scale1, shift1, NORM_EPSILON)
        x = x + self.narrow(functional.gelu(self.widen(x)))
        return functional.layer_norm(x, [WIDTH], scale2, shift2, NORM_EPSILON)


class EncoderNetwork(nn.Module):
    def __init__(self, weights: Path, parts: int, frames: int) -> None:
        super().__init__()
        with safe_open(weights, "numpy") as file:
            read = file.get_tensor
            self.embeddings = {name: _frozen(read(key)) for name, key in EMBEDDINGS.items()}
            self.layers = nn.ModuleList(
                _Layer(layer_weights(read, n), n >= _FROZEN_LAYERS) for n in range(LAYERS)
            )
        self.hidden = nn.Linear(2 * WIDTH, _HIDDEN)
        self.scores = nn.Linear(_HIDDEN, 1 + frames + parts)
        nn.init.zeros_(self.scores.weight)
        nn.init.zeros_(self.scores.bias)
        self.endings = nn.Parameter(torch.zeros(ENDING_SLOTS))
        self._sizes = [1, frames, parts]

    def forward(self, pieces: Tensor, ends: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Score keeping, frames and parts for each word. `ends` index the flattened pieces."""
        table = self.embeddings
        positions = table["positions"][FIRST_POSITION : FIRST_POSITION + pieces.shape[1]]
        x = (table["pieces"][pieces] + positions + table["types"][0]).view(-1, WIDTH)
        mask = (pieces == PADDING).to(_PRECISION)[:, None, None] * -1e4
        kept, ends = torch.unique(ends, return_inverse=True)
        with torch.autocast("cpu", enabled=False):
            x = functional.layer_norm(x, [WIDTH], table["scale"], table["shift"], NORM_EPSILON)
            for number, layer in enumerate(self.layers, 1):
                x = layer(x, mask, kept if number == LAYERS else None)
        hidden = functional.gelu(self.hidden(x[ends].flatten(1)))
        keep, frames, parts = self.scores(hidden).float().split(self._sizes, -1)
        return _KEEP_SCALE * keep[:, 0], frames, parts

    def ending_scores(self) -> Tensor:
        return _ENDING_SCALE * self.endings

    def trained_weights(self) -> dict[str, Array]:
        """Give what training changed, with every scale folded in and inputs on the first axis."""
        found = {name: weight.detach().numpy().copy() for name, weight in self.named_parameters()}
        for name in found:
            if name.endswith(".up"):
                found[name] *= _SCALE
            elif name.endswith(".weight"):
                found[name] = np.ascontiguousarray(found[name].T)
        found["scores.weight"][:, 0] *= _KEEP_SCALE
        found["scores.bias"][0] *= _KEEP_SCALE
        found["endings"] *= _ENDING_SCALE
        return found
