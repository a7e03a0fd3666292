"""Transliterate a name as it stands in text: with its capitals, hyphens and accents."""

import re
import unicodedata

from depfix.analysis.tokenize.pieces import OPAQUE
from depfix.core.interfaces import Transliterator
from depfix.core.spelling import capitalize

_LETTERS = r"(?:[^\W\d_][\u0300-\u036f]*)+"
_WORD = re.compile(rf"{_LETTERS}(?:['’]{_LETTERS})*")
# Few runs need this, and it is slow to compile.
_TOKEN = rf"(?:{OPAQUE.pattern})|(?P<word>[\w\u0300-\u036f]+(?:[-'’][\w\u0300-\u036f]+)*)"


def transliterate_name(transliterator: Transliterator, name: str) -> str | None:
    """Convert a word wholly, or return None."""
    parts = []
    for part in unicodedata.normalize("NFC", name).split("-"):
        spelt = transliterator.transliterate(part.lower()) if _WORD.fullmatch(part) else None
        if not spelt:
            return None
        if len(part) > 1 and part.isupper():
            spelt = spelt.upper()
        parts.append(capitalize(spelt) if part[0].isupper() else spelt)
    return "-".join(parts)


def transliterate_line(transliterator: Transliterator, line: str) -> str:
    """Convert each word that can be, and leave codes, URLs, markup and placeholders."""

    def convert(match: re.Match[str]) -> str:
        return (
            match["word"] and transliterate_name(transliterator, match["word"])
        ) or match.group()

    return re.sub(_TOKEN, convert, line)
