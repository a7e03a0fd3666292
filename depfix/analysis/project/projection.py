"""Project features and dependencies over one-to-one links (QTLeap, section 4.1.3)."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from depfix.core.constraints import WORD_KEYS, Test, compile_tests
from depfix.core.features import NO_FEATURES, Features
from depfix.core.tables import Table
from depfix.core.words import Text, Word


class FeatureMap(NamedTuple):
    """Says which features a kind of source word passes to its counterpart, such as number."""

    source: Test
    copied: tuple[str, ...]
    given: dict[str, str]

    @classmethod
    def from_table(cls, table: Table) -> Self:
        table.allow(("source", "copy", "set"))
        test = compile_tests(table.table("source"), WORD_KEYS)
        return cls(test, table.strings("copy"), table.mapping("set"))


def projection(source: Word, maps: Sequence[FeatureMap]) -> tuple[Features, Word | None, str]:
    """Return the features, head and relation that a source word gives its counterpart."""
    feats: dict[str, str] = {}
    for test, copied, given in maps:
        if test(source):
            feats |= {name: source.feats[name] for name in copied if name in source.feats}
            feats |= given
    head = source.head.counterpart if source.head else None
    return Features(feats) if feats else NO_FEATURES, head, source.deprel


def project(target: Text, maps: Sequence[FeatureMap]) -> None:
    for word in target:
        if word.counterpart is not None:
            projected = projection(word.counterpart, maps)
            word.projected_feats, word.projected_head, word.projected_deprel = projected
