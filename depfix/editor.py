"""The post-editor."""

import logging
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from depfix.analysis.align.spelling import SpellingAligner
from depfix.analysis.markup.marks import subword_spans
from depfix.checking.checker import Checker, file_findings
from depfix.checking.comparison import Comparison, PairSetting, Remark
from depfix.core.directions import Directions
from depfix.core.edits import Result, apply_edits
from depfix.core.errors import DepfixError, unknown
from depfix.core.findings import Finding
from depfix.core.words import Text
from depfix.editing.engine.rule import Rule
from depfix.editing.engine.segment import Segment
from depfix.editing.engine.state import Setting
from depfix.editing.glossary.glossary import Glossary
from depfix.editing.selection.selector import Selector
from depfix.editing.splice import splice
from depfix.editing.word_choice.candidates import CandidateSource, Lexicon
from depfix.editing.word_choice.senses import sense_candidates
from depfix.editing.word_choice.wordnet import Wordnet
from depfix.networks.encoder.download import require_extra
from depfix.pipeline import Alignment, Analysis, Pipeline, fits, warn_too_long
from depfix.registry.plugins import checks_for, wording_for
from depfix.registry.registry import Registry

log = logging.getLogger("depfix")

DEFAULT_PRESET = "smt"
_LARGEST_BATCH = 128
_MISSING = object()


