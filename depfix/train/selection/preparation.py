"""Turn exercises into lessons: plant errors where there is no MT output, and analyse it all."""

import random
from collections.abc import Iterator, Sequence

from depfix.core.words import Text
from depfix.pipeline import Analysis, Pipeline
from depfix.train.corpora import batched, corrections, is_usable
from depfix.train.selection.lessons import Lesson, Version, pack
from depfix.train.selection.material import Exercise
from depfix.train.worsening import Worsener, respelt

_BATCH_LINES = 48
_MOST_OUTPUTS = 6
# Good text with one slip is as common a case as phrase-based output with many.
_SLIP_COUNTS = (0, 0, 1, 1, 1, 1, 1, 2, 2, 3)
_MT_LIKE_SHARE, _MT_LIKE_RATES = 0.3, (0.3, 0.6, 1.0, 1.5)


def worsened_line(text: Text, worsener: Worsener, rng: random.Random) -> str:
    """Return the line with a few plain slips, with errors like those of MT, or as it is."""
    if rng.random() < _MT_LIKE_SHARE:
        wrong = worsener(text.words, rng, rng.choice(_MT_LIKE_RATES))
    else:
        wrong = worsener.slips(text.words, rng, rng.choice(_SLIP_COUNTS))
    return respelt(text, wrong)


def _version(analysis: Analysis, correct: Text, real: bool) -> Version:
    words = analysis.target.words
    if real:
        found = corrections(analysis.target, correct)
        right = [found[word].index if word in found else -1 for word in words]
    else:
        right = list(range(len(words)))
    return Version(pack(analysis.target), analysis.links, right)


def prepare_lessons(
    pipeline: Pipeline, worsener: Worsener, exercises: Sequence[Exercise], rng: random.Random
) -> Iterator[Lesson]:
    """Errors are planted before parsing, since real errors come with a bad parse too."""
    for batch in batched(exercises, _BATCH_LINES):
        analyses = pipeline.analyze([x.correct for x in batch], [x.source for x in batch])
        usable = [
            (exercise, analysis)
            for exercise, analysis in zip(batch, analyses, strict=True)
            if is_usable(analysis.target) and (not exercise.source or is_usable(analysis.source))
        ]
        lines = [
            rng.sample(exercise.outputs, min(len(exercise.outputs), _MOST_OUTPUTS))
            or [worsened_line(analysis.target, worsener, rng)]
            for exercise, analysis in usable
        ]
        wanted = [
            (line, analysis.source and analysis.source.copy())
            for own, (_, analysis) in zip(lines, usable, strict=True)
            for line in own
            if line != analysis.target.line
        ]
        fresh = iter(pipeline.analyze([x[0] for x in wanted], [x[1] for x in wanted]))
        for own, (exercise, analysis) in zip(lines, usable, strict=True):
            correct, real = analysis.target, bool(exercise.outputs)
            faulty = [analysis if line == correct.line else next(fresh) for line in own]
            versions = [
                _version(version, correct, real)
                for version in faulty
                if (is_usable(version.target) if real else len(version.target) == len(correct))
            ]
            source = pack(analysis.source) if analysis.source else None
            yield Lesson(source, _version(analysis, correct, False), versions, real)
            for each in (analysis, *faulty):
                for text in filter(None, each[:2]):
                    text.dismantle()
