"""A table that fills itself."""

from collections.abc import Callable, Hashable
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Memo(dict[Key, Value]):
    """A dictionary that computes a missing value. It is faster than `functools.cache`.

    Nothing is ever dropped, so use it only where there are few keys.
    """

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self._compute = compute

    def __missing__(self, key: Key) -> Value:
        return self.setdefault(key, self._compute(key))