class PostEditor:
    """Fixes the translations of one language pair, such as `en-cs`.

    `only` runs just the named rules, `skip` leaves some out, and `enable` adds rules that are
    off by default. `min_confidence` overrides the preset's threshold. `scheme` names a
    transliteration table to use in place of the learned model. `lowercased` says that the
    translations are meant to have no capitals. `glossary` holds the terms to enforce, and
    `wordnet` gives further candidates for untranslated words. `formality`, `speaker` and
    `addressee` hold for every segment that does not set its own. `accurate` adds the pretrained
    encoder, which is downloaded at first use unless `encoder` names a folder that has it.
    `checks` makes `check` find just the named kinds of fault, and `skip_checks` leaves some out.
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
        scheme: str | None = None,
        lowercased: bool = False,
        glossary: Glossary | Mapping[str, str] | None = None,
        wordnet: Wordnet | None = None,
        formality: str | None = None,
        speaker: str | None = None,
        addressee: str | None = None,
        accurate: bool = False,
        encoder: Path | str | None = None,
        checks: Collection[str] = (),
        skip_checks: Collection[str] = (),
        registry: Registry | None = None,
    ) -> None:
        self.directions = Directions(formality=formality, speaker=speaker, addressee=addressee)
        self.accurate, self._encoder_folder = accurate, Path(encoder) if encoder else None
        self.pipeline = Pipeline(registry or Registry(), pair, tokenized)
        self.pipeline.registry.check_scheme(self.pipeline.pair, scheme)
        self.scheme, self.keep_trees = scheme, False
        self.glossary = Glossary(glossary) if isinstance(glossary, Mapping) else glossary
        self.wordnet = wordnet
        rule_set = self.pipeline.rule_set
        if preset not in rule_set.presets:
            raise unknown("preset", preset, rule_set.presets)
        self.min_confidence = rule_set.presets[preset] if min_confidence is None else min_confidence
        if not 0 <= self.min_confidence <= 1:
            raise DepfixError(f"the least confidence must be from 0 to 1, not {min_confidence}.")
        only, skip, enable = (_ids(names, rule_set.rules) for names in (only, skip, enable))
        wanted = (only or {rule.id for rule in rule_set.rules if rule.enabled}) | enable
        self.rules = [rule for rule in rule_set.rules if rule.id in wanted - skip]
        self.rules = [r for r in self.rules if not (lowercased and "capitals" in r.needs)]
        self.failed_rules: dict[str, str] = {}
        """The rules that have raised an error so far, each with its first."""
        offered = checks_for(self.pipeline.registry.plugins, self.pipeline.pair)
        self.checker = Checker(offered, checks, skip_checks)
        self.keep_findings = False
        """Whether the results of `fix` have the findings too, in place of warnings."""
        if accurate:
            require_extra()
            offered_by = self.pipeline.registry
            self.pipeline.spare_aligner = partial(offered_by.encoder_aligner, self._encoder_folder)

    def fix(
        self,
        translation: str | Text,
        source: str | Text | None = None,
        alignment: Alignment = None,
        *,
        terms: Mapping[str, str] | None = None,
        formality: str | None = None,
        speaker: str | None = None,
        addressee: str | None = None,
    ) -> Result:
        """Post-edit one segment. Without its source, only the rules that need none run."""
        directions = Directions(terms, formality, speaker, addressee)
        return next(self.fix_all([translation], [source], [alignment], [directions]))

    def fix_all(
        self,
        translations: Iterable[str | Text],
        sources: Iterable[str | Text | None] | None = None,
        alignments: Iterable[Alignment] | None = None,
        directions: Iterable[Directions | None] | None = None,
    ) -> Iterator[Result]:
        """Post-edit segments lazily and in order. No result depends on another segment."""
        for batch in _batches("fix", translations, sources, alignments, directions):
            yield from self.fix_batch(*batch)

    def check(
        self,
        translation: str | Text,
        source: str | Text | None = None,
        alignment: Alignment = None,
        *,
        terms: Mapping[str, str] | None = None,
        formality: str | None = None,
        speaker: str | None = None,
        addressee: str | None = None,
    ) -> list[Finding]:
        """Find the faults of one segment. Without its source, only checks that need none run."""
        directions = Directions(terms, formality, speaker, addressee)
        return self.check_all([translation], [source], [alignment], [directions])

    def check_all(
        self,
        translations: Iterable[str | Text],
        sources: Iterable[str | Text | None] | None = None,
        alignments: Iterable[Alignment] | None = None,
        directions: Iterable[Directions | None] | None = None,
    ) -> list[Finding]:
        """Find the faults of one file's segments, and where they address the reader differently."""
        batches = _batches("check", translations, sources, alignments, directions)
        return file_findings(r for batch in batches for r in self._run_batch(*batch, checked=True))

    def fix_batch(
        self,
        translations: Sequence[str | Text],
        sources: Sequence[str | Text | None],
        alignments: Sequence[Alignment] = (),
        first: int = 1,
        directions: Sequence[Directions | None] = (),
    ) -> list[Result]:
        """Post-edit segments together. Warnings number them from `first`."""
        batch = translations, sources, alignments, first, directions
        return self._run_batch(*batch, checked=self.keep_findings)

    def _run_batch(
        self,
        translations: Sequence[str | Text],
        sources: Sequence[str | Text | None],
        alignments: Sequence[Alignment],
        first: int,
        directions: Sequence[Directions | None],
        checked: bool,
    ) -> list[Result]:
        analyses = self.pipeline.analyze(translations, sources, alignments)
        if not checked or self._checks_need_rules:
            self.weigh(analyses)
        make = self._checked_result if checked else self._result
        results = [
            make(analysis, first + n, directions[n] if directions else None)
            for n, analysis in enumerate(analyses)
        ]
        for analysis, *given in zip(analyses, translations, sources, strict=True):
            for text, written in zip(analysis[:2], given, strict=True):
                if isinstance(written, str) and isinstance(text, Text) and not self.keep_trees:
                    text.dismantle()
        return results

    def weigh(self, analyses: Sequence[Analysis]) -> None:
        """Have the form selector, if the pair has one, weigh the forms of translations."""
        texts = [a.target for a in analyses if a.target.words and fits(a.target, a.source)]
        if texts and self.selector:
            self.selector.weigh(texts)

    def _result(self, analysis: Analysis, number: int, directions: Directions | None) -> Result:
        target = analysis.target
        if not fits(target, analysis.source):
            warn_too_long(number)
            return Result(target.line, target.line)
        unedited = target.copy() if self.keep_trees else None
        segment = self.run_rules(analysis, self.rules, number, directions=directions)
        edits = splice(target, segment.records)
        trees = (analysis.source, unedited, analysis.surviving) if unedited and edits else None
        text = apply_edits(target.line, edits)
        return Result(text, target.line, edits, tuple(segment.warnings), trees)

    @property
    def _checks_need_rules(self) -> bool:
        return self.checker.needs_edits or self.keep_trees

    def _checked_result(
        self, analysis: Analysis, number: int, directions: Directions | None
    ) -> Result:
        target, is_analysed = analysis.target, fits(analysis.target, analysis.source)
        if not is_analysed:
            log.warning("line %d is too long to parse, so only some checks run on it.", number)
        rules = self.rules if is_analysed and self._checks_need_rules else []
        remarks: list[Remark] = []
        segment = self.run_rules(
            analysis, rules, number, bool(rules), directions=directions, remarks=remarks
        )
        edits = splice(target, segment.records)
        # The checks judge the translation as it was written.
        segment.journal.undo(0)
        findings, usages = self.checker.run(
            Comparison(segment, edits, remarks), number, is_analysed
        )
        is_shown = self.keep_trees and is_analysed and (edits or findings or usages)
        trees = (analysis.source, target, analysis.surviving) if is_shown else None
        text = apply_edits(target.line, edits)
        return Result(text, target.line, edits, (), trees, findings, usages)

    def run_rules(
        self,
        analysis: Analysis,
        rules: Sequence[Rule],
        number: int = 1,
        use_selector: bool = True,
        traced: bool = False,
        glossary: Glossary | None = None,
        directions: Directions | None = None,
        remarks: list[Remark] | None = None,
        selector: Selector | None = None,
    ) -> Segment:
        """Run rules over a weighed segment, changing its words. `number` is for warnings.

        `remarks` is given each of the segment's warnings, with the rule that it came from.
        `selector` is the one that weighed the segment, if that was not the pair's own.
        """
        if selector is not None:
            setting = replace(self.setting, judge=selector.judge, weigh=selector.weigh)
        else:
            selector = self.selector if use_selector and analysis.target.words else None
            setting = self._weighed_setting if selector else self.setting
        directions = directions.over(self.directions) if directions else self.directions
        if glossary is not None:
            setting = replace(setting, glossary=glossary)
        segment = Segment(analysis.target, analysis.source, analysis.surviving, setting, directions)
        segment.notes = [] if traced else None
        available = {"source": bool(analysis.source), "selector": selector is not None}
        available["glossary"] = setting.glossary is not None or bool(directions.terms)
        for need in ("formality", "speaker", "addressee"):
            available[need] = getattr(directions, need) is not None
        available["capitals"] = not subword_spans(analysis.target.line)
        given = {need for need, is_given in available.items() if is_given}
        for rule in rules if analysis.target.words else ():
            if given.issuperset(rule.needs):
                try:
                    segment.run(rule)
                except Exception as error:
                    self._report(rule, number, error)
                if remarks is not None and len(segment.warnings) > len(remarks):
                    remarks += [Remark(rule.id, text) for text in segment.warnings[len(remarks) :]]
            elif segment.notes is not None:
                lacking = " and the ".join(need for need in rule.needs if not available[need])
                segment.notes.append((rule.id, f"it needs the {lacking}"))
        return segment

    @cached_property
    def selector(self) -> Selector | None:
        return self.pipeline.registry.selector(
            self.pipeline.pair, self.accurate, self._encoder_folder
        )

    @cached_property
    def lexicon(self) -> Lexicon | None:
        registry, pair = self.pipeline.registry, self.pipeline.pair
        model = registry.translation_model(pair)
        sources: list[CandidateSource] = [model.candidates] if model else []
        if self.wordnet:
            frequency = model.count if model else lambda lemma: 0
            sources.append(partial(sense_candidates, self.wordnet, frequency))
        if translator := registry.translator(pair):
            sources.append(partial(translator.candidates, self.setting.morphology))
        return Lexicon(sources, model) if sources else None

    @cached_property
    def setting(self) -> Setting:
        registry, language = self.pipeline.registry, self.pipeline.target_language
        return PairSetting(
            language,
            registry.morphology(language.code),
            agreement_finders=[r.agreements for r in self.pipeline.rule_set.rules if r.agreements],
            min_confidence=self.min_confidence,
            glossary=self.glossary,
            lexicon=lambda: self.lexicon,
            subtree_rules=cache(partial(registry.subtree_rules, self.pipeline.pair)),
            feature_maps=self.pipeline.rule_set.feature_maps,
            tokenized=self.pipeline.tokenized,
            transliterator=partial(registry.transliterator, self.pipeline.pair, self.scheme),
            source_morphology=partial(registry.morphology, self.pipeline.source_language.code),
            source_language=self.pipeline.source_language,
            source_wording=wording_for(registry.plugins, self.pipeline.source_language.code),
            wording=wording_for(registry.plugins, language.code),
            has_aligner=lambda: not isinstance(self.pipeline.aligner, SpellingAligner),
        )

    @cached_property
    def _weighed_setting(self) -> Setting:
        assert self.selector is not None
        return replace(self.setting, judge=self.selector.judge, weigh=self.selector.weigh)

    def _report(self, rule: Rule, number: int, error: Exception) -> None:
        if rule.id not in self.failed_rules:
            self.failed_rules[rule.id] = f"{type(error).__name__}: {error}"
            log.warning(
                "rule '%s' failed on line %d (%s); where it fails, it changes nothing.",
                *(rule.id, number, self.failed_rules[rule.id]),
                extra={"rule": rule.id},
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


def _batches(
    verb: str,
    translations: Iterable[str | Text],
    sources: Iterable[str | Text | None] | None,
    alignments: Iterable[Alignment] | None,
    directions: Iterable[Directions | None] | None,
) -> Iterator[tuple[Any, Any, Any, int, Any]]:
    """Cut the streams into the arguments of `fix_batch`. `verb` names the method, for errors."""
    if isinstance(translations, str) or isinstance(sources, str):
        raise DepfixError(f"{verb}_all takes iterables of segments; for one segment, use {verb}.")
    rows = _in_step(
        translations=translations, sources=sources, alignments=alignments, directions=directions
    )
    done, size = 0, 1
    while batch := list(islice(rows, size)):
        translated, sourced, aligned, directed = zip(*batch, strict=True)
        yield translated, sourced, aligned, done + 1, directed
        done += len(batch)
        # The first lines come out at once; later ones gain from larger batches.
        size = min(2 * size, _LARGEST_BATCH)


def _in_step(**streams: Iterable[Any] | None) -> Iterator[tuple[Any, ...]]:
    """Zip the streams, with None for each item of one that is not given."""
    given = {name: stream for name, stream in streams.items() if stream is not None}
    for count, items in enumerate(zip_longest(*given.values(), fillvalue=_MISSING)):
        row = dict(zip(given, items, strict=True))
        for name in (name for name, item in row.items() if item is _MISSING):
            raise DepfixError(f"segment counts differ: the {name} end after {count}.")
        yield tuple(map(row.get, streams))
