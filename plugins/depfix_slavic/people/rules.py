"""The rules behind `--formality`, `--speaker` and `--addressee`.

Each plans all its changes to a segment first, and makes them as one. If a single word is in
doubt, it makes none, and warns.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from depfix import Example, Rule, Segment, Word, rule
from depfix.core.spelling import copy_case
from depfix_slavic.people.agreeing import Kind
from depfix_slavic.people.clauses import lower, without_glued_stops
from depfix_slavic.people.english import Role, addressee_gender
from depfix_slavic.people.grammar import Grammar
from depfix_slavic.people.predicates import People, Predicate
from depfix_slavic.people.speech import has_several_turns

# The user asked for these changes, so they must pass the threshold of every preset.
_CONFIDENCE = 0.95
_SINGULAR = {"female": "Gender=Fem|Number=Sing", "male": "Gender=Masc|Number=Sing"}


@dataclass
class _Plan:
    people: People
    forms: dict[Word, str] = field(default_factory=dict)
    """The new forms. An empty one deletes its word."""
    doubts: list[str] = field(default_factory=list)
    """Why the segment must stay as it is."""
    assumptions: list[str] = field(default_factory=list)
    """What the user should know if it does change."""

    def inflect(self, predicate: Predicate, wanted: str) -> None:
        word, people = predicate.word, self.people
        if not predicate.is_sure:
            self.doubts.append(f"“{word.form}” may speak of someone else")
        is_regendered = "Gender" in wanted and not predicate.is_plural
        if is_regendered and predicate.reading.lemma in people.grammar.of_one_gender:
            self.doubts.append(f"“{word.form}” is said of one gender only")
        elif form := people.grammar.inflect(people.segment, word, predicate.reading, wanted):
            self.forms[word] = copy_case(word.form, form)
        else:
            self.doubts.append(f"no sure form of “{word.form}” is known")


def _set(
    segment: Segment, grammar: Grammar, what: str, value: str | None, fill: Callable[[_Plan], None]
) -> None:
    """Have `fill` plan the changes, and make all of them or none."""
    with without_glued_stops(segment):
        plan = _Plan(People(segment, grammar))
        fill(plan)
        lengths = {word: len(word.form) for word in plan.forms}
    if plan.forms and not plan.doubts:
        with segment.change(f"{what} is to be {value}") as change:
            for word, form in plan.forms.items():
                if form:
                    change.replace(word, form + word.form[lengths[word] :])
                else:
                    change.delete(word)
        plan.doubts += filter(None, [change.failure])
    if plan.doubts:
        segment.warnings.append(f"{what} is left as it is: {plan.doubts[0]}")
    else:
        segment.warnings.extend(plan.assumptions)


def _plan_formality(plan: _Plan) -> None:
    people = plan.people
    segment, grammar = people.segment, people.grammar
    to_formal = segment.directions.formality == "formal"
    marks = [mark for mark in people.marks if mark.is_formal != to_formal]
    if not to_formal and people.addresses_several():
        segment.note("several people are addressed, so the plural stays")
        return
    if marks and not to_formal and people.may_address_several():
        plan.doubts.append("several people may be addressed")
    for mark in marks:
        if mark.swapped is not None:
            plan.forms[mark.word] = mark.swapped and grammar.spell(segment, mark, mark.swapped)
            plan.forms |= {word: form and copy_case(word.form, form) for word, form in mark.along}
        elif mark.is_sure:
            plan.doubts.append(f"no sure form of “{mark.word.form}” is known")
        elif any(other.is_sure for other in marks):
            plan.doubts.append(f"“{mark.word.form}” may speak of the addressee or of someone else")
    predicates = people.predicates_of(Role.ADDRESSEE)
    if to_formal:
        for predicate in predicates:
            if not predicate.is_plural and grammar.is_plural_when_formal(predicate.reading):
                plan.inflect(predicate, "Number=Plur")
    elif plurals := [predicate for predicate in predicates if predicate.is_plural]:
        gender = _known_gender(people)
        if gender is None:
            plan.assumptions.append(
                f"the addressee's gender is unknown, so “{plurals[0].word.form}” became "
                "masculine; set it with --addressee"
            )
        for predicate in plurals:
            if _may_be_true_plural(people, predicate):
                plan.doubts.append(f"“{predicate.word.form}” suggests that several are addressed")
            plan.inflect(predicate, _SINGULAR[gender or "male"])


def _may_be_true_plural(people: People, predicate: Predicate) -> bool:
    """Tell whether a plural is one that politeness does not call for.

    MT often writes it for one person all the same. So it is believed only if there is no source
    to bear that out, or if it is marked for gender or is a long adjective of a language that
    has a short one for the purpose.
    """
    if people.grammar.is_plural_when_formal(predicate.reading):
        return False
    is_feminine = predicate.reading.feats.get("Gender") == "Fem"
    is_marked = is_feminine or predicate.reading.feats.get("Animacy") == "Inan"
    is_long = predicate.kind is Kind.LONG and not people.grammar.marks_past_person
    is_long &= predicate.reading.lemma not in people.grammar.floating
    is_long &= predicate.reading.feats.get("Case") == "Nom"
    return people.segment.source is None or is_marked or is_long


def _known_gender(people: People) -> str | None:
    """Take the addressee's gender from the user, or from the translation, or from the source."""
    segment = people.segment
    shown = {predicate.gender for predicate in people.predicates_of(Role.ADDRESSEE)}
    shown |= set(map(people.grammar.gender_of_noun, people.predicate_nouns(Role.ADDRESSEE)))
    shown.discard(None)
    return (
        segment.directions.addressee
        or (shown.pop() if len(shown) == 1 else None)
        or (addressee_gender(segment.source) if segment.source else None)
    )


def _plan_gender(role: Role, plan: _Plan) -> None:
    people = plan.people
    segment, grammar = people.segment, people.grammar
    gender = getattr(segment.directions, role.value)
    for predicate in people.predicates_of(role):
        if predicate.gender not in (None, gender):
            plan.inflect(predicate, _SINGULAR[gender])
            comma, pronoun = (segment.target.words[predicate.word.index + 1 :] + [None] * 2)[:2]
            is_relative = pronoun is not None and pronoun.lemma in grammar.relatives
            if predicate.kind is Kind.LONG and lower(comma) == "," and is_relative:
                plan.doubts.append(f"a relative clause depends on “{predicate.word.form}”")
    if plan.forms and has_several_turns(segment.target):
        plan.doubts.append("several people speak in this segment")
    for noun in people.predicate_nouns(role):
        if grammar.gender_of_noun(noun) not in (None, gender):
            plan.doubts.append(f"the noun “{noun.form}” would have to change too")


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
        fill = partial(_plan_gender, Role.SPEAKER)
        _set(segment, grammar, "the speaker's gender", segment.directions.speaker, fill)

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
        fill = partial(_plan_gender, Role.ADDRESSEE)
        _set(segment, grammar, "the addressee's gender", segment.directions.addressee, fill)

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
        _set(segment, grammar, "the form of address", segment.directions.formality, _plan_formality)

    return [speaker_gender, gender_of_addressee, form_of_address]
