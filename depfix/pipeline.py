"""The way of a segment, up to the rules: tokenise, analyse, align, enrich, project."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from depfix.core.interfaces import Aligner, Analyzer, Link
from depfix.core.words import Text
from depfix.enrich.templates import enrich
from depfix.project.projection import project
from depfix.registry.registry import Registry
from depfix.tokenize.tokenizer import split_at_spaces

LONGEST_SEGMENT = 1000
"""In words. Parsing and aligning grow with the square of the length."""


class Analysis(NamedTuple):
    target: Text
    source: Text | None
    links: list[Link]


def tokenize(analyzer: Analyzer, line: str, tokenized: bool) -> Text:
    return split_at_spaces(line) if tokenized else analyzer.tokenize(line)


def fits(*texts: Text | None) -> bool:
    return all(text is None or len(text) <= LONGEST_SEGMENT for text in texts)


class Pipeline:
    """Loads each model when a line first needs it."""

    def __init__(self, registry: Registry, pair: str, tokenized: bool = False) -> None:
        self.registry, self.pair, self.tokenized = registry, pair, tokenized
        self.source_language, self.target_language = registry.languages_of(pair)
        self.rule_set = registry.rule_set(pair)

    @cached_property
    def _aligner(self) -> Aligner | None:
        return self.registry.aligner(self.pair)

    def read_sources(self, lines: Sequence[str | None]) -> list[Text | None]:
        if all(line is None for line in lines):
            return [None] * len(lines)
        analyzer = self.registry.analyzer(self.source_language.code)
        texts = [None if x is None else tokenize(analyzer, x, self.tokenized) for x in lines]
        analyzer.analyze([text for text in texts if text and fits(text)])
        return texts

    def read_target(self, line: str) -> Text:
        """Tokenise a translation and list the readings of its words."""
        code = self.target_language.code
        text = tokenize(self.registry.analyzer(code), line, self.tokenized)
        if fits(text) and (morphology := self.registry.morphology(code)):
            for word in text:
                word.readings = () if word.opaque else morphology.readings(word.form)
        return text

    def link(self, source: Text | None, target: Text) -> Analysis:
        """Align, enrich and project. The target's own analysis comes after, and draws on this."""
        if source is None or not fits(source, target) or self._aligner is None:
            return Analysis(target, source, [])
        links = self._aligner.align(source, target)
        enrich(source, target, links, self.rule_set.templates)
        project(target, self.rule_set.feature_maps)
        return Analysis(target, source, links)

    def parse_targets(self, targets: Sequence[Text]) -> None:
        self.registry.analyzer(self.target_language.code).analyze(list(filter(fits, targets)))

    def analyze(self, lines: Sequence[str], sources: Sequence[str | None]) -> list[Analysis]:
        # Stage by stage over the batch, which keeps each model in the processor's cache.
        source_texts = self.read_sources(sources)
        targets = list(map(self.read_target, lines))
        analyses = list(map(self.link, source_texts, targets))
        self.parse_targets(targets)
        return analyses
