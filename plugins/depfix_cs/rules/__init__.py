"""The Czech rules that need more than a TOML pattern."""

from depfix import Rule
from depfix_cs.rules import (
    analysis,
    commas,
    meaning,
    numbers,
    phrases,
    punctuation,
    spelling,
    verbs,
)

RULES = [
    value
    for module in (analysis, commas, meaning, numbers, phrases, punctuation, spelling, verbs)
    for value in vars(module).values()
    if isinstance(value, Rule)
]
