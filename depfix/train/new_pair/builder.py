"""The steps from the data of a new pair to its plugin package."""

import logging
import random
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from hashlib import sha256
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.language import Language
from depfix.core.language_file import read_language
from depfix.core.spelling import letters
from depfix.editing.engine.rule import Rule
from depfix.editing.selection.small_selector import SmallSelector
from depfix.editor import PostEditor
from depfix.formats.outputs import make_folder, write_atomically
from depfix.networks.provenance import data_digest
from depfix.pipeline import Pipeline
from depfix.registry.hooks import RegisterRules, hookimpl
from depfix.registry.registry import Registry
from depfix.scaffold import package_folder, write_trained_plugin
from depfix.train.alignment.aligner import train_aligner
from depfix.train.analysis.analyzer import AnalyzerRecipe
from depfix.train.jobs import Workshop, read_trees
from depfix.train.loop import Schedule
from depfix.train.neural_jobs import ALIGNER_SCHEDULE, analyzer_job
from depfix.train.new_pair import tuning
from depfix.train.new_pair.examples import as_rule, with_examples
from depfix.train.new_pair.grammar import LearnedRule, learn_rules
from depfix.train.new_pair.inputs import Inputs, read_checked
from depfix.train.new_pair.language import describe_language, words_of
from depfix.train.new_pair.morphology import build_morphology
from depfix.train.new_pair.rule_file import rule_file
from depfix.train.new_pair.steps import Step, finished_steps, run_steps
from depfix.train.new_pair.teachers import aligned_by_teacher, parsed_by_teacher
from depfix.train.selection.calibration import Weighed, weigh_lines
from depfix.train.selection.course import Course
from depfix.train.selection.jobs import adapters_job, selector_job
from depfix.train.selection.material import Exercise, Gatherer, Material, sentences_in
from depfix.train.selection.trials import trial_lines

log = logging.getLogger("depfix.train")

_SMALL_TREEBANK_WORDS = 120_000
_MOST_PARSED_LINES, _TAUGHT_PAIRS = 24_000, 2_500
_MOST_LINES_A_FILE, _JUDGED_A_FILE = 10_000, 700
# These keep the whole job within two hours and 6 GB, however much data there is.
_MOST_EXERCISES, _MOST_HELD_OUT = 60_000, 7_000
_REPORTED_RUN, _ONE_RUN_IN = 50, 4
_SELECTOR_EPOCHS = 6
# Measured on one core: words a second in training, and lines a second in analysis.
_TRAINED_WORDS, _ANALYSED_LINES, _ENCODED_LINES = 8_000, 110, 60
_WORDS_A_LINE = 20


@dataclass(frozen=True)
class Options:
    epochs: int = 20
    """Of the analyser."""
    taught: bool = True
    """Whether the pretrained encoder may teach the analyser and the aligner."""
    accurate: bool = False
    """Whether to train adapters for --accurate, which then teach the selector too."""
    encoder: Path | None = None


