"""The German rules that need more than a TOML pattern."""

from depfix_de.rules.compounds import split_compound
from depfix_de.rules.noun_phrase import noun_phrase
from depfix_de.rules.order import verb_last, verbal_bracket
from depfix_de.rules.punctuation import mark_after_quote
from depfix_de.rules.spelling import contraction, noun_capital
from depfix_de.rules.verbs import lost_particle, um_zu

RULES = [
    *(noun_phrase, split_compound, verb_last, verbal_bracket, lost_particle, um_zu),
    *(contraction, noun_capital, mark_after_quote),
]
