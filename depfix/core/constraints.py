"""Tests of one word or reading, as tag templates and rule patterns spell them."""

from collections.abc import Callable, Collection, Sequence
from functools import cache
from operator import attrgetter
from typing import Any

from depfix.core.errors import unknown
from depfix.core.features import UPOS, Features
from depfix.core.tables import Table

Test = Callable[[Any], bool]

READING_KEYS = ("lemma", "upos")
WORD_KEYS = ("form", "spelling", *READING_KEYS, "deprel", "projected", "predicate")


def all_of(tests: Sequence[Test]) -> Test:
    if not tests:
        return lambda item: True
    first, *rest = tests
    if not rest:
        return first
    others = all_of(rest)
    return lambda item: first(item) and others(item)


def compile_tests(table: Table, keys: Collection[str], others: Collection[str] = ()) -> Test:
    """Compile a table's tests. Capitalised keys are features; `others` are the caller's."""
    tests = []
    for key in table.values:
        if key == "projected" and key in keys:
            projected = table.table(key)
            tests += [_test(projected, name, "projected_feats") for name in projected.values]
        elif key in keys or key[:1].isupper():
            tests.append(_test(table, key, "feats"))
        elif key not in others:
            raise unknown("key", key, [*keys, *others, "a feature such as Case"], table.place)
    return all_of(tests)


def _test(table: Table, key: str, attribute: str) -> Test:
    """`A|B` accepts either value, `!A|B` neither; `_` stands for a missing feature."""
    written = table.get(key, str)
    wanted = not written.startswith("!") or written == "!"
    values = frozenset((written if wanted else written[1:]).split("|"))
    if key == "upos":
        for value in values.difference(UPOS):
            raise unknown("part of speech", value, UPOS, table.place)
        return lambda item: (item.upos in values) == wanted
    if key == "deprel":
        return lambda item: (item.deprel in values or item.relation in values) == wanted
    if key == "spelling":
        return lambda item: (item.form in values) == wanted
    if key == "predicate":
        return lambda item: (item.projected_predicate in values) == wanted
    if key in ("form", "lemma"):
        values = frozenset(value.lower() for value in values)
        return lambda item: (getattr(item, key).lower() in values) == wanted

    @cache
    def passes(feats: Features) -> bool:
        return values.isdisjoint(feats.get(key, "_").split(",")) != wanted

    features_of = attrgetter(attribute)
    return lambda item: passes(features_of(item))
