"""Undoable changes to words."""

from collections.abc import Callable
from functools import partial

from depfix.core.words import Text, Word


class Journal:
    def __init__(self) -> None:
        self._steps: list[tuple[int, Callable[[], None]]] = []
        self._last_version = 0
        self.version = 0
        """A number for the present state. After an undo, it is that of the earlier state."""

    def mark(self) -> int:
        return len(self._steps)

    def undo(self, mark: int) -> None:
        while len(self._steps) > mark:
            self.version, undo = self._steps.pop()
            undo()

    def _record(self, undo: Callable[[], None]) -> None:
        self._steps.append((self.version, undo))
        self.version = self._last_version = self._last_version + 1

    def set(self, word: Word, **values: object) -> None:
        for name, value in values.items():
            self._record(partial(setattr, word, name, getattr(word, name)))
            setattr(word, name, value)

    def attach(self, word: Word, head: Word | None, deprel: str) -> None:
        self._record(partial(word.attach, word.head, word.deprel))
        word.attach(head, deprel)

    def arrange(self, text: Text, words: list[Word]) -> None:
        """`words` is a new list, so that a rule which is looping over the old is not disturbed."""
        self._record(partial(text.arrange, text.words))
        text.arrange(words)
