"""Tell a true plural from a polite one."""

import re

from depfix_en.people import Role, several_addressed
from depfix_slavic.people.predicates import People
from depfix_slavic.people.words import lower, readings_with


def addresses_several(people: People) -> bool:
    """Tell whether the plural is a true one, by the source or by the translation itself."""
    source = people.segment.source
    if (source and several_addressed(source)) or _says(people, people.grammar.several):
        return True
    return any(
        noun.is_known
        and not readings_with(noun, Number="Sing")
        and (source is None or any(link.dependents("cop") for link in noun.links))
        for noun in people.predicate_nouns(Role.ADDRESSEE)
    )


def may_address_several(people: People) -> bool:
    """Tell whether the translation hints at a true plural, with no source to settle it."""
    return people.segment.source is None and _says(people, people.grammar.maybe_several)


def _says(people: People, pattern: str) -> bool:
    clauses = (" ".join(map(lower, clause.words)) for clause in people.clauses)
    return re.search(pattern, f",{','.join(clauses)},") is not None
