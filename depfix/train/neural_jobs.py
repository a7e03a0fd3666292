"""The jobs that need PyTorch."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from depfix.core.errors import DepfixError
from depfix.core.words import Text
from depfix.formats.tables import GoldAlignment
from depfix.formats.trees.conllu import Tree
from depfix.networks.archive import Array
from depfix.pipeline import Pipeline
from depfix.train.alignment.aligner import train_aligner
from depfix.train.analysis.analyzer import AnalyzerRecipe, train_analyzer
from depfix.train.analysis.tokenizer import train_tokenizer
from depfix.train.jobs import Workshop
from depfix.train.loop import Schedule
from depfix.train.trees.merged import target_trees
from depfix.tree_research.merged_trees.merging import Merged

log = logging.getLogger("depfix.train")

ALIGNER_SCHEDULE = Schedule(8, rate=6e-3, batch_words=60, weight_decay=0.01)


def analyzer_job(
    shop: Workshop,
    language: str,
    trees: Sequence[Tree],
    parsed: Sequence[Text],
    recipe: AnalyzerRecipe,
) -> None:
    schedule = replace(recipe.schedule, checkpoint=shop.path(language, "analyzer", "checkpoint"))
    morphology = shop.registry.morphology(language)
    known = shop.registry.languages.get(language)
    recipe = replace(recipe, schedule=schedule, own_features=known.own_features if known else ())
    model = train_analyzer(trees, parsed, morphology, recipe)
    shop.save(language, "analyzer", model)


def parser_job(shop: Workshop, pair: str, sentences: Sequence[Merged], schedule: Schedule) -> None:
    """Train the target's analyser on its side of merged trees."""
    language, trees = pair.partition("-")[2], target_trees(sentences)
    log.info("learning from %d of %d sentences", len(trees), len(sentences))
    if not shop.registry.has_analyzer(language):
        shop.save(language, "tokenizer", train_tokenizer(trees))
    worsener = shop.worsener(language, None) if shop.registry.morphology(language) else None
    # Noisy trees are best learned by a small network, which cannot learn the noise.
    recipe = AnalyzerRecipe(schedule, hidden=128, layers=2, worsener=worsener)
    analyzer_job(shop, language, trees, [], recipe)


def aligner_job(
    shop: Workshop,
    pair: str,
    lexicon: dict[str, Array],
    gold: Sequence[GoldAlignment],
    schedule: Schedule,
) -> None:
    pipeline = Pipeline(shop.registry, pair, tokenized=True)
    sources = pipeline.read_sources([links.source for links in gold])
    targets = pipeline.read_targets([links.target for links in gold])
    examples = [
        (s, t, links) for s, t, links in zip(sources, targets, gold, strict=True) if s and t
    ]
    if not examples:
        raise DepfixError("the gold files hold no aligned sentence to learn from.")
    schedule = replace(schedule, checkpoint=shop.path(pair, "aligner", "checkpoint"))
    shop.save(pair, "aligner", train_aligner(lexicon, examples, schedule))
