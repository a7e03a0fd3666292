"""Phrases that a number counts, such as "%d new files".

They are found by word order and readings alone. The parser has seen no placeholders, and the
strings that hold them are seldom whole sentences.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from depfix.analysis.tokenize.non_words import may_be_count
from depfix.core.features import Features, Reading, family
from depfix.core.grammar import CountedForms
from depfix.core.language import Language
from depfix.core.words import Text, Word
from depfix.editing.engine.patterns import same_clause

_MOST_ATTRIBUTES = 3
_LONGEST_NUMBER = 15
# What may stand for a number, though it is not surely a placeholder: the empty tag of a CAT tool,
# <count>, [count], #count#, %%count%%, @count, $1, ^1 or N.
_STAND_IN = re.compile(
    r"(?:/>\s*|(?:<\w{3,}>|\[\w+\]|#\w+#|%%\w+%%|@\w+|(?<!\S)(?:[$^][1-9]|[NX])) )$"
)
_LONGEST_STAND_IN = 40


@dataclass(frozen=True, slots=True)
class CountedPhrase:
    count: Word | None
    """None where the number is shown elsewhere, or by a stand-in such as a tag."""
    attributes: list[Word]
    noun: Word

    @property
    def number(self) -> int | None:
        """The count, if it is written in digits."""
        form = self.count.form if self.count else ""
        return int(form) if form.isdecimal() and len(form) <= _LONGEST_NUMBER else None

    @property
    def is_open(self) -> bool:
        """Whether a program supplies the count."""
        return self.count is None or self.count.opaque

    @property
    def first(self) -> Word:
        return self.count or (*self.attributes, self.noun)[0]


class Counting(NamedTuple):
    """A way to explain a phrase's forms: the number that they suit, and the phrase's case."""

    number: int
    case: str | None
    noun: Reading
    forms: CountedForms


def counted_phrases(text: Text) -> Iterator[CountedPhrase]:
    for word in text:
        if word.opaque:
            is_count = word.form == "#" or may_be_count(word.form)
        else:
            is_count = word.form.isdecimal() or (word.upos == "NUM" and word.form.isalpha())
        following = text.after(word) if is_count else None
        if following and following.gap and "\n" not in following.gap:
            if word.opaque or not _follows_stand_in(following, text):
                yield from phrase_from(following, text, word)
        elif _follows_stand_in(word, text):
            yield from phrase_from(word, text, None)


def _follows_stand_in(word: Word, text: Text) -> bool:
    earlier = text.before(word)
    if word.start < 0 or (
        word.gap == " " and earlier and earlier.form.islower() and not earlier.opaque
    ):
        return False  # This spares most words the search.
    start = max(word.start - _LONGEST_STAND_IN, 0)
    return _STAND_IN.search(text.line, start, word.start) is not None


def governed_by_open_counts(text: Text, language: Language) -> Iterator[Word]:
    """Yield the words whose forms depend on a number that a program will supply."""
    for phrase in counted_phrases(text):
        if phrase.is_open and (phrase.count or _looks_counted(phrase, text, language)):
            yield from (*phrase.attributes, phrase.noun, *predicates(phrase, text))


def _looks_counted(phrase: CountedPhrase, text: Text, language: Language) -> bool:
    """A stand-in may be anything. It is taken for a count if that explains the forms after it."""
    english = phrase.noun.counterpart
    if english is not None and english.feats.get("Number") != "Plur":
        return False
    cases = possible_cases(phrase, text, language, english)
    found = countings(phrase, language.grammar.sample_counts[1:], cases, language)
    return any(fits_whole(phrase, counting) for counting in found)


def phrase_from(start: Word, text: Text, count: Word | None) -> Iterator[CountedPhrase]:
    """Yield the phrase that starts at a word, if attributes lead from there to a noun."""
    words = text.words[start.index : start.index + _MOST_ATTRIBUTES + 1]
    for place, word in enumerate(words):
        following = words[place + 1 : place + 2]
        leads_on = any(is_attribute(other) or is_noun(other) for other in following)
        if leads_on and is_attribute(word) and word.upos != "NOUN":
            continue
        if is_noun(word):
            yield CountedPhrase(count, words[:place], word)
        return


def _can_be(word: Word, *kinds: str) -> bool:
    if word.opaque or word.upos in ("ADP", "CCONJ", "SCONJ", "PART", "AUX"):
        return False
    return word.upos in kinds or any(r.upos in kinds and not r.guessed for r in word.readings)


def is_noun(word: Word) -> bool:
    return _can_be(word, "NOUN") and word.upos not in ("ADV", "PRON", "NUM")


def is_attribute(word: Word) -> bool:
    is_participle = family(word.upos) == "VERB" and "Case" in word.feats
    return is_participle or _can_be(word, "ADJ", "DET")


def shows(word: Word, allowed: Iterable[Features], kinds: Sequence[str] = ()) -> Features | None:
    """Return the first of the `allowed` features that some reading of a word has."""
    readings = [r.feats for r in word.readings if not kinds or r.upos in kinds] or [word.feats]
    # A form that knows no number, such as an infinitive, is no evidence of any.
    readings = [feats for feats in readings if "Number" in feats] or readings
    return next((feats for feats in allowed if any(map(feats.agrees, readings))), None)


def countings(
    phrase: CountedPhrase, numbers: Iterable[int], cases: Iterable[str | None], language: Language
) -> Iterator[Counting]:
    """Yield the ways to explain the form of a phrase's noun, in the order of `cases`."""
    noun, numbers = phrase.noun, list(numbers)
    readings = [reading for reading in noun.readings if reading.upos == "NOUN"]
    readings.sort(key=lambda reading: reading.lemma != noun.lemma)
    for case in cases:
        for number in numbers:
            for reading in readings:
                forms = language.grammar.counted(number, case, reading)
                if any(map(reading.feats.agrees, forms.noun)):
                    yield Counting(number, case, reading, forms)


