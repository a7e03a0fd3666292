"""Run the examples of rules."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from depfix.analysis.align.decoder import read_pharaoh
from depfix.analysis.parse.adopt import adopt_nearest
from depfix.core.edits import apply_edits
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.core.words import Text
from depfix.editing.engine.example_files import read_example_files
from depfix.editing.engine.examples import analysed, override, unmet
from depfix.editing.engine.rule import Example, Rule
from depfix.editing.engine.short_analyses import is_short, read_short
from depfix.editing.glossary.glossary import Glossary
from depfix.editing.selection.scripted_selector import ScriptedSelector
from depfix.editing.selection.selector import Selector
from depfix.editing.splice import splice
from depfix.editor import PostEditor
from depfix.pipeline import Analysis
from depfix.registry.registry import Registry


class RuleCase(NamedTuple):
    editor: PostEditor
    rule: Rule

    def __str__(self) -> str:
        return f"{self.editor.pipeline.pair}:{self.rule.id}"

    def check(self) -> None:
        """Fail unless the rule's examples all behave."""
        if problems := check_rule(self.editor, self.rule):
            raise AssertionError("\n".join(problems))

    def only(self, analysed: bool) -> "list[Example]":
        """List the examples that carry their analysis, or else those that test the models too."""
        return [example for example in self.rule.examples if bool(example.analysis) == analysed]


def rule_cases(pair: str, registry: Registry | None = None) -> list[RuleCase]:
    """List a pair's rules, for `pytest.mark.parametrize("case", rule_cases(...), ids=str)`.

    Each has its own examples, and those that the pair keeps for it in files of examples.
    """
    editor = PostEditor(pair, registry=registry)
    rule_set = editor.pipeline.rule_set
    further = read_example_files(rule_set.example_files, [rule.id for rule in rule_set.rules])
    return [
        RuleCase(editor, replace(rule, examples=[*rule.examples, *further.get(rule.id, ())]))
        for rule in rule_set.rules
    ]


def check_rule(
    editor: PostEditor, rule: Rule, examples: Sequence[Example] | None = None
) -> list[str]:
    """Return what is wrong with a rule's examples, or with just these: nothing, if all is well.

    A wrong example must be fixed by this rule, with no other rule's edit, and the result must be
    stable. No rule that runs by default may change a right example.
    """
    editor.failed_rules.pop(rule.id, None)
    problems = []
    for example in rule.examples if examples is None else examples:
        try:
            found = _check(editor, rule, example)
        except DepfixError as error:
            found = [str(error)]
        problems += [f"{example.mt} — {problem}" for problem in found]
    if rule.id in editor.failed_rules:
        problems.append(f"the rule raised {editor.failed_rules[rule.id]}")
    return problems


def _check(editor: PostEditor, rule: Rule, example: Example) -> list[str]:
    if example.protects and example.protects not in rule.guards:
        return [f"it protects '{example.protects}', which is no guard of this rule"]
    everything = [
        rule if other.id == rule.id else other
        for other in editor.pipeline.rule_set.rules
        if other.enabled or other.id == rule.id
    ]
    analysis = _analysis(editor, example)
    if not example.is_wrong:
        # A made-up belief is there to tempt this rule, and a guard may leave a fault to another.
        is_about_rule = example.likely or example.protects
        text, fired = _run(editor, example, analysis, [rule] if is_about_rule else everything)
        return [f"changed by '{name}' to: {text}" for name in fired[:1]]
    repairs = [r for r in everything if r.stage == "analysis" or r is rule or r.id in example.after]
    text, _ = _run(editor, example, analysis, [rule] if example.expect else repairs)
    problems = unmet(analysis.target, example.expect)
    wanted = example.mt if example.fixed is None else example.fixed
    if text != wanted:
        return [*problems, f"gave: {text} Expected: {wanted}"]
    # An analysis that the example gave was updated along with the edits. Otherwise we must analyse
    # the fixed sentence.
    if not example.analysis:
        analysis = _analysis(editor, Example(wanted, source=example.source))
    text, fired = _run(editor, replace(example, likely={}), analysis, everything)
    return problems + [f"not stable: '{name}' then gave: {text}" for name in fired[:1]]


def _analysis(editor: PostEditor, example: Example) -> Analysis:
    pipeline = editor.pipeline
    target = _given_text(example.mt, example.analysis)
    source = example.source and _given_text(example.source, example.source_analysis)
    if isinstance(target, Text) and isinstance(source, Text) and (ties := _ties(example)):
        pipeline.read_targets([target])
        analysis = pipeline.project(source, target, ties)
        if morphology := editor.setting.morphology:
            adopt_nearest(target, morphology)
    else:
        links = None if example.links is None else read_pharaoh(example.links)
        (analysis,) = pipeline.analyze([target], [source], [links])
    override(analysis.target, analysis.source, example.given)
    return analysis


def _given_text(line: str, analysis: str) -> Text | str:
    if is_short(analysis):
        return read_short(line, analysis).text
    return analysed(line, analysis) if analysis else line


def _ties(example: Example) -> list[Link]:
    """Give the links that the short form of the translation's analysis names."""
    if not (is_short(example.analysis) and is_short(example.source_analysis)):
        return []
    source = read_short(example.source or "", example.source_analysis).listed
    ties = read_short(example.mt, example.analysis).links
    for number, word in ties:
        if not 0 < number <= len(source):
            raise DepfixError(f"'{word.form}' has @{number}, but the source has no such word.")
    return [(source[number - 1].index, word.index) for number, word in ties]


def _selector(editor: PostEditor, example: Example) -> Selector | None:
    setting = editor.setting
    if example.likely and setting.morphology:
        return ScriptedSelector(example.likely, setting.language, setting.morphology)
    return None if example.analysis else editor.selector


def _run(
    editor: PostEditor, example: Example, analysis: Analysis, rules: Sequence[Rule]
) -> tuple[str, list[str]]:
    """Return the edited line, and the rules that changed it."""
    if selector := _selector(editor, example):
        selector.weigh([analysis.target])
    segment = editor.run_rules(
        analysis,
        rules,
        use_selector=selector is not None,
        glossary=Glossary(example.glossary) if example.glossary else None,
        directions=example.directions,
        selector=selector,
    )
    text = apply_edits(analysis.target.line, splice(analysis.target, segment.records))
    return text, [record.rule for record in segment.records]
