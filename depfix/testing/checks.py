"""Run the examples of checks."""

from collections.abc import Sequence
from typing import NamedTuple

from depfix.analysis.tokenize.tokenizer import split_by_rule
from depfix.checking.builtin import CHECKS
from depfix.checking.check import CheckExample
from depfix.core.words import Text
from depfix.editor import PostEditor
from depfix.registry.plugins import check_examples_for
from depfix.registry.registry import Registry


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
        for_pair = check_examples_for(plugins, editor.pipeline.pair, kind)
        # A plugin that says nothing of a built-in check does not answer for its examples.
        tested = [c for c in checks if c.kind == kind and (for_pair or c not in CHECKS)]
        if examples := [example for check in tested for example in check.examples] + for_pair:
            cases.append(CheckCase(editor, kind, examples))
    return cases
