"""The post-editor."""

import logging
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, repeat, zip_longest
from typing import cast

from depfix.core.edits import Result, apply_edits
from depfix.core.errors import DepfixError, unknown
from depfix.pipeline import LONGEST_SEGMENT, Analysis, Pipeline, fits
from depfix.registry.registry import Registry
from depfix.rules.rule import Rule
from depfix.rules.segment import Segment, Setting
from depfix.select.selector import Selector
from depfix.splice.splice import splice

log = logging.getLogger("depfix")

DEFAULT_PRESET = "smt"
_LARGEST_BATCH = 64
_MISSING = object()


class PostEditor:
    """Fixes the translations of one language pair, such as `en-cs`.

    `only` runs just the named rules, `skip` leaves some out, and `enable` adds rules that are
    off by default. `min_confidence` overrides the preset's threshold.
    """

    def __init__(
        self,
        pair: str,
        *,
        preset: str = DEFAULT_PRESET,
        min_confidence: float | None = None,
        only: Collection[str] = (),
        skip: Collection[str] = (),
        enable: Collection[str] = (),
        tokenized: bool = False,
        registry: Registry | None = None,
    ) -> None:
        self.pipeline = Pipeline(registry or Registry(), pair, tokenized)
        rule_set = self.pipeline.rule_set
        if preset not in rule_set.presets:
            raise unknown("preset", preset, rule_set.presets)
        self.min_confidence = rule_set.presets[preset] if min_confidence is None else min_confidence
        if not 0 <= self.min_confidence <= 1:
            raise DepfixError(f"the least confidence must be from 0 to 1, not {min_confidence}.")
        only, skip, enable = (_ids(names, rule_set.rules) for names in (only, skip, enable))
        wanted = (only or {rule.id for rule in rule_set.rules if rule.enabled}) | enable
        self.rules = [rule for rule in rule_set.rules if rule.id in wanted - skip]
        self.failed_rules: set[str] = set()
        """The rules that have raised an error so far."""

    def fix(self, translation: str, source: str | None = None) -> Result:
        """Post-edit one segment. Without its source, only the rules that need none run."""
        return next(self.fix_all([translation], None if source is None else [source]))

    def fix_all(
        self, translations: Iterable[str], sources: Iterable[str | None] | None = None
    ) -> Iterator[Result]:
        """Post-edit segments lazily and in order. No result depends on another segment."""
        if isinstance(translations, str) or isinstance(sources, str):
            raise DepfixError("fix_all takes iterables of segments; for one segment, use fix.")
        pairs = _paired(translations, sources)
        done, size = 0, 1
        while batch := list(islice(pairs, size)):
            for analysis in self.pipeline.analyze(*zip(*batch, strict=True)):
                done += 1
                yield self.fix_analysis(analysis, self.rules, done)
            # The first lines come out at once; later ones gain from larger batches.
            size = min(2 * size, _LARGEST_BATCH)

    def fix_analysis(self, analysis: Analysis, rules: Sequence[Rule], number: int = 1) -> Result:
        """Run rules over an analysed segment, which they use up. `number` is for warnings."""
        target = analysis.target
        if not fits(target, analysis.source):
            log.warning("line %d has over %d words and is left as it is.", number, LONGEST_SEGMENT)
            return Result(target.line, target.line)
        if not target.words:
            return Result(target.line, target.line)
        if self.selector:
            self.selector.weigh(target)
        segment = Segment(*analysis, self.setting)
        available = {"source": bool(analysis.source), "selector": self.selector is not None}
        for rule in rules:
            if all(map(available.get, rule.needs)):
                try:
                    segment.run(rule)
                except Exception as error:
                    self._report(rule, number, error)
        edits = splice(target, segment.records)
        return Result(apply_edits(target.line, edits), target.line, edits)

    @cached_property
    def selector(self) -> Selector | None:
        registry, language = self.pipeline.registry, self.pipeline.target_language
        path, morphology = (
            registry.selector_model(self.pipeline.pair),
            registry.morphology(language.code),
        )
        return Selector(path, language, morphology) if path and morphology else None

    @cached_property
    def setting(self) -> Setting:
        language = self.pipeline.target_language
        return Setting(
            language,
            self.pipeline.registry.morphology(language.code),
            self.pipeline.rule_set.rules,
            self.selector.judge if self.selector else None,
            self.min_confidence,
            self.pipeline.rule_set.feature_maps,
            self.pipeline.tokenized,
        )

    def _report(self, rule: Rule, number: int, error: Exception) -> None:
        if rule.id not in self.failed_rules:
            self.failed_rules.add(rule.id)
            log.warning(
                "rule '%s' failed on line %d (%s: %s); where it fails, it changes nothing.",
                *(rule.id, number, type(error).__name__, error),
            )


def _ids(names: Collection[str], rules: Sequence[Rule]) -> set[str]:
    """Check rule names. A rule may also be called by its name in the literature, such as R7."""
    ids = set()
    for name in [names] if isinstance(names, str) else names:
        found = {rule.id for rule in rules if rule.is_called(name)}
        if not found:
            raise unknown("rule", name, (rule.id for rule in rules))
        ids |= found
    return ids


def _paired(
    translations: Iterable[str], sources: Iterable[str | None] | None
) -> Iterator[tuple[str, str | None]]:
    if sources is None:
        yield from zip(translations, repeat(None))
        return
    for count, pair in enumerate(zip_longest(translations, sources, fillvalue=_MISSING)):
        if _MISSING in pair:
            shorter = "translations" if pair[0] is _MISSING else "sources"
            raise DepfixError(f"segment counts differ: the {shorter} end after {count}.")
        yield cast(tuple[str, str | None], pair)
