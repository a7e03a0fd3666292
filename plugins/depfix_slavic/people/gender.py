"""Plan the change of the speaker's or the addressee's gender."""

from depfix import Segment, Word
from depfix.toolkit import Plan, copy_case, has_several_turns
from depfix_en.people import Role
from depfix_slavic.people.agreeing import Kind
from depfix_slavic.people.grammar import Grammar
from depfix_slavic.people.predicates import People, Predicate

SINGULAR = {"female": "Gender=Fem|Number=Sing", "male": "Gender=Masc|Number=Sing"}


def plan_gender(grammar: Grammar, role: Role, segment: Segment) -> Plan:
    plan, people = Plan(), People(segment, grammar)
    gender = getattr(segment.directions, role.value)
    for predicate in people.predicates_of(role):
        if predicate.gender not in (None, gender):
            plan_inflection(plan, people, predicate, SINGULAR[gender])
            if predicate.kind is Kind.LONG and _has_relative_clause(people, predicate.word):
                plan.doubts.append(f"a relative clause depends on “{predicate.word.form}”")
    if plan.forms and has_several_turns(segment.target):
        plan.doubts.append("several people speak in this segment")
    for noun in people.predicate_nouns(role):
        if grammar.gender_of_noun(noun) not in (None, gender):
            plan.doubts.append(f"the noun “{noun.form}” would have to change too")
    return plan


def plan_inflection(plan: Plan, people: People, predicate: Predicate, wanted: str) -> None:
    """Add a predicate's new form to a plan, or else the reason why it has none."""
    word, grammar = predicate.word, people.grammar
    if not predicate.is_sure:
        plan.doubts.append(f"“{word.form}” may speak of someone else")
    is_regendered = "Gender" in wanted and not predicate.is_plural
    if is_regendered and predicate.reading.lemma in grammar.of_one_gender:
        plan.doubts.append(f"“{word.form}” is said of one gender only")
    elif form := grammar.inflect(people.segment, word, predicate.reading, wanted):
        plan.forms[word] = copy_case(word.form, form)
    else:
        plan.doubts.append(f"no sure form of “{word.form}” is known")


def _has_relative_clause(people: People, word: Word) -> bool:
    later = people.segment.target.words[word.index + 1 : word.index + 3]
    return len(later) == 2 and later[0].form == "," and later[1].lemma in people.grammar.relatives
