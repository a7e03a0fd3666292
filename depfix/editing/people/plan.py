"""Change all the words that speak of a person, or none. Half a change is a new fault."""

from collections.abc import Callable
from dataclasses import dataclass, field

from depfix.core.words import Word
from depfix.editing.engine.segment import Segment
from depfix.editing.people.stops import without_glued_stops


@dataclass
class Plan:
    forms: dict[Word, str] = field(default_factory=dict)
    """The new forms. An empty one deletes its word."""
    doubts: list[str] = field(default_factory=list)
    """Why the segment must stay as it is."""
    assumptions: list[str] = field(default_factory=list)
    """What the user should know if it does change."""


def set_all_or_none(
    segment: Segment, what: str, value: str | None, make_plan: Callable[[Segment], Plan]
) -> None:
    """Make the planned changes as one edit. If anything is in doubt, only warn.

    `what` and `value` go into the messages, as in "the form of address is to be formal".
    """
    with without_glued_stops(segment):
        plan = make_plan(segment)
        bare_lengths = {word: len(word.form) for word in plan.forms}
    if plan.forms and not plan.doubts:
        with segment.change(f"{what} is to be {value}") as change:
            for word, form in plan.forms.items():
                if form:
                    change.replace(word, form + word.form[bare_lengths[word] :])
                else:
                    change.delete(word)
        if change.failure:
            plan.doubts.append(change.failure)
    if plan.doubts:
        segment.warnings.append(f"{what} is left as it is: {plan.doubts[0]}")
    else:
        segment.warnings.extend(plan.assumptions)
