"""Find each clause's subject: by its own words, by the clauses before it, or by the source."""

from depfix import Reading, Segment, Word, feature_mask
from depfix_en.people import Role, linked_role
from depfix_slavic.people.agreeing import AgreeingWords, Kind
from depfix_slavic.people.capitals import is_label
from depfix_slavic.people.clauses import Clause
from depfix_slavic.people.grammar import Grammar, Mark
from depfix_slavic.people.words import is_noun, is_verb, lower, readings_with

_GENDER_AND_NUMBER = feature_mask(["Gender", "Number"])


class Subjects:
    """Ask `role_of` about words in text order, since a clause may lend its subject to the next."""

    def __init__(self, segment: Segment, grammar: Grammar, clauses: list[Clause]) -> None:
        self.segment, self.grammar = segment, grammar
        self.marks: list[Mark] = []
        self.roles: dict[Clause, Role] = {}
        """The subject of each clause, where it is known."""
        self.anchors: dict[Clause, list[Word]] = {}
        """The pronouns and verb forms that show that subject."""
        self._agreeing: dict[Clause, list[tuple[Reading, Kind]]] = {}
        """How the words found so far agree with that subject."""
        for clause in clauses:
            self._read(clause)

    def _read(self, clause: Clause) -> None:
        marks = [
            mark
            for mark in self.grammar.marks(clause)
            if not clause.stands_in(mark.word, self.grammar.fixed_phrases)
            and not self._is_label(mark.word)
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
            self.roles[clause], self.anchors[clause] = found[0], anchors[found[0]]

    def _is_label(self, word: Word) -> bool:
        is_command = word.upos not in ("PRON", "DET") and readings_with(word, Mood="Imp")
        return bool(is_command) and is_label(self.segment, word)

    def words_of(self, clause: Clause) -> AgreeingWords:
        return AgreeingWords(clause, self.grammar, self.anchors.get(clause, ()))

    def role_of(self, clause: Clause, word: Word, reading: Reading, kind: Kind) -> Role | None:
        """Say who is the subject that a word agrees with, if that can be told."""
        if self._is_endearment(clause):
            return Role.ADDRESSEE if reading.feats["Number"] == "Sing" else None
        rivals = self._rivals(clause, word, reading)
        if clause in self.anchors:
            role = self._anchored_role(clause, word, reading, kind, rivals)
        elif clause in self.roles and not rivals:
            role = self.roles[clause]
        else:
            role = self._unsaid_role(clause, word, reading, kind, rivals)
        if role is not None and self.roles.setdefault(clause, role) is role:
            self._agreeing.setdefault(clause, []).append((reading, kind))
        return role

    def is_sure(self, clause: Clause, word: Word, reading: Reading, kind: Kind) -> bool:
        """Doubt a subordinate verb with no subject, if the source does not say whose it is.

        In Russian, "I saw that fell a glass" is built like "I saw that forgot a glass". And a
        plural with an object may mean "people": "you know why closed the shop".
        """
        if clause in self.anchors or not clause.is_subordinate or linked_role([word]):
            return True
        if self.grammar.marks_past_person or kind is not Kind.VERB:
            return True
        if self.grammar.implied_subject(clause):
            return True
        free = [other for other in clause.words if not clause.preposition(other)]
        if reading.feats["Number"] == "Plur":
            return not any(is_noun(other) or lower(other) in self.grammar.objects for other in free)
        return not any(
            found.feats.agrees(reading.feats, _GENDER_AND_NUMBER)
            for noun in filter(is_noun, free)
            for found in readings_with(noun, Case="Nom")
        )

    def is_own_verb(self, verb: Word, clause: Clause) -> bool:
        """Tell whether a finite verb is of the clause's subject, or is impersonal."""
        is_third = (verb.feats["Person"], verb.feats.get("Number")) == ("3", "Sing")
        is_impersonal = is_third and verb.upos != "AUX" and not verb.dependents("nsubj")
        return verb in self.anchors[clause] or is_impersonal

    def _is_endearment(self, clause: Clause) -> bool:
        """Tell whether a piece only calls the addressee "my dear", beside one that says "you"."""
        lemmas = [{reading.lemma for reading in word.readings} for word in clause.words]
        if not all(found & self.grammar.endearments for found in lemmas):
            return False
        # In "you chose a ring, dear", the word may as well say that the ring is costly.
        follows_noun = clause.previous is not None and is_noun(clause.previous.words[-1])
        neighbours = (c for c in self.anchors if c.previous is clause or c is clause.previous)
        return not follows_noun and any(self.roles[c] is Role.ADDRESSEE for c in neighbours)

    def _rivals(self, clause: Clause, word: Word, reading: Reading) -> list[Word]:
        """Find the nouns and pronouns of the clause that the word could agree with instead."""
        found = []
        for other in clause.words:
            if other is word or other in self.anchors.get(clause, ()) or clause.preposition(other):
                continue
            readings = [r for r in other.readings if "Case" in r.feats] or other.readings
            cases = {r.feats.get("Case", "Nom") for r in other.readings}
            fits = not readings or any(
                r.feats.get("Case", "Nom") == "Nom"
                and (r.guessed or r.feats.agrees(reading.feats, _GENDER_AND_NUMBER))
                for r in readings
            )
            is_plainly_subject = is_noun(other) and cases == {"Nom"} and "Case" in other.feats
            if self.grammar.subjects.get(lower(other)) is Role.OTHER or (
                (fits or other.dependents("conj") or other.upos == "PROPN")
                and lower(other) not in self.grammar.objects
                and (other.relation == "nsubj" or (is_plainly_subject and fits))
            ):
                found.append(other)
        return found

    def _anchored_role(
        self, clause: Clause, word: Word, reading: Reading, kind: Kind, rivals: list[Word]
    ) -> Role | None:
        """Give the clause's "I" or "you", unless the word belongs to a second verb in it."""
        role = self.roles[clause]
        top = word.head if word.relation in ("cop", "aux") and word.head else word
        others = [w for w in clause.words if self.grammar.is_finite(w) and w not in (word, top)]
        has_second_verb = any(w.upos == "VERB" and w.head is not top for w in others)
        is_anchored = any(anchor.head is top for anchor in self.anchors[clause])
        if has_second_verb and not is_anchored and any(rival.head is top for rival in rivals):
            return None  # "I think Tom left", with no comma.
        verb = None if kind is Kind.VERB else self.words_of(clause).governing_verb(word)
        if verb and "Person" in verb.feats and not self.is_own_verb(verb, clause):
            return None  # In "let us be careful", the adjective goes with the nearer verb.
        return role if self._fits(clause, role, reading) else None

    def _fits(self, clause: Clause, role: Role, reading: Reading) -> bool:
        """Tell whether a predicate has a number that the clause's subject allows."""
        anchors = self.anchors.get(clause, ())
        is_formal = any(mark.is_formal for mark in self.marks if mark.word in anchors)
        return reading.feats["Number"] == "Sing" or (role is Role.ADDRESSEE and is_formal)

    def _unsaid_role(
        self, clause: Clause, word: Word, reading: Reading, kind: Kind, rivals: list[Word]
    ) -> Role | None:
        """Find the subject of a clause in which no word shows "I" or "you"."""
        others = (other for other in clause.words if other is not word)
        if any("Person" in other.feats and self.grammar.is_finite(other) for other in others):
            return Role.OTHER
        in_source = linked_role([word]) or linked_role(filter(is_verb, clause.words))
        lent = self.grammar.implied_subject(clause) or self._inherited_role(
            clause, word, reading, kind
        )
        # In "to me was given a book", the source's subject is not the translation's.
        objects = {self.grammar.objects.get(lower(other)) for other in clause.words} - {None}
        if in_source in objects or lent in objects:
            return Role.OTHER if rivals else None
        if rivals:
            # The parser often takes an object for a subject, in "I came and opened the door".
            is_object = all(is_noun(rival) and rival.index > word.index for rival in rivals)
            return lent if is_object and lent and lent is in_source else Role.OTHER
        if lent:
            return lent if in_source in (None, lent) else None
        if self.grammar.marks_past_person or kind is Kind.LONG:
            return None
        is_own = reading.lemma in self.grammar.said_of_oneself and not clause.is_question
        return in_source or (Role.SPEAKER if is_own and not clause.is_subordinate else None)

    def _inherited_role(
        self, clause: Clause, word: Word, reading: Reading, kind: Kind
    ) -> Role | None:
        """Take the subject of the nearest clause before this one that could lend it."""
        for earlier in clause.earlier():
            role = self.roles.get(earlier)
            if role is None or role is Role.OTHER:
                # A relative clause or an aside may stand between two verbs of one subject.
                is_main = not earlier.is_subordinate and any(
                    w.relation == "nsubj" or self.grammar.is_finite(w) for w in earlier.words
                )
                if is_main or (earlier.is_subordinate and self._is_joined(clause, word, earlier)):
                    return None
            elif earlier.is_subordinate and word.head and word.head.index < earlier.words[0].index:
                continue  # The parser has tied the word to a clause further back.
            else:
                return role if self._lends_subject(earlier, clause, word, reading, kind) else None
        return None

    def _lends_subject(
        self, earlier: Clause, clause: Clause, word: Word, reading: Reading, kind: Kind
    ) -> bool:
        agreeing = self._agreeing.get(earlier, [])
        if agreeing:
            if not any(r.feats.agrees(reading.feats, _GENDER_AND_NUMBER) for r, _ in agreeing):
                return False
        elif not self._fits(earlier, self.roles[earlier], reading):
            return False
        elif all(
            w.upos != "VERB" and (w.relation != "cop" or w.head is word) for w in earlier.words
        ):
            # The earlier clause breaks off before its predicate, as in "you, of course, knew".
            is_unbroken = self.segment.target.before(clause.words[0]) is earlier.words[-1]
            if is_unbroken or not clause.is_subordinate:
                return True
        if clause.is_subordinate and (self.grammar.marks_past_person or kind is Kind.LONG):
            return False
        if kind is Kind.LONG and not any(map(self.grammar.is_finite, clause.words)):
            is_listed = any(other is not Kind.VERB for _, other in agreeing)  # "tired and hungry"
            is_alone = not any(map(is_noun, clause.words)) or word.relation == "conj"
            return is_listed and is_alone and earlier is clause.previous
        if agreeing or self.grammar.marks_past_person:
            return bool(agreeing)
        # A lone verb lends nothing across a bare comma: in "sorry, forgot" it is I who forgot.
        is_joined = clause.is_subordinate or lower(clause.words[0]) in self.grammar.coordinators
        return is_joined or earlier.has(self.grammar.subjects)

    def _is_joined(self, clause: Clause, word: Word, earlier: Clause) -> bool:
        """Tell whether a word continues a subordinate clause, as in "that he came and sat"."""
        is_coordinated = lower(clause.words[0]) in self.grammar.coordinators
        has_comma = lower(self.segment.target.before(clause.words[0])) == ","
        return word.head in earlier.words or (is_coordinated and not has_comma)
