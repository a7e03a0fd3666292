"""A stand-in for the form selector, which believes what a rule's example tells it to."""

from collections.abc import Mapping, Sequence

import numpy as np

from depfix.core.choices import Choices
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Text, Word
from depfix.editing.engine.verdict import Judge
from depfix.editing.selection.inputs import paradigm_finder
from depfix.editing.selection.judge import PlainJudge

_BELIEF = 0.98


class ScriptedSelector:
    def __init__(
        self, likely: Mapping[str, str], language: Language, morphology: Morphology
    ) -> None:
        """`likely` maps a word to the form to prefer, or to a frame such as `na+Acc`.

        Every other word is believed to be right as it is.
        """
        self._likely, self._paradigm = likely, paradigm_finder(language, morphology)
        self.judge: Judge = PlainJudge()

    def weigh(self, texts: Sequence[Text]) -> None:
        for word in (word for text in texts for word in text):
            word.choices = self._choices(word)

    def _choices(self, word: Word) -> Choices | None:
        if word.reading is None or not (cells := self._paradigm(word.form, word.reading)):
            return None
        likely = self._likely.get(word.form, word.form)
        is_frame = "+" in likely
        form = (word.form if is_frame else likely).lower()
        is_preferred = np.array([cell.form == form for cell in cells])
        if not is_preferred.any():
            raise DepfixError(f"'{likely}' is no form of '{word.form}' as it is analysed.")
        weights = np.where(
            is_preferred, _BELIEF / is_preferred.sum(), (1 - _BELIEF) / (~is_preferred).sum()
        )
        doubt = sum(
            w for cell, w in zip(cells, weights, strict=True) if cell.form != word.form.lower()
        )
        choices = Choices(cells, weights, float(doubt))
        if is_frame:
            choices.frames = {likely: _BELIEF}
        return choices
