"""Keep what is not a word away from the models and the rules."""

import re
from itertools import pairwise

from depfix.analysis.align.decoder import without_traces
from depfix.analysis.tokenize.pieces import TAG
from depfix.core.words import Text, Word

_FACTORS = re.compile(r"(?<=[^\s|])\|\S+")
_SUBWORDS = re.compile(r"(?:(?<!\S)\S+@@ +)+\S*|(?<!\S)\S+@@$|(?<!\S)\S+(?: +##\w\S*)+")
_SENTENCE_PIECE = "▁"


def visible(line: str) -> str:
    """Blank out a decoder's phrase traces and factors, so that every word keeps its offsets."""
    if "|" not in line:
        return line
    line = without_traces(line)
    counts = {token.count("|") if token[0] != "|" else 0 for token in line.split()}
    if len(counts) == 1 and counts != {0}:
        return _FACTORS.sub(lambda match: " " * len(match.group()), line)
    return line


def subword_spans(line: str) -> list[tuple[int, int]]:
    """Find the words that a decoder left in pieces."""
    if _SENTENCE_PIECE in line:
        return [(0, len(line))]
    return [m.span() for m in _SUBWORDS.finditer(line)] if "@@" in line or " ##" in line else []


def seal(text: Text, start: int, end: int) -> None:
    """Put the words in a span out of every rule's reach."""
    for word in text:
        word.opaque |= word.start < end and start < word.end


def hide_tags(text: Text) -> None:
    """Move tags into the gaps between words, so that a sentence reads as it would without them.

    This is for text that is not analysed yet. No rule can change or cross such a gap.
    """
    for span in subword_spans(text.line):
        seal(text, *span)
    if "<" not in text.line:
        return
    tags = [match.span() for match in TAG.finditer(text.line)]
    kept: list[Word] = []
    opens = False
    for word in text:
        opens |= word.starts_sentence
        if not any(start <= word.start < word.end <= end for start, end in tags):
            word.index, word.starts_sentence, opens = len(kept), opens, False
            kept.append(word)
    text.words = kept
    text.rebase(text.line)
    for earlier, word in pairwise(kept):
        # A tag inside a word leaves two fragments.
        if word.gap and not TAG.sub("", word.gap) and (earlier.form[-1] + word.form[0]).isalnum():
            earlier.opaque = word.opaque = True


def is_plain(gap: str) -> bool:
    """Tell whether a gap holds only spaces: no tag, mark or line break."""
    return not gap.strip(" \u00a0\u202f")
