"""Turn bags of feature strings into vectors. Models store only hashes of the strings."""

from collections.abc import Iterable, Sequence
from zlib import crc32

import numpy as np

from depfix.learned.archive import Archive, Array

Bag = tuple[str, ...]


def feature_hash(feature: str) -> int:
    return crc32(feature.encode("utf-8", "surrogatepass"))


class Vocabulary:
    """Maps features to rows of a table. Row 0 stands for a bag with no known feature."""

    def __init__(self, hashes: Iterable[int]) -> None:
        self.hashes = list(hashes)
        self._rows = {value: row for row, value in enumerate(self.hashes, 1)}

    def __len__(self) -> int:
        return len(self.hashes) + 1

    def row(self, feature: str) -> int:
        return self._rows.get(feature_hash(feature), 0)

    def rows(self, bag: Bag) -> Array:
        return np.array([row for row in map(self.row, bag) if row] or [0], dtype=np.int32)


def flatten(bags: Sequence[Array]) -> tuple[Array, Array, Array]:
    """Return the rows of all bags, where each bag starts, and the scale of each sum."""
    sizes = np.fromiter(map(len, bags), dtype=np.int32, count=len(bags))
    starts = np.cumsum(sizes, dtype=np.int32) - sizes
    return np.concatenate(bags), starts, (sizes**-0.5).astype(np.float32)


class Embedding:
    def __init__(self, archive: Archive) -> None:
        self.vocabulary = Vocabulary(archive.arrays["hashes"].tolist())
        self._table = archive.arrays["embedding"] * archive.arrays["embedding_scale"]

    def __call__(self, bags: Sequence[Array], words: int) -> Array:
        """Embed the bags of one sentence, given word by word, as a batch of one."""
        rows, starts, scales = flatten(bags)
        vectors: Array = np.add.reduceat(self._table[rows], starts) * scales[:, None]
        return vectors.reshape(1, words, -1)
