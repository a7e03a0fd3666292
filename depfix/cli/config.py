"""Project defaults from `depfix.toml` in the working directory."""

from pathlib import Path
from typing import Any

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


def defaults_for(group: Any) -> dict[str, Any]:
    """Return Click's map of defaults, nested as the commands are."""
    if not CONFIG.is_file():
        return {}
    table = read_toml(CONFIG, _KEYS)
    values = {
        parameter: list(table.strings(key)) if kind is list else table.get(key, kind)
        for key, (kind, parameter) in _KEYS.items()
        if key in table.values
    }

    def nested(command: Any) -> dict[str, Any]:
        inner = getattr(command, "commands", {})
        return {name: nested(child) for name, child in inner.items()} or values

    return nested(group)
