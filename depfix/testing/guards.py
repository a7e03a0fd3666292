"""Find the guards of a rule that its examples would not miss.

A guard is an entry under `unless`. It is taken out, and if every example still passes, nothing says
what the guard is for, and the next person to edit the rule can break it unnoticed.
"""

from collections.abc import Iterable
from dataclasses import replace

from depfix.testing.rules import RuleCase, check_rule


def unneeded_guards(case: RuleCase, others: Iterable[RuleCase] = ()) -> list[str]:
    """Name the guards that no example needs.

    `others` are the rules of other pairs. A guard that comes from a base which they share is needed
    if any of them has an example for it. They are only looked at while such a guard is left.
    """
    rule = case.rule
    left = [name for name in rule.guards if not _is_needed(case, name)]
    relatives = (other for other in others if other.rule.id == rule.id)
    while any(rule.guards[name].is_inherited for name in left) and (other := next(relatives, None)):
        shared = {name for name, guard in other.rule.guards.items() if guard.is_inherited}
        left = [
            name
            for name in left
            if not (rule.guards[name].is_inherited and name in shared and _is_needed(other, name))
        ]
    return left


def _is_needed(case: RuleCase, name: str) -> bool:
    editor, rule = case
    unguarded = replace(rule, apply=rule.guards[name].without)
    # An example that says which guard it is for must be the one that needs it.
    examples = [example for example in rule.examples if example.protects == name] or rule.examples
    return any(
        check_rule(editor, unguarded, [example]) and not check_rule(editor, rule, [example])
        for example in examples
    )
