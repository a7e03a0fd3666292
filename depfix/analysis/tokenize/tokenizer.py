"""The embedded tokeniser: linear classifiers that join pieces and start sentences."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import repeat

from depfix.analysis.tokenize.pieces import OPAQUE, Piece, pieces
from depfix.core.spelling import plain, shape
from depfix.core.words import Text, Word
from depfix.networks.archive import Archive
from depfix.networks.embedding import Bag, feature_hash

_SENTENCE_END = re.compile(r"[.!?…]+")
_PLAIN_WORD = re.compile(r"\d+(?:[.,:]\d+)+|[\w\u0300-\u036f]+(?:[-'’][\w\u0300-\u036f]+)*|\S")
_MARKS = frozenset("*~|[]{}<>")
# A shorter word before a dot may well be an abbreviation.
_SHORTEST_WHOLE_WORD = 4
_CLOSERS = frozenset("\"')]")


def join_features(line: str, cut: Sequence[Piece], index: int) -> Bag:
    """Describe the place before a piece that touches the piece before it."""

    def piece(position: int) -> str:
        text = line[cut[position][0] : cut[position][1]] if position < len(cut) else ""
        return text if text.isascii() else plain(unicodedata.normalize("NFC", text))

    left, right, following = piece(index - 1), piece(index), piece(index + 1)
    earlier = piece(index - 2) if index > 1 and cut[index - 2][1] == cut[index - 1][0] else " "
    if following and cut[index + 1][0] > cut[index][1]:
        following = " " + shape(following[0])
    texts = earlier, left, right, following
    a, b, c, d = map(shape, texts)
    earlier, left, right, following = map(str.lower, texts)
    return (
        f"j1 {b} {c}",
        f"j2 {a} {b} {c}",
        f"j3 {b} {c} {d}",
        f"j4 {a} {b} {c} {d}",
        f"j5 {left} {c}",
        f"j6 {b} {right}",
        f"j7 {earlier} {left} {c}",
        f"j8 {b} {right} {following}",
        f"j9 {left} {right} {d}",
        f"j10 {right} {following}",
    )


def _must_stay_apart(line: str, cut: Sequence[Piece], index: int) -> bool:
    """Tell a word from Markdown's marks beside it, and from the full stop after it.

    The model joins them now and then, and an edit of the word would take the mark with it.
    """
    start, end, _ = cut[index]
    if line[start - 1] in _MARKS or line[start] in _MARKS:
        return line[start - 1].isalpha() or line[start].isalpha()
    if line[start:end] != ".":
        return False
    word, rest = line[cut[index - 1][0] : start], line[end : end + 2]
    is_last = not rest.strip() or (rest[0].isspace() and rest[-1].isupper())
    return is_last and word.isalpha() and word.islower() and len(word) >= _SHORTEST_WHOLE_WORD


def start_features(words: Sequence[Word], index: int) -> Bag | None:
    """Describe the place before a word, if a sentence could start there."""
    word = words[index]
    if not word.gap or word.form[0].islower():
        return None
    mark = index - 1
    if mark > 0 and plain(words[mark].form) in _CLOSERS:
        mark -= 1
    if mark < 1 or not _SENTENCE_END.fullmatch(words[mark].form):
        return None
    last, end = words[mark - 1].form, words[mark].form
    return (
        f"s1 {end} {shape(plain(word.form))}",
        f"s2 {end} {shape(last)} {min(len(last), 5)}",
        f"s3 {end} {last.lower()}",
        f"s4 {plain(word.form)}",
        f"s5 {shape(last)} {shape(word.form[0])} {index - mark}",
    )


def split_at_spaces(line: str) -> Text:
    """Take a line that is tokenised already."""
    text = Text.from_spans(line, (match.span() for match in re.finditer(r"[^ \t]+", line)))
    for word in text:
        word.opaque = OPAQUE.search(word.form) is not None
    # Markup with attributes holds spaces, and so spans several of these words.
    for match in OPAQUE.finditer(line):
        if " " in match.group():
            for word in text:
                word.opaque |= word.start < match.end() and match.start() < word.end
    return text


def split_by_rule(line: str) -> Text:
    """Tokenise with no model: words keep their inner hyphens, and numbers their separators."""
    spans: list[tuple[int, int]] = []
    opaque = {match.start(): match.end() for match in OPAQUE.finditer(line)}
    position = 0
    for start, end in (*opaque.items(), (len(line), len(line))):
        spans += [match.span() for match in _PLAIN_WORD.finditer(line, position, start)]
        spans += [(start, end)] * (end > start)
        position = end
    text = Text.from_spans(line, spans)
    for word in text:
        word.opaque = word.start in opaque
    return text


class Tokenizer:
    def __init__(self, archive: Archive) -> None:
        hashes, weights = archive.arrays["hashes"].tolist(), archive.arrays["weights"].tolist()
        self._weights: dict[int, float] = dict(zip(hashes, weights, strict=True))
        self._contractions: dict[str, int] = archive.settings["contractions"]

    def _accepts(self, features: Bag) -> bool:
        return sum(map(self._weights.get, map(feature_hash, features), repeat(0.0))) > 0

    def __call__(self, line: str) -> Text:
        cut = pieces(line)
        spans: list[tuple[int, int]] = []
        opaque_starts = set()
        for index, (start, end, opaque) in enumerate(cut):
            touches = index and cut[index - 1][1] == start and not (opaque or cut[index - 1][2])
            may_join = touches and not _must_stay_apart(line, cut, index)
            if may_join and self._accepts(join_features(line, cut, index)):
                spans[-1] = (spans[-1][0], end)
            elif middle := self._contractions.get(line[start:end].lower()):
                spans += [(start, start + middle), (start + middle, end)]
            else:
                spans.append((start, end))
            if opaque:
                opaque_starts.add(start)
        text = Text.from_spans(line, spans)
        for word in text.words:
            word.opaque = word.start in opaque_starts
            if (
                word.index
                and not word.form[0].islower()
                and (features := start_features(text.words, word.index))
            ):
                word.starts_sentence = self._accepts(features)
        return text
