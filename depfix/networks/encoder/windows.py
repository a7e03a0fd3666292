"""Cut a long paragraph into windows that the encoder can read, each with its part of the source."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from depfix.core.words import Word

# In pieces. The adapters learned on single sentences, so windows stay far under the encoder's 512.
_WHOLE_LINE, _WINDOW, _CONTEXT, _SOURCE = 200, 100, 24, 200
# In words: how far the source is extended to reach the edge of its sentence.
_REACH = 12


class Window(NamedTuple):
    source: slice
    shown: slice
    """The words of the translation that the encoder reads."""
    scored: slice
    """Those of them whose scores are kept. Each word of the line is scored in one window."""


def windows(
    source: Sequence[Word],
    target: Sequence[Word],
    source_sizes: Sequence[int],
    target_sizes: Sequence[int],
) -> Iterator[Window]:
    """The sizes count each word's pieces."""
    if sum(source_sizes) + sum(target_sizes) <= _WHOLE_LINE:
        yield Window(slice(0, len(source)), slice(0, len(target)), slice(0, len(target)))
        return
    offsets = [0, *accumulate(target_sizes)]
    start = 0
    while start < len(target):
        end = start + 1
        while end < len(target) and offsets[end + 1] - offsets[start] <= _WINDOW:
            end += 1
        if end < len(target):
            end = next((n for n in range(end, start, -1) if target[n].starts_sentence), end)
        # Where a sentence had to be cut, the words beyond the cut are still shown.
        first, last = start, end
        while first and not target[first].starts_sentence:
            if offsets[start] - offsets[first] >= _CONTEXT:
                break
            first -= 1
        while last < len(target) and not target[last].starts_sentence:
            if offsets[last] - offsets[end] >= _CONTEXT:
                break
            last += 1
        shown = slice(first, last)
        yield Window(_source_part(source, source_sizes, target, shown), shown, slice(start, end))
        start = end


def _source_part(
    source: Sequence[Word], sizes: Sequence[int], target: Sequence[Word], shown: slice
) -> slice:
    linked = sorted(link.index for word in target[shown] for link in word.links)
    if linked:
        stray = len(linked) // 10  # A few links go to the same word in another sentence.
        first, last = linked[stray], linked[-1 - stray] + 1
    else:
        first, last = (edge * len(source) // len(target) for edge in (shown.start, shown.stop))
    for _ in range(_REACH):
        first -= 0 < first < len(source) and not source[first].starts_sentence
        last += last < len(source) and not source[last].starts_sentence
    size = sum(sizes[first:last])
    while size > _SOURCE:
        size -= sizes[first] + sizes[last - 1]
        first, last = first + 1, last - 1
    return slice(first, last)
