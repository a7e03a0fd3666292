"""The way of a segment, up to the rules: tokenise, analyse, align, enrich, project."""

import logging
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from depfix.analysis.align.aligner import EmbeddedAligner
from depfix.analysis.align.decoder import candidate_links, checked_alignment
from depfix.analysis.align.spelling import SpellingAligner
from depfix.analysis.markup.marks import hide_tags, visible
from depfix.analysis.parse.adopt import adopt_nearest
from depfix.analysis.project.enrich import enrich, keep_links
from depfix.analysis.project.projection import project
from depfix.analysis.tokenize.tokenizer import split_at_spaces
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Aligner, Analyzer, Link
from depfix.core.language import normal_pair
from depfix.core.words import Text
from depfix.registry.registry import Registry

log = logging.getLogger("depfix")

LONGEST_SEGMENT = 1000
"""In words. Parsing and aligning grow with the square of the length."""
MOST_CHARACTERS = 20_000
"""In a segment. One that has more is not even cut into words."""
_TOKENIZED_AT_ONCE = 100_000
"""In characters."""

Alignment = Sequence[Link] | None
"""A decoder's links between words as separated by spaces, if it gave any."""


class Analysis(NamedTuple):
    target: Text
    source: Text | None
    links: Sequence[Link] = ()
    """What the aligner found, or every candidate in the decoder's phrases."""
    surviving: Sequence[Link] = ()
    """The links that the tag templates allow."""


def is_readable(line: str) -> bool:
    return len(line) <= MOST_CHARACTERS


def tokenize(analyzer: Analyzer, lines: Sequence[str], tokenized: bool) -> list[Text]:
    """Cut lines into words. A line of too many characters gets none."""
    shown = [visible(line) if is_readable(line) else "" for line in lines]
    texts = list(map(split_at_spaces, shown)) if tokenized else analyzer.tokenize(shown)
    for text, line in zip(texts, lines, strict=True):
        if text.line != line:
            text.rebase(line)
    return texts


def fits(*texts: Text | None) -> bool:
    """Tell whether texts are short enough to be analysed and edited."""
    return all(
        text is None or (len(text) <= LONGEST_SEGMENT and is_readable(text.line)) for text in texts
    )


def warn_too_long(number: int) -> None:
    log.warning(
        "line %d has over %d words or %d characters, and is passed over.",
        *(number, LONGEST_SEGMENT, MOST_CHARACTERS),
    )


