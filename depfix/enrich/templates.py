"""Tag templates (QTLeap deliverable, section 4.1.2)."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from depfix.core.constraints import READING_KEYS, WORD_KEYS, Test, compile_tests
from depfix.core.interfaces import Link
from depfix.core.tables import Table
from depfix.core.words import Text


class Template(NamedTuple):
    """A source word that passes one test links only to readings that pass the other."""

    source: Test
    target: Test

    @classmethod
    def from_table(cls, table: Table) -> Self:
        table.allow(("source", "target"))
        return cls(
            compile_tests(table.table("source"), WORD_KEYS),
            compile_tests(table.table("target"), READING_KEYS),
        )


def enrich(
    source: Text, target: Text, links: Iterable[Link], templates: Sequence[Template]
) -> None:
    """Record the links on their words, and make counterparts of those that survive one to one."""
    surviving = []
    for i, j in links:
        left, right = source.words[i], target.words[j]
        left.links += (right,)
        right.links += (left,)
        readings = right.readings
        if readings:
            for template in templates:
                if template.source(left):
                    readings = tuple(filter(template.target, readings))
            # A guess is too weak to kill a link.
            if not readings and not right.readings[0].guessed:
                continue
        surviving.append((left, right, readings))
    degree = Counter(word for left, right, _ in surviving for word in (left, right))
    for left, right, readings in surviving:
        if degree[left] == degree[right] == 1:
            left.counterpart, right.counterpart, right.linked_readings = right, left, readings
