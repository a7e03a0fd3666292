"""Words that a decoder repeated: the check, and the rule that removes the copies."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from depfix.checking.check import CheckExample, Fault, check
from depfix.checking.comparison import Comparison, prose, span_of
from depfix.checking.passages import sentences
from depfix.checking.wording import is_in
from depfix.core.words import Text, Word
from depfix.editing.engine.rule import rule
from depfix.editing.engine.segment import Segment
from depfix.editing.shared_rules.markup import language_free_example

_LONGEST_PHRASE = 40
_LOOP = 4
"""So many copies are no emphasis, whatever stands between them."""
_LEAST_WORDS_IN_A_LIST = 6
"""People repeat a short phrase after a comma: "thank you, thank you"."""
_LETTER_LOOP = re.compile(r"([^\W\d_]{1,6}?)\1{9,}")
_DRAWN_OUT = re.compile(r"([^\W\d_]{1,6}?)\1{2,}", re.IGNORECASE)


class Stutter(NamedTuple):
    words: list[Word]
    """All the copies, without the punctuation between them."""
    length: int
    """The number of words in one copy."""

    @property
    def copies(self) -> int:
        return len(self.words) // self.length


def _stutters(text: Text) -> list[Stutter]:
    """Find each phrase that is followed at once by copies of itself."""
    words = [word for word in text.words if word.form[0].isalnum() or word.opaque]
    forms = [word.form.lower() for word in words]
    neighbours = list(pairwise(forms))
    if len(set(neighbours)) == len(neighbours) and not any(a == b for a, b in neighbours):
        return []
    found, start = [], 0
    while start < len(forms):
        step = 1
        for length in range(1, min(_LONGEST_PHRASE, (len(forms) - start) // 2) + 1):
            if forms[start] != forms[start + length]:
                continue
            phrase, end = forms[start : start + length], start + length
            while forms[end : end + length] == phrase:
                end += length
            if end > start + length:
                found.append(Stutter(words[start:end], length))
                step = end - start
                break
        start += step
    return found


def _between(stutter: Stutter, line: str) -> set[str]:
    """Return what stands between the copies, without spaces."""
    words, length = stutter
    ends = range(length, len(words), length)
    return {line[words[end - 1].end : words[end].start].strip() for end in ends}


def _is_fault(stutter: Stutter, pair: Comparison) -> bool:
    words, between = stutter.words, _between(stutter, pair.target.line)
    if not any(word.form.isalpha() for word in words) or any(word.opaque for word in words):
        return False
    # A source that repeats anything as often may be what is translated, and so may "hahaha".
    if any(own.copies >= min(stutter.copies - 1, _LOOP) for own in _stutters(pair.source)):
        return False
    if stutter.copies >= _LOOP:
        return True
    if stutter.copies == 2 and "CCONJ" in (words[0].upos, words[-1].upos) and stutter.length == 2:
        return False  # "It got worse and worse and I left."
    if stutter.copies == 2 and words[0].form.islower() and words[stutter.length].form.istitle():
        return False  # A heading ends with the words with which its text begins.
    if not pair.source:
        return stutter.copies > 2 and between == {""}
    copies = [words[n : n + stutter.length] for n in range(0, len(words), stutter.length)]
    origins = [{link for word in copy for link in word.links} for copy in copies]
    if all(origins) and origins[0].isdisjoint(origins[1]) and stutter.copies == 2:
        return False  # Two words of the source have the same translation.
    if between <= {".", "!", "?"}:
        is_whole = any(sentence[0] is words[0] for sentence in sentences(pair.target))
        after = pair.target.after(words[-1])
        is_whole &= after is None or after.form[0] in ".!?"
        return is_whole and _count_ends(pair.target) > _count_ends(pair.source)
    if between != {""} or not words[stutter.length].gap:
        return between == {","} and stutter.length > 1 and len(words) >= _LEAST_WORDS_IN_A_LIST
    if stutter.copies > 2 or stutter.length > 1:
        return True
    first, second = words
    is_noun = pair.setting.language.capitalizes_nouns and second.upos == "NOUN"
    is_name = second.form[0].isupper() and not is_noun and len(pair.target) > 2
    return len(first.form) > 1 and not is_name and not is_in(pair.wording.doubled, first.form)


def _count_ends(text: Text) -> int:
    """Count the sentences by their marks alone, which treats both languages alike."""
    marks = [word.form[-1] in ".!?…" for word in text]
    return sum(a and not b for a, b in pairwise(marks))


def _faulty(pair: Comparison, stutters: Sequence[Stutter]) -> list[Stutter]:
    return [stutter for stutter in stutters if _is_fault(stutter, pair)]


@check(
    "repetition",
    severity="error",
    explains=["addition", "grammar"],
    examples=[
        CheckExample("ipsum ipsum ipsum", "lorem", found="ipsum ipsum ipsum"),
        CheckExample("ipsum ipsum ipsum", "lorem lorem lorem"),
    ],
)
def repetition(pair: Comparison) -> Iterator[Fault]:
    """A word, a phrase or a sentence stands several times in a row, and in the source does not."""
    for stutter in _faulty(pair, _stutters(pair.target)):
        start, end = span_of(stutter.words[: stutter.length])
        once = pair.target.line[start:end]
        yield Fault(f"“{once}” stands {stutter.copies} times", span_of(stutter.words), None, once)
    for loop in _LETTER_LOOP.finditer(prose(pair.target.line)):
        if not _DRAWN_OUT.search(prose(pair.source.line)):
            copies = len(loop[0]) // len(loop[1])
            yield Fault(f"“{loop[1]}” stands {copies} times", loop.span(), None, loop[1])


def _is_certain(stutter: Stutter, pair: Comparison) -> bool:
    """People double words on purpose, so two copies must also make the line too long."""
    if stutter.copies >= _LOOP or (
        stutter.copies > 2 and _between(stutter, pair.target.line) == {""}
    ):
        return True
    ours, theirs = (sum(w.form[0].isalnum() for w in text) for text in (pair.target, pair.source))
    same_forms = all(
        a.form == b.form
        for a, b in zip(stutter.words[1:], stutter.words[1 + stutter.length :], strict=False)
    )
    return same_forms and ours > theirs and len(stutter.words[0].form) + stutter.length > 4


@rule(
    "stutter",
    stage="markup",
    needs=["source"],
    confidence=0.95,
    examples=[
        language_free_example("OK OK OK", "OK", "OK"),
        language_free_example("OK OK OK", None, "OK OK OK"),
    ],
)
def stutter(segment: Segment) -> None:
    """The copies of a word or phrase that the MT system repeated are removed."""
    if not (stutters := _stutters(segment.target)):
        return
    pair = Comparison(segment)
    for found in [found for found in _faulty(pair, stutters) if _is_certain(found, pair)]:
        kept = found.words[: found.length]
        with segment.change("the source does not repeat itself") as change:
            for word in segment.target.words[found.words[-1].index : kept[-1].index : -1]:
                if word in found.words:
                    _hand_over(segment, word, kept[found.words.index(word) % found.length])
                change.delete(word)


def _hand_over(segment: Segment, copy: Word, kept: Word) -> None:
    """Give the word that stays the place in the tree and the counterpart that its copy had."""
    if kept in copy.subtree():
        segment.reattach(kept, copy.head, copy.deprel)
        segment.reattach(copy, kept, "dep")
    if copy.counterpart and not kept.counterpart:
        segment.link(kept, copy.counterpart)
