"""Run the network of an analyser or a selector on many sentences, faster than one by one."""

from collections.abc import Iterator, Sequence, Sized
from hashlib import sha256

import numpy as np

from depfix.networks.archive import Array
from depfix.networks.disk_cache import cached_parts
from depfix.networks.runtime import Graph

_CACHE_VERSION = 1
# Larger groups gain no more speed, and waste more of it on padding.
_GROUP_SENTENCES, _GROUP_WORDS = 8, 320


class RecurrentNetwork:
    """The recurrent layers take sentences in groups, and the layers above them one at a time.

    Neither lets one sentence change the result of another; see `split_graph`.
    """

    def __init__(self, graph: bytes) -> None:
        def split() -> list[bytes]:
            from depfix.networks.split_graph import split_graph  # Slow to import.

            return split_graph(graph)

        name = f"network-{_CACHE_VERSION}-{sha256(graph).hexdigest()[:16]}.zip"
        self._layers, self._top = map(Graph, cached_parts(name, ("layers", "top"), split))

    def __call__(
        self, vectors: Array, sentences: Sequence[Sized], *further: Sequence[Array]
    ) -> list[list[Array]]:
        """Give each sentence its outputs.

        `vectors` has a row for each word of each sentence. Each of the `further` inputs has an
        item for each sentence.
        """
        inputs = list(Graph.split(vectors, sentences))
        states: dict[int, Array] = {}
        for group in _groups([len(sentence) for sentence in sentences]):
            lengths = np.array([len(sentences[n]) for n in group], np.int32)
            padded = np.zeros((1, lengths[-1], len(group), vectors.shape[1]), np.float32)
            for place, n in enumerate(group):
                padded[:, : lengths[place], place] = inputs[n]
            (found,) = self._layers(padded[0], lengths)
            for place, n in enumerate(group):
                states[n] = found[None, place, : lengths[place]]
        rows = enumerate(zip(inputs, *further, strict=True))
        return [self._top(*given, states[n]) for n, given in rows]


def _groups(lengths: Sequence[int]) -> Iterator[list[int]]:
    """Group the numbers of sentences of like length, the longest last in each group."""
    group: list[int] = []
    for n in sorted(range(len(lengths)), key=lengths.__getitem__):
        if group and (len(group) == _GROUP_SENTENCES or len(group) * lengths[n] > _GROUP_WORDS):
            yield group
            group = []
        group.append(n)
    yield from [group] if group else []
