"""The training loop: batches of equal length, a linear schedule, and checkpoints."""

import ctypes
import gc
import logging
import platform
import random
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass
from pathlib import Path
from pickle import UnpicklingError
from typing import Any, TypeVar

import torch
from torch import Tensor, nn

from depfix.core.errors import DepfixError

log = logging.getLogger("depfix.train")

Example = TypeVar("Example", bound=Sized)


@dataclass(frozen=True)
class Schedule:
    epochs: int
    rate: float = 3e-3
    batch_words: int = 800
    weight_decay: float = 0.05
    seed: int = 1
    checkpoint: Path | None = None
    start_from: Path | None = None
    """The checkpoint of a related network, whose weights are a better start than chance."""


def equal_length_batches(
    examples: Iterable[Example], words: int, rng: random.Random
) -> list[list[Example]]:
    """Group by exact length, so that nothing needs padding or masks."""
    by_length: dict[int, list[Example]] = defaultdict(list)
    for example in examples:
        by_length[len(example)].append(example)
    batches = []
    for length, group in by_length.items():
        rng.shuffle(group)
        count = -(-len(group) * length // words)
        batches += [group[start::count] for start in range(min(count, len(group)))]
    rng.shuffle(batches)
    return batches


def fit(
    network: nn.Module,
    examples: Callable[[int, random.Random], Iterable[Example]],
    loss: Callable[[list[Example]], Tensor],
    schedule: Schedule,
    report: Callable[[], str] = str,
    batcher: Callable[
        [Iterable[Example], int, random.Random], list[list[Example]]
    ] = equal_length_batches,
) -> None:
    """Train on what `examples` gives for each epoch. `loss` sums over a batch's words."""
    optimizer = torch.optim.AdamW(
        network.parameters(), betas=(0.9, 0.98), weight_decay=schedule.weight_decay, fused=True
    )
    # Half precision doubles the speed where the processor has it, and is very slow elsewhere.
    half = torch.cpu._is_avx512_bf16_supported()
    torch.set_flush_denormal(True)
    _keep_freed_memory()
    if schedule.start_from:
        warm_start(network, _load(schedule.start_from)["network"], schedule.start_from)
    gc.freeze()  # The corpus lives to the end; scanning it again and again costs minutes.
    for epoch in range(_resume(network, optimizer, schedule), schedule.epochs):
        started, total, words = time.monotonic(), 0.0, 0
        rng = random.Random(schedule.seed * 1000 + epoch)
        torch.manual_seed(rng.getrandbits(32))
        batches = batcher(examples(epoch, rng), schedule.batch_words, rng)
        network.train()
        for step, batch in enumerate(batches, 1):
            progress = (epoch + step / len(batches)) / schedule.epochs
            for group in optimizer.param_groups:
                group["lr"] = schedule.rate * min(progress / 0.02, 1, (1.01 - progress) / 0.7)
            with torch.autocast("cpu", torch.bfloat16, enabled=half):
                batch_loss = loss(batch)
            optimizer.zero_grad()
            torch.autograd.backward(batch_loss / schedule.batch_words)
            nn.utils.clip_grad_norm_(network.parameters(), 2.0, foreach=True)
            optimizer.step()
            total += batch_loss.item()
            words += len(batch) * len(batch[0])
        del batches  # Or two epochs' examples would be in memory at once.
        network.eval()
        with torch.no_grad():
            status = report()
        seconds = time.monotonic() - started
        log.info(
            "epoch %d/%d: loss %.3f, %d words in %.0f s %s",
            *(epoch + 1, schedule.epochs, total / max(words, 1), words, seconds, status),
        )
        if schedule.checkpoint:
            state = {"network": network.state_dict(), "optimizer": optimizer.state_dict()}
            draft = schedule.checkpoint.with_suffix(".part")
            torch.save(state | {"epochs": epoch + 1, "planned": schedule.epochs}, draft)
            draft.replace(schedule.checkpoint)
    network.eval()
    gc.unfreeze()


def _keep_freed_memory() -> None:
    """Stop glibc from returning each batch's memory to the system, which costs a third of a run."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        ctypes.CDLL(None).mallopt(trim_threshold, 1 << 30)
        ctypes.CDLL(None).mallopt(mmap_threshold, 1 << 25)


def _load(path: Path) -> dict[str, Any]:
    try:
        return dict(torch.load(path, weights_only=True))
    except (OSError, RuntimeError, EOFError, UnpicklingError) as error:
        raise DepfixError(f"{path}: not a readable training checkpoint.") from error


def hidden_size(checkpoint: Path) -> int:
    """Return the size of the LSTM states in a checkpoint."""
    weights = _load(checkpoint)["network"]
    return next((int(w.shape[1]) for name, w in weights.items() if "weight_hh" in name), 0)


def warm_start(network: nn.Module, theirs: dict[str, Tensor], path: Path) -> None:
    """Copy what the two networks share: embeddings by feature, other weights by name."""
    ours = network.state_dict()
    their_rows = {value: row for row, value in enumerate(theirs["embedding.hashes"].tolist(), 1)}
    rows = torch.tensor([0, *(their_rows.get(v, 0) for v in ours["embedding.hashes"].tolist())])
    for name, weight in ours.items():
        must_match = name == "embedding.table.weight" or "weight_hh" in name
        if must_match and weight.shape[1] != theirs.get(name, weight).shape[1]:
            raise DepfixError(f"{path}: has another --width or --hidden than this model.")
        if name == "embedding.table.weight":
            weight[rows > 0] = theirs[name][rows[rows > 0]]
        elif name in theirs and name != "embedding.hashes":
            # Further inputs are added at the end, so the leading columns still correspond.
            shared = tuple(map(slice, map(min, weight.shape, theirs[name].shape)))
            weight[shared] = theirs[name][shared]


def _resume(network: nn.Module, optimizer: torch.optim.Optimizer, schedule: Schedule) -> int:
    if schedule.checkpoint is None or not schedule.checkpoint.exists():
        return 0
    state = _load(schedule.checkpoint)
    if state["epochs"] == state.get("planned", state["epochs"]):
        return 0  # That run finished, so this one is a new run.
    try:
        network.load_state_dict(state["network"])
        optimizer.load_state_dict(state["optimizer"])
    except (RuntimeError, KeyError, ValueError) as error:
        raise DepfixError(
            f"{schedule.checkpoint}: left by a run with other data or settings; delete it."
        ) from error
    log.info("resuming after epoch %d", state["epochs"])
    return int(state["epochs"])
