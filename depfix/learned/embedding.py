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


class Embedding:
    def __init__(self, archive: Archive) -> None:
        self._vocabulary = Vocabulary(archive.arrays["hashes"].tolist())
        self._table, self._scales = (
            archive.arrays["embedding"],
            archive.arrays["embedding_scale"][:, 0],
        )

    def __call__(self, bag: Bag) -> Array:
        rows = self._vocabulary.rows(bag)
        vector: Array = (self._scales.take(rows) * len(rows) ** -0.5) @ self._table.take(rows, 0)
        return vector


def as_batch(vectors: Sequence[Array], words: int) -> Array:
    """Join the vectors of one sentence, given word by word, into a batch of one."""
    return np.concatenate(vectors).reshape(1, words, -1)
