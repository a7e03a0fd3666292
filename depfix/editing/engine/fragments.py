"""Labels, fragments and other text whose parse is only a guess.

The parser and the form selector learned from whole sentences of prose. In "Icon size set", or in a
line of a help screen, they still give an answer, and it is often wrong. There only plain faults are
mended: those between neighbouring words, which no reading of the words explains.
"""

import re
from collections.abc import Iterator, Sequence

from depfix.analysis.tokenize.non_words import is_syntax
from depfix.core.features import Features, feature_mask
from depfix.core.language import Language
from depfix.core.spelling import fold, plain
from depfix.core.words import Text, Word
from depfix.editing.engine.counts import (
    CountedPhrase,
    counted_phrases,
    countings,
    phrase_from,
    possible_cases,
)
from depfix.editing.engine.patterns import predicate_of, verbs_of

# An ellipsis ends a menu item as often as a sentence. Quotes, brackets and tags may follow a mark.
_SENTENCE_END = re.compile(r"(?:(?<!\.)\.|[!?])(?:[^\w.…]|&\w+;|<[^<>]*>|\|\d+-\d+\|)*+$")
_COLUMNS = re.compile(r"\S(?: {3,}|\t+)\S|\S\n[ \t]{2}|^ {2,}\S")
# A longer run of words is prose that has lost its full stop.
_LONGEST_FRAGMENT = 25
_SHORTEST_CLAUSE = 7
_LONGEST_ACRONYM = 3
_PHRASE = feature_mask(["Case", "Number", "Gender", "Animacy"])
_CLAUSE = feature_mask(["Person", "Number", "Gender", "Animacy"])
_CASE = feature_mask(["Case"])


def is_label(word: Word, text: Text) -> bool:
    """Tell a word that only names something, as in "copy FILE" or "the getName method"."""
    rest = word.form[1:]
    if rest == rest.lower() or "-" in rest or " " in rest:
        return False
    return not word.form.isupper() or any(w.form.islower() and not w.opaque for w in text)


def is_title_after_noun(word: Word, text: Text, language: Language) -> bool:
    """Tell the name of a window, menu or the like, which is not declined: "okno Možnosti"."""
    if not word.form[0].isupper() or language.capitalizes_nouns or not word.lemma.islower():
        return False
    noun, english = text.before(word), word.counterpart
    follows_noun = noun is not None and noun.upos == "NOUN" and noun.form.islower()
    is_bare = any(r.feats.get("Case") == language.cases.get("nsubj", "") for r in word.readings)
    return follows_noun and is_bare and english is not None and english.relation == "compound"


def guessed_words(target: Text, source: Text | None) -> set[Word]:
    """Return the words of the sentences whose parse cannot be trusted."""
    if _COLUMNS.search(target.line) and (source is None or _COLUMNS.search(source.line)):
        return set(target)
    if is_fragment(target, source):
        return set(target)
    coded = (words for words in target.sentences() if any(_is_code(w, target) for w in words))
    return {word for words in coded for word in words}


def is_fragment(target: Text, source: Text | None) -> bool:
    """Tell a short segment that has no verb, or no full stop, on either side."""
    if len(target) > _LONGEST_FRAGMENT or (source is not None and _is_main_clause(source)):
        return False
    sides = [target] if source is None else [target, source]
    verbs = (word for side in sides for word in side if word.upos in ("VERB", "AUX"))
    has_verb = any(verb.relation not in ("amod", "case") for verb in verbs)
    return not has_verb or not any(_SENTENCE_END.search(side.line[-200:]) for side in sides)


def _is_main_clause(text: Text) -> bool:
    """Tell a headline or a line of dialogue, which lacks nothing but its full stop."""
    if len(text) < _SHORTEST_CLAUSE or not text.words[0].form.istitle():
        return False
    root = next(word for word in text if word.head is None)
    is_finite = any(verb.feats.get("Mood") == "Ind" for verb in verbs_of(root))
    has_subject = any(subject.index < root.index for subject in root.dependents("nsubj"))
    # A label may come first, as in "Internal error, the cache is broken".
    has_label = any(word.form in (",", ":") for word in text.words[: root.index])
    return is_finite and has_subject and not has_label and text.words[0].upos != "SCONJ"


def _is_code(word: Word, text: Text) -> bool:
    if word.opaque:
        return is_syntax(word.form)
    # A common word in capitals stands for an argument. An acronym is at home in prose.
    is_common = len(word.form) > _LONGEST_ACRONYM and word.is_known and word.lemma.islower()
    return is_common and word.form[1].isupper() and is_label(word, text)


def plainly_wrong(text: Text, language: Language) -> set[Word]:
    """Return the words of the phrases that have a plain fault."""
    counted = list(counted_phrases(text))
    found = {
        word
        for phrase in counted
        if _is_miscounted(phrase, text, language)
        for word in (*phrase.attributes, phrase.noun)
    }
    taken = {word for phrase in counted for word in (*phrase.attributes, phrase.noun)}
    for word in text:
        # A phrase is tried from its first word only.
        for phrase in () if word in taken else phrase_from(word, text, None):
            words = [*phrase.attributes, phrase.noun]
            taken.update(words)
            if not _are_plain(words, text):
                continue
            if (
                _attribute_is_at_odds(phrase, text)
                or _preposition_is_at_odds(phrase, text)
                or _role_is_at_odds(phrase, text, language)
            ):
                found.update(words)
            found.update(_verbs_at_odds(phrase.noun, text, language))
    return found


