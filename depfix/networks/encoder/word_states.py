"""What the pretrained encoder makes of each word of one text, with no adapters."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from depfix.core.words import Text, Word
from depfix.networks.archive import Array
from depfix.networks.encoder.prepared import Encoder
from depfix.networks.encoder.windows import windows


class WordStates:
    def __init__(self, folder: Path | None = None) -> None:
        """`folder` holds the user's copy of the encoder, if any."""
        self._encoder = Encoder(None, folder)

    def __call__(self, text: Text | Sequence[Word]) -> Array:
        """Give each word the mean of its pieces' states."""
        words, cutter, found = list(text), self._encoder.cutter, []
        for _, shown, scored in windows((), words, (), list(map(len, cutter.cut(words)))):
            pieces, ends = cutter((), words[shown])
            states = self._encoder(pieces)
            own = ends[scored.start - shown.start : scored.stop - shown.start]
            found += [states[first : last + 1].mean(axis=0) for first, last in own.tolist()]
        return np.array(found, np.float32)
