"""The jobs that need PyTorch."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from depfix.core.errors import DepfixError
from depfix.core.spelling import letters
from depfix.core.words import Text
from depfix.editor import PostEditor
from depfix.formats.tables import GoldAlignment
from depfix.formats.trees.conllu import Tree
from depfix.networks.archive import Archive, Array
from depfix.pipeline import Analysis, Pipeline
from depfix.train.alignment.aligner import train_aligner
from depfix.train.analysis.analyzer import AnalyzerRecipe, train_analyzer
from depfix.train.analysis.tokenizer import train_tokenizer
from depfix.train.corpora import MtSet, Row, Sample, is_held_out
from depfix.train.jobs import Workshop
from depfix.train.loop import Schedule
from depfix.train.selection.calibration import calibrate, collect_trials, trial_lines
from depfix.train.selection.selector import train_selector
from depfix.train.trees.merged import target_trees
from depfix.train.worsening import Worsener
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
    model = train_analyzer(trees, parsed, morphology, replace(recipe, schedule=schedule))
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


def selector_job(
    shop: Workshop, pair: str, sets: Sequence[MtSet], parsed: Sequence[Analysis], schedule: Schedule
) -> None:
    """With no MT output to learn from, the errors are random, in training and calibration alike."""
    language = shop.registry.languages_of(pair)[1]
    if sets:
        samples = shop.samples(pair, sets)
        clean = without_held_out([analysis.target for analysis in parsed], samples)
    else:
        samples, clean = [Sample(a, [], is_held_out(str(a.source), one_in=12)) for a in parsed], []
    worsener = shop.worsener(language.code, shop.error_model(pair, samples) if sets else None)
    schedule = replace(schedule, checkpoint=shop.path(pair, "selector", "checkpoint"))
    model = train_selector(language, worsener.morphology, worsener, clean, samples, schedule)
    shop.save(pair, "selector", model)
    calibration_job(shop, pair, [sample.row for sample in samples if sample.held_out], worsener)


def without_held_out(texts: Sequence[Text], samples: Sequence[Sample]) -> list[Text]:
    """Parallel corpora may hold the very references that calibration needs unseen."""
    held_out = {letters(sample.reference.target.line) for sample in samples if sample.held_out}
    return [text for text in texts if letters(text.line) not in held_out]


def calibration_job(shop: Workshop, pair: str, rows: Sequence[Row], worsener: Worsener) -> None:
    """Calibrate the selector in use, which is the built-in one unless the workshop has its own."""
    path = shop.registry.selector_model(pair)
    if path is None:
        raise DepfixError(f"there is no selector for {pair} to calibrate.")
    log.info("calibrating on %d held-out source lines", len(rows))
    editor = PostEditor(pair, min_confidence=0.7, registry=shop.registry)
    trials = collect_trials(editor, trial_lines(editor.pipeline, rows, worsener))
    shop.save(pair, "selector", calibrate(Archive.load(path, "selector"), trials))
