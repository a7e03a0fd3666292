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
            slots = list(map(self._slots.get, keys))
            if None in slots:
                new = [key for key, slot in zip(keys, slots, strict=True) if slot is None]
                if not self._add(list(dict.fromkeys(new)), keys):
                    return self._compute(list(keys))
                slots = list(map(self._slots.get, keys))
            return self._rows.take(np.fromiter(slots, np.intp, len(slots)), 0)

    def _add(self, new: list[Key], keys: Sequence[Key]) -> bool:
        """Compute the `new` ones among the keys, unless there is no room for them all."""
        slots, capacity = self._slots, len(self._rows)
        if len(slots) + len(new) > capacity:
            # Common words came early, so it is the latest keys that go.
            while len(slots) > capacity * 2 // 3:
                slots.popitem()
            new = [key for key in dict.fromkeys(keys) if key not in slots]
            if len(slots) + len(new) > capacity:
                return False
        first = len(slots)
        self._rows[first : first + len(new)] = self._compute(new)
        slots.update(zip(new, range(first, capacity), strict=False))
        return True
