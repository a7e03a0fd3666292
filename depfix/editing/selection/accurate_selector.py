"""The selector of `--accurate`. The small selector and the encoder err in different places."""

from collections.abc import Sequence

import numpy as np

from depfix.core.choices import Choices
from depfix.core.words import Text, Word
from depfix.editing.engine.verdict import Judge
from depfix.editing.selection.encoder_selector import EncoderSelector
from depfix.editing.selection.inputs import Candidates
from depfix.editing.selection.small_selector import LEAST_FRAME_PROBABILITY, SmallSelector
from depfix.networks.archive import Array
from depfix.networks.embedding import segments
from depfix.networks.runtime import grouped_softmax, log_softmax

# The powers of a weighted geometric mean. The judge also sees each opinion by itself.
_SMALL_POWER, _ENCODER_POWER = 0.45, 0.6
_FLOOR = 1e-6


def _choices(candidates: Candidates, probabilities: Array) -> Choices:
    doubt = 1 - probabilities[candidates.columns[:, 3] > 0].sum()
    return Choices(candidates.cells, probabilities, float(doubt))


class AccurateSelector:
    def __init__(self, small: SmallSelector, encoder: EncoderSelector) -> None:
        self.small, self._encoder = small, encoder
        self.judge: Judge = small.accurate_judge
        # The encoder knows the frames of several languages, and this language has only some.
        self._frames = {name: n for n, name in enumerate(encoder.frames) if name in small.frames}

    def weigh(self, texts: Sequence[Text]) -> None:
        self.small.weigh(texts)
        self.consult_encoder(texts)

    def consult_encoder(self, texts: Sequence[Text]) -> None:
        """Mix the encoder's opinion into the choices that the small selector gave."""
        for text in texts:
            found = {w.index: c for w in text if w.choices and (c := self.small.candidates(w))}
            if found:
                self._mix(text, found)

    def _mix(self, text: Text, found: dict[int, Candidates]) -> None:
        opinion = self._encoder(text.source.words if text.source else (), text.words, found)
        words = [text.words[index] for index in found]
        first = [word.choices for word in words if word.choices]
        starts, sizes = segments([choices.cells for choices in first])
        scores = _SMALL_POWER * np.log(np.concatenate([c.probabilities for c in first]) + _FLOOR)
        scores = scores + _ENCODER_POWER * np.log(opinion.cells + _FLOOR)
        mixed, second = (
            map(_choices, found.values(), np.split(probabilities, starts[1:]))
            for probabilities in (grouped_softmax(scores, starts, sizes), opinion.cells)
        )
        rows = zip(words, mixed, first, second, opinion.frames, strict=True)
        for word, choices, small, encoder, frames in rows:
            word.choices, choices.opinions = choices, (small, encoder)
            self._mix_frames(word, small, frames)

    def _mix_frames(self, word: Word, small: Choices, scores: Array) -> None:
        if word.choices and small.frames:
            probabilities = np.exp(log_softmax(scores[list(self._frames.values())])).tolist()
            means = {
                name: (probability + small.frames.get(name, 0.0)) / 2
                for name, probability in zip(self._frames, probabilities, strict=True)
            }
            word.choices.frames = {
                name: mean
                for name, mean in means.items()
                if name and mean >= LEAST_FRAME_PROBABILITY
            }
