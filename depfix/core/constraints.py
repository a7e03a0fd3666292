"""Tests of one word or reading, as tag templates and rule patterns spell them."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from operator import attrgetter
from typing import Any

from depfix.core.errors import unknown
from depfix.core.features import UPOS
from depfix.core.memo import Memo
from depfix.core.tables import Table

Test = Callable[[Any], bool]

READING_KEYS = ("lemma", "upos")
WORD_KEYS = ("form", "spelling", *READING_KEYS, "deprel", "projected", "predicate")
_ATTRIBUTES = {"spelling": "form", "predicate": "projected_predicate"}


def compile_tests(table: Table, keys: Collection[str], others: Collection[str] = ()) -> Test:
    """Compile a table's tests. Capitalised keys are features; `others` are the caller's."""
    tests: dict[str, list[Test]] = {"upos": [], "feats": []}
    for key in table.values:
        if key == "projected" and key in keys:
            projected = table.table(key)
            tests["projected_feats"] = [_test(projected, name) for name in projected.values]
        elif key in keys or key[:1].isupper():
            attribute = _ATTRIBUTES.get(key, key) if key in keys else "feats"
            tests.setdefault(attribute, []).append(_test(table, key))
        elif key not in others:
            raise unknown("key", key, [*keys, *others, "a feature such as Case"], table.place)
    # There are few distinct tags and relations, so the result for each is remembered. There are too
    # many forms and lemmas for that.
    upos, feats = (Memo(partial(_passes, tests.pop(name))) for name in ("upos", "feats"))
    if not tests:
        return lambda item: upos[item.upos] and feats[item.feats]
    if list(tests) == ["deprel"]:
        deprel = Memo(partial(_passes, tests["deprel"]))
        return lambda item: deprel[item.deprel] and upos[item.upos] and feats[item.feats]
    rest = [(attrgetter(name), test) for name, found in tests.items() for test in found]

    def passes(item: Any) -> bool:
        if not (upos[item.upos] and feats[item.feats]):
            return False
        for value_of, test in rest:  # noqa: SIM110 - a generator would triple the cost.
            if not test(value_of(item)):
                return False
        return True

    return passes


def _passes(tests: Sequence[Test], value: Any) -> bool:
    return all(test(value) for test in tests)


def _test(table: Table, key: str) -> Test:
    """`A|B` accepts either value, `!A|B` neither; `_` stands for a missing feature."""
    written = table.get(key, str)
    wanted = not written.startswith("!") or written == "!"
    values = frozenset((written if wanted else written[1:]).split("|"))
    for value in values.difference(UPOS) if key == "upos" else ():
        raise unknown("part of speech", value, UPOS, table.place)
    if key == "deprel":
        return lambda deprel: values.isdisjoint((deprel, deprel.partition(":")[0])) != wanted
    if key in ("upos", "spelling", "predicate"):
        return lambda text: (text in values) == wanted
    if key in ("form", "lemma"):
        values = frozenset(value.lower() for value in values)
        return lambda text: (text.lower() in values) == wanted
    return lambda feats: values.isdisjoint(feats.get(key, "_").split(",")) != wanted