def _are_plain(words: Sequence[Word], text: Text) -> bool:
    """Tell known words with nothing between them. A lone tag may stand for a word."""
    has_paired_tags = "</" in text.line
    return all(
        any(not reading.guessed for reading in word.readings)
        and not is_label(word, text)
        and not _may_be_loan(word)
        and (has_paired_tags or word is text.words[0] or word.gap.isspace())
        for word in words
    )


def _may_be_loan(word: Word) -> bool:
    """The lexicon may lack a loan such as "mód" for "mode", and read it as a form of "móda"."""
    english = word.counterpart
    is_cognate = english is not None and fold(english.form).startswith(fold(word.form))
    return is_cognate and word.upos == "NOUN" and word.form.lower() != word.lemma


def _agree(first: Word, second: Word, mask: int, *kinds: str) -> bool:
    """Tell whether any readings of two words agree. `kinds` are the tags allowed for the first."""
    own = [r.feats for r in first.readings if not kinds or r.upos in kinds]
    return any(feats.agrees(other.feats, mask) for feats in own for other in second.readings)


def _attribute_is_at_odds(phrase: CountedPhrase, text: Text) -> bool:
    if not phrase.attributes:
        return False
    attribute, noun = phrase.attributes[-1], phrase.noun
    # It may be a noun itself, as in "the value of the variable of the environment".
    can_be_noun = any(r.upos == "NOUN" and r.lemma.islower() for r in attribute.readings)
    if attribute.head is not noun or (can_be_noun and noun.feats.get("Case") != "Nom"):
        return False
    # A participle after a comma describes the noun before it, and a plural may serve two nouns.
    earlier = text.before(attribute)
    looks_back = attribute.upos == "VERB" and earlier is not None and earlier.form == ","
    is_shared = attribute.feats.get("Number") == "Plur" and noun.dependents("conj")
    if looks_back or is_shared or any(reading.upos == "ADV" for reading in attribute.readings):
        return False
    # In "a comma-separated list" the noun belongs to the participle, or to what follows.
    english, own = noun.counterpart, attribute.counterpart
    if english and own and own.head is not english and own.index > english.index:
        return False
    return not _agree(attribute, noun, _PHRASE)


def _preposition_is_at_odds(phrase: CountedPhrase, text: Text) -> bool:
    preposition, noun = text.before(phrase.first), phrase.noun
    if preposition is None or preposition.upos != "ADP" or preposition.head is not noun:
        return False
    # A name that was copied from the source is not declined: "unlike test".
    is_copied = noun.counterpart is not None and noun.counterpart.form == noun.form
    governs = any(reading.upos == "ADP" for reading in preposition.readings)
    is_plain = governs and not is_copied and not is_label(preposition, text)
    return is_plain and not _agree(preposition, noun, _CASE, "ADP")


def _role_is_at_odds(phrase: CountedPhrase, text: Text, language: Language) -> bool:
    """Tell an object or an of-phrase that follows its head, but has the form of a subject."""
    noun, earlier = phrase.noun, text.before(phrase.first)
    english, cases = noun.counterpart, {r.feats.get("Case") for r in noun.readings}
    if english is None or earlier is None or english.head not in earlier.links:
        return False
    if not noun.form.islower() or language.cases.get("nsubj", "") not in cases:
        return False
    if english.relation == "obj":
        is_order = earlier.feats.get("VerbForm") == "Inf" or earlier.feats.get("Mood") == "Imp"
        return is_order and len(cases) == 1
    is_of_phrase = english.relation == "nmod" and earlier.upos == "NOUN"
    return (
        is_of_phrase
        and bool(english.dependents("case"))
        and language.cases.get("nmod") not in cases
    )


def _verbs_at_odds(noun: Word, text: Text, language: Language) -> Iterator[Word]:
    """Yield the predicate that follows a subject and does not agree with it."""
    # A name may stand between them, as in: the folder "%s" was deleted.
    later = text.words[noun.index + 1 : noun.index + 5]
    following = next((w for w in later if not (w.opaque or plain(w.form) in "\"'")), None)
    english = noun.counterpart
    if following is None or noun.relation != "nsubj" or predicate_of(following) is not noun.head:
        return
    if noun.links and not (english and english.relation == "nsubj"):
        return
    case = Features({"Case": language.cases["nsubj"]} if "nsubj" in language.cases else {})
    subjects = [r.feats for r in noun.readings if r.upos == "NOUN" and case.agrees(r.feats)]
    group = verbs_of(predicate_of(following))
    for verb in group if subjects and _are_plain(group, text) else ():
        is_noun = any(reading.upos == "NOUN" for reading in verb.readings) and len(group) == 1
        agrees = any(feats.agrees(r.feats, _CLAUSE) for feats in subjects for r in verb.readings)
        if not (is_noun or agrees or verb.upos == "NOUN"):
            yield from (word for word in group if word.upos != "NOUN")


def _is_miscounted(phrase: CountedPhrase, text: Text, language: Language) -> bool:
    english = phrase.noun.counterpart
    if phrase.number is None or english is None or not english.dependents("nummod"):
        return False
    cases = possible_cases(phrase, text, language, english)
    return phrase.noun.is_known and not any(countings(phrase, [phrase.number], cases, language))