class PairBuilder:
    def __init__(self, inputs: Inputs, parent: Path, options: Options) -> None:
        """Check the data, and set up `parent/depfix-PAIR`. No training starts yet."""
        self._inputs, self._options, self._pair = inputs, options, inputs.pair
        installed, source = Registry(), inputs.pair.partition("-")[0]
        self.folder, self._package = package_folder(inputs.pair, parent)
        if not installed.has_analyzer(source):
            raise DepfixError(f"there is no analyser for the source language, '{source}'.")
        self._trees = read_checked(inputs, installed.language(source))
        self._work = self.folder / "work"
        self._record = self._work / "progress.json"
        described = repr([options, inputs.lexicon_format, *map(_digest, inputs.files)])
        self._key = sha256(described.encode()).hexdigest()
        if self.folder.exists() and not self._record.exists():
            raise DepfixError(f"{self.folder}: exists already. Remove it, or name another folder.")
        if self._record.exists() and finished_steps(self._record, self._key) is None:
            raise DepfixError(
                f"{self.folder}: holds an unfinished run with other data or settings. "
                "Repeat that command, or remove the folder."
            )
        self._replacing = inputs.pair in installed.pairs

    @property
    def needs_encoder(self) -> bool:
        taught = self._options.taught and bool(self._parallel or self._lines_to_parse)
        return taught or self._options.accurate

    def build(self) -> list[str]:
        """Train, write the package, and return the lines of its report."""
        make_folder(self._work / "models")
        steps = self._steps()
        run_steps(steps, self._record, self._key)
        report = (self._work / "report.txt").read_text(encoding="utf-8").splitlines()
        for path in sorted((self._work / "models").glob("*/*")):
            if path.suffix in (".model", ".gz") and path.name != "errors.model":
                make_folder(folder := self._package / "models" / path.parent.name)
                shutil.copy(path, folder)
        write_trained_plugin(self._pair, self.folder.parent, self._replacing, report)
        shutil.rmtree(self._work)
        return report

    def _steps(self) -> list[Step]:
        options, exercises = self._options, self._material.training
        words = sum(len(tree.text) for tree in self._trees)
        versions = sum(1 + max(min(len(x.outputs), 3), 1) for x in exercises)
        parsed = _WORDS_A_LINE * len(self._lines_to_parse)
        analyser = (options.epochs * words * (1 + 2 * bool(parsed))) / _TRAINED_WORDS
        analyser += len(self._lines_to_parse) / _ENCODED_LINES
        aligner = len(exercises) / _ANALYSED_LINES + options.taught * min(len(exercises), 2500) / 8
        selector = _SELECTOR_EPOCHS * versions * _WORDS_A_LINE * 0.6 / _TRAINED_WORDS
        judged = 4 * len(self._material.held_out) / _ANALYSED_LINES
        taught = options.accurate * versions / _ENCODED_LINES
        return [
            Step("morphology and tokeniser", self._words, 10 + words / 3000),
            Step("analyser", self._analyzer, analyser),
            *[Step("aligner", self._aligner, aligner)] * bool(self._parallel),
            Step("rules", self._draft_rules, 10 + words / 10_000),
            Step("analysing the text", self._lessons, 1.2 * versions / _ANALYSED_LINES),
            *[Step("adapters", self._adapters, 1.2 * taught)] * options.accurate,
            Step("selector", self._selector, selector + 2 * judged + taught / 4),
            Step("thresholds", self._thresholds, judged),
        ]

    def _shop(self) -> Workshop:
        """Give a workshop that knows the language and the rules, as far as they are written."""
        plugin = _Draft(self._pair, self._package)
        scopes = self._inputs.language, self._pair
        return Workshop(self._work / "models", *scopes, data=self._inputs.files, plugins=[plugin])

    @cached_property
    def _material(self) -> Material:
        inputs = self._inputs
        gatherer = Gatherer({letters(x) for path in inputs.excluded for x in sentences_in(path)})
        for each in inputs.sets:
            gatherer.add(self._pair, each, judged=2 * _JUDGED_A_FILE)
        for path in (*inputs.parallel, *inputs.texts):
            gatherer.add(self._pair, path, _MOST_LINES_A_FILE, _JUDGED_A_FILE)
        # The analyser knows the treebank by heart, so the judge can learn little from its lines.
        has_text = bool(inputs.sets or inputs.parallel or inputs.texts)
        for path in inputs.treebanks:
            gatherer.add(self._pair, path, _MOST_LINES_A_FILE // 2, 0 if has_text else None)
        material = gatherer.pairs[self._pair]
        # Real errors teach the most, so correct text is the first to be left out.
        training = random.Random(1).sample(material.training, len(material.training))
        material.training = sorted(training, key=lambda x: not x.outputs)[:_MOST_EXERCISES]
        step = -(-len(material.held_out) // _MOST_HELD_OUT) or 1
        runs = enumerate(material.held_out)
        material.held_out = [x for n, x in runs if n // _REPORTED_RUN % step == 0]
        return material

    def _held_out(self, reported: bool) -> list[Exercise]:
        """Some held-out lines fit the judge and the thresholds, and the rest are for the report."""
        run = min(_REPORTED_RUN, len(self._material.held_out) // _ONE_RUN_IN) or 1
        numbered = enumerate(self._material.held_out)
        return [x for n, x in numbered if (n // run % _ONE_RUN_IN == 1) == reported]

    @cached_property
    def _parallel(self) -> list[tuple[str, str]]:
        return [(x.source, x.correct) for x in self._material.training if x.source]

    @cached_property
    def _lines_to_parse(self) -> list[str]:
        inputs = self._inputs
        is_small = sum(len(tree.text) for tree in self._trees) < _SMALL_TREEBANK_WORDS
        if not (
            self._options.taught and is_small and (inputs.sets or inputs.parallel or inputs.texts)
        ):
            return []
        lines = [x.correct for x in self._material.training]
        return random.Random(1).sample(lines, min(len(lines), _MOST_PARSED_LINES))

    def _write(self, name: str, content: str) -> None:
        make_folder(self._package)
        with write_atomically(self._package / name) as file:
            file.write(content.encode())

    def _words(self) -> None:
        shop, code = self._shop(), self._inputs.language
        build_morphology(shop, self._inputs, self._trees)
        self._write(
            "language.toml", describe_language(code, self._trees, shop.registry.morphology(code))
        )
        shop.tokenizer(code, self._inputs.treebanks)

    def _analyzer(self) -> None:
        shop, code, options = self._shop(), self._inputs.language, self._options
        trees = partial(read_trees, self._inputs.treebanks)  # Each training retags its own copy.
        own_features = shop.registry.language(code).own_features
        recipe = AnalyzerRecipe(Schedule(options.epochs), hidden=144, own_features=own_features)
        parsed = []
        if lines := self._lines_to_parse:
            checkpoint = shop.path(code, "teacher", "checkpoint")
            taught = replace(recipe, schedule=Schedule(options.epochs, checkpoint=checkpoint))
            parsed = parsed_by_teacher(shop, self._pair, trees(), lines, taught, options.encoder)
            recipe = replace(recipe, schedule=Schedule(-(-options.epochs // 2)), parsed_share=4)
        analyzer_job(
            shop, code, trees(), parsed, replace(recipe, worsener=shop.worsener(code, None))
        )

    def _aligner(self) -> None:
        shop, rows = self._shop(), self._parallel
        if not self._options.taught:
            shop.lexical_aligner(self._pair, shop.lexicon_of(self._pair, rows))
            return
        # The network must learn how far to trust the lexicon on text that the lexicon has not seen.
        rows = random.Random(1).sample(rows, len(rows))
        count = min(_TAUGHT_PAIRS, len(rows) // 3)
        lexicon = shop.lexicon_of(self._pair, rows[count:])
        pipeline = Pipeline(shop.registry, self._pair)
        linked = aligned_by_teacher(pipeline, rows[:count], self._options.encoder)
        checkpoint = shop.path(self._pair, "aligner", "checkpoint")
        schedule = replace(ALIGNER_SCHEDULE, epochs=3, checkpoint=checkpoint)
        shop.save(self._pair, "aligner", train_aligner(lexicon, linked, schedule))

    @cached_property
    def _rules(self) -> list[LearnedRule]:
        registry = self._shop().registry
        learned = learn_rules(words_of(self._trees), registry.language(self._inputs.language))
        plugin = _Draft(self._pair, self._package, list(map(as_rule, learned)))
        registry = Registry([plugin], models=self._work / "models")
        return with_examples(learned, PostEditor(self._pair, registry=registry))

    def _draft_rules(self) -> None:
        if not self._rules:
            raise DepfixError(
                f"{', '.join(map(str, self._inputs.treebanks))}: no rule can be learned, as the "
                "words do not inflect or have no features. A --lexicon may supply them."
            )
        log.info("learned %d rules", len(self._rules))
        self._write("rules.toml", rule_file(self._rules, {}))

    def _lessons(self) -> None:
        material = replace(self._material, held_out=self._held_out(reported=False))
        Course(self._shop(), self._pair).write(material)

    def _adapters(self) -> None:
        adapters_job(self._shop(), [self._pair], self._options.encoder)

    def _selector(self) -> None:
        shop, options = self._shop(), self._options
        words = _WORDS_A_LINE * len(self._material.training)
        # With little text, an epoch is too few steps.
        epochs = _SELECTOR_EPOCHS * (1 if words > 200_000 else 2)
        selector_job(shop, self._pair, Schedule(epochs), options.accurate, options.encoder)

    def _weighed(self, editor: PostEditor, shop: Workshop, reported: bool) -> Weighed:
        worsener = Course(shop, self._pair).worsener()
        assert isinstance(editor.selector, SmallSelector)
        lines = trial_lines(editor.pipeline, self._held_out(reported), worsener)
        return weigh_lines(editor, editor.selector, lines)

    def _thresholds(self) -> None:
        self._write("rules.toml", rule_file(self._rules, {}))
        shop, lowest = self._shop(), tuning.lowest_threshold()
        editor = PostEditor(self._pair, min_confidence=lowest, registry=shop.registry)
        settings = tuning.choose_settings(editor, self._weighed(editor, shop, reported=False))
        harmful = [rule for rule in self._rules if rule.id in settings.harmful]
        for rule in harmful:
            tally = settings.harmful[rule.id]
            rule.table["enabled"] = False
            rule.evidence += (
                f"\n# It is off: on held-out lines it made {tally.better} words better, "
                f"and {tally.worse} worse."
            )
        self._write("rules.toml", rule_file(self._rules, settings.presets))
        shop = self._shop()
        editor = PostEditor(self._pair, registry=shop.registry)
        off = f"; off, as they did harm: {', '.join(r.id for r in harmful)}" if harmful else ""
        lines = [
            f"{len(self._rules)} rules were learned{off}.",
            f"The least confidence of an edit is {settings.presets['smt']}.",
            *tuning.report(editor, self._weighed(editor, shop, reported=True)),
        ]
        (self._work / "report.txt").write_text("\n".join(lines), encoding="utf-8")


def _digest(path: Path) -> str:
    """A lexicon may be a folder."""
    return " ".join(map(data_digest, sorted(path.iterdir()) if path.is_dir() else [path]))


class _Draft:
    """The plugin as far as it is written. `rules` stand in for its rule file."""

    def __init__(self, pair: str, package: Path, rules: Sequence[Rule] | None = None) -> None:
        self._pair, self._package, self._rules = pair, package, rules

    @hookimpl
    def register_languages(self, register: Callable[[Language], None]) -> None:
        code, path = self._pair.partition("-")[2], self._package / "language.toml"
        register(read_language(path) if path.exists() else Language(code, code))

    @hookimpl
    def register_rules(self, register: RegisterRules) -> None:
        written = [path for path in [self._package / "rules.toml"] if path.exists()]
        register(self._pair, *(written if self._rules is None else self._rules), replacing=True)
