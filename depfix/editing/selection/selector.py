"""What a form selector must be able to do."""

from collections.abc import Sequence
from typing import Protocol

from depfix.core.words import Text
from depfix.editing.engine.verdict import Judge


class Selector(Protocol):
    @property
    def judge(self) -> Judge:
        """Turns the selector's beliefs into confidences. `PlainJudge()` needs no training."""

    def weigh(self, texts: Sequence[Text]) -> None:
        """Set `choices` on each inflected word of these analysed translations."""
