"""Letter case, accents and word shapes."""

import re
import unicodedata
from functools import lru_cache

from depfix.core.memo import Memo

_REPEATS = re.compile(r"(.)\1\1+")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("„“”«»", '"') | dict.fromkeys("‚‘’´`", "'") | dict.fromkeys("–—‐‑", "-")
)
_UNACCENTED = Memo[int, str](lambda code: "" if unicodedata.combining(chr(code)) else chr(code))


def _kind(code: int) -> str:
    c = chr(code)
    return "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c


_KINDS = Memo(_kind)


def plain(form: str) -> str:
    """Turn curly quotes and long dashes into plain ones, for comparing words."""
    return form if form.isalpha() else form.translate(_TYPOGRAPHY)


@lru_cache(maxsize=1 << 13)
def fold(form: str) -> str:
    """Lower-case a word and strip its accents."""
    lower = plain(form).lower()
    return lower if lower.isascii() else unicodedata.normalize("NFD", lower).translate(_UNACCENTED)


def letters(line: str) -> str:
    """Reduce a sentence to what stays the same however it is tokenised or punctuated."""
    return "".join(filter(str.isalnum, line.lower()))


def capitalize(form: str) -> str:
    return form[:1].upper() + form[1:]


def copy_case(model: str, form: str) -> str:
    """Give `form` the capitals of `model`, another form of the same word."""
    if len(model) > 1 and model.isupper():
        return form.upper()
    shared = 0
    while shared < min(len(model), len(form)) and model[shared].lower() == form[shared].lower():
        shared += 1
    cased = model[:shared] + form[shared:].lower()
    return capitalize(cased) if model[:1].isupper() else cased


@lru_cache(maxsize=1 << 12)
def shape(form: str) -> str:
    """Reduce a word to its kinds of character: `McCoy-7` is `XxXxx-d`."""
    return _shortened(form.translate(_KINDS))


@lru_cache(maxsize=1 << 10)
def _shortened(kinds: str) -> str:
    return _REPEATS.sub(r"\1\1", kinds)[:8]
