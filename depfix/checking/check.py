"""A check, however it was written."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from depfix.checking.comparison import Comparison
from depfix.core.errors import DepfixError, unknown
from depfix.core.findings import Span, Usage

SEVERITIES = ("error", "warning")
NEEDS = ("source", "analysis")
OTHER_RULES = "*"
"""Among a check's `rules`: every rule that no check names."""


class Fault(NamedTuple):
    """What a check yields. Its kind and its line are added to make a `Finding`."""

    message: str
    span: Span | None = None
    source_span: Span | None = None
    suggestion: str | None = None
    severity: str | None = None
    """In place of the check's own."""


@dataclass(frozen=True)
class CheckExample:
    """A translation in which a check points at the words `found` or, with none, finds nothing."""

    mt: str
    source: str | None = None
    found: str | None = None
    """Words of the translation or, where it lacks them, of the source."""
    glossary: Mapping[str, str] = field(default_factory=dict)


Find = Callable[[Comparison], Iterable[Fault | Usage]]


@dataclass(frozen=True, eq=False)
class Check:
    kind: str
    description: str
    find: Find
    examples: Sequence[CheckExample] = ()
    severity: str = "warning"
    needs: Sequence[str] = ()
    """`source`, or `analysis`, which a segment that is too long to parse lacks."""
    rules: Sequence[str] = ()
    """The rules whose edits and warnings the check is shown. They then run when it does."""
    explains: Sequence[str] = ()
    """Findings of these kinds are dropped where they overlap one of this check's."""

    def __post_init__(self) -> None:
        place = f"check '{self.kind}'"
        if not re.fullmatch(r"\w[\w.-]*", self.kind):
            raise DepfixError(f"{place}: a kind is made of letters, digits, dots and hyphens.")
        if self.severity not in SEVERITIES:
            raise unknown("severity", self.severity, SEVERITIES, place)
        for need in set(self.needs).difference(NEEDS):
            raise unknown("need", need, NEEDS, place)
        if len({example.found is None for example in self.examples}) == 1:
            raise DepfixError(f"{place}: give an example with a finding, and one without.")


def check(
    kind: str,
    *,
    examples: Sequence[CheckExample] = (),
    severity: str = "warning",
    needs: Sequence[str] = (),
    rules: Sequence[str] = (),
    explains: Sequence[str] = (),
) -> Callable[[Find], Check]:
    """Make a check of a function. Its docstring is the description."""

    def decorate(find: Find) -> Check:
        description = " ".join((inspect.getdoc(find) or "").split())
        return Check(kind, description, find, examples, severity, needs, rules, explains)

    return decorate
