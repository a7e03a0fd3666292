"""The jobs that need PyTorch."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.spelling import letters
from depfix.core.words import Text
from depfix.editor import PostEditor
from depfix.formats.files import read_texts
from depfix.formats.tables import read_gold_alignments, read_pairs
from depfix.learned.archive import Archive
from depfix.pipeline import Pipeline
from depfix.registry.registry import Registry
from depfix.tokenize.tokenizer import split_at_spaces
from depfix.train.aligner import train_aligner
from depfix.train.analyzer import AnalyzerRecipe, train_analyzer
from depfix.train.calibration import calibrate, collect_trials, trial_lines
from depfix.train.corpora import MtSet, Sample
from depfix.train.jobs import Workshop, read_trees
from depfix.train.lexicon import train_lexicon
from depfix.train.loop import Schedule
from depfix.train.selector import train_selector
from depfix.train.worsening import Worsener

log = logging.getLogger("depfix.train")

ALIGNER_SCHEDULE = Schedule(8, rate=6e-3, batch_words=60, weight_decay=0.01)


def analyzer_job(
    shop: Workshop,
    language: str,
    treebanks: Sequence[Path],
    parsed: Sequence[Text],
    recipe: AnalyzerRecipe,
) -> None:
    schedule = replace(recipe.schedule, checkpoint=shop.path(language, "analyzer", "checkpoint"))
    morphology = shop.registry.morphology(language)
    model = train_analyzer(
        read_trees(treebanks), parsed, morphology, replace(recipe, schedule=schedule)
    )
    shop.save(language, "analyzer", model)


def aligner_job(
    shop: Workshop,
    pair: str,
    parallel: Sequence[Path],
    dictionaries: Sequence[Path],
    gold: Sequence[Path],
    excluded: Sequence[Path],
    epochs: int,
) -> None:
    """`excluded` are test files: no sentence in their first column is learned from."""
    banned = {letters(line.partition("\t")[0]) for path in excluded for line in read_texts(path)}
    raw, cut = Pipeline(shop.registry, pair), Pipeline(shop.registry, pair, tokenized=True)

    def texts(pipeline: Pipeline, source: str, target: str) -> tuple[Text, Text]:
        return pipeline.read_sources([source])[0] or Text("", []), pipeline.read_target(target)

    links = [
        a for path in gold for a in read_gold_alignments(path) if letters(a.source) not in banned
    ]
    examples = [(*texts(cut, a.source, a.target), a) for a in links if a.source and a.target]
    if not examples:
        raise DepfixError("the gold files hold no aligned sentence to learn from.")
    sentences = dict.fromkeys(row for path in parallel for row in read_pairs(path))
    entries = dict.fromkeys(row for path in dictionaries for row in read_pairs(path))
    log.info("analysing %d sentence pairs and %d entries", len(sentences), len(entries))
    pairs = [texts(raw, *row) for row in sentences if letters(row[0]) not in banned]
    pairs += [(split_at_spaces(source), cut.read_target(target)) for source, target in entries]
    model = train_aligner(train_lexicon(pairs), examples, replace(ALIGNER_SCHEDULE, epochs=epochs))
    shop.save(pair, "aligner", model)


def selector_job(
    shop: Workshop, pair: str, sets: Sequence[MtSet], parsed: Sequence[Text], schedule: Schedule
) -> None:
    language = shop.registry.languages_of(pair)[1]
    samples = shop.samples(pair, sets)
    worsener = shop.worsener(language.code, shop.error_model(pair, samples))
    schedule = replace(schedule, checkpoint=shop.path(pair, "selector", "checkpoint"))
    clean = without_held_out(parsed, samples)
    model = train_selector(language, worsener.morphology, worsener, clean, samples, schedule)
    shop.save(pair, "selector", model)
    calibration_job(shop, pair, samples, worsener)


def without_held_out(texts: Sequence[Text], samples: Sequence[Sample]) -> list[Text]:
    """Parallel corpora may hold the very references that calibration needs unseen."""
    held_out = {letters(sample.reference.target.line) for sample in samples if sample.held_out}
    return [text for text in texts if letters(text.line) not in held_out]


def calibration_job(
    shop: Workshop, pair: str, samples: Sequence[Sample], worsener: Worsener
) -> None:
    """Calibrate the selector in use, which is the built-in one unless the workshop has its own."""
    registry = Registry(models=shop.folder)
    path = registry.selector_model(pair)
    if path is None:
        raise DepfixError(f"there is no selector for {pair} to calibrate.")
    log.info("calibrating on held-out lines")
    trials = collect_trials(PostEditor(pair, registry=registry), trial_lines(samples, worsener))
    shop.save(pair, "selector", calibrate(Archive.load(path, "selector"), trials))
