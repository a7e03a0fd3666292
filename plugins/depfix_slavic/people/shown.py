"""Tell which form of address and which gender a translation shows, changing nothing."""

from typing import NamedTuple

from depfix import Segment, Word
from depfix.toolkit import has_several_turns, without_glued_stops
from depfix_en.people import Role
from depfix_slavic.people.grammar import Grammar
from depfix_slavic.people.predicates import People
from depfix_slavic.people.several import addresses_several, may_address_several


class Shown(NamedTuple):
    """The words that show each value, in text order. Quotations are left out."""

    formal: tuple[Word, ...] = ()
    """Empty where several people are addressed, since their plural is no politeness."""
    informal: tuple[Word, ...] = ()
    female: tuple[Word, ...] = ()
    """Of the speaker, like `male`. Both are empty where several people speak in turn."""
    male: tuple[Word, ...] = ()

    @property
    def formality(self) -> str | None:
        """Say "formal" or "informal", or None if the segment shows neither or both."""
        return _only(formal=self.formal, informal=self.informal)

    @property
    def speaker(self) -> str | None:
        """Say "female" or "male", or None if the segment shows neither or both."""
        return _only(female=self.female, male=self.male)


def _only(**shown: tuple[Word, ...]) -> str | None:
    values = [value for value, words in shown.items() if words]
    return values[0] if len(values) == 1 else None


def find_shown(segment: Segment, grammar: Grammar) -> Shown:
    """Tell which form of address and which gender of speaker a segment shows."""
    with without_glued_stops(segment):
        return _shown(People(segment, grammar))


def _shown(people: People) -> Shown:
    segment = people.segment
    formal = tuple(mark.word for mark in people.marks if mark.is_sure and mark.is_formal)
    informal = tuple(mark.word for mark in people.marks if mark.is_sure and not mark.is_formal)
    own = [] if has_several_turns(segment.target) else people.predicates_of(Role.SPEAKER)
    own = [predicate for predicate in own if predicate.is_sure]
    return Shown(
        () if formal and (addresses_several(people) or may_address_several(people)) else formal,
        informal,
        tuple(predicate.word for predicate in own if predicate.gender == "female"),
        tuple(predicate.word for predicate in own if predicate.gender == "male"),
    )
