"""The `\\uXXXX` escapes that JSON, YAML, Java and Android share."""

import re

UNICODE_ESCAPE = r"\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}|\\u[0-9a-fA-F]{4}"
_ESCAPED_LETTER = re.compile(r"\\u(?!00[0-7]|00[aA]0|20)[0-9a-fA-F]{4}")
_UPPER_CASE = re.compile(r"\\u[0-9]{0,3}[A-F]")


def unicode_letter(escape: str) -> str:
    """Read one escape, or the two of a surrogate pair. Half a pair gives U+FFFD."""
    return bytes.fromhex(escape.replace("\\u", "")).decode("utf-16-be", "replace")


def escapes_letters(raw: str, otherwise: bool = False) -> bool:
    """Tell whether a text writes letters beyond ASCII as escapes. It may have none to tell by."""
    return raw.isascii() and (otherwise or _ESCAPED_LETTER.search(raw) is not None)


def in_ascii(text: str, model: str) -> str:
    """Escape every letter beyond ASCII, with hex digits in the same case as `model` has."""
    digits = str.upper if _UPPER_CASE.search(model) else str.lower

    def escaped(letter: re.Match[str]) -> str:
        units = letter[0].encode("utf-16-be").hex(" ", 2).split()
        return "".join(f"\\u{digits(unit)}" for unit in units)

    return re.sub(r"[^\x00-\x7f]", escaped, text)
