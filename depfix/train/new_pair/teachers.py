"""Make up for scarce data with the pretrained encoder, which teaches the small models."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from depfix.analysis.parse.analyzer import EmbeddedAnalyzer
from depfix.core.words import Text, Word
from depfix.formats.tables import GoldAlignment
from depfix.formats.trees.conllu import Tree
from depfix.networks.archive import Array
from depfix.networks.encoder.word_states import WordStates
from depfix.pipeline import Pipeline
from depfix.train.analysis.analyzer import AnalyzerRecipe, train_analyzer
from depfix.train.corpora import batched, is_usable
from depfix.train.jobs import Workshop

log = logging.getLogger("depfix.train")

_SURVEYED_SENTENCES = 300
# Beside the sums of a few embeddings, 768 states of full size would drown everything else.
_STATE_SIZE = 0.15
_BATCH_LINES = 64


class _Context:
    """The encoder's states, levelled, since a few of its dimensions dwarf the rest."""

    def __init__(self, states: WordStates, trees: Sequence[Tree]) -> None:
        self._states = states
        step = max(len(trees) // _SURVEYED_SENTENCES, 1)
        seen = np.concatenate([states(tree.text) for tree in trees[::step]])
        self._mean, self._scale = seen.mean(axis=0), _STATE_SIZE / (seen.std(axis=0) + 1e-6)

    def __call__(self, words: Sequence[Word]) -> Array:
        levelled: Array = (self._states(words) - self._mean) * self._scale
        return levelled


def parsed_by_teacher(
    shop: Workshop,
    pair: str,
    trees: Sequence[Tree],
    lines: Sequence[str],
    recipe: AnalyzerRecipe,
    encoder: Path | None,
) -> list[Text]:
    """Train an analyser that reads the encoder's states, and parse running text with it.

    It is far too slow to ship, but it learns more from a small treebank than ours can.
    """
    code = pair.partition("-")[2]
    context, morphology = _Context(WordStates(encoder), trees), shop.registry.morphology(code)
    recipe = replace(recipe, hidden=128, layers=2, dropout=0.3, worsener=None, context=context)
    with TemporaryDirectory() as folder:
        path = Path(folder, "analyzer.model")
        path.write_bytes(train_analyzer(trees, [], morphology, recipe).to_bytes())
        teacher = EmbeddedAnalyzer(shop.path(code, "tokenizer"), path, morphology, context)
    tokenizer = shop.registry.with_contractions(teacher, code)
    log.info("parsing %d lines with the encoder", len(lines))
    parsed = []
    for batch in batched(lines, _BATCH_LINES):
        texts = list(filter(is_usable, tokenizer.tokenize(batch)))
        teacher.analyze(texts)
        parsed += texts
    return parsed


def aligned_by_teacher(
    pipeline: Pipeline, rows: Sequence[tuple[str, str]], encoder: Path | None
) -> list[tuple[Text, Text, GoldAlignment]]:
    """Have the encoder link some sentence pairs, to stand in for gold links."""
    aligner = pipeline.registry.encoder_aligner(encoder)
    sources = pipeline.read_sources([row[0] for row in rows])
    targets = pipeline.read_targets([row[1] for row in rows])
    found = []
    for source, target in zip(sources, targets, strict=True):
        if source and is_usable(source, target):
            links = frozenset(aligner.align(source, target))
            found.append((source, target, GoldAlignment(source.line, target.line, links, links)))
    return found
