"""Train the tokeniser: an averaged perceptron over the cuts that a treebank makes."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from depfix.analysis.tokenize.pieces import pieces
from depfix.analysis.tokenize.tokenizer import join_features, start_features
from depfix.core.words import Text
from depfix.formats.trees.conllu import Tree
from depfix.networks.archive import Archive, Array
from depfix.networks.embedding import Bag, feature_hash
from depfix.train.analysis.treebanks import with_surface_tokens

_EPOCHS = 8
_LEAST_CONTRACTIONS = 10


def train_tokenizer(trees: Sequence[Tree]) -> Archive:
    texts = [spaced(with_surface_tokens(tree)) for tree in trees]
    cases = [case for text in texts for case in _join_cases(text)]
    cases += [case for pair in pairwise(texts) for case in _start_cases(*pair)]
    weights = _perceptron(cases)
    arrays: dict[str, Array] = {
        "hashes": np.array(list(weights), dtype=np.uint32),
        "weights": np.array(list(weights.values()), dtype=np.float16),
    }
    return Archive("tokenizer", {"contractions": _contractions(texts)}, arrays)


def spaced(text: Text) -> Text:
    """Rebuild the line as it was written."""
    line, spans = "", []
    for word in text:
        line += word.gap if line else ""
        spans.append((len(line), len(line) + len(word.form)))
        line += word.form
    return Text.from_spans(line, spans)


def _join_cases(text: Text) -> Iterator[tuple[Bag, bool]]:
    starts = {word.start for word in text}
    cut = pieces(text.line)
    for index, (left, right) in enumerate(pairwise(cut), 1):
        if left[1] == right[0] and not (left[2] or right[2]):
            yield join_features(text.line, cut, index), right[0] not in starts


def _start_cases(first: Text, second: Text) -> Iterator[tuple[Bag, bool]]:
    second.words[0].gap = " "
    words = [*first, second.words[0]]
    for index in range(1, len(words)):
        if features := start_features(words, index):
            yield features, index == len(first)


def _contractions(texts: Sequence[Text]) -> dict[str, int]:
    """Find the runs of letters that the treebank nearly always cuts in two, and where."""
    whole = Counter(word.form.lower() for text in texts for word in text)
    cut = Counter(
        ((left.form + right.form).lower(), len(left.form))
        for text in texts
        for left, right in pairwise(text)
        if not right.gap and (left.form + right.form).isalpha()
    )
    return {
        form: middle
        for (form, middle), count in sorted(cut.items())
        if count >= max(_LEAST_CONTRACTIONS, 10 * whole[form])
    }


def _perceptron(cases: list[tuple[Bag, bool]]) -> dict[int, float]:
    hashed = [([feature_hash(f) for f in bag], 1 if label else -1) for bag, label in cases]
    weights: dict[int, float] = defaultdict(float)
    averaged: dict[int, float] = defaultdict(float)
    rng, steps = random.Random(1), _EPOCHS * len(hashed)
    for epoch in range(_EPOCHS):
        rng.shuffle(hashed)
        for step, (features, sign) in enumerate(hashed, epoch * len(hashed)):
            if sign * sum(weights.get(feature, 0.0) for feature in features) <= 2:
                for feature in features:
                    weights[feature] += sign
                    averaged[feature] += sign * (1 - step / steps)
    return {feature: weight for feature, weight in sorted(averaged.items()) if abs(weight) > 0.05}