class Pipeline:
    """Loads each model when a line first needs it. A `Text` is taken as analysed already."""

    def __init__(
        self, registry: Registry, pair: str, tokenized: bool = False, keep_tags: bool = False
    ) -> None:
        """With `keep_tags`, tags are words, as they must be where words are to be counted."""
        pair, self._keep_tags = normal_pair(pair), keep_tags
        self.registry, self.pair, self.tokenized = registry, pair, tokenized
        self.source_language, self.target_language = registry.languages_of(pair)
        self.rule_set = registry.rule_set(pair)
        self.spare_aligner: Callable[[], Aligner] = SpellingAligner
        """Makes the aligner to use if the pair has none."""

    @cached_property
    def aligner(self) -> Aligner:
        return self.registry.aligner(self.pair) or self.spare_aligner()

    @cached_property
    def _target_analyzer(self) -> Analyzer:
        return self.registry.analyzer(self.target_language.code, as_target=True)

    def _tokenize(self, analyzer: Analyzer, lines: Sequence[str]) -> list[Text]:
        texts: list[Text] = []
        # Long lines go one by one, so that a batch of them never has all its words in memory.
        step = 1 if sum(map(len, lines)) > _TOKENIZED_AT_ONCE else max(len(lines), 1)
        for first in range(0, len(lines), step):
            for text in tokenize(analyzer, lines[first : first + step], self.tokenized):
                del text.words[LONGEST_SEGMENT + 1 :]  # These are enough to pass the line over.
                texts.append(text)
        for text in () if self._keep_tags else filter(fits, texts):
            hide_tags(text)
        return texts

    def load(self) -> None:
        """Load now every model that a line could need."""
        self.registry.aligner(self.pair)
        self.registry.selector_model(self.pair)
        self.registry.morphology(self.target_language.code)
        self.registry.analyzer(self.target_language.code, as_target=True)
        with suppress(DepfixError):  # Without a source, or with one in CoNLL-U, it is not needed.
            self.registry.analyzer(self.source_language.code)

    def read_sources(self, sources: Sequence[str | Text | None]) -> list[Text | None]:
        """Tokenise and analyse."""
        texts: list[Text] = []
        if lines := [source for source in sources if isinstance(source, str)]:
            analyzer = self.registry.analyzer(self.source_language.code)
            texts = self._tokenize(analyzer, lines)
            analyzer.analyze(list(filter(fits, texts)))
        fresh = iter(texts)
        return [next(fresh) if isinstance(source, str) else source for source in sources]

    def read_targets(self, targets: Sequence[str | Text]) -> list[Text]:
        """Tokenise, and list the readings of the words."""
        lines = [target for target in targets if isinstance(target, str)]
        fresh = iter(self._tokenize(self._target_analyzer, lines) if lines else ())
        texts = [next(fresh) if isinstance(target, str) else target for target in targets]
        if morphology := self.registry.own_morphology(self.target_language.code):
            for word in (word for text in filter(fits, texts) for word in text):
                word.readings = () if word.opaque else morphology.readings(word.form)
        return texts

    def link(
        self,
        sources: Sequence[Text | None],
        targets: Sequence[Text],
        given: Sequence[Alignment] = (),
    ) -> list[Analysis]:
        """Align, enrich and project. The target's own analysis comes after, and draws on this."""
        pairs = {
            n: (s, t)
            for n, (s, t) in enumerate(zip(sources, targets, strict=True))
            if s is not None and fits(s, t)
        }
        decoded = {
            n: candidate_links(found.phrases, s, t)
            for n, (s, t) in pairs.items()
            if (found := checked_alignment(s.line, t.line, given[n] if given else None)) is not None
        }
        unlinked = [n for n in pairs if n not in decoded]
        links = decoded | dict(
            zip(unlinked, self._align([pairs[n] for n in unlinked]), strict=True)
        )
        return [
            self.project(*pairs[n], links[n], n in decoded) if n in pairs else Analysis(t, s)
            for n, (s, t) in enumerate(zip(sources, targets, strict=True))
        ]

    def _align(self, pairs: Sequence[tuple[Text, Text]]) -> list[list[Link]]:
        if pairs and isinstance(self.aligner, EmbeddedAligner):
            return self.aligner.align_all(pairs)
        return [self.aligner.align(source, target) for source, target in pairs]

    def project(
        self, source: Text, target: Text, links: list[Link], decoded: bool = False
    ) -> Analysis:
        """Carry the source's analysis over these links. `decoded` says that a decoder gave them."""
        surviving = enrich(source, target, links, self.rule_set.templates)
        if decoded:
            keep_links(source, target, surviving)  # Most candidates of a phrase are no links.
        project(target, self.rule_set.feature_maps)
        return Analysis(target, source, links, surviving)

    def parse_targets(self, targets: Sequence[Text]) -> None:
        if targets:
            self._target_analyzer.analyze(list(filter(fits, targets)))

    def analyze(
        self,
        translations: Sequence[str | Text],
        sources: Sequence[str | Text | None],
        given: Sequence[Alignment] = (),
    ) -> list[Analysis]:
        # Stage by stage over the batch, which keeps each model in the processor's cache.
        source_texts, targets = self.read_sources(sources), self.read_targets(translations)
        analyses = self.link(source_texts, targets, given)
        self.parse_targets(
            [t for t, raw in zip(targets, translations, strict=True) if t is not raw]
        )
        if morphology := self.registry.morphology(self.target_language.code):
            for target in filter(fits, targets):
                adopt_nearest(target, morphology)
        return analyses
