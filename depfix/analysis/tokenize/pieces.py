"""Cut a line at every place where a word could end."""

import re

_NESTED = r"\{(?>(?:[^{}]|\{(?>(?:[^{}]|\{[^{}]*+\})*)\})*)\}"
TAG = re.compile(r"</?[^\W\d][\w:.-]{0,50}(?:\s[^<>]{0,500})?/?>")
PLACEHOLDER = re.compile(
    "|".join(
        [
            r"\{\{[^{}]{0,100}\}\}",
            r"[$%]?\{[^{}\s]{0,100}\}",
            # An ICU message is sealed whole: its branches are not parts of the sentence around it.
            rf"\{{\s*\w{{1,50}}\s*,(?:[^{{}}]|{_NESTED}){{0,2000}}+\}}",
            r"(?<!\d)%(?:\d+\$|\(\w+\))?[-+0#]?\d*(?:\.\d+)?(?:ll?)?[sdifuxXgc@](?![^\W\d_])",
            r"(?<!\d)%[1-9](?![\w$.])",
        ]
    )
)
_OPAQUE = "|".join(
    [
        TAG.pattern,
        PLACEHOLDER.pattern,
        r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});",
        r"(?:(?:https?|ftp)://|www\.)[^\s<>\"„“”]*[^\s<>\"„“”.,;:!?)\]']",
        r"(?<![\w.+-])[\w.+-]{1,64}+@[\w-]+(?:\.[\w-]+)+",
        r"@[-,.]@",
    ]
)
OPAQUE = re.compile(_OPAQUE)

_LETTER = r"[\w\u0300-\u036f\u00ad]"
# The letter before an apostrophe is a piece of its own: some treebanks cut before it.
_PLAIN = rf"{_LETTER}+(?=\w['’]\w)|{_LETTER}+|[^\s\ufeff\u200b]"
_PIECE = re.compile(f"(?P<opaque>{_OPAQUE})|{_PLAIN}")
# Most lines have none of these marks, and are cut several times faster.
_MARKS = re.compile(r"[<{%&@'’]|://|www\.")
_UNMARKED_PIECE = re.compile(rf"{_LETTER}+|[^\s\ufeff\u200b]")

Piece = tuple[int, int, bool]
"""Start, end, and whether the piece is opaque."""


def pieces(line: str) -> list[Piece]:
    pattern = _PIECE if _MARKS.search(line) else _UNMARKED_PIECE
    return [(*match.span(), match.lastgroup is not None) for match in pattern.finditer(line)]
