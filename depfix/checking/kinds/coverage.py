"""Text of one side that has nothing to stand for it on the other."""

from collections.abc import Iterator, Sequence

from depfix.checking.check import CheckExample, Fault, check
from depfix.checking.comparison import Comparison, span_of
from depfix.checking.passages import Passage, is_word, size
from depfix.core.words import Word

_SHORTEST_SENTENCE = 8
"""In letters, as are the other lengths here."""
_SHORTEST_PART = 20
_MOST_LINKED_SHARE = 0.6
# The other side must be shorter than expected by this share of the sentence that it lacks.
_LEAST_SHORTFALL = 0.5
# Where no whole sentence is missing, it must have less than this share of the expected length.
_MOST_LENGTH_SHARE, _MOST_LENGTH_SHARE_UNLINKED = 0.6, 0.45


def _linked_share(words: Sequence[Word]) -> float:
    return size([word for word in words if word.links]) / max(size(words), 1)


def _longest_gap(words: Sequence[Word]) -> Sequence[Word]:
    """Find the stretch with the most unlinked letters. A stray link does not end it."""
    best, score, first = (0, 0, 0), 0, 0
    for last, word in enumerate(words, 1):
        score += size([word]) * (-2 if word.links else 1)
        if score <= 0:
            score, first = 0, last
        best = max(best, (score, first, last), key=lambda found: found[0])
    return words[best[1] : best[2]]


def _uncovered(
    passages: Sequence[tuple[list[Word], list[Word]]], ratio: float, has_aligner: bool
) -> Iterator[Sequence[Word]]:
    """Yield the stretches of the first side that the second lacks. `ratio` is of their lengths."""
    shortfalls = [size(own) - size(other) / ratio for own, other in passages]
    most = _MOST_LENGTH_SHARE if has_aligner else _MOST_LENGTH_SHARE_UNLINKED
    for number, (own, other) in enumerate(passages):
        shortfall = shortfalls[number]
        # A translator may have moved what it says into the sentence before or after.
        if sum(shortfalls[max(number - 1, 0) : number + 2]) < _LEAST_SHORTFALL * shortfall:
            continue
        if not other:
            if size(own) >= _SHORTEST_SENTENCE and _linked_share(own) <= _MOST_LINKED_SHARE:
                yield own
        elif size(other) / ratio < most * size(own) and shortfall >= _SHORTEST_PART:
            gap = _longest_gap(own)
            if size(gap) >= max(_SHORTEST_PART, _LEAST_SHORTFALL * shortfall):
                yield gap


def _told(words: Sequence[Word]) -> str:
    count = sum(map(is_word, words))
    return "this word" if count == 1 else f"these {count} words"


def _is_blank(passages: Sequence[Passage]) -> bool:
    return not any(word.form[0].isalnum() or word.opaque for p in passages for word in p.target)


@check(
    "omission",
    needs=["source", "analysis"],
    explains=["number", "term"],
    examples=[CheckExample("", "Lorem ipsum", found="Lorem ipsum"), CheckExample("1", "1")],
)
def omission(pair: Comparison) -> Iterator[Fault]:
    """A sentence or a long phrase of the source is not translated, or the translation is empty."""
    if _is_blank(pair.passages):
        if size(pair.source.words):
            yield Fault("the translation is empty", None, span_of(pair.source.words), None, "error")
        return
    for words in _uncovered(pair.passages, pair.length_ratio, pair.setting.has_aligner()):
        yield Fault(f"nothing in the translation stands for {_told(words)}", None, span_of(words))


@check("addition", needs=["source", "analysis"])
def addition(pair: Comparison) -> Iterator[Fault]:
    """The translation has a sentence or a long phrase that the source does not."""
    passages = [(passage.target, passage.source) for passage in pair.passages]
    for words in _uncovered(passages, 1 / pair.length_ratio, pair.setting.has_aligner()):
        yield Fault(f"nothing in the source stands for {_told(words)}", span_of(words))
