"""Find the words that speak of the speaker and of the addressee."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from depfix import Reading, Segment, Word
from depfix_en.people import Role
from depfix_slavic.people.agreeing import Kind
from depfix_slavic.people.clauses import Clause, split_clauses
from depfix_slavic.people.grammar import Grammar
from depfix_slavic.people.subjects import Subjects
from depfix_slavic.people.words import lower, readings_with

_GENDERS = {"Fem": "female", "Masc": "male"}


class Predicate(NamedTuple):
    """A word that agrees with a person in gender and number."""

    word: Word
    reading: Reading
    kind: Kind
    role: Role
    is_sure: bool
    """False if it may as well have another subject."""

    @property
    def is_plural(self) -> bool:
        return self.reading.feats["Number"] == "Plur"

    @property
    def gender(self) -> str | None:
        """Say "female" or "male", or None for a form that serves both."""
        own = self.reading.feats
        slot = {name: own[name] for name in ("Case", "Number", "VerbForm") if name in own}
        lexeme = self.reading.lemma, self.reading.upos
        alike = (r for r in readings_with(self.word, **slot) if (r.lemma, r.upos) == lexeme)
        if self.is_plural or {"Masc", "Fem"} <= {reading.feats.get("Gender") for reading in alike}:
            return None
        return _GENDERS.get(own.get("Gender"))


class People:
    """Who is who in one segment, as its words stand now."""

    def __init__(self, segment: Segment, grammar: Grammar) -> None:
        self.segment, self.grammar = segment, grammar
        self.clauses = split_clauses(
            segment,
            grammar.subordinators,
            grammar.coordinators,
            grammar.subjects,
            grammar.is_finite,
        )
        self._subjects = Subjects(segment, grammar, self.clauses)
        self.marks = self._subjects.marks

    @cached_property
    def predicates(self) -> list[Predicate]:
        found = []
        for clause in self.clauses:
            words = self._subjects.words_of(clause)
            for word, reading, kind in words.candidates():
                role = words.object_role(word, reading) if kind is Kind.LONG else None
                if role is not None:
                    reading = words.as_object(word, reading)
                elif words.describes_subject(word, reading, kind):
                    role = self._subjects.role_of(clause, word, reading, kind)
                is_plural = reading.feats["Number"] == "Plur"
                if role is Role.ADDRESSEE or (role is Role.SPEAKER and not is_plural):
                    is_sure = self._subjects.is_sure(clause, word, reading, kind)
                    found.append(Predicate(word, reading, kind, role, is_sure))
        return found

    def predicates_of(self, role: Role) -> list[Predicate]:
        return [predicate for predicate in self.predicates if predicate.role is role]

    def predicate_nouns(self, role: Role) -> list[Word]:
        """Find the nouns that say what a person is, as "teacher" does in "I was a teacher"."""
        described = {predicate.word for predicate in self.predicates}
        return [
            word
            for clause in self._subjects.anchors
            if self._subjects.roles[clause] is role
            for word in self._nouns_of_subject(clause)
            if word not in described
        ]

    def _nouns_of_subject(self, clause: Clause) -> Iterator[Word]:
        for word in clause.words:
            if word.upos != "NOUN" or clause.preposition(word):
                continue
            verb = self._subjects.words_of(clause).governing_verb(word)
            if verb and "Person" in verb.feats and not self._subjects.is_own_verb(verb, clause):
                continue
            is_linked = verb is None or (
                self.grammar.is_linking(verb, clause)
                and (verb.upos == "AUX" or word.relation == "xcomp")
            )
            is_free = word.relation not in ("nmod", "vocative", "obl", "appos", "iobj")
            if is_linked and is_free and word.feats.get("Case", "Nom") in ("Nom", "Ins"):
                yield word
        yield from self._occupations(clause)

    def _occupations(self, clause: Clause) -> Iterator[Word]:
        """Find the noun of "I worked as a nurse", for which "as" may have opened a new clause."""
        if any(word.lemma in self.grammar.working_verbs for word in clause.words):
            for piece in (clause, *(c for c in self.clauses if c.previous is clause)):
                for word in piece.words:
                    if lower(word) in self.grammar.as_words and (noun := piece.noun_after(word)):
                        yield noun
