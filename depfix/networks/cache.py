"""A bounded cache whose values are the rows of one matrix."""

from collections.abc import Callable, Hashable, Sequence
from threading import Lock
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import DTypeLike

from depfix.networks.archive import Array

Key = TypeVar("Key", bound=Hashable)

CACHED_WORDS = 12_000
"""How many words a cache holds. About 2,000 lines of news fill it, and memory then stays flat."""


class RowCache(Generic[Key]):
    """`compute` gives the rows of many keys at once."""

    def __init__(
        self,
        compute: Callable[[list[Key]], Array],
        width: int,
        capacity: int = CACHED_WORDS,
        kind: DTypeLike = np.float32,
    ) -> None:
        self._compute, self._lock = compute, Lock()
        self._rows = np.empty((capacity, width), dtype=kind)
        self._slots: dict[Key, int] = {}

    def __call__(self, keys: Sequence[Key]) -> Array:
        with self._lock:
            slots, capacity = self._slots, len(self._rows)
            new = [key for key in dict.fromkeys(keys) if key not in slots]
            if len(slots) + len(new) > capacity:
                # Common words came early, so it is the latest keys that go.
                while len(slots) > capacity * 2 // 3:
                    slots.popitem()
                new = [key for key in dict.fromkeys(keys) if key not in slots]
                if len(slots) + len(new) > capacity:
                    return self._compute(list(keys))
            if new:
                first = len(slots)
                self._rows[first : first + len(new)] = self._compute(new)
                slots.update(zip(new, range(first, capacity), strict=False))
            return self._rows.take(np.fromiter(map(slots.get, keys), np.intp, len(keys)), 0)
