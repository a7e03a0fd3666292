"""The pretrained encoder's opinion of each word's form, as our adapters and head give it."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from depfix.core.features import Cell, Features
from depfix.core.language import Language
from depfix.core.memo import Memo
from depfix.core.words import Word
from depfix.editing.selection.cell_parts import ending_slots, tag_parts
from depfix.editing.selection.inputs import Candidates, selector_features
from depfix.networks.archive import Archive, Array
from depfix.networks.cache import CACHED_WORDS
from depfix.networks.embedding import segments
from depfix.networks.encoder.prepared import Encoder, trained_weight
from depfix.networks.encoder.windows import windows
from depfix.networks.runtime import grouped_softmax


class Opinion(NamedTuple):
    cells: Array
    """The probability of each cell, one word after another."""
    frames: Array
    """For each of those words, the scores of `EncoderSelector.frames`."""


def _gelu(x: Array) -> Array:
    result: Array = 0.5 * x * (1 + np.tanh(0.7978846 * (x + 0.044715 * x * x * x)))
    return result


class EncoderSelector:
    def __init__(self, path: Path, language: Language, folder: Path | None = None) -> None:
        """`path` names our adapters, and `folder` the user's copy of the encoder, if any."""
        adapters = Archive.load(path, "adapters")
        self._encoder = Encoder(adapters, folder)
        self._hidden, self._scores = (
            (trained_weight(adapters, f"{name}.weight"), trained_weight(adapters, f"{name}.bias"))
            for name in ("hidden", "scores")
        )
        self._endings = trained_weight(adapters, "endings")
        self.frames: list[str] = adapters.settings["frames"]
        # The head's columns are: keeping the present form, the frames, and then the parts.
        parts = {part: n for n, part in enumerate(adapters.settings["parts"], 1 + len(self.frames))}
        varied = selector_features(language)
        self._parts = Memo[Features, list[int]](
            lambda feats: [parts[part] for part in tag_parts(feats.only(varied)) if part in parts]
        )
        self._described = lru_cache(maxsize=CACHED_WORDS // 2)(self._describe)

    def _describe(self, cells: Sequence[Cell]) -> tuple[Array, Array, Array]:
        """List the columns of all the cells' parts, the cell of each, and the endings' scores."""
        parts = [self._parts[cell.feats] for cell in cells]
        owners = np.repeat(np.arange(len(cells), dtype=np.int16), list(map(len, parts)))
        columns = np.array([column for own in parts for column in own], np.int16)
        return columns, owners, self._endings[ending_slots(cells)]

    def __call__(
        self, source: Sequence[Word], target: Sequence[Word], candidates: Mapping[int, Candidates]
    ) -> Opinion:
        """Weigh the candidates, which are given by the position of their word, in order."""
        states = self._states(source, target)[list(candidates)]
        rows = _gelu(states @ self._hidden[0] + self._hidden[1]) @ self._scores[0] + self._scores[1]
        scores = []
        for row, (cells, columns) in zip(rows, candidates.values(), strict=True):
            parts, owners, endings = self._described(cells)
            by_parts = np.bincount(owners, row[parts], len(cells))
            scores.append(by_parts + endings + row[0] * columns[:, 3])
        probabilities = grouped_softmax(np.concatenate(scores), *segments(scores))
        return Opinion(probabilities, rows[:, 1 : 1 + len(self.frames)])

    def _states(self, source: Sequence[Word], target: Sequence[Word]) -> Array:
        """Give each word of the translation the states of its first and last piece."""
        cutter, found = self._encoder.cutter, []
        sizes = (list(map(len, cutter.cut(side))) for side in (source, target))
        for part, shown, scored in windows(source, target, *sizes):
            pieces, ends = cutter(source[part], target[shown])
            ends = ends[scored.start - shown.start : scored.stop - shown.start]
            found.append(self._encoder(pieces)[ends].reshape(len(ends), -1))
        return np.concatenate(found)
