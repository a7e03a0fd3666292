"""Rules that add and remove links, for subtrees and words alike (Kotzé 2012)."""

import json
import operator
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from depfix.core.errors import unknown
from depfix.core.tables import Table, read_toml
from depfix.networks.archive import Array

FORMAT_VERSION = 2
"""Version 2 adds `second-weights` and `sharing-margin`."""
_USUAL_MARGIN = 0.6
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
    second_weights: Mapping[Condition, float] = field(default_factory=dict)
    """These score the pairs again, with the chances that `weights` gave in place of links."""
    margin: float = _USUAL_MARGIN
    """How much more a pair must score if its target phrase has a link already."""

    @classmethod
    def read(
        cls, path: Path, kind: str, numeric: Collection[str], named: Collection[str]
    ) -> "LinkRules":
        """`numeric` and `named` are the features that have numbers, and names, for values."""
        keys = "links", "start", "sharing-margin", "weights", "second-weights", "transformation"
        table = read_toml(path, keys, FORMAT_VERSION)
        if (found := table.get("links", str)) != kind:
            raise table.error(f"has rules for links between {found}, not {kind}")
        rules = [_transformation(rule, numeric, named) for rule in table.tables("transformation")]
        first, second = (
            {_condition(t, given, numeric, named): given.get(t, float) for t in given.values}
            for given in map(table.table, ("weights", "second-weights"))
        )
        start = table.choice("start", STARTS, "intersection")
        margin = table.get("sharing-margin", float, _USUAL_MARGIN)
        return cls(kind, rules, start, first, second, margin)

    def __str__(self) -> str:
        is_newer = bool(self.second_weights) or self.margin != _USUAL_MARGIN
        lines = [f"version = {FORMAT_VERSION if is_newer else 1}", f'links = "{self.kind}"']
        lines += [f'start = "{self.start}"'] * (self.kind == "subtrees")
        lines += [f"sharing-margin = {self.margin}"] * is_newer
        for rule in self.rules:
            tests = ", ".join(map(_quoted, rule.conditions))
            lines += ["", "[[transformation]]", f'action = "{rule.action}"', f"if = [{tests}]"]
            lines += [f"matches = {rule.matches}", f"mismatches = {rule.mismatches}"]
        for name, weights in (("weights", self.weights), ("second-weights", self.second_weights)):
            lines += ["", f"[{name}]"] * bool(weights)
            lines += [f"{_quoted(test)} = {weight}" for test, weight in weights.items()]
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
