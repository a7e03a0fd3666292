"""Put rules in the order that they declare, whatever order their plugins loaded in."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from depfix.core.errors import DepfixError, unknown
from depfix.editing.engine.rule import STAGES, Rule


def in_order(rules: Iterable[Rule]) -> list[Rule]:
    """Sort by `after` and `before`; where these are silent, by stage and then by id."""
    by_id: dict[str, Rule] = {}
    for rule in rules:
        if by_id.setdefault(rule.id, rule) is not rule:
            raise DepfixError(f"two rules have the id '{rule.id}'.")
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for rule in by_id.values():
        for other in {*rule.after, *rule.before} - by_id.keys():
            raise unknown("rule", other, by_id, f"the order of rule '{rule.id}'")
        sorter.add(rule.id, *rule.after)
        for later in rule.before:
            sorter.add(later, rule.id)
    try:
        sorter.prepare()
    except CycleError as error:
        raise DepfixError(
            f"rules wait for each other: {' before '.join(error.args[1])}."
        ) from error
    ordered: list[Rule] = []
    ready: list[Rule] = []
    while sorter.is_active():
        ready += [by_id[name] for name in sorter.get_ready()]
        ready.sort(key=lambda rule: (STAGES.index(rule.stage), rule.id))
        ordered.append(ready.pop(0))
        sorter.done(ordered[-1].id)
    return ordered
