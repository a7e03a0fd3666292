"""Tree patterns, which keep only some concepts, prune them, or put variables in them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from depfix.core.constraints import WORD_KEYS, Test, compile_tests
from depfix.core.tables import Table, read_toml
from depfix.core.words import Word
from depfix.tree_research.concepts.alignment import Match

_VARIABLES = "XYZUVW"

Shape = dict[Word, str | None]
"""The words of one side of a concept, each with the variable that stands for it, if any."""


@dataclass(frozen=True)
class TreePattern:
    id: str
    head: Test
    has: tuple[Test, ...]
    prune: Test
    replace: Test
    """Of the head's children. One that is replaced leaves its case markers behind."""

    @classmethod
    def from_table(cls, table: Table) -> Self:
        table.allow(("id", "head", "has", "prune", "replace"))

        def test(key: str) -> Test:
            given = key in table.values or key == "head"
            return compile_tests(table.table(key), WORD_KEYS) if given else lambda word: False

        has = tuple(compile_tests(child, WORD_KEYS) for child in table.tables("has"))
        return cls(table.get("id", str), test("head"), has, test("prune"), test("replace"))

    def apply(self, match: Match, aligned: Mapping[Word, Word]) -> tuple[Shape, Shape] | None:
        """`aligned` maps source words to the target words whose subtrees they are aligned with."""
        source, target = match.source, match.target
        if not (self.head(source) and all(any(map(test, source.children)) for test in self.has)):
            return None
        arguments = [child for child in source.children if self.replace(child)]
        shared = [child for child in arguments if aligned.get(child) in target.children]
        variables = dict(zip(shared, _VARIABLES, strict=False))
        variables |= {aligned[child]: name for child, name in variables.items()}
        return self._shape(source, variables), self._shape(target, variables)

    def _shape(self, head: Word, variables: Mapping[Word, str]) -> Shape:
        shape: Shape = {head: None}
        for child in head.children:
            if child in variables:
                shape |= dict.fromkeys(child.dependents("case")) | {child: variables[child]}
            elif not (self.prune(child) or self.replace(child)):
                shape |= dict.fromkeys(child.subtree())
        return shape


def read_patterns(path: Path) -> list[TreePattern]:
    table = read_toml(path, ("pattern",))
    patterns = list(map(TreePattern.from_table, table.tables("pattern")))
    if not patterns:
        raise table.error("has no [[pattern]]")
    return patterns
