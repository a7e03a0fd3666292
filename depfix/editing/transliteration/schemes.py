"""Transliteration by a table, such as an official one."""

import re
import unicodedata
from pathlib import Path

from depfix.core.tables import read_toml


class Scheme:
    """The keys of the file's `letters` are regular expressions, tried in the order written."""

    def __init__(self, path: Path) -> None:
        table = read_toml(path, ("description", "letters"))
        letters = table.mapping("letters")
        self._outputs = list(letters.values())
        try:
            self._pattern = re.compile(
                "|".join(f"(?P<_{n}>{key})" for n, key in enumerate(letters))
            )
        except re.error as error:
            raise table.error(
                f"a key of 'letters' is no regular expression: {error.msg}"
            ) from error

    def transliterate(self, word: str) -> str | None:
        word, position, parts = unicodedata.normalize("NFC", word), 0, []
        while position < len(word):
            match = self._pattern.match(word, position)
            if match is None or match.end() == position or match.lastgroup is None:
                return None
            parts.append(self._outputs[int(match.lastgroup[1:])])
            position = match.end()
        return "".join(parts) or None
