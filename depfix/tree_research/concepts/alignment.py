"""Align the subtrees of two sentences recursively, from their roots down."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from depfix.core.interfaces import Link
from depfix.core.words import Text, Word
from depfix.tree_research.concepts.criteria import OPEN_CLASSES, Criterion, Known

SENTENCE = "sentence"

_LEAST_SIGHTINGS = 2


class SentencePair(NamedTuple):
    source: Text
    target: Text
    seeds: Collection[Link] = ()
    """Links from another aligner, which count as known alignments."""


class Match(NamedTuple):
    source: Word
    target: Word
    reasons: tuple[str, ...]
    """Every criterion that holds, the decisive one first."""
    heads: bool


class _Aligner:
    def __init__(self, pair: SentencePair, criteria: Sequence[Criterion], known: Known) -> None:
        self._pair, self._criteria, self._known = pair, criteria, known
        self._taken: set[Word] = set()
        self.matches: list[Match] = []

    def run(self) -> list[Match]:
        source, target = (_alignable(text.words) for text in self._pair[:2])
        sure = [criterion for criterion in self._criteria if criterion.anywhere]
        # Sure pairs go first, so that no likeness of structure can take their words from them.
        self._pair_off(source, target, sure, only_unrivalled=True)
        roots = [[word for word in side if word.head is None] for side in (source, target)]
        if len(roots[0]) == len(roots[1]):
            for left, right in zip(*roots, strict=True):
                self._pair_off([left], [right], self._criteria)
                if self._taken.isdisjoint((left, right)):
                    self._add(Match(left, right, (SENTENCE,), heads=False))
        for match in self.matches:
            children = _alignable(match.source.children), _alignable(match.target.children)
            self._pair_off(*children, self._criteria)
        return self.matches

    def _add(self, match: Match) -> None:
        self._taken.update(match[:2])
        self.matches.append(match)

    def _pair_off(
        self,
        left: list[Word],
        right: list[Word],
        criteria: Sequence[Criterion],
        only_unrivalled: bool = False,
    ) -> None:
        for criterion in criteria:
            left, right = ([w for w in side if w not in self._taken] for side in (left, right))
            found = [(a, b) for a in left for b in right if criterion.test(a, b, self._known)]
            rivals = Counter(word for pair in found for word in pair)
            for a, b in sorted(found, key=self._distance):
                # If both sides have equally many candidates, we pair them in order. Otherwise any
                # pairing would be a guess.
                fair = rivals[a] == rivals[b] and (rivals[a] == 1 or not only_unrivalled)
                if fair and self._taken.isdisjoint((a, b)):
                    holding = (c.name for c in self._criteria if c.test(a, b, self._known))
                    reasons = tuple(dict.fromkeys([criterion.name, *holding]))
                    self._add(Match(a, b, reasons, criterion.heads))

    def _distance(self, words: tuple[Word, Word]) -> float:
        return abs(
            words[0].index / len(self._pair.source) - words[1].index / len(self._pair.target)
        )


def _alignable(words: Sequence[Word]) -> list[Word]:
    return [word for word in words if word.upos != "PUNCT"]


def _lemmas(source: Word, target: Word) -> tuple[str, str]:
    return source.lemma.lower(), target.lemma.lower()


def align_corpus(
    pairs: Sequence[SentencePair], criteria: Sequence[Criterion]
) -> Iterator[list[Match]]:
    """Yield the matches of each pair of trees.

    It takes two passes. Word pairs that the first finds often count as known in the second.
    """

    def align(pair: SentencePair, lexicon: Collection[tuple[str, str]]) -> list[Match]:
        seeds = set(pair.seeds)

        def known(source: Word, target: Word) -> bool:
            return (source.index, target.index) in seeds or _lemmas(source, target) in lexicon

        return _Aligner(pair, criteria, known).run()

    seen = Counter(
        _lemmas(*match[:2])
        for pair in pairs
        for match in align(pair, ())
        if match.heads and match.source.upos in OPEN_CLASSES
    )
    totals = Counter(word.lemma.lower() for pair in pairs for word in pair.source)
    # In a large corpus any two frequent words meet twice by chance.
    lexicon = {key for key, n in seen.items() if n >= max(_LEAST_SIGHTINGS, totals[key[0]] / 10)}
    return (align(pair, lexicon) for pair in pairs)
