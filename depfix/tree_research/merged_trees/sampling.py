"""Parse merged sentences with no treebank, by blocked Gibbs sampling (Mareček 2016, section 5)."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from depfix.analysis.parse.trees import best_tree
from depfix.networks.archive import Array
from depfix.tree_research.merged_trees.charts import sample_trees
from depfix.tree_research.merged_trees.merging import EMPTY, Merged

LONGEST = 200
"""In nodes. The chart grows with the square of the length, and the time with its cube."""

# Table 2: how likely a word is to be a leaf. A node has the higher value of its two tags.
_STOP_PRIORS = {
    **dict.fromkeys(
        ("ADP", "ADV", "AUX", "CCONJ", "DET", "PART", "PRON", "PUNCT", "SCONJ", EMPTY), 1.0
    ),
    **dict.fromkeys(("ADJ", "INTJ", "SYM"), 0.7),
    **dict.fromkeys(("NOUN", "PROPN", "NUM", "X"), 0.4),
}
_OTHER_STOP_PRIOR, _PRIOR_WEIGHT, _ATTACH_PRIOR_WEIGHT = 0.1, 0.99, 0.5
# The paper's model has room for priors of attachment too. These are UD's own guidelines.
_NOMINALS = ("NOUN", "PROPN", "NUM", "SYM", "X")
_LIKELY_HEADS = {
    **dict.fromkeys(("ADP", "DET", "ADJ", "NUM"), _NOMINALS),
    **dict.fromkeys(("AUX", "ADV", "PART", "PRON", "SCONJ"), ("VERB", "ADJ")),
    "VERB": ("VERB",),
}
_OTHER_HEADS, _UNLIKELY, _WRONG_SIDE = ("VERB", *_NOMINALS), 0.1, 0.01
_MARKERS = ("ADP", "CCONJ", "SCONJ", "DET")
_ATTACH_SMOOTHING = 20.0
# The model does not know how far apart two words are, so we add a preference for short edges.
_DISTANCE_DECAY = 1.0
_BLOCK_CELLS = 100_000


class _Model:
    """Counts of the events in the present trees. A tag is a pair of tags."""

    def __init__(self, tags: Sequence[tuple[str, str]], sides: Mapping[str, int]) -> None:
        self._prior = np.array(
            [max(_STOP_PRIORS.get(t, _OTHER_STOP_PRIOR) for t in pair) for pair in tags]
        )
        self._is_pair = np.array([EMPTY not in pair for pair in tags])
        kinds = [second if second != EMPTY else first for first, second in tags]
        likely = [
            [head in _LIKELY_HEADS.get(kind, _OTHER_HEADS) for kind in kinds] for head in kinds
        ]
        on_its_side = [[[sides.get(kind, side) == side for kind in kinds]] for side in (0, 1)]
        self._attach_prior = np.where(likely, 1.0, _UNLIKELY) * np.where(
            on_its_side, 1.0, _WRONG_SIDE
        )
        self._attached = np.zeros((2, len(tags), len(tags)))
        self._stopped, self._went_on = np.zeros((2, 2, 2, len(tags)))
        self._roots = np.zeros(len(tags))

    def count(self, tags: Array, heads: Array, weight: int) -> None:
        sentence, word = np.nonzero(heads >= 0)
        head = heads[sentence, word]
        side = (word > head).astype(int)
        np.add.at(self._attached, (side, tags[sentence, head], tags[sentence, word]), weight)
        np.add.at(self._roots, tags[heads < 0], weight)
        children = np.zeros((2, *tags.shape), dtype=int)
        np.add.at(children, (side, sentence, head), 1)
        for way, own in enumerate(children):
            np.add.at(self._stopped[way], ((own > 0).astype(int), tags), weight)
            np.add.at(self._went_on[way, 0], tags, weight * (own > 0))
            np.add.at(self._went_on[way, 1], tags, weight * (own - 1).clip(0))

    def sample(self, tags: Array, rng: np.random.Generator) -> Array:
        seen = self._attached.sum(axis=(0, 1)) + self._roots + 1
        base = seen / seen.sum()
        totals = self._attached.sum(axis=2, keepdims=True) + _ATTACH_SMOOTHING
        # Every tree makes each word once, so dividing by `base` only keeps the products in range.
        attach = (self._attached / base + _ATTACH_SMOOTHING) / totals
        attach = ((1 - _ATTACH_PRIOR_WEIGHT) * attach + _ATTACH_PRIOR_WEIGHT) * self._attach_prior
        stop = (self._stopped + 1) / (self._stopped + self._went_on + 2)
        stop[:, 0] = (1 - _PRIOR_WEIGHT) * stop[:, 0] + _PRIOR_WEIGHT * self._prior
        stop[:, 0, ~self._is_pair] = 1
        words = np.arange(tags.shape[1])
        offsets = words - words[:, None]
        chances = attach[(offsets > 0).astype(int), tags[:, :, None], tags[:, None, :]]
        chances *= np.maximum(np.abs(offsets), 1.0) ** -_DISTANCE_DECAY
        root = (self._roots / base + _ATTACH_SMOOTHING) * self._is_pair
        return sample_trees(chances, stop[:, :, tags], root[tags], rng)


def _sides(sentences: Sequence[Merged]) -> dict[str, int]:
    """A marker that opens more phrases than it closes stands to the left of its head, at side 0."""
    lean: Counter[str] = Counter()
    for merged in sentences:
        tags = ["PUNCT", *(word.upos for word in merged.source), "PUNCT"]
        for earlier, later in pairwise(tags):
            lean[later] += earlier == "PUNCT"
            lean[earlier] -= later == "PUNCT"
    # UD hangs a comma from what follows it.
    return {"PUNCT": 0} | {tag: int(lean[tag] < 0) for tag in _MARKERS}


def parse_by_sampling(sentences: Sequence[Merged], sweeps: int = 20, seed: int = 1) -> None:
    """Give the nodes their heads: the best tree of the edges drawn in the later half of the sweeps.

    A block of sentences of one length is drawn at once, given the trees of all the others. A
    sentence with no paired word, or of over `LONGEST` nodes, gets a flat tree.
    """
    numbers: dict[tuple[str, str], int] = {}
    by_length: dict[int, list[Merged]] = defaultdict(list)
    for merged in sentences:
        pairs = [node for node in merged.nodes if node.is_pair]
        for node in merged.nodes if pairs else ():
            node.head = None if node is pairs[0] else pairs[0]
        if pairs and len(merged.nodes) <= LONGEST:
            by_length[len(merged.nodes)].append(merged)
    blocks = [
        group[start : start + _BLOCK_CELLS // length**2]
        for length, group in by_length.items()
        for start in range(0, len(group), _BLOCK_CELLS // length**2)
    ]
    tags = [
        np.array([[numbers.setdefault(n.tags, len(numbers)) for n in m.nodes] for m in block])
        for block in blocks
    ]
    model, rng = _Model(list(numbers), _sides(sentences)), np.random.default_rng(seed)
    drawn: list[list[Array]] = [[] for _ in blocks]
    for _ in range(sweeps):
        for number in rng.permutation(len(blocks)):
            for heads in drawn[number][-1:]:
                model.count(tags[number], heads, -1)
            drawn[number].append(model.sample(tags[number], rng).astype(np.int16))
            model.count(tags[number], drawn[number][-1], 1)
    for block, samples in zip(blocks, drawn, strict=True):
        for merged, heads in zip(block, np.stack(samples[sweeps // 2 :], axis=2), strict=True):
            _settle(merged, heads)


def _settle(merged: Merged, drawn: Array) -> None:
    words = np.arange(len(merged.nodes))[:, None]
    votes = np.zeros((len(words), len(words)))
    np.add.at(votes, (words, np.where(drawn < 0, words, drawn)), 1)
    # Only edges that were drawn may be used, which keeps unpaired words at the leaves.
    heads, _ = best_tree(np.where(votes > 0, votes, -votes.sum()))
    for node, head in zip(merged.nodes, heads.tolist(), strict=True):
        node.head = None if merged.nodes[head] is node else merged.nodes[head]
