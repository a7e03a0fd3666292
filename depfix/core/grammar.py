"""The grammar that the core asks a language about when it places a term or meets a count."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from depfix.core.features import Cell, Features, Reading, family
from depfix.core.words import Text, Word


class CountedForms(NamedTuple):
    """The features that a number demands of the words around it.

    Each field lists all that is right, the usual choice first.
    """

    noun: tuple[Features, ...]
    attribute: tuple[Features, ...]
    predicate: tuple[Features, ...]
    """For when the phrase is a subject. Features with a case are for words that decline."""


class Grammar:
    """These answers suit a language with one plural and plain agreement.

    A plugin overrides those that differ, and gives an instance to `Language(grammar=...)`.
    """

    sample_counts: tuple[int, ...] = (1, 2)
    """One number of each plural category."""
    relative_pronouns: frozenset[str] = frozenset()
    """The lemmas of those that take the gender and number of the noun before them."""

    def plural_category(self, number: int) -> str:
        """Give the CLDR name of a whole number's category, as ICU messages spell it."""
        return "one" if number == 1 else "other"

    def counted(self, number: int, case: str | None, noun: Reading) -> CountedForms:
        """Say what forms follow a number, in a phrase that as a whole stands in `case`."""
        shown = {"Number": "Sing" if self.plural_category(number) == "one" else "Plur"}
        own, declined = noun.feats.only(("Gender", "Animacy")), {"Case": case} if case else {}
        return CountedForms(
            (Features(shown | declined),),
            (Features({**own, **shown, **declined}),),
            (Features({**own, **shown}),),
        )

    def case_after_numeral(self, noun: Word) -> str | None:
        """Give the case that a noun's numeral forces on it, whatever its role in the sentence."""
        return None

    def takes_plain_object(self, verb: Word, text: Text) -> bool:
        """Tell whether a noun phrase right after a verb is surely in a subject or object's case."""
        return False

    def verb_features(self, word: Word) -> Features | None:
        """Give a word's features as a form of a verb, or None if it is no such form."""
        return word.feats if family(word.upos) == "VERB" else None

    def has_negative_concord(self, word: Word) -> bool:
        """Tell whether words like "nobody" only repeat this word's negation, and add none."""
        return False

    def suits_aspect(
        self, old: Word, source: Word, lemma: str, is_imperfective: Callable[[str], bool]
    ) -> bool:
        """Tell whether the verb `lemma` can stand for `old`, which translates `source`.

        It is asked only of a language that gives `is_imperfective`.
        """
        return is_imperfective(lemma) == is_imperfective(old.lemma)

    def kindred_words(self, verb: str) -> Iterable[str]:
        """Guess the lemmas that render the same term as a verb: its other aspect, or its noun.

        Guesses that the lexicon lacks are passed over.
        """
        return ()

    def in_voice_of(self, old: Word, source: Word, verb: str) -> str:
        """Give the lemma that can stand for `old`, where a passive is a verb of its own."""
        return verb

    def is_usual(self, cell: Cell) -> bool:
        """Tell whether a term may be put in this form, where its features fit others too."""
        return True

    def agreeing_by_sense(self, target: Text, source: Text | None) -> Iterable[Word]:
        """Find the words that agree with the person meant, and not with the noun for that person.

        No rule inflects them.
        """
        return ()

    def pronoun_for(self, pronoun: Word, old: Features, new: Features) -> str | None:
        """Respell a pronoun that refers to a noun with the `old` features, for the `new` ones.

        Return None if the word is no personal or possessive pronoun for such a noun.
        """
        return None

    def model_noun(self, lemma: str, animate: bool) -> tuple[str, int] | None:
        """For a noun that no lexicon has, name one that declines alike.

        The number says how many of their last letters take part in the endings.
        """
        return None