def fits_whole(phrase: CountedPhrase, counting: Counting) -> bool:
    return all(shows(word, counting.forms.attribute) for word in phrase.attributes)


def possible_cases(
    phrase: CountedPhrase, text: Text, language: Language, source: Word | None
) -> list[str | None]:
    """List the cases that a whole phrase may stand in, the likeliest first.

    `source` is the noun that the phrase translates.
    """
    roles, earlier = language.cases, text.before(phrase.first)
    shown = [r.feats["Case"] for r in phrase.noun.readings if "Case" in r.feats]
    if not roles or not shown:
        return [None]
    if earlier and earlier.upos == "ADP":
        governed = [r.feats.get("Case") for r in earlier.readings if r.upos == "ADP"]
        if any(governed):
            return list(filter(None, dict.fromkeys([earlier.feats.get("Case"), *governed])))
    is_order = earlier and (
        earlier.feats.get("VerbForm") == "Inf" or earlier.feats.get("Person") in ("1", "2")
    )
    # After a passive, as in "Deleted %d files", the English object is a subject.
    is_passive = earlier and earlier.feats.get("Voice") == "Pass"
    is_object = is_order or (source and source.relation == "obj" and earlier and not is_passive)
    direct = [roles.get(role) for role in (("obj", "nsubj") if is_object else ("nsubj", "obj"))]
    opens = earlier is None or phrase.first.starts_sentence or earlier.form in ":(["
    is_plain = opens or (earlier and language.grammar.takes_plain_object(earlier, text))
    could_be_direct = not {*direct, roles.get("nmod")}.isdisjoint(shown)
    if is_plain and could_be_direct and not (source and source.dependents("case")):
        return direct
    if earlier and earlier.upos == "NOUN" and not (source and source.relation in ("nsubj", "obj")):
        direct.insert(0, roles.get("nmod"))
    return list(dict.fromkeys([*direct, *shown]))


def predicates(phrase: CountedPhrase, text: Text) -> list[Word]:
    """Return the verbs and adjectives of a phrase's clause, unless it has another subject."""
    own = {phrase.count, *phrase.attributes, phrase.noun}
    sentence = next(words for words in text.sentences() if phrase.noun in words)
    clause = [w for w in sentence if w not in own and same_clause(w, phrase.noun, text)]
    if any(word.feats.get("Person") in ("1", "2") and word.upos != "PRON" for word in clause):
        return []

    def is_predicate(word: Word) -> bool:
        if "Number" not in word.feats or word.upos not in ("VERB", "AUX", "ADJ"):
            return False
        following, earlier = text.after(word), text.before(word)
        if word.upos == "ADJ" or "Case" in word.feats:
            is_noun = following and following.upos in ("NOUN", "PROPN") and not following.opaque
            noun = following if is_noun else None
            # A form that shows no case cannot be the attribute of a noun that shows one.
            describes = noun and ("Case" in word.feats or "Case" not in noun.feats)
            if describes or (earlier and earlier.upos == "ADP"):
                return False
        head = word.head if word.head and word.relation in ("aux", "cop") else word
        # The parser takes many a word for the subject; one that stands on the far side is so.
        return not any(
            other not in own
            and other.upos in ("NOUN", "PROPN", "PRON")
            and (other.index < word.index < phrase.noun.index)
            for other in head.dependents("nsubj")
        )

    return list(filter(is_predicate, clause))
