"""The rules behind `--formality`, `--speaker` and `--addressee`.

Each plans all its changes to a segment first, and makes them as one. If a single word is in
doubt, it makes none, and warns.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from depfix import Example, Rule, Segment, Word, rule
from depfix.core.spelling import copy_case
from depfix_slavic.people.clauses import lower
from depfix_slavic.people.english import Role, addressee_gender
from depfix_slavic.people.grammar import Grammar
from depfix_slavic.people.predicates import Kind, People, Predicate
from depfix_slavic.people.speech import has_several_turns

# The user asked for these changes, so they must pass the threshold of every preset.
_CONFIDENCE = 0.95
_SINGULAR = {"female": "Gender=Fem|Number=Sing", "male": "Gender=Masc|Number=Sing"}


@dataclass
class _Plan:
    people: People
    subject: str
    """What is being set, in the words of a warning."""
    forms: dict[Word, str] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)

    def inflect(self, predicate: Predicate, wanted: str) -> None:
        word, people = predicate.word, self.people
        if form := people.grammar.inflect(people.segment, word, predicate.reading, wanted):
            self.forms[word] = copy_case(word.form, form)
        else:
            self.doubts.append(f"no sure form of “{word.form}” is known")

    def carry_out(self, reason: str) -> bool:
        """Make every change or none, and tell whether the text changed."""
        segment = self.people.segment
        if self.forms and not self.doubts:
            with segment.change(reason) as change:
                for word, form in self.forms.items():
                    if form:
                        change.replace(word, form)
                    else:
                        change.delete(word)
            if not change.failure:
                return True
            self.doubts.append(change.failure)
        if self.doubts:
            segment.warnings.append(f"{self.subject} is left as it is: {self.doubts[0]}")
        return False


def _set_formality(segment: Segment, grammar: Grammar) -> None:
    to_formal = segment.directions.formality == "formal"
    people = People(segment, grammar)
    marks = [mark for mark in people.marks if mark.is_formal != to_formal]
    if not to_formal and people.addresses_several:
        segment.note("several people are addressed, so the plural stays")
        return
    plan = _Plan(people, "the form of address")
    for mark in marks:
        if mark.swapped is not None:
            plan.forms[mark.word] = mark.swapped and grammar.spell(segment, mark, mark.swapped)
            plan.forms |= {word: form and copy_case(word.form, form) for word, form in mark.along}
        elif mark.is_sure:
            plan.doubts.append(f"no sure form of “{mark.word.form}” is known")
        elif any(other.is_sure for other in marks):
            plan.doubts.append(f"“{mark.word.form}” may speak of the addressee or of someone else")
    predicates = people.predicates_of(Role.ADDRESSEE)
    guessed = None
    if to_formal:
        for predicate in predicates:
            if not predicate.is_plural and grammar.is_plural_when_formal(predicate.reading):
                plan.inflect(predicate, "Number=Plur")
    elif plurals := [predicate for predicate in predicates if predicate.is_plural]:
        gender = _known_gender(people)
        guessed = None if gender else plurals[0].word
        for predicate in plurals:
            if _may_be_true_plural(people, predicate):
                plan.doubts.append(f"“{predicate.word.form}” suggests that several are addressed")
            plan.inflect(predicate, _SINGULAR[gender or "male"])
    if plan.carry_out(f"the address is to be {segment.directions.formality}") and guessed:
        segment.warnings.append(
            f"the addressee's gender is unknown, so “{guessed.form}” is masculine; "
            "set it with --addressee"
        )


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


def _set_gender(segment: Segment, grammar: Grammar, role: Role, gender: str | None) -> None:
    assert gender is not None, "the rule runs only when its option is set"
    people = People(segment, grammar)
    plan = _Plan(people, f"the {role.value}'s gender")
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
    plan.carry_out(f"the {role.value} is {gender}")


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
        _set_gender(segment, grammar, Role.SPEAKER, segment.directions.speaker)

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
        _set_gender(segment, grammar, Role.ADDRESSEE, segment.directions.addressee)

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
        _set_formality(segment, grammar)

    return [speaker_gender, gender_of_addressee, form_of_address]
