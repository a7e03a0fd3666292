"""The unstressed short words, which are told from their homonyms by where they stand."""

from depfix import Word
from depfix_slavic.people import Clause, word_set
from depfix_slavic.people.words import is_verb, lower

PARTICLES = word_set("да ще не нека ли")
CLITICS = word_set("се си ми ти му й ѝ ни ви им ме те го я ги")
_KIN = word_set("майка баща брат сестра син дъщеря жена мъж баба дядо леля чичо вуйчо съпруг")


def is_possessive(clause: Clause, clitic: Word) -> bool:
    """Tell whether a clitic follows what is owned, as in "книгата ти" and "майка ти"."""
    owned = clause.before(clitic)
    if owned is None or is_verb(owned):
        return False
    is_definite = owned.feats.get("Definite") == "Def" or lower(owned) == "себе"
    return is_definite or lower(owned) in _KIN


def stands_first(clause: Clause, word: Word) -> bool:
    """Tell whether a word stands where no clitic can."""
    earlier = clause.before(word)
    return lower(earlier) == "а" or (
        earlier is None and not (clause.previous and clause.previous.is_subordinate)
    )
