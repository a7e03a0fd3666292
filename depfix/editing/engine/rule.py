"""A rule, however it was written."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from depfix.core.directions import NO_DIRECTIONS, Directions
from depfix.core.errors import DepfixError, unknown
from depfix.editing.engine.agreement import Agreement
from depfix.editing.engine.segment import Segment

STAGES = (
    "markup",
    "analysis",
    "words",
    "case",
    "verbs",
    "agreement",
    "choice",
    "meaning",
    "terms",
    "surface",
)
NEEDS = ("source", "selector", "capitals", "glossary", "formality", "speaker", "addressee")


@dataclass(frozen=True)
class Example:
    """A translation that a rule fixes or, with no `fixed` and no `expect`, must leave alone."""

    mt: str
    fixed: str | None = None
    source: str | None = None
    given: Mapping[str, str] = field(default_factory=dict)
    """Overrides of the analysis, by form: features, `upos`, `deprel`, `head`, `counterpart`."""
    expect: Mapping[str, str] = field(default_factory=dict)
    """What the analysis must say afterwards, in the same terms."""
    analysis: str = ""
    """In place of the models, as in `nová/ADJ,Nom/2/amod kniha/NOUN/0/root`, or as rows."""
    source_analysis: str = ""
    links: str | None = None
    """In place of the aligner: Pharaoh links between words as separated by spaces."""
    glossary: Mapping[str, str] = field(default_factory=dict)
    directions: Directions = NO_DIRECTIONS
    likely: Mapping[str, str] = field(default_factory=dict)
    """In place of the selector: for a word, the form that it is to prefer."""
    protects: str = ""
    """The guard, an entry under `unless`, without which the rule would spoil this sentence."""
    after: Sequence[str] = ()
    """For a rule that follows up on the edits of others: the rules that must run first."""

    @property
    def is_wrong(self) -> bool:
        return self.fixed is not None or bool(self.expect)


class Guard(NamedTuple):
    """An exception that keeps a rule from acting."""

    without: Callable[[Segment], None]
    """Applies the rule as if it did not have this guard."""
    is_inherited: bool
    """Whether it comes from a base, which other pairs may share."""


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    description: str
    apply: Callable[[Segment], None]
    examples: Sequence[Example]
    stage: str = "agreement"
    after: Sequence[str] = ()
    before: Sequence[str] = ()
    needs: Sequence[str] = ()
    confidence: float = 0.8
    """For the changes that the selector does not judge."""
    enabled: bool = True
    origin: str = ""
    """The rule's name in the literature."""
    agreements: Callable[[Segment], Iterable[Agreement]] | None = None
    """The agreements that the rule stands for. No inflection by any rule will break one."""
    guards: Mapping[str, Guard] = field(default_factory=dict)
    """By name. `depfix rules test` takes each out in turn, to see that an example needs it."""

    def is_called(self, name: str) -> bool:
        return name == self.id or (bool(name) and name == self.origin)

    def __post_init__(self) -> None:
        place = f"rule '{self.id}'"
        if not re.fullmatch(r"\w[\w.-]*", self.id):
            raise DepfixError(f"{place}: an id is made of letters, digits, dots and hyphens.")
        if self.stage not in STAGES:
            raise unknown("stage", self.stage, STAGES, place)
        for need in set(self.needs).difference(NEEDS):
            raise unknown("need", need, NEEDS, place)
        if not 0 <= self.confidence <= 1:
            raise DepfixError(f"{place}: confidence must lie between 0 and 1.")
        if {example.is_wrong for example in self.examples} != {True, False}:
            raise DepfixError(
                f"{place}: give an example that it fixes, and one that it leaves. In TOML: "
                'examples = [{ mt = "wrong", fixed = "right" }, { mt = "right" }].'
            )


def rule(
    id: str,
    *,
    examples: Sequence[Example],
    stage: str = "agreement",
    after: Sequence[str] = (),
    before: Sequence[str] = (),
    needs: Sequence[str] = (),
    confidence: float = 0.8,
    enabled: bool = True,
    origin: str = "",
    agreements: Callable[[Segment], Iterable[Agreement]] | None = None,
) -> Callable[[Callable[[Segment], None]], Rule]:
    """Make a rule of a function. Its docstring is the description."""

    def decorate(apply: Callable[[Segment], None]) -> Rule:
        description = " ".join((inspect.getdoc(apply) or "").split())
        settings = (stage, after, before, needs, confidence, enabled, origin, agreements)
        return Rule(id, description, apply, examples, *settings)

    return decorate
