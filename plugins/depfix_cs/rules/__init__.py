"""The Czech rules that need more than a TOML pattern."""

from depfix import Rule
from depfix_cs.rules import (
    analysis,
    clitics,
    commas,
    meaning,
    numbers,
    phrases,
    pronouns,
    punctuation,
    spelling,
    verbs,
)

_MODULES = (
    *(analysis, clitics, commas, meaning, numbers),
    *(phrases, pronouns, punctuation, spelling, verbs),
)
RULES = [value for module in _MODULES for value in vars(module).values() if isinstance(value, Rule)]
