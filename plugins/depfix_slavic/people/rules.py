"""The rules behind `--formality`, `--speaker` and `--addressee`."""

from collections.abc import Sequence
from functools import partial

from depfix import Directions, Example, Rule, Segment, rule
from depfix.toolkit import set_all_or_none
from depfix_en.people import Role
from depfix_slavic.people.formality import plan_formality
from depfix_slavic.people.gender import plan_gender
from depfix_slavic.people.grammar import Grammar

# The user asked for these changes, so they must pass the threshold of every preset.
_CONFIDENCE = 0.95

# For the languages' examples.
FORMAL, INFORMAL = Directions(formality="formal"), Directions(formality="informal")
SHE_SPEAKS, TO_HER = Directions(speaker="female"), Directions(addressee="female")


def people_rules(
    grammar: Grammar,
    *,
    before: Sequence[str],
    formality: Sequence[Example],
    speaker: Sequence[Example],
    addressee: Sequence[Example],
) -> list[Rule]:
    """Make a language's three rules, with these examples.

    They run in the last stage, after every rule that inflects, so none can undo them. `before`
    names the rules that fit a preposition to the word after it, which must see the new words.
    """

    @rule(
        "speaker-gender",
        stage="surface",
        before=["formality"],
        needs=["speaker"],
        confidence=_CONFIDENCE,
        examples=speaker,
    )
    def speaker_gender(segment: Segment) -> None:
        """Verbs and adjectives that describe the speaker take the gender set by `--speaker`."""
        plan = partial(plan_gender, grammar, Role.SPEAKER)
        set_all_or_none(segment, "the speaker's gender", segment.directions.speaker, plan)

    @rule(
        "addressee-gender",
        stage="surface",
        before=["formality"],
        needs=["addressee"],
        confidence=_CONFIDENCE,
        examples=addressee,
    )
    def gender_of_addressee(segment: Segment) -> None:
        """Verbs and adjectives that describe the addressee take the gender set by `--addressee`."""
        plan = partial(plan_gender, grammar, Role.ADDRESSEE)
        set_all_or_none(segment, "the addressee's gender", segment.directions.addressee, plan)

    @rule(
        "formality",
        stage="surface",
        before=before,
        needs=["formality"],
        confidence=_CONFIDENCE,
        examples=formality,
    )
    def form_of_address(segment: Segment) -> None:
        """The person addressed is spoken to in the form set by `--formality`."""
        plan = partial(plan_formality, grammar)
        set_all_or_none(segment, "the form of address", segment.directions.formality, plan)

    return [speaker_gender, gender_of_addressee, form_of_address]
