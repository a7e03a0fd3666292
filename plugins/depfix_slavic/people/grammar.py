"""What a language must say about its own forms."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from os.path import commonprefix
from typing import ClassVar, NamedTuple

from depfix import Features, Reading, Segment, Selection, Word
from depfix.toolkit import copy_case
from depfix_en.people import Role, is_advised, is_ordered, linked_role
from depfix_slavic.people.clauses import Clause
from depfix_slavic.people.words import is_verb, lower, readings_with

_AGREEMENT = frozenset({"Gender", "Number", "Animacy", "Article"})


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


class Mark(NamedTuple):
    """A word in the second person."""

    word: Word
    is_formal: bool
    swapped: str | None
    """The word in the other form of address, or None if that cannot be told."""
    is_subject: bool = False
    """Whether it shows that the addressee is the subject of its clause."""
    is_sure: bool = True
    """False if the word may be in the third person, or may be only a manner of speaking."""
    along: tuple[tuple[Word, str], ...] = ()
    """Neighbours that change with it. An empty form deletes one."""


class Grammar(ABC):
    subordinators: ClassVar[frozenset[str]]
    """Conjunctions and question words that open a clause."""
    coordinators: ClassVar[frozenset[str]]
    subjects: ClassVar[Mapping[str, Role]]
    """The personal pronouns that can only be subjects."""
    objects: ClassVar[Mapping[str, Role]]
    """The other cases of "I" and "you"."""
    linking_verbs: ClassVar[frozenset[str]]
    """Lemmas after which an adjective describes the subject: be, stay, feel, come."""
    reflexive: ClassVar[str]
    reflexive_linking_verbs: ClassVar[frozenset[str]]
    """Those that link only beside the `reflexive` pronoun."""
    making_verbs: ClassVar[frozenset[str]]
    """Lemmas after which an adjective describes the object: make, leave."""
    floating: ClassVar[frozenset[str]]
    """Lemmas that describe a person beside any verb, such as "alone"."""
    relatives: ClassVar[frozenset[str]]
    """Lemmas of the relative pronouns that have a gender."""
    of_one_gender: ClassVar[frozenset[str]]
    """Lemmas such as "married", for which the other gender has another word or none."""
    several: ClassVar[str]
    """A pattern for words that address a group, such as "both of you". It is matched against the
    lower-cased words, with a space between them and a comma at each end of a clause."""
    maybe_several: ClassVar[str]
    """The same for words that only suggest a group. A source overrules them."""
    fixed_phrases: ClassVar[tuple[str, ...]]
    """Titles and idioms, whose second person is the same to everyone."""
    marks_past_person: ClassVar[bool] = True
    """Whether a past verb of the first or second person needs an auxiliary that shows it."""
    as_words: ClassVar[frozenset[str]] = frozenset()
    """Words after which an adjective describes the subject, as in "as a child"."""
    intensifiers: ClassVar[frozenset[str]] = frozenset()
    """Lemmas that describe a person right after their pronoun, as "all" in "I all got wet"."""
    endearments: ClassVar[frozenset[str]] = frozenset()
    """Lemmas of adjectives by which one calls a person, with the "my" that may go with them."""
    working_verbs: ClassVar[frozenset[str]] = frozenset()
    """Lemmas after which one of the `as_words` brings in an occupation."""
    so_phrases: ClassVar[tuple[str, ...]] = ()
    """Phrases for "so", which look subordinate and yet may open a command."""
    implied_subjects: ClassVar[Mapping[str, Role]] = {}
    """Who the unsaid subject is after a word and a conjunction, such as "thanks that"."""
    said_of_oneself: ClassVar[frozenset[str]] = frozenset()
    """Lemmas such as "glad", which describe the speaker where a statement has no subject."""

    @abstractmethod
    def marks(self, clause: Clause) -> Iterator[Mark]:
        """Find the pronouns, possessives and finite verbs of the second person."""

    @abstractmethod
    def is_plural_when_formal(self, reading: Reading) -> bool:
        """Tell whether a predicate of this kind is plural when one person is addressed formally."""

    @abstractmethod
    def gender_of_noun(self, noun: Word) -> str | None:
        """Say "female" or "male" if a noun cannot be said of a person of the other gender."""

    def shows_speaker(self, word: Word, clause: Clause) -> bool:
        """Tell whether a word shows that "I" is the subject of its clause."""
        if self.subjects.get(lower(word)) is Role.SPEAKER:
            return True
        fitting = readings_with(word, Person="1", Number="Sing", VerbForm="Fin")
        return bool(fitting) and is_verb(word)

    def is_finite(self, word: Word) -> bool:
        """Tell whether a word is a verb that can carry a clause."""
        is_past = "Tense" in word.feats and "Case" not in word.feats and "Number" in word.feats
        return is_verb(word) and (word.feats.get("VerbForm") == "Fin" or is_past)

    def is_linking(self, verb: Word, clause: Clause) -> bool:
        is_reflexive = verb.lemma in self.reflexive_linking_verbs
        has_pronoun = clause.has({self.reflexive, self.reflexive + "s"})  # As in Czech "ses".
        return verb.lemma in self.linking_verbs or (is_reflexive and has_pronoun)

    def readings(self, word: Word, segment: Segment) -> tuple[Reading, ...]:
        """Return the readings by which a word may be a predicate."""
        return word.readings

    def inflect(self, segment: Segment, word: Word, reading: Reading, wanted: str) -> str | None:
        """Spell a word with another gender or number, such as `Gender=Fem|Number=Sing`."""
        return respell(segment, word.form, reading, wanted)

    def spell(self, segment: Segment, mark: Mark, form: str) -> str:
        """Give the new form of a mark its capitals."""
        return copy_case(mark.word.form, form)

    def swap_verb(self, clause: Clause, word: Word, reading: Reading) -> Mark:
        """Make the mark of a finite verb of the second person."""
        is_formal = reading.feats["Number"] == "Plur"
        form = self.inflect(
            clause.segment, word, reading, "Number=Sing" if is_formal else "Number=Plur"
        )
        return Mark(word, is_formal, form, is_subject=True)

    def implied_subject(self, clause: Clause) -> Role | None:
        """Say who did it in "thanks that called" and "sorry that was late"."""
        earlier = clause.previous.words if clause.previous else ()
        phrases = (f"{lower(word)} {lower(clause.words[0])}" for word in earlier)
        return next(filter(None, map(self.implied_subjects.get, phrases)), None)

    def is_dependent(self, clause: Clause) -> bool:
        """Tell whether a clause is of a kind that cannot hold a command."""
        conjunctions = (word for word in clause.words if lower(word) in self.subordinators)
        return any(not clause.stands_in(word, self.so_phrases) for word in conjunctions)

    def is_command(self, clause: Clause, word: Word) -> bool:
        """Choose the mood of a verb whose imperative is spelt like its indicative."""
        if self.is_dependent(clause):
            return False
        if is_ordered(word):
            return True
        source = clause.segment.source
        is_stated = source and any(lower(w) == "you" and w.relation == "nsubj" for w in source)
        is_stated = is_stated and linked_role([word]) is Role.ADDRESSEE and not is_advised(word)
        if clause.has(self.subjects) or is_stated:
            return False
        if clause.is_question and not (clause.previous is None and self._is_set_off(clause)):
            return False
        # A second verb takes the mood of the first: "you come and watch".
        previous = clause.previous
        if previous and lower(clause.words[0]) in self.coordinators:
            return not (previous.has(self.subjects) or previous.is_subordinate)
        return True

    def _is_set_off(self, clause: Clause) -> bool:
        """Tell whether a comma ends the clause, as in "Tell me, is it far?"."""
        return lower(clause.segment.target.after(clause.words[-1])) == ","


def respell(segment: Segment, form: str, reading: Reading, wanted: str) -> str | None:
    """Find the form with the `wanted` features. The form selector has no say in it."""
    morphology, features = segment.setting.morphology, Features(wanted)
    if morphology is None:
        return None
    forms = [
        cell.form
        for cell in morphology.paradigm(form, reading, Selection.around(reading.feats, _AGREEMENT))
        if features.items() <= cell.feats.items()
        and cell.feats.get("Animacy") != "Inan"
        and cell.feats.get("Article") != "Short"
    ]
    # Of several variants, the one nearest to the old form keeps its style.
    return max(forms, key=lambda new: len(commonprefix([new, form.lower()])), default=None)
