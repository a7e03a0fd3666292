"""Plan the change from one form of address to the other."""

from depfix import Segment
from depfix.toolkit import Plan, copy_case
from depfix_en.people import Role, addressee_gender
from depfix_slavic.people.agreeing import Kind
from depfix_slavic.people.gender import SINGULAR, plan_inflection
from depfix_slavic.people.grammar import Grammar, Mark
from depfix_slavic.people.predicates import People, Predicate
from depfix_slavic.people.several import addresses_several, may_address_several


def plan_formality(grammar: Grammar, segment: Segment) -> Plan:
    plan, people = Plan(), People(segment, grammar)
    to_formal = segment.directions.formality == "formal"
    if not to_formal and addresses_several(people):
        segment.note("several people are addressed, so the plural stays")
        return plan
    marks = [mark for mark in people.marks if mark.is_formal != to_formal]
    if marks and not to_formal and may_address_several(people):
        plan.doubts.append("several people may be addressed")
    _swap_marks(plan, people, marks)
    if to_formal:
        for predicate in people.predicates_of(Role.ADDRESSEE):
            if not predicate.is_plural and grammar.is_plural_when_formal(predicate.reading):
                plan_inflection(plan, people, predicate, "Number=Plur")
    else:
        _make_singular(plan, people)
    return plan


def _swap_marks(plan: Plan, people: People, marks: list[Mark]) -> None:
    for mark in marks:
        if mark.swapped is not None:
            spelt = mark.swapped and people.grammar.spell(people.segment, mark, mark.swapped)
            plan.forms[mark.word] = spelt
            plan.forms |= {word: form and copy_case(word.form, form) for word, form in mark.along}
        elif mark.is_sure:
            plan.doubts.append(f"no sure form of “{mark.word.form}” is known")
        elif any(other.is_sure for other in marks):
            plan.doubts.append(f"“{mark.word.form}” may speak of the addressee or of someone else")


def _make_singular(plan: Plan, people: People) -> None:
    """Put the addressee's plural predicates in the singular, which needs a gender."""
    plurals = [found for found in people.predicates_of(Role.ADDRESSEE) if found.is_plural]
    gender = _known_gender(people) if plurals else None
    if plurals and gender is None:
        plan.assumptions.append(
            f"the addressee's gender is unknown, so “{plurals[0].word.form}” became "
            "masculine; set it with --addressee"
        )
    for predicate in plurals:
        if _may_be_true_plural(people, predicate):
            plan.doubts.append(f"“{predicate.word.form}” suggests that several are addressed")
        plan_inflection(plan, people, predicate, SINGULAR[gender or "male"])


def _may_be_true_plural(people: People, predicate: Predicate) -> bool:
    """Tell whether a plural is one that politeness does not call for.

    MT often writes it for one person all the same. So it is believed only if there is no source
    to bear that out, or if it is marked for gender or is a long adjective of a language that
    has a short one for the purpose.
    """
    if people.grammar.is_plural_when_formal(predicate.reading):
        return False
    if any(mark.is_sure and not mark.is_formal for mark in people.marks):
        return True  # Whoever says "ty" to one person means several by "vy".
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
