"""From a pair's lessons to its selector, and from several pairs' lessons to the adapters."""

import gc
import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.editing.selection.accurate_selector import AccurateSelector
from depfix.editing.selection.encoder_selector import EncoderSelector
from depfix.editor import PostEditor
from depfix.networks.archive import Archive
from depfix.networks.encoder.download import encoder_files
from depfix.networks.encoder.pieces import PieceCutter
from depfix.pipeline import Pipeline
from depfix.train.jobs import Workshop
from depfix.train.loop import Schedule
from depfix.train.selection.calibration import TRIAL_THRESHOLD, calibrate
from depfix.train.selection.course import SHARDS, Course
from depfix.train.selection.lessons import read_lessons
from depfix.train.selection.material import Exercise
from depfix.train.selection.selector import train_selector
from depfix.train.selection.selector_data import Teacher
from depfix.train.selection.trials import trial_lines

log = logging.getLogger("depfix.train")


def adapters_job(shop: Workshop, pairs: Sequence[str], encoder: Path | None) -> None:
    """Train one set of adapters, and give each of the pairs a copy."""
    files = encoder_files(encoder)
    from depfix.train.selection.encoder import train_adapters  # It needs the 'accurate' extra.

    shards = {pair: Course(shop, pair).shards() for pair in pairs}
    model = train_adapters(
        {pair: Pipeline(shop.registry, pair) for pair in pairs},
        lambda pair, number: read_lessons(shards[pair][number]),
        SHARDS,
        files.weights,
        PieceCutter(files.pieces.read_bytes()),
        shop.path(pairs[0], "adapters", "checkpoint"),
    )
    for pair in pairs:
        shop.save(pair, "adapters", model)


def selector_job(
    shop: Workshop,
    pair: str,
    schedule: Schedule,
    accurate: bool = False,
    encoder: Path | None = None,
) -> None:
    """Train on the pair's lessons. If `accurate`, the encoder teaches, and gets a judge too."""
    course, pipeline = Course(shop, pair), Pipeline(shop.registry, pair)
    held_out, teacher = course.held_out(), _teacher(pipeline, encoder) if accurate else None
    schedule = replace(schedule, checkpoint=shop.path(pair, "selector", "checkpoint"))
    model = train_selector(pipeline, course.worsener(), course.lessons(), schedule, teacher)
    shop.save(pair, "selector", model)
    gc.collect()  # The lessons' trees refer to themselves, so only this frees them.
    calibration_job(shop, pair, held_out, accurate, encoder)


def _teacher(pipeline: Pipeline, encoder: Path | None) -> Teacher:
    if (adapters := pipeline.registry.adapters(pipeline.pair)) is None:
        raise DepfixError(f"{pipeline.pair} has no adapters; run depfix train adapters first.")
    selector = EncoderSelector(adapters, pipeline.target_language, encoder)
    return lambda source, target, candidates: selector(source, target, candidates).cells


def calibration_job(
    shop: Workshop,
    pair: str,
    exercises: Sequence[Exercise],
    accurate: bool = False,
    encoder: Path | None = None,
    like: str | None = None,
) -> None:
    """Calibrate the selector in use, which is the built-in one unless the workshop has its own.

    `like` names a pair whose judge is the starting point.
    """
    model, exemplar = _selector_of(shop, pair), _selector_of(shop, like) if like else None
    editor = PostEditor(
        pair,
        min_confidence=TRIAL_THRESHOLD,
        accurate=accurate,
        encoder=encoder,
        registry=shop.registry,
    )
    if accurate and not isinstance(editor.selector, AccurateSelector):
        raise DepfixError(f"{pair} has no adapters; run depfix train adapters first.")
    log.info("calibrating on %d held-out lines", len(exercises))
    lines = trial_lines(editor.pipeline, exercises, Course(shop, pair).worsener())
    shop.save(pair, "selector", calibrate(editor, model, lines, exemplar))


def _selector_of(shop: Workshop, pair: str) -> Archive:
    if (path := shop.registry.selector_model(pair)) is None:
        raise DepfixError(f"there is no selector for {pair}.")
    return Archive.load(path, "selector")
