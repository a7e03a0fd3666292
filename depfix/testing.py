"""Run the examples that rules carry."""

from collections.abc import Sequence

from depfix.core.edits import Result
from depfix.editor import PostEditor
from depfix.rules.examples import override, unmet
from depfix.rules.rule import Example, Rule


def check_rule(editor: PostEditor, rule: Rule) -> list[str]:
    """Return what is wrong with a rule's examples: nothing, if all is well.

    A wrong example must be fixed by this rule, with no other rule's edit, and the result must be
    stable. No rule that runs by default may change a right example.
    """
    editor.failed_rules.discard(rule.id)
    problems = [
        f"{example.mt} — {problem}"
        for example in rule.examples
        for problem in _check(editor, rule, example)
    ]
    return [*problems, "the rule raised an error"] if rule.id in editor.failed_rules else problems


def _check(editor: PostEditor, rule: Rule, example: Example) -> list[str]:
    rules = editor.pipeline.rule_set.rules
    everything = [other for other in rules if other.enabled or other is rule]
    if not example.is_wrong:
        result, _ = _run(editor, example, everything)
        return [f"changed by '{edit.rule}' to: {result.text}" for edit in result.edits[:1]]
    repairs = [other for other in everything if other.stage == "analysis" or other is rule]
    result, problems = _run(editor, example, [rule] if example.expect else repairs)
    wanted = example.mt if example.fixed is None else example.fixed
    if result.text != wanted:
        return [*problems, f"gave: {result.text} Expected: {wanted}"]
    again, _ = _run(editor, Example(wanted, source=example.source), everything)
    return problems + [f"not stable: '{e.rule}' then gave: {again.text}" for e in again.edits[:1]]


def _run(editor: PostEditor, example: Example, rules: Sequence[Rule]) -> tuple[Result, list[str]]:
    (analysis,) = editor.pipeline.analyze([example.mt], [example.source])
    override(analysis.target, analysis.source, example.given)
    result = editor.fix_analysis(analysis, rules)
    return result, unmet(analysis.target, example.expect)
