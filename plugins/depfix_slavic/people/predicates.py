"""Find the words that speak of the speaker and of the addressee."""

import re
from collections.abc import Iterator
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from depfix import Reading, Segment, Word, feature_mask
from depfix_slavic.people.clauses import (
    Clause,
    can_agree,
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
_ADJECTIVAL = ("ADJ", "DET", "NUM")


class Kind(Enum):
    VERB = "a past verb or an active participle"
    SHORT = "a short adjective or participle, which can only be a predicate"
    LONG = "any other adjective"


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


def _kind(reading: Reading) -> Kind | None:
    feats = reading.feats
    if "Person" in feats or "Mood" in feats and feats["Mood"] != "Ind" or "Number" not in feats:
        return None
    if feats.get("Gender") == "Neut" or (feats["Number"] == "Sing" and "Gender" not in feats):
        return None
    if feats.get("Variant") == "Short":
        return Kind.SHORT
    is_past = feats.get("Tense") in ("Past", "Imp") and feats.get("Voice") != "Pass"
    if reading.upos == "VERB" and is_past and "Case" not in feats:
        return Kind.VERB if feats.get("Definite") != "Def" else None
    is_participle = feats.get("VerbForm") == "Part"
    return Kind.LONG if reading.upos in _ADJECTIVAL or is_participle else None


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
        is_verb_form = any(reading.upos == "VERB" for reading in mark.word.readings)
        return is_verb_form and is_label(self.segment, mark.word)

    @cached_property
    def predicates(self) -> list[Predicate]:
        found: list[Predicate] = []
        for clause in self.clauses:
            for word, reading, kind in self._candidates(clause):
                role = self._object_role(clause, word, reading) if kind is Kind.LONG else None
                if role is not None:
                    reading = self._as_object(word, reading)
                elif self._describes_subject(clause, word, reading, kind):
                    role = self._subject_role(clause, word, reading, kind, found)
                    if role is not None:
                        self._roles.setdefault(clause, role)
                is_plural = reading.feats["Number"] == "Plur"
                if role is Role.ADDRESSEE or (role is Role.SPEAKER and not is_plural):
                    found.append(
                        Predicate(word, reading, kind, role, self._is_sure(clause, word, reading))
                    )
        return found

    def predicates_of(self, role: Role) -> list[Predicate]:
        return [predicate for predicate in self.predicates if predicate.role is role]

    def _is_sure(self, clause: Clause, word: Word, reading: Reading) -> bool:
        """Doubt a subordinate verb with no subject, if the source does not say whose it is.

        In Russian, "I saw that fell a glass" is built like "I saw that forgot a glass". And a
        plural with an object may mean "people": "you know why closed the shop".
        """
        if clause in self._anchors or not clause.is_subordinate or linked_role([word]):
            return True
        if self.grammar.marks_past_person or _kind(reading) is not Kind.VERB:
            return True
        free = [other for other in clause.words if not clause.preposition(other)]
        if reading.feats["Number"] == "Plur":
            return not any(is_noun(other) or lower(other) in self.grammar.objects for other in free)
        return not any(
            found.feats.agrees(reading.feats, _GENDER_AND_NUMBER)
            for noun in filter(is_noun, free)
            for found in readings_with(noun, Case="Nom")
        )

    def _candidates(self, clause: Clause) -> Iterator[tuple[Word, Reading, Kind]]:
        """List the words that could agree with a person, each with its likeliest reading."""
        verbs = {mark.word for mark in self.marks if mark.is_subject}
        for word in clause.words:
            readings = self.grammar.readings(word, self.segment)
            options = [(r, kind) for r in readings if (kind := _kind(r))]
            is_finite = word in verbs and readings == word.readings
            if not options or is_finite or clause.preposition(word) or is_label(self.segment, word):
                continue
            if not (is_verb(word) or word.upos in _ADJECTIVAL):
                # The tagger has seen little dialogue, and takes some predicates for nouns.
                options = [o for o in options if self._is_mistagged(clause, word, *o)]
            elif word.upos in ("NUM", "DET"):
                options = [o for o in options if o[1] is Kind.LONG]
            elif any("Person" in r.feats or r.feats.get("Mood") == "Imp" for r in readings):
                if "Person" in word.feats and not self._has_auxiliary(clause):
                    continue
                # "Сравним" is far more often "we compare" than "comparable".
                if readings_with(word, Person="1", Number="Plur"):
                    continue
            if options:
                yield word, *min(options, key=lambda option: self._rank(word, *option))

    def _rank(self, word: Word, reading: Reading, kind: Kind) -> tuple[bool, ...]:
        """Order the readings of a predicate, the likeliest first."""
        feats = reading.feats
        is_floating = reading.lemma in self.grammar.floating
        return (
            kind is Kind.LONG and not is_floating,
            feats.get("Case", "Nom") != "Nom",
            feats["Number"] != "Sing",
            feats.get("Case", "Ins") != "Ins",
            feats.get("Animacy") == "Inan",
            not is_floating,
            # A person is "уверена", the participle, and a voice is "уверенна", the adjective.
            kind is Kind.SHORT and feats.get("VerbForm") != "Part",
            reading.lemma != word.lemma,
            feats is not word.feats,
        )

    def _has_auxiliary(self, clause: Clause) -> bool:
        return any(anchor.upos == "AUX" for anchor in self._anchors.get(clause, ()))

    def _is_mistagged(self, clause: Clause, word: Word, reading: Reading, kind: Kind) -> bool:
        if reading.lemma in self.grammar.floating | self.grammar.said_of_oneself:
            return True
        if clause not in self._anchors or reading.guessed:
            return False
        if not any(is_noun(word) and r.upos in ("NOUN", "PROPN") for r in word.readings):
            return all(_kind(r) or r.upos in _ADJECTIVAL for r in word.readings)
        earlier = clause.before(word)
        if earlier and (is_noun(earlier) or earlier.upos in _ADJECTIVAL):
            return False
        verbs = [w for w in clause.words if is_verb(w) and w.upos != "AUX"]
        is_nominative = any(r.upos == "NOUN" for r in readings_with(word, Case="Nom"))
        is_linked = any(link.upos in ("VERB", "ADJ") for link in word.links)
        return not verbs and (is_linked or (kind is not Kind.LONG and not is_nominative))

    def _is_attribute(self, clause: Clause, word: Word, reading: Reading) -> bool:
        is_after_subject = lower(clause.before(word)) in self.grammar.subjects
        if reading.lemma in self.grammar.floating and word.upos != "NUM":
            if is_after_subject or word.relation not in ("amod", "det", "nummod"):
                return False
        noun, head = clause.noun_after(word), word.head
        if noun and can_agree(word, noun) and not self._is_predicate_noun_homonym(noun):
            return True
        later = self.segment.target.after(word)
        if later and later.opaque:
            return word.relation in ("amod", "det")
        while head and head.upos == "ADJ" and word.relation == "conj":
            word, head = head, head.head
        is_tied = word.relation in ("amod", "det", "nummod", "acl")
        return bool(
            is_tied and head and is_noun(head) and head is not noun and can_agree(word, head)
        )

    def _is_predicate_noun_homonym(self, noun: Word) -> bool:
        return any(_kind(r) is Kind.SHORT for r in noun.readings)

    def _governing_verb(self, clause: Clause, word: Word) -> Word | None:
        """Find the nearest full verb, before the word if there is one."""
        verbs = [
            other
            for other in clause.words
            if other is not word
            and is_verb(other)
            and (other.upos == "VERB" or other.lemma in self.grammar.linking_verbs)
            and other.feats.get("Voice") != "Pass"
        ]
        full = [verb for verb in verbs if verb.relation != "aux"] or verbs
        return min(
            full, key=lambda v: (v.index > word.index, abs(v.index - word.index)), default=None
        )

    def _describes_subject(self, clause: Clause, word: Word, reading: Reading, kind: Kind) -> bool:
        if kind is Kind.SHORT or (kind is Kind.VERB and "Definite" not in reading.feats):
            return True
        if self._is_attribute(clause, word, reading) and (kind is Kind.LONG or not is_verb(word)):
            return False
        if kind is Kind.VERB:
            return True
        case = reading.feats.get("Case", "Nom")
        if case not in ("Nom", "Ins") or reading.lemma in self.grammar.relatives:
            return False
        if reading.lemma in self.grammar.floating:
            return case == "Nom"
        verb = self._governing_verb(clause, word)
        if verb is None:
            return case == "Nom" or word.relation == "conj"
        if (
            verb.feats.get("VerbForm") == "Inf"
            and verb.head
            and verb.head.dependents("obj", "iobj")
        ):
            return False  # In "I asked him to be careful", it is he who should be.
        is_circumstance = word.upos == "ADJ" and lower(clause.before(word)) in ("jako", "като")
        return verb.lemma in self.grammar.linking_verbs or is_circumstance

    def _object_role(self, clause: Clause, word: Word, reading: Reading) -> Role | None:
        """Find whom an adjective describes in "leave me alone" or "it makes you happy"."""
        pronouns = [
            other
            for other in clause.words
            if lower(other) in self.grammar.objects and not clause.preposition(other)
        ]
        case = reading.feats.get("Case")
        if len(pronouns) != 1 or case == "Nom" or word.upos == "DET" and "Poss" in word.feats:
            return None
        pronoun, verb = pronouns[0], self._governing_verb(clause, word)
        between = self.segment.target.words[pronoun.index : word.index]
        if not between or any(map(is_noun, between)) or self._is_attribute(clause, word, reading):
            return None
        if verb and verb.lemma in self.grammar.making_verbs:
            is_described = not verb.dependents("obj") or pronoun in verb.dependents("obj")
        elif clause in self._anchors or case is None:
            is_described = False
        elif reading.lemma in self.grammar.floating:
            is_described = True
        else:  # "To me it is needed to be careful."
            is_infinitive = verb is not None and verb.feats.get("VerbForm") == "Inf"
            is_described = bool(is_infinitive and verb and verb.lemma in self.grammar.linking_verbs)
            is_described &= not any(w.relation == "nsubj" for w in clause.words)
        return self.grammar.objects[lower(pronoun)] if is_described else None

    def _as_object(self, word: Word, reading: Reading) -> Reading:
        """Give "alone" the case of its pronoun, where its form fits several."""
        if reading.lemma not in self.grammar.floating:
            return reading
        cases = (readings_with(word, Case=case, Number="Sing") for case in ("Acc", "Dat"))
        return next((r for found in cases for r in found if _kind(r) is Kind.LONG), reading)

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
        subjects = self._own_subjects(clause, word, reading)
        if clause in self._anchors:
            role = self._roles[clause]
            is_rivalled = self._is_rivalled(clause, word, subjects)
            if kind is not Kind.VERB and (verb := self._governing_verb(clause, word)):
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
        return (
            is_anchor
            or (verb.feats["Person"], verb.feats.get("Number")) == ("3", "Sing")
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
                verb = self._governing_verb(clause, word)
                if verb and "Person" in verb.feats and not self._is_own_verb(verb, clause):
                    continue
                is_linked = verb is None or verb.lemma in self.grammar.linking_verbs
                is_free = word.relation not in ("nmod", "vocative", "obl", "appos", "iobj")
                if is_linked and is_free and word.feats.get("Case", "Nom") in ("Nom", "Ins"):
                    if verb is None or verb.upos == "AUX" or word.relation == "xcomp":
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
        return any(n.is_known and not readings_with(n, Number="Sing") for n in nouns)

    def may_address_several(self) -> bool:
        """Tell whether the translation hints at a true plural, with no source to settle it."""
        return self.segment.source is None and self._says(self.grammar.maybe_several)
