"""Cut a line at every place where a word could end."""

import re

from depfix.analysis.tokenize.non_words import MAY_BE_OPAQUE, OPAQUE, PLACEHOLDER, TAG

__all__ = ["OPAQUE", "PLACEHOLDER", "TAG", "Piece", "pieces"]

_LETTER = r"[\w\u0300-\u036f\u00ad]"
_PLAIN = rf"{_LETTER}+|[^\s\ufeff\u200b]"
# The letter before an apostrophe is a piece of its own: some treebanks cut before it.
_ELIDED = rf"{_LETTER}+(?=\w['’]\w)|{_PLAIN}"
# Most lines need only the first of these, which is several times faster than the last.
_PLAIN_PIECE, _ELIDED_PIECE = re.compile(_PLAIN), re.compile(_ELIDED)
_ANY_PIECE = re.compile(f"(?P<opaque>{OPAQUE.pattern})|{_ELIDED}")

Piece = tuple[int, int, bool]
"""Start, end, and whether the piece is opaque."""


def pieces(line: str) -> list[Piece]:
    if MAY_BE_OPAQUE.search(line):
        return [(*match.span(), match.lastgroup is not None) for match in _ANY_PIECE.finditer(line)]
    pattern = _ELIDED_PIECE if "'" in line or "’" in line else _PLAIN_PIECE
    return [(match.start(), match.end(), False) for match in pattern.finditer(line)]
