"""Count the tree-n-grams of merged trees."""

from collections.abc import Iterable, Iterator

import numpy as np

from depfix.core.errors import DepfixError
from depfix.core.words import Word
from depfix.editing.word_choice.translator import LEVELS, TRANSLATOR, tree_ngrams
from depfix.networks.archive import Archive
from depfix.networks.embedding import feature_hashes
from depfix.tree_research.merged_trees.merging import Merged, Node


def _spelling(word: Word) -> str:
    return word.form.lower() if word.lemma.islower() and not word.form[1:].isupper() else word.form


def _full_translations(merged: Merged) -> Iterator[tuple[Node, str]]:
    """A node's translation takes in the target words that hang from it with no partner."""
    words: dict[Node, list[Word]] = {node: [] for node in merged.nodes}
    for node in merged.nodes:
        if node.target and (owner := node if node.source else node.head):
            words[owner].append(node.target)
    for node, own in words.items():
        yield node, " ".join(map(_spelling, sorted(own, key=lambda word: word.index)))


def train_translator(sentences: Iterable[Merged]) -> Archive:
    """Keep the commonest translation of each word, and of each wider n-gram that was seen twice."""
    numbers: dict[str, int] = {}
    hashes, choices = [], []
    for merged in sentences:
        ngrams: list[str] = []
        for node, translation in _full_translations(merged):
            if node.source:
                head = node.head.source if node.head else None
                ngrams += tree_ngrams(merged.source, node.source, head)
                choices.append(numbers.setdefault(translation, len(numbers)))
        hashes.append(feature_hashes(ngrams))
    if not choices:
        raise DepfixError("the parallel text holds no sentence pair to learn from.")
    keys = np.concatenate(hashes).astype(np.uint64)
    events, counts = np.unique(
        keys << np.uint64(32) | np.repeat(choices, LEVELS).astype(np.uint64), return_counts=True
    )
    ngram, choice = (events >> np.uint64(32)).astype(np.uint32), events.astype(np.uint32)
    # Between translations seen equally often, the one that is commoner overall wins.
    order = np.lexsort((-np.bincount(choices)[choice], -counts, ngram))
    kept, first = np.unique(ngram[order], return_index=True)
    wanted = (np.add.reduceat(counts[order], first) > 1) | np.isin(kept, keys[LEVELS - 1 :: LEVELS])
    used, renumbered = np.unique(choice[order][first][wanted], return_inverse=True)
    spellings = list(numbers)
    arrays = {"ngrams": kept[wanted], "choices": renumbered.astype(np.uint32)}
    return Archive(TRANSLATOR, {"translations": [spellings[n] for n in used.tolist()]}, arrays)
