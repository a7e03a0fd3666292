"""Write learned rules as a TOML file that an author can read and refine."""

from collections.abc import Iterator, Mapping, Sequence

from depfix.train.new_pair.grammar import LearnedRule
from depfix.train.new_pair.language import toml_key, toml_value

_HEAD = """\
# Learned from the treebank by `depfix train pair`, for you to refine. The examples are phrases of
# that treebank, so its licence covers them. After a change, run `depfix rules test`.
version = 1
"""
_ONE_A_LINE = ("pattern", "unless")


def rule_file(rules: Sequence[LearnedRule], presets: Mapping[str, float]) -> str:
    lines = [_HEAD, "[presets]", *(f"{name} = {value}" for name, value in presets.items())]
    for rule in rules:
        lines += ["", f"# {rule.evidence}", "[[rule]]", *_rows(rule.table)]
        for example in rule.examples:
            lines += ["", "[[rule.examples]]", *_rows(example)]
    return "\n".join(lines) + "\n"


def _rows(table: Mapping[str, object]) -> Iterator[str]:
    for key, value in table.items():
        if key in _ONE_A_LINE and isinstance(value, dict):
            yield from (f"{key}.{toml_key(n)} = {toml_value(item)}" for n, item in value.items())
        else:
            yield f"{key} = {toml_value(value)}"
