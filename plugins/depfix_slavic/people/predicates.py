"""Find the words that speak of the speaker and of the addressee."""

import re
from functools import cached_property
from typing import NamedTuple

from depfix import Reading, Segment, Word, feature_mask
from depfix_slavic.people.agreeing import AgreeingWords, Kind, kind_of
from depfix_slavic.people.clauses import (
    Clause,
    is_noun,
    is_verb,
    lower,
    readings_with,
    split_clauses,
)
from depfix_slavic.people.english import Role, linked_role, several_addressed
from depfix_slavic.people.grammar import Grammar, Mark, is_label

_GENDER_AND_NUMBER = feature_mask(["Gender", "Number"])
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
        alike = (r for r in readings_with(self.word, **slot) if r.lemma == self.reading.lemma)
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
        self.marks: list[Mark] = []
        self._roles: dict[Clause, Role] = {}
        """The subject of each clause, where it is known."""
        self._anchors: dict[Clause, list[Word]] = {}
        """The pronouns and verb forms that show that subject."""
        for clause in self.clauses:
            self._read(clause)

    def _read(self, clause: Clause) -> None:
        marks = [
            mark
            for mark in self.grammar.marks(clause)
            if not clause.stands_in(mark.word, self.grammar.fixed_phrases)
            and not (mark.word.upos not in ("PRON", "DET") and self._is_name(mark))
        ]
        self.marks += marks
        anchors = {
            Role.ADDRESSEE: [mark.word for mark in marks if mark.is_subject and mark.is_sure],
            Role.SPEAKER: [w for w in clause.words if self.grammar.shows_speaker(w, clause)],
        }
        # A pronoun outweighs a verb, which may be a filler, as in "you know I was late".
        found = sorted(
            (role for role in anchors if anchors[role]),
            key=lambda role: not any(lower(w) in self.grammar.subjects for w in anchors[role]),
        )
        if found:
            self._roles[clause], self._anchors[clause] = found[0], anchors[found[0]]

    def _is_name(self, mark: Mark) -> bool:
        return bool(readings_with(mark.word, Mood="Imp")) and is_label(self.segment, mark.word)

    @cached_property
    def predicates(self) -> list[Predicate]:
        found: list[Predicate] = []
        for clause in self.clauses:
            for word, reading, kind in self._words(clause).candidates():
                role = self._words(clause).object_role(word, reading) if kind is Kind.LONG else None
                if role is not None:
                    reading = self._words(clause).as_object(word, reading)
                elif self._words(clause).describes_subject(word, reading, kind):
                    role = self._subject_role(clause, word, reading, kind, found)
                    if role is not None:
                        self._roles.setdefault(clause, role)
                is_plural = reading.feats["Number"] == "Plur"
                if role is Role.ADDRESSEE or (role is Role.SPEAKER and not is_plural):
                    found.append(
                        Predicate(word, reading, kind, role, self._is_sure(clause, word, reading))
                    )
        return found

    def _words(self, clause: Clause) -> AgreeingWords:
        return AgreeingWords(clause, self.grammar, self._anchors.get(clause, ()))

    def predicates_of(self, role: Role) -> list[Predicate]:
        return [predicate for predicate in self.predicates if predicate.role is role]

    def _is_sure(self, clause: Clause, word: Word, reading: Reading) -> bool:
        """Doubt a subordinate verb with no subject, if the source does not say whose it is.

        In Russian, "I saw that fell a glass" is built like "I saw that forgot a glass". And a
        plural with an object may mean "people": "you know why closed the shop".
        """
        if clause in self._anchors or not clause.is_subordinate or linked_role([word]):
            return True
        if self.grammar.marks_past_person or kind_of(reading) is not Kind.VERB:
            return True
        free = [other for other in clause.words if not clause.preposition(other)]
        if reading.feats["Number"] == "Plur":
            return not any(is_noun(other) or lower(other) in self.grammar.objects for other in free)
        return not any(
            found.feats.agrees(reading.feats, _GENDER_AND_NUMBER)
            for noun in filter(is_noun, free)
            for found in readings_with(noun, Case="Nom")
        )

    def _own_subjects(self, clause: Clause, word: Word, reading: Reading) -> list[Word]:
        """Find the nouns and pronouns of the clause that the word could agree with instead."""
        found = []
        for other in clause.words:
            if other is word or other in self._anchors.get(clause, ()) or clause.preposition(other):
                continue
            cases = {r.feats.get("Case", "Nom") for r in other.readings}
            fits = not other.readings or any(
                r.feats.get("Case", "Nom") == "Nom"
                and (r.guessed or r.feats.agrees(reading.feats, _GENDER_AND_NUMBER))
                for r in other.readings
            )
            is_plainly_subject = is_noun(other) and cases == {"Nom"} and "Case" in other.feats
            if self.grammar.subjects.get(lower(other)) is Role.OTHER or (
                (fits or other.dependents("conj") or other.upos == "PROPN")
                and lower(other) not in self.grammar.objects
                and (other.relation == "nsubj" or (is_plainly_subject and fits))
            ):
                found.append(other)
        return found

    def _subject_role(
        self, clause: Clause, word: Word, reading: Reading, kind: Kind, known: list[Predicate]
    ) -> Role | None:
        """Say who the word's subject is: by its clause, by those before it, or by the source."""
        subjects = self._own_subjects(clause, word, reading)
        if clause in self._anchors:
            role = self._roles[clause]
            is_rivalled = self._is_rivalled(clause, word, subjects)
            if kind is not Kind.VERB and (verb := self._words(clause).governing_verb(word)):
                # In "let us be careful", the adjective goes with the nearer verb.
                is_rivalled |= "Person" in verb.feats and not self._is_own_verb(verb, clause)
            return None if is_rivalled or not self._fits(clause, role, reading, kind) else role
        if clause in self._roles and not subjects:
            return self._roles[clause]
        if any(
            "Person" in w.feats and self.grammar.is_finite(w) for w in clause.words if w is not word
        ):
            return Role.OTHER
        in_source = linked_role([word]) or linked_role(filter(is_verb, clause.words))
        inherited = self._inherited_role(clause, word, reading, kind, known)
        if subjects:
            # The parser often takes an object for a subject, in "I came and opened the door".
            is_object = all(is_noun(s) and s.index > word.index for s in subjects)
            return inherited if is_object and inherited and inherited is in_source else Role.OTHER
        # In "to me was given", the source's subject is not the translation's.
        objects = {self.grammar.objects.get(lower(other)) for other in clause.words}
        if in_source in objects - {None} or inherited in objects - {None}:
            return None
        if inherited:
            return inherited if in_source in (None, inherited) else None
        if self.grammar.marks_past_person or kind is Kind.LONG:
            return None
        is_own = reading.lemma in self.grammar.said_of_oneself and not clause.is_question
        return in_source or (Role.SPEAKER if is_own and not clause.is_subordinate else None)

    def _is_own_verb(self, verb: Word, clause: Clause) -> bool:
        """Tell whether a finite verb is of the clause's subject, or is impersonal."""
        is_anchor = verb in self._anchors[clause]
        return is_anchor or (
            (verb.feats["Person"], verb.feats.get("Number")) == ("3", "Sing")
            and not (verb.upos == "AUX" or verb.dependents("nsubj"))
        )

    def _is_rivalled(self, clause: Clause, word: Word, subjects: list[Word]) -> bool:
        """Tell whether a clause holds two, as in "I think Tom left", and the word is Tom's."""
        top = word.head if word.relation in ("cop", "aux") and word.head else word
        others = [w for w in clause.words if self.grammar.is_finite(w) and w not in (word, top)]
        has_second_verb = any(w.upos == "VERB" and w.head is not top for w in others)
        is_anchored = any(anchor.head is top for anchor in self._anchors[clause])
        return has_second_verb and not is_anchored and any(s.head is top for s in subjects)

    def _fits(self, clause: Clause, role: Role, reading: Reading, kind: Kind) -> bool:
        """Tell whether a predicate has a number that the clause's subject allows."""
        anchors = self._anchors.get(clause, ())
        is_formal = any(mark.is_formal for mark in self.marks if mark.word in anchors)
        return reading.feats["Number"] == "Sing" or (role is Role.ADDRESSEE and is_formal)

    def _inherited_role(
        self, clause: Clause, word: Word, reading: Reading, kind: Kind, known: list[Predicate]
    ) -> Role | None:
        """Find the subject of a clause that has none, in the clauses before it."""
        has_verb = any(map(self.grammar.is_finite, clause.words))
        is_dependent = clause.is_subordinate
        for earlier in clause.earlier():
            role = self._roles.get(earlier)
            own = [p for p in known if p.word in earlier.words and p.role is role]
            if role is None or role is Role.OTHER:
                # A relative clause or an aside may stand between two verbs of one subject.
                is_main = not earlier.is_subordinate and any(
                    w.relation == "nsubj" or self.grammar.is_finite(w) for w in earlier.words
                )
                if is_main or (earlier.is_subordinate and self._is_joined(clause, word, earlier)):
                    return None
                continue
            if earlier.is_subordinate and word.head and word.head.index < earlier.words[0].index:
                continue  # The parser has tied the word to a clause further back.
            if own and not any(
                p.reading.feats.agrees(reading.feats, _GENDER_AND_NUMBER) for p in own
            ):
                return None
            if not own and not self._fits(earlier, role, reading, kind):
                return None
            is_unbroken = self.segment.target.before(clause.words[0]) is earlier.words[-1]
            if self._is_unfinished(earlier, own) and (is_unbroken or not is_dependent):
                return role
            if is_dependent and (self.grammar.marks_past_person or kind is Kind.LONG):
                return None
            if kind is Kind.LONG and not has_verb:
                is_listed = any(p.kind is not Kind.VERB for p in own)
                is_alone = not any(map(is_noun, clause.words)) or word.relation == "conj"
                return role if is_listed and is_alone and earlier is clause.previous else None
            return role if own or not self.grammar.marks_past_person else None
        return None

    def _is_joined(self, clause: Clause, word: Word, earlier: Clause) -> bool:
        """Tell whether a word continues a subordinate clause, as in "that he came and sat"."""
        is_coordinated = lower(clause.words[0]) in self.grammar.coordinators
        has_comma = lower(self.segment.target.before(clause.words[0])) == ","
        return word.head in earlier.words or (is_coordinated and not has_comma)

    def _is_unfinished(self, clause: Clause, predicates: list[Predicate]) -> bool:
        """Tell whether a clause breaks off before its verb, as in "you, of course, knew"."""
        return not predicates and all(
            word.upos != "VERB" and word.relation != "cop" for word in clause.words
        )

    def predicate_nouns(self, role: Role) -> list[Word]:
        """Find the nouns that say what a person is, as "teacher" does in "I was a teacher"."""
        found = []
        described = {predicate.word for predicate in self.predicates}
        for clause in self._anchors:
            for word in clause.words if self._roles[clause] is role else ():
                if word.upos != "NOUN" or word in described or clause.preposition(word):
                    continue
                verb = self._words(clause).governing_verb(word)
                if verb and "Person" in verb.feats and not self._is_own_verb(verb, clause):
                    continue
                is_linked = verb is None or self.grammar.is_linking(verb, clause)
                is_free = word.relation not in ("nmod", "vocative", "obl", "appos", "iobj")
                is_linked &= verb is None or verb.upos == "AUX" or word.relation == "xcomp"
                if is_linked and is_free and word.feats.get("Case", "Nom") in ("Nom", "Ins"):
                    found.append(word)
        return found

    def _says(self, pattern: str) -> bool:
        clauses = (" ".join(map(lower, clause.words)) for clause in self.clauses)
        return re.search(pattern, f",{','.join(clauses)},") is not None

    def addresses_several(self) -> bool:
        """Tell whether the plural is a true one, by the source or by the translation itself."""
        source = self.segment.source
        if (source and several_addressed(source)) or self._says(self.grammar.several):
            return True
        nouns = self.predicate_nouns(Role.ADDRESSEE)
        return any(
            noun.is_known
            and not readings_with(noun, Number="Sing")
            and (source is None or any(link.dependents("cop") for link in noun.links))
            for noun in nouns
        )

    def may_address_several(self) -> bool:
        """Tell whether the translation hints at a true plural, with no source to settle it."""
        return self.segment.source is None and self._says(self.grammar.maybe_several)
