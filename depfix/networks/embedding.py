"""Turn bags of feature strings into vectors. Models store only hashes of the strings."""

from collections.abc import Iterable, Sequence
from itertools import chain
from zlib import crc32

import numpy as np

from depfix.networks.archive import Archive, Array

Bag = tuple[str, ...]


def feature_hash(feature: str) -> int:
    return crc32(feature.encode("utf-8", "surrogatepass"))


def feature_hashes(features: Sequence[str]) -> Array:
    try:
        return np.fromiter(map(crc32, map(str.encode, features)), np.uint32, len(features))
    except UnicodeEncodeError:
        return np.fromiter(map(feature_hash, features), np.uint32, len(features))


def segments(parts: Sequence[Sequence[object]]) -> tuple[Array, Array]:
    """Return where each part would start, if all were joined, and its size."""
    sizes = np.fromiter(map(len, parts), np.intp, len(parts))
    return sizes.cumsum() - sizes, sizes


class SortedKeys:
    """Finds many 32-bit hashes at once, a few times faster than a binary search.

    Hashes are spread evenly, so their leading bits say nearly where each one stands.
    """

    def __init__(self, keys: Array) -> None:
        self._shift = np.uint32(32 - max(len(keys).bit_length(), 1))
        sizes = np.bincount(keys >> self._shift, minlength=1 << 32 - int(self._shift))
        self._starts = (sizes.cumsum() - sizes).astype(np.int32)
        self._count = len(keys)
        self._keys = np.append(keys, np.uint32(0xFFFFFFFF))  # The last one ends every search.

    def rows(self, wanted: Array) -> Array:
        """Give the place of each key, counted from 1, or 0 for one that is not there."""
        places = self._starts.take(wanted >> self._shift)
        (behind,) = (self._keys.take(places) < wanted).nonzero()
        while len(behind):
            places[behind] = ahead = places.take(behind) + 1
            behind = behind[self._keys.take(ahead) < wanted.take(behind)]
        rows: Array = (places + 1) * ((self._keys.take(places) == wanted) & (places < self._count))
        return rows


class Vocabulary:
    """Maps features to rows of a table. Row 0 stands for a bag with no known feature."""

    def __init__(self, hashes: Iterable[int] | Array) -> None:
        """`hashes` are in ascending order."""
        self.hashes: Array = (
            hashes if isinstance(hashes, np.ndarray) else np.fromiter(hashes, np.uint32)
        )
        self._keys = SortedKeys(self.hashes)

    def __len__(self) -> int:
        return len(self.hashes) + 1

    def find(self, features: Sequence[str]) -> Array:
        """Return the row of each feature, or 0 for one that is unknown."""
        return self.find_hashes(feature_hashes(features))

    def find_hashes(self, wanted: Array) -> Array:
        return self._keys.rows(wanted)

    def rows(self, bag: Bag) -> Array:
        known = [row for row in self.find(bag).tolist() if row]
        return np.array(known or [0], dtype=np.int32)


class Embedding:
    def __init__(self, archive: Archive) -> None:
        self._vocabulary = Vocabulary(archive.arrays["hashes"])
        self._table = archive.arrays["embedding"]
        self._scales = archive.arrays["embedding_scale"][:, 0]
        self.width: int = self._table.shape[1]

    def __call__(self, bags: Sequence[Bag]) -> Array:
        """Return a vector for each bag. No vector's rounding depends on the other bags."""
        rows = self._vocabulary.find(list(chain.from_iterable(bags)))
        known = np.flatnonzero(rows)
        starts = known.searchsorted(segments(bags)[0])
        sizes = np.diff(starts, append=len(known))
        # Longest first, so that the bags which have an n-th feature are always the leading ones.
        order = np.argsort(-sizes, kind="stable")
        rows, starts, sizes = rows[known], starts[order], sizes[order]
        sums = np.zeros((len(bags), self.width), dtype=np.float32)
        longer = len(bags) - np.bincount(sizes).cumsum()[:-1]
        for place, count in enumerate(longer.tolist()):
            taken = rows.take(starts[:count] + place)
            sums[:count] += self._table.take(taken, 0) * self._scales.take(taken)[:, None]
        sums[sizes == 0] = self._table[0] * self._scales[0]
        vectors = np.empty_like(sums)
        vectors[order] = sums / np.sqrt(np.maximum(sizes, 1), dtype=np.float32)[:, None]
        return vectors
