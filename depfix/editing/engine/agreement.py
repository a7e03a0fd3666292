"""Choose forms for a whole group of agreeing words at once.

The agreements of a segment form a graph. Starting from one word, a dynamic programme over a
spanning tree finds the forms of greatest total gain that break no agreement which held.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import NamedTuple

from depfix.core.features import Features
from depfix.core.words import Word

# An outcome that changes a word, yet leaves it at odds with a neighbour, is suspect.
_LEFT_BROKEN_PENALTY = 0.15


class Agreement(NamedTuple):
    """Two words that should agree in the features under `mask`; see `feature_mask`."""

    first: Word
    second: Word
    mask: int


@dataclass(slots=True)
class Option:
    """A reading that a word could be given. `form` is None where it keeps its form."""

    gain: float
    form: str | None
    lemma: str
    upos: str
    feats: Features


@dataclass(slots=True)
class Outcome:
    options: dict[Word, Option]
    repaired: int = 0
    left_broken: int = 0
    mended: list[tuple[Word, Word]] = field(default_factory=list)
    """The pairs of words that did not agree, and now do."""
    changed: dict[Word, Option] = field(init=False)

    def __post_init__(self) -> None:
        self.changed = {word: o for word, o in self.options.items() if o.form is not None}


def tie_probability(first: Word, second: Word) -> float:
    """Say how sure the parser is of what joins two words."""
    ends = ((first, second), (second, first))
    return min(word.head_probability for word, other in ends if other.head is not word)


class _Branch(NamedTuple):
    word: Word
    mask: int
    required: bool


_Scored = tuple[float, Option, list[tuple[Word, "_Scored | None"]]]
"""An option of one word, the total gain of its branch, and the options chosen below it."""


class AgreementGraph:
    def __init__(
        self, agreements: Iterable[Agreement], present: Callable[[Word], Sequence[Features]]
    ) -> None:
        """`present` gives the readings that a word's form has as it stands."""
        self._present = present
        self._masks: dict[Word, dict[Word, int]] = {}
        for first, second, mask in agreements:
            for one, other in ((first, second), (second, first)):
                neighbours = self._masks.setdefault(one, {})
                neighbours[other] = neighbours.get(other, 0) | mask

    def holds(self, first: Word, second: Word, mask: int) -> bool:
        """Tell whether any reading of the present forms satisfies an agreement."""
        return first.feats.agrees(second.feats, mask) or any(
            a.agrees(b, mask) for a in self._present(first) for b in self._present(second)
        )

    def neighbours(self, word: Word) -> dict[Word, int]:
        return self._masks.get(word, {})

    def held(
        self, least_probability: float = 0.0, also: Iterable[Agreement] = ()
    ) -> "AgreementGraph":
        """Keep the agreements that hold now, and of which the parser is at least this sure."""
        pairs = (Agreement(a, b, m) for a, masks in self._masks.items() for b, m in masks.items())
        sure = (pair for pair in pairs if tie_probability(*pair[:2]) >= least_probability)
        return AgreementGraph((pair for pair in (*sure, *also) if self.holds(*pair)), self._present)

    def broken(self) -> int:
        pairs = ((a, b, mask) for a, masks in self._masks.items() for b, mask in masks.items())
        return sum(a.index < b.index and not self.holds(a, b, mask) for a, b, mask in pairs)

    def solve(
        self, root: Word, options: Callable[[Word], Sequence[Option]], demand: Agreement | None
    ) -> Outcome | None:
        """Find the best outcome in which `demand`, an agreement of `root`, holds."""
        tree = self._spanning_tree(root, demand)
        scored: dict[Word, list[_Scored]] = {}
        for word, branches in reversed(tree.items()):
            ranked: list[_Scored]
            if branches:
                ranked = [s for o in options(word) if (s := self._score(o, branches, scored))]
            else:
                ranked = [(option.gain, option, []) for option in options(word)]
            scored[word] = sorted(ranked, key=itemgetter(0), reverse=True)
        if not scored[root]:
            return None
        chosen: dict[Word, Option] = {}
        pending: list[tuple[Word, _Scored | None]] = [(root, scored[root][0])]
        for word, item in pending:
            if item is not None:
                chosen[word] = item[1]
                pending += item[2]
        return self._checked(chosen)

    def _spanning_tree(self, root: Word, demand: Agreement | None) -> dict[Word, list[_Branch]]:
        tree: dict[Word, list[_Branch]] = {root: []}
        queue = [root]
        if demand:
            mask = demand.mask | self.neighbours(root).get(demand.second, 0)
            tree = {root: [_Branch(demand.second, mask, True)], demand.second: []}
            queue.append(demand.second)
        for word in queue:
            for other, mask in self.neighbours(word).items():
                if other not in tree:
                    tree[word].append(_Branch(other, mask, self.holds(word, other, mask)))
                    tree[other] = []
                    queue.append(other)
        return tree

    @staticmethod
    def _score(
        option: Option, branches: list[_Branch], scored: dict[Word, list[_Scored]]
    ) -> _Scored | None:
        total, agrees = option.gain, option.feats.agrees
        below: list[tuple[Word, _Scored | None]] = []
        for word, mask, required in branches:
            if not required and option.form is None:
                continue
            best = None
            for item in scored[word]:
                if agrees(item[1].feats, mask):
                    best = item
                    break
            if best is None and required:
                return None
            if not required and (best is None or best[0] < -_LEFT_BROKEN_PENALTY):
                total -= _LEFT_BROKEN_PENALTY
            elif best is not None:
                total += best[0]
                below.append((word, best))
        return total, option, below

    def _checked(self, chosen: dict[Word, Option]) -> Outcome | None:
        """Count the agreements that an outcome mends, or give None if it breaks one.

        The search follows a spanning tree, so it cannot see agreements that close a cycle.
        """
        outcome = Outcome(chosen)
        changed = outcome.changed
        for word, option in changed.items():
            for other, mask in self.neighbours(word).items():
                if other in changed and other.index < word.index:
                    continue
                theirs = [changed[other].feats] if other in changed else self._present(other)
                holds = any(option.feats.agrees(feats, mask) for feats in theirs)
                if not self.holds(word, other, mask):
                    outcome.repaired += holds
                    outcome.mended += [(word, other)] * holds
                    outcome.left_broken += not holds
                elif not holds:
                    return None
        return outcome
