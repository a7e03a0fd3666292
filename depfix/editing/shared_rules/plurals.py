"""The rule that makes each form of a plural message suit the numbers for which it is shown."""

import re
from collections.abc import Sequence

from depfix.core.words import Word
from depfix.editing.engine.counts import (
    CountedPhrase,
    Counting,
    counted_phrases,
    fits_whole,
    is_noun,
    predicates,
    shows,
)
from depfix.editing.engine.rule import Example, Rule, rule
from depfix.editing.engine.segment import Segment
from depfix.editing.shared_rules import counting
from depfix.editing.shared_rules.icu_branches import edit_branches, plural_messages

_WHOLE_NUMBER = re.compile(r"#|%.*[diu]>?|%L?n|%.*<PRI.*|\W*(?:n|.*(?:count|num).*)\W*", re.I)


def slot_phrase(segment: Segment) -> CountedPhrase | None:
    """Find the phrase that the slot's number counts, unless another placeholder could be it."""
    phrases = [phrase for phrase in counting.phrases_of(segment) if phrase.is_open]
    holes = [word for word in segment.target if word.opaque and word.form[0] in "%{[_$:#"]
    numbers = [word for word in holes if _WHOLE_NUMBER.fullmatch(word.form)] or holes
    if len(numbers) > 1:
        return None
    number = numbers[0] if numbers else None
    found = [phrase for phrase in phrases if phrase.count is number]
    return found[0] if len(found) == 1 else None


def _english_noun(segment: Segment, phrase: CountedPhrase) -> Word | None:
    """Return what the same placeholder counts in the source."""
    for other in counted_phrases(segment.source) if segment.source and phrase.count else ():
        if phrase.count and other.count and other.count.form == phrase.count.form:
            noun = other.noun
            return noun.head if noun.head and noun.relation == "compound" else noun
    return None


def suit_slot(segment: Segment) -> None:
    numbers = segment.directions.counts
    phrase = slot_phrase(segment) if numbers else None
    if not numbers or phrase is None or phrase.count is None:
        return
    english = _english_noun(segment, phrase)
    words = (*phrase.attributes, phrase.noun)
    if (segment.source and english is None) or not all(word.is_known for word in words):
        return
    if not all(map(segment.forms.stands_alone, words)):
        return
    grammar = segment.setting.language.grammar
    right = counting.explain(segment, phrase, numbers, english)
    written = right or counting.explain(segment, phrase, grammar.sample_counts, english)
    if written is None:
        return
    wanted = [grammar.counted(number, written.case, written.noun) for number in numbers]
    # A slot that serves numbers of several kinds cannot be right for them all.
    if len({forms.attribute for forms in wanted}) > 1:
        return
    if right and not fits_whole(phrase, right) and any(map(is_noun, phrase.attributes)):
        return
    shown = ", ".join(map(str, numbers[:3]))
    with segment.change(f"this form of the message is shown for {shown}") as change:
        if right and english and english.relation == "nsubj":
            written = _as_predicate_has_it(segment, phrase, right, grammar.sample_counts)
        counting.follow(segment, change, phrase, written, wanted[0])
        if not right:
            counting.reinflect(segment, change, phrase.noun, wanted[0].noun, written.noun)


def _as_predicate_has_it(
    segment: Segment, phrase: CountedPhrase, right: Counting, samples: Sequence[int]
) -> Counting:
    """Where the phrase is right but its predicate was written for another number, give that."""
    verbs, grammar = predicates(phrase, segment.target), segment.setting.language.grammar
    for forms in (right.forms, *(grammar.counted(n, right.case, right.noun) for n in samples)):
        if all(shows(word, counting.for_predicate(word, forms)) for word in verbs):
            return right._replace(forms=right.forms._replace(predicate=forms.predicate))
    return right


def _plural_slot(segment: Segment) -> None:
    """Each form of a plural message has the counted forms that its numbers take."""
    suit_slot(segment)
    for message in plural_messages(segment.target):
        edit_branches(segment, message, suit_slot)


def plural_slot(*examples: Example) -> Rule:
    """Make the rule for a pair, which gives only its own examples."""
    declare = rule("plural-slot", stage="case", confidence=0.9, examples=examples)
    return declare(_plural_slot)
