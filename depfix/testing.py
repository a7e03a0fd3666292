"""Run the examples of rules and checks: from `depfix rules test`, or from a plugin's own tests."""

from collections.abc import Sequence
from typing import NamedTuple

from depfix.analysis.align.decoder import read_pharaoh
from depfix.analysis.tokenize.tokenizer import split_by_rule
from depfix.checking.check import CheckExample
from depfix.core.edits import apply_edits
from depfix.core.errors import DepfixError
from depfix.core.words import Text
from depfix.editing.engine.examples import analysed, override, unmet
from depfix.editing.engine.rule import Example, Rule
from depfix.editing.glossary.glossary import Glossary
from depfix.editing.splice import splice
from depfix.editor import PostEditor
from depfix.pipeline import Analysis
from depfix.registry.plugins import check_examples_for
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


def rule_cases(pair: str, registry: Registry | None = None) -> list[RuleCase]:
    """List a pair's rules, for `pytest.mark.parametrize("case", rule_cases(...), ids=str)`."""
    editor = PostEditor(pair, registry=registry)
    return [RuleCase(editor, rule) for rule in editor.pipeline.rule_set.rules]


class CheckCase(NamedTuple):
    """All the examples that a pair has for one kind of finding."""

    editor: PostEditor
    kind: str
    examples: Sequence[CheckExample]

    def __str__(self) -> str:
        return f"{self.editor.pipeline.pair}:{self.kind}"

    def check(self) -> None:
        """Fail unless the examples all behave."""
        if problems := self.problems():
            raise AssertionError("\n".join(problems))

    def problems(self) -> list[str]:
        failed = self.editor.checker.failed
        failed.pop(self.kind, None)
        problems = [f"{e.mt} — {problem}" for e in self.examples if (problem := self._problem(e))]
        return problems + ([f"the check raised {failed[self.kind]}"] if self.kind in failed else [])

    def _problem(self, example: CheckExample) -> str | None:
        pipeline, terms = self.editor.pipeline, example.glossary or None
        source: str | Text | None = example.source
        if example.source and not pipeline.registry.has_analyzer(pipeline.source_language.code):
            source = split_by_rule(example.source)
        found = [
            f for f in self.editor.check(example.mt, source, terms=terms) if f.kind == self.kind
        ]
        if example.found is None:
            return f"found: {found[0].message}" if found else None
        pointed = [finding.text or finding.source_text for finding in found]
        if not any(example.found in words for words in pointed):
            return f"pointed at: {', '.join(pointed) or 'nothing'} Expected: {example.found}"
        return None


def check_cases(pair: str, registry: Registry | None = None) -> list[CheckCase]:
    """List a pair's kinds of finding that have examples, as `rule_cases` lists its rules."""
    editor = PostEditor(pair, registry=registry)
    plugins, checks = editor.pipeline.registry.plugins, editor.checker.checks
    cases = []
    for kind in dict.fromkeys(check.kind for check in checks):
        own = [example for check in checks if check.kind == kind for example in check.examples]
        if examples := own + check_examples_for(plugins, editor.pipeline.pair, kind):
            cases.append(CheckCase(editor, kind, examples))
    return cases


def check_rule(editor: PostEditor, rule: Rule) -> list[str]:
    """Return what is wrong with a rule's examples: nothing, if all is well.

    A wrong example must be fixed by this rule, with no other rule's edit, and the result must be
    stable. No rule that runs by default may change a right example.
    """
    editor.failed_rules.pop(rule.id, None)
    problems = []
    for example in rule.examples:
        try:
            found = _check(editor, rule, example)
        except DepfixError as error:
            found = [str(error)]
        problems += [f"{example.mt} — {problem}" for problem in found]
    if rule.id in editor.failed_rules:
        problems.append(f"the rule raised {editor.failed_rules[rule.id]}")
    return problems


def _check(editor: PostEditor, rule: Rule, example: Example) -> list[str]:
    everything = [
        other for other in editor.pipeline.rule_set.rules if other.enabled or other is rule
    ]
    analysis = _analysis(editor, example)
    if not example.is_wrong:
        text, fired = _run(editor, example, analysis, everything)
        return [f"changed by '{name}' to: {text}" for name in fired[:1]]
    repairs = [other for other in everything if other.stage == "analysis" or other is rule]
    text, _ = _run(editor, example, analysis, [rule] if example.expect else repairs)
    problems = unmet(analysis.target, example.expect)
    wanted = example.mt if example.fixed is None else example.fixed
    if text != wanted:
        return [*problems, f"gave: {text} Expected: {wanted}"]
    # An example's own analysis has followed the edits; any other is made anew.
    if not example.analysis:
        analysis = _analysis(editor, Example(wanted, source=example.source))
    text, fired = _run(editor, example, analysis, everything)
    return problems + [f"not stable: '{name}' then gave: {text}" for name in fired[:1]]


def _analysis(editor: PostEditor, example: Example) -> Analysis:
    target = analysed(example.mt, example.analysis) if example.analysis else example.mt
    source = (
        analysed(example.source or "", example.source_analysis) if example.source_analysis else None
    )
    links = None if example.links is None else read_pharaoh(example.links)
    (analysis,) = editor.pipeline.analyze([target], [source or example.source], [links])
    override(analysis.target, analysis.source, example.given)
    return analysis


def _run(
    editor: PostEditor, example: Example, analysis: Analysis, rules: Sequence[Rule]
) -> tuple[str, list[str]]:
    """Return the edited line, and the rules that changed it."""
    if not example.analysis:
        editor.weigh([analysis])
    glossary = Glossary(example.glossary) if example.glossary else None
    segment = editor.run_rules(
        analysis, rules, 1, not example.analysis, glossary=glossary, directions=example.directions
    )
    text = apply_edits(analysis.target.line, splice(analysis.target, segment.records))
    return text, [record.rule for record in segment.records]
