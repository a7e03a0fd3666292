"""Linked wordnets: the source's senses as a graph, and the target's lemmas for them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from depfix.networks.archive import Array

KINDS = {"n": "NOUN", "v": "VERB", "a": "ADJ", "r": "ADV"}

_DAMPING, _STEPS = 0.85, 6
# A walk stops at a synset whose probability for each edge is below this. That keeps it to a few
# thousand synsets.
_LEAST_MASS = 2e-5
_SHORTEST_GLOSS_WORD = 4


class Synset(NamedTuple):
    related: Sequence[str]
    definition: str


class Spread(NamedTuple):
    """A sparse vector over the synsets."""

    synsets: Array
    mass: Array

    def at(self, synsets: Array) -> Array:
        places = self.synsets.searchsorted(synsets).clip(max=len(self.synsets) - 1)
        found: Array = self.mass[places] * (self.synsets[places] == synsets)
        return found


@dataclass(eq=False)
class Wordnet:
    """Synsets are named as in `02958343-n`. Lemmas have spaces, and the source's are lower-case."""

    synsets: dict[str, Synset] = field(default_factory=dict)
    senses: dict[tuple[str, str], dict[str, float]] = field(default_factory=dict)
    """By source lemma and UPOS: its synsets, each with a weight that grows with its frequency."""
    translations: dict[str, list[str]] = field(default_factory=dict)
    """The target's lemmas, by synset."""
    digest: str = ""

    def __post_init__(self) -> None:
        self.spread = lru_cache(maxsize=4096)(self._spread)

    def priors(self, lemma: str, upos: str) -> dict[str, float]:
        weights = self.senses.get((lemma.lower(), upos), {})
        total = sum(weights.values())
        return {synset: weight / total for synset, weight in weights.items()}

    @cached_property
    def polysemy(self) -> Mapping[str, int]:
        """In how many synsets each lemma of the target is."""
        return Counter(lemma for lemmas in self.translations.values() for lemma in lemmas)

    def numbers(self, synsets: Iterable[str]) -> Array:
        return np.array([self._numbers[synset] for synset in synsets], dtype=np.int32)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        named = (synset for weights in self.senses.values() for synset in weights)
        return {synset: n for n, synset in enumerate(dict.fromkeys([*self.synsets, *named]))}

    @cached_property
    def _graph(self) -> tuple[Array, Array]:
        """Return where each synset's neighbours start, and all of them in a row.

        Relations alone keep nouns apart from verbs and from their topics, so a synset is also
        tied to the words of its definition that have one clear sense.
        """
        numbers = self._numbers
        weights: dict[str, dict[str, float]] = {}
        for (lemma, _), senses in self.senses.items():
            if len(lemma) >= _SHORTEST_GLOSS_WORD:
                weights.setdefault(lemma, {}).update(senses)
        clear = {
            lemma: max(senses, key=senses.__getitem__)
            for lemma, senses in weights.items()
            if max(senses.values()) > 0.6 * sum(senses.values())
        }
        edges = [
            (numbers[name], numbers[other])
            for name, (related, definition) in self.synsets.items()
            for other in (*related, *map(clear.get, definition.lower().split()))
            if other in numbers and other != name and other is not None
        ]
        ends = np.array(edges, dtype=np.int64).reshape(-1, 2)
        both = np.unique(np.concatenate([ends, ends[:, ::-1]]) @ [len(numbers), 1])
        starts = (both // len(numbers)).searchsorted(np.arange(len(numbers) + 1))
        return starts, (both % len(numbers)).astype(np.int32)

    def degrees(self, synsets: Array) -> Array:
        starts = self._graph[0]
        degrees: Array = np.maximum(starts[synsets + 1] - starts[synsets], 1)
        return degrees

    def _spread(self, start: tuple[tuple[str, float], ...]) -> Spread:
        """Personalised PageRank: where walks end that set out from these synsets."""
        starts, neighbours = self._graph
        at, mass = self.numbers(s for s, _ in start), np.array([weight for _, weight in start])
        ended = []
        for _ in range(_STEPS):
            ended.append((at, mass * (1 - _DAMPING)))
            sizes = starts[at + 1] - starts[at]
            shares = mass * _DAMPING / np.maximum(sizes, 1)
            sizes = sizes * (shares >= _LEAST_MASS)
            edges = np.repeat(starts[at] - (sizes.cumsum() - sizes), sizes) + np.arange(sizes.sum())
            at, mass = _summed(neighbours[edges], np.repeat(shares, sizes))
        at, mass = _summed(*map(np.concatenate, zip(*ended, strict=True)))
        return Spread(at, mass.astype(np.float32))


def _summed(synsets: Array, mass: Array) -> tuple[Array, Array]:
    unique, places = np.unique(synsets, return_inverse=True)
    return unique, np.bincount(places, mass, len(unique))
