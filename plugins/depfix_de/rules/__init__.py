"""The German rules that need more than a TOML pattern."""

from depfix_de.rules.compounds import split_compound
from depfix_de.rules.noun_phrase import noun_phrase
from depfix_de.rules.order import verb_last, verbal_bracket
from depfix_de.rules.spelling import contraction, noun_capital

RULES = [noun_phrase, split_compound, verb_last, verbal_bracket, contraction, noun_capital]
