"""Cut a line at every place where a word could end."""

import re

_OPAQUE = "|".join(
    [
        r"</?[A-Za-z][\w:.-]*(?:\s[^<>]{0,500})?/?>",
        r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});",
        r"(?:(?:https?|ftp)://|www\.)[^\s<>\"„“”]*[^\s<>\"„“”.,;:!?)\]']",
        r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+",
        r"\{\{[^{}]{0,100}\}\}|[$%]?\{[^{}\s]{0,100}\}",
        r"(?<!\d)%(?:\d+\$|\(\w+\))?[-+0#]?\d*(?:\.\d+)?(?:ll?)?[sdifuxXgc@](?![^\W\d_])",
        r"@[-,.]@",
    ]
)
OPAQUE = re.compile(_OPAQUE)

_LETTER = r"[\w\u0300-\u036f\u00ad]"
# The letter before an apostrophe is a piece of its own: some treebanks cut before it.
_PIECE = re.compile(rf"(?P<opaque>{_OPAQUE})|{_LETTER}+(?=\w['’]\w)|{_LETTER}+|[^\s\ufeff\u200b]")

Piece = tuple[int, int, bool]
"""Start, end, and whether the piece is opaque."""


def pieces(line: str) -> list[Piece]:
    return [(*match.span(), match.lastgroup is not None) for match in _PIECE.finditer(line)]
