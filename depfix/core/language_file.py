"""Read a `Language` from TOML, so that a plugin can describe its language without code."""

from pathlib import Path
from typing import Any

from depfix.core.errors import unknown
from depfix.core.features import UPOS
from depfix.core.language import Language
from depfix.core.tables import read_toml

_KEYS = (
    *("code", "name", "inflects", "conjugates", "own_features", "common_words", "cases"),
    *("contractions", "capitalizes_nouns", "negators"),
)


def read_language(path: Path, **further: Any) -> Language:
    """`further` gives the fields that need Python, such as `grammar`."""
    table = read_toml(path, _KEYS)
    inflects, contractions = table.table("inflects"), table.mapping("contractions")
    for upos in inflects.values.keys() - set(UPOS):
        raise unknown("part of speech", upos, UPOS, inflects.place)
    for token, words in contractions.items():
        if len(words.split()) < 2:
            raise table.error(f"write the words of '{token}' with a space, as in im = \"in dem\"")
    fields: dict[str, Any] = {
        "inflects": {upos: frozenset(inflects.strings(upos)) for upos in inflects.values},
        "conjugates": frozenset(table.strings("conjugates")),
        "own_features": table.strings("own_features"),
        "common_words": frozenset(table.get("common_words", str, "").split()),
        "negators": frozenset(table.strings("negators")),
        "cases": table.mapping("cases"),
        "contractions": {token: tuple(words.split()) for token, words in contractions.items()},
        "capitalizes_nouns": table.get("capitalizes_nouns", bool, False),
    }
    code = table.get("code", str)
    return Language(code, table.get("name", str, code), **(fields | further))
