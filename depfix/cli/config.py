"""Project defaults from `depfix.toml` in the working directory."""

from pathlib import Path
from typing import Any

import typer

from depfix.core.tables import read_toml

CONFIG = Path("depfix.toml")

# Each key, its type, and the parameter that it gives a default.
_KEYS: dict[str, tuple[type, str]] = {
    "pair": (str, "pair"),
    "preset": (str, "preset"),
    "min-confidence": (float, "min_confidence"),
    "only": (list, "only"),
    "skip": (list, "skip"),
    "enable": (list, "enable"),
    "glossary": (list, "glossary"),
    "wordnet": (list, "wordnet"),
    "scheme": (str, "scheme"),
    "tokenized": (bool, "tokenized"),
    "rules": (list, "rule_files"),
    "plugins": (list, "plugin_files"),
    "models": (str, "models"),
    "analyzer": (str, "analyzer"),
    "formality": (str, "formality"),
    "speaker": (str, "speaker"),
    "addressee": (str, "addressee"),
    "accurate": (bool, "accurate"),
    "encoder": (str, "encoder"),
    "checks": (list, "checks"),
    "skip-checks": (list, "skip_checks"),
    "morphology": (str, "morphology"),
}


def read_defaults() -> dict[str, Any]:
    """Return the folder's settings, by the names of the parameters that they give defaults."""
    if not CONFIG.is_file():
        return {}
    table = read_toml(CONFIG, _KEYS)
    return {
        parameter: list(table.strings(key)) if kind is list else table.get(key, kind)
        for key, (kind, parameter) in _KEYS.items()
        if key in table.values
    }


def use_config(context: typer.Context, refused: bool) -> None:
    """The callback of `--no-config`, which runs at each level of a command, before other options.

    The file is read at the last level, when it is known that no level had the flag.
    """
    refused = context.meta[__name__] = refused or context.meta.get(__name__, False)
    if not (refused or context.resilient_parsing or hasattr(context.command, "commands")):
        context.default_map = read_defaults()
