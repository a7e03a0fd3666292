"""Moses factors: `form|lemma|tag` for each word, and the counts that choose a target lemma."""

from collections.abc import Mapping
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.core.words import Text, Word
from depfix.formats.files import read_texts

_ESCAPES = str.maketrans(
    {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "[": "&#91;", "]": "&#93;"}
)


def _factor(text: str) -> str:
    return "_".join(text.translate(_ESCAPES).split()) or "_"


def format_factored(text: Text, replaced: Mapping[Word, str]) -> str:
    """Write a line. The first factor of a word in `replaced` is what it maps to."""
    factors = ((replaced.get(word, word.form), word.lemma or word.form, word.upos) for word in text)
    return " ".join("|".join(map(_factor, word)) for word in factors) + "\n"


def read_frequencies(path: Path) -> dict[str, int]:
    counts: dict[str, int] = {}
    for number, line in enumerate(read_texts(path), 1):
        if line.strip():
            *words, count = line.split()
            if not words or not count.isdecimal() or len(count) > 18:
                raise DepfixError(f"{path}:{number}: expected a lemma and then its count.")
            lemma = " ".join(words).lower()
            counts[lemma] = counts.get(lemma, 0) + int(count)
    return counts
