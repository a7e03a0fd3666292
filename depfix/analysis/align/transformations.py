"""Rules that add and remove links, for subtrees and words alike (Kotzé 2012)."""

import json
import operator
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from depfix.core.errors import unknown
from depfix.core.tables import FORMAT_VERSION, Table, read_toml
from depfix.networks.archive import Array

ADD, REMOVE = "add", "remove"
STARTS = ("none", "forward", "backward", "intersection", "union", "scored")

_OPERATORS = {"<=": operator.le, ">": operator.gt, "==": operator.eq, "!=": operator.ne}
_CONDITION = re.compile(r"\s*(\w+)\s*(<=|>|==|!=)\s*(.+?)\s*")


class Grid(Protocol):
    """The pairs of nodes of one sentence pair that could be linked. Arrays run over these pairs."""

    @property
    def fixed(self) -> Mapping[str, Array]:
        """Each pair's values of the features that no rule can change, such as its length."""

    def changing(self, links: Array) -> Mapping[str, Array]:
        """Each pair's values of the features that depend on the present links."""


class Condition(NamedTuple):
    feature: str
    operator: str
    value: float | str

    def __call__(self, values: Array) -> Array:
        holds: Array = _OPERATORS[self.operator](values, self.value)
        return holds

    def __str__(self) -> str:
        value = self.value if isinstance(self.value, str) else f"{self.value:g}"
        return f"{self.feature} {self.operator} {value}"


class Transformation(NamedTuple):
    action: str
    conditions: tuple[Condition, ...]
    matches: int = 0
    mismatches: int = 0


def transform(grid: Grid, links: Array, rules: Sequence[Transformation]) -> Array:
    """Apply each rule to all pairs at once, and then look at the links anew."""
    fixed = grid.fixed
    changing: Mapping[str, Array] | None = None
    for rule in rules:
        chosen = links.copy() if rule.action == REMOVE else ~links
        for condition in sorted(rule.conditions, key=lambda c: c.feature not in fixed):
            profile = fixed
            if condition.feature not in fixed:
                profile = changing = changing or grid.changing(links)
            chosen &= condition(profile[condition.feature])
            if not chosen.any():
                break
        else:
            links, changing = links ^ chosen, None
    return links


@dataclass(frozen=True)
class LinkRules:
    """A file of learned rules."""

    kind: str
    """`subtrees` or `words`."""
    rules: Sequence[Transformation] = ()
    start: str = "intersection"
    """For subtrees: start from these links of the bottom-up aligner, or from the best scored."""
    weights: Mapping[Condition, float] = field(default_factory=dict)
    """A pair's score is the sum over the tests that it passes."""

    @classmethod
    def read(
        cls, path: Path, kind: str, numeric: Collection[str], named: Collection[str]
    ) -> "LinkRules":
        """`numeric` and `named` are the features that have numbers, and names, for values."""
        table = read_toml(path, ("links", "start", "weights", "transformation"))
        if (found := table.get("links", str)) != kind:
            raise table.error(f"has rules for links between {found}, not {kind}")
        rules = [_transformation(rule, numeric, named) for rule in table.tables("transformation")]
        given = table.table("weights")
        weights = {
            _condition(test, given, numeric, named): given.get(test, float) for test in given.values
        }
        return cls(kind, rules, table.choice("start", STARTS, "intersection"), weights)

    def __str__(self) -> str:
        lines = [f"version = {FORMAT_VERSION}", f'links = "{self.kind}"']
        lines += [f'start = "{self.start}"'] * (self.kind == "subtrees")
        for rule in self.rules:
            tests = ", ".join(map(_quoted, rule.conditions))
            lines += ["", "[[transformation]]", f'action = "{rule.action}"', f"if = [{tests}]"]
            lines += [f"matches = {rule.matches}", f"mismatches = {rule.mismatches}"]
        lines += ["", "[weights]"] * bool(self.weights)
        lines += [f"{_quoted(test)} = {weight}" for test, weight in self.weights.items()]
        return "\n".join(lines) + "\n"


def _quoted(condition: Condition) -> str:
    return json.dumps(str(condition), ensure_ascii=False)


def _transformation(
    table: Table, numeric: Collection[str], named: Collection[str]
) -> Transformation:
    table.allow(("action", "if", "matches", "mismatches"))
    conditions = tuple(_condition(test, table, numeric, named) for test in table.strings("if"))
    counts = table.get("matches", int, 0), table.get("mismatches", int, 0)
    return Transformation(table.choice("action", (ADD, REMOVE)), conditions, *counts)


def _condition(
    written: str, table: Table, numeric: Collection[str], named: Collection[str]
) -> Condition:
    if not (match := _CONDITION.fullmatch(written)):
        raise table.error(f"'{written}' is not a test such as 'height_difference <= 3'")
    feature, relation, value = match.groups()
    if feature not in numeric and feature not in named:
        raise unknown("feature", feature, [*numeric, *named], table.place)
    if feature in named and relation not in ("==", "!="):
        raise table.error(f"'{feature}' has names for values; test it by == or !=")
    try:
        return Condition(feature, relation, value if feature in named else float(value))
    except ValueError as error:
        raise table.error(f"'{feature}' has numbers for values, not '{value}'") from error
