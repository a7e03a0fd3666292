"""Find the words of one clause that agree with its subject or object, whoever that may be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from depfix import Reading, Word
from depfix_en.people import Role
from depfix_slavic.people.capitals import is_label
from depfix_slavic.people.clauses import Clause
from depfix_slavic.people.grammar import Grammar
from depfix_slavic.people.words import can_agree, is_noun, is_verb, lower, readings_with

_ADJECTIVAL = ("ADJ", "DET", "NUM")


class Kind(Enum):
    VERB = "a past verb or an active participle"
    SHORT = "a short adjective or participle, which can only be a predicate"
    LONG = "any other adjective"


def kind_of(reading: Reading) -> Kind | None:
    feats = reading.feats
    if "Person" in feats or ("Mood" in feats and feats["Mood"] != "Ind") or "Number" not in feats:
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


@dataclass
class AgreeingWords:
    clause: Clause
    grammar: Grammar
    anchors: Sequence[Word]
    """The words that show "I" or "you" to be the subject of the clause, if one of them is."""

    def candidates(self) -> Iterator[tuple[Word, Reading, Kind]]:
        """List the words that could agree with a person, each with its likeliest reading."""
        for word in self.clause.words:
            readings = self.grammar.readings(word, self.clause.segment)
            options = [(r, kind) for r in readings if (kind := kind_of(r))]
            is_finite = word in self.anchors and readings == word.readings
            if (
                not options
                or is_finite
                or self.clause.preposition(word)
                or is_label(self.clause.segment, word)
            ):
                continue
            if not (is_verb(word) or word.upos in _ADJECTIVAL):
                # The tagger has seen little dialogue, and takes some predicates for nouns.
                options = [o for o in options if self._is_mistagged(word, *o)]
            elif word.upos in ("NUM", "DET"):
                options = [o for o in options if o[1] is Kind.LONG]
            elif any("Person" in r.feats or r.feats.get("Mood") == "Imp" for r in readings):
                if "Person" in word.feats and not self._has_auxiliary():
                    continue
                # "Сравним" is far more often "we compare" than "comparable".
                if readings_with(word, Person="1", Number="Plur"):
                    continue
            if word.links and all(map(is_noun, word.links)):
                options = [o for o in options if not o[0].guessed]
            if any(link.upos == "ADJ" for link in word.links) or (
                word.upos == "ADJ" and "VerbForm" not in word.feats
            ):
                # Bulgarian "смела" is "brave" as well as "dared".
                plain = [o for o in options if "VerbForm" not in o[0].feats and not o[0].guessed]
                options = [o for o in options if o[1] is not Kind.VERB] if plain else options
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

    def _has_auxiliary(self) -> bool:
        return any(anchor.upos == "AUX" for anchor in self.anchors)

    def _is_mistagged(self, word: Word, reading: Reading, kind: Kind) -> bool:
        """Tell whether a word that was tagged otherwise has this reading after all."""
        if reading.lemma in self.grammar.floating | self.grammar.said_of_oneself:
            return True
        if reading.lemma in self.grammar.endearments and len(self.clause.words) == 1:
            return True
        if not self.anchors or reading.guessed:
            return False
        if word in self.anchors:  # Czech "viděls" is a participle and its auxiliary in one.
            return True
        if not any(is_noun(word) and r.upos in ("NOUN", "PROPN") for r in word.readings):
            return all(kind_of(r) or r.upos in _ADJECTIVAL for r in word.readings)
        earlier = self.clause.before(word)
        if earlier and (is_noun(earlier) or earlier.upos in _ADJECTIVAL):
            return False
        verbs = [w for w in self.clause.words if is_verb(w) and w.upos != "AUX"]
        is_nominative = any(
            r.upos == "NOUN" for r in readings_with(word, Case="Nom", Number="Sing")
        )
        is_linked = any(link.upos in ("VERB", "ADJ") for link in word.links)
        return not verbs and (is_linked or (kind is not Kind.LONG and not is_nominative))

    def _is_attribute(self, word: Word, reading: Reading) -> bool:
        """Tell whether an adjective belongs to a noun, and so agrees with that."""
        is_after_subject = lower(self.clause.before(word)) in self.grammar.subjects
        is_floating = reading.lemma in self.grammar.floating and word.upos != "NUM"
        if is_floating and (is_after_subject or word.relation not in ("amod", "det", "nummod")):
            return False
        noun, head = self.clause.noun_after(word), word.head
        if noun and can_agree(word, noun) and Kind.SHORT not in map(kind_of, noun.readings):
            return True
        later = self.clause.segment.target.after(word)
        if later and later.opaque:
            return word.relation in ("amod", "det")
        while head and head.upos == "ADJ" and word.relation == "conj":
            word, head = head, head.head
        is_tied = word.relation in ("amod", "det", "nummod", "acl")
        return bool(
            is_tied and head and is_noun(head) and head is not noun and can_agree(word, head)
        )

    def governing_verb(self, word: Word) -> Word | None:
        """Find the nearest full verb, before the word if there is one."""
        verbs = [
            other
            for other in self.clause.words
            if other is not word
            and is_verb(other)
            and (other.upos == "VERB" or other.lemma in self.grammar.linking_verbs)
            and other.feats.get("Voice") != "Pass"
        ]
        full = [verb for verb in verbs if verb.relation != "aux"] or verbs
        return min(
            full, key=lambda v: (v.index > word.index, abs(v.index - word.index)), default=None
        )

    def describes_subject(self, word: Word, reading: Reading, kind: Kind) -> bool:
        """Tell whether a word agrees with the subject of its clause, whoever that is."""
        if kind is Kind.SHORT or (kind is Kind.VERB and "Definite" not in reading.feats):
            return True
        if self._is_attribute(word, reading) and (kind is Kind.LONG or not is_verb(word)):
            return False
        if kind is Kind.VERB:
            return True
        case = reading.feats.get("Case", "Nom")
        if case not in ("Nom", "Ins") or reading.lemma in self.grammar.relatives:
            return False
        if reading.lemma in self.grammar.floating:
            return bool(case == "Nom")
        if reading.lemma in self.grammar.intensifiers:
            is_after_subject = lower(self.clause.before(word)) in self.grammar.subjects
            return is_after_subject and case == "Nom" and reading.feats["Number"] == "Sing"
        verb = self.governing_verb(word)
        if verb is None:
            return case == "Nom" or word.relation == "conj"
        if (
            verb.feats.get("VerbForm") == "Inf"
            and verb.head
            and verb.head.dependents("obj", "iobj")
        ):
            return False  # In "I asked him to be careful", it is he who should be.
        is_circumstance = (
            word.upos == "ADJ" and lower(self.clause.before(word)) in self.grammar.as_words
        )
        return self.grammar.is_linking(verb, self.clause) or is_circumstance

    def object_role(self, word: Word, reading: Reading) -> Role | None:
        """Find whom an adjective describes in "leave me alone" or "it makes you happy"."""
        pronouns = [
            other
            for other in self.clause.words
            if lower(other) in self.grammar.objects and not self.clause.preposition(other)
        ]
        case = reading.feats.get("Case")
        if len(pronouns) != 1 or case == "Nom" or (word.upos == "DET" and "Poss" in word.feats):
            return None
        pronoun, verb = pronouns[0], self.governing_verb(word)
        between = self.clause.segment.target.words[pronoun.index : word.index]
        if not between or any(map(is_noun, between)) or self._is_attribute(word, reading):
            return None
        if verb and verb.lemma in self.grammar.making_verbs:
            is_described = not verb.dependents("obj") or pronoun in verb.dependents("obj")
        elif self.anchors or case is None:
            is_described = False
        elif reading.lemma in self.grammar.floating:
            is_described = True
        else:  # "To me it is needed to be careful."
            is_infinitive = verb is not None and verb.feats.get("VerbForm") == "Inf"
            is_described = bool(is_infinitive and verb and verb.lemma in self.grammar.linking_verbs)
            is_described &= not any(w.relation == "nsubj" for w in self.clause.words)
        return self.grammar.objects[lower(pronoun)] if is_described else None

    def as_object(self, word: Word, reading: Reading) -> Reading:
        """Give "alone" the case of its pronoun, where its form fits several."""
        if reading.lemma not in self.grammar.floating:
            return reading
        cases = (readings_with(word, Case=case, Number="Sing") for case in ("Acc", "Dat"))
        return next((r for found in cases for r in found if kind_of(r) is Kind.LONG), reading)
