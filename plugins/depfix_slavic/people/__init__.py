"""The form of address, and the gender of speaker and addressee.

A language describes its own forms in a `Grammar`. This package finds whom each word speaks of,
and makes the changes. The source is read by `depfix_en.people`.
"""

from depfix_slavic.people.clauses import Clause
from depfix_slavic.people.grammar import Grammar, Mark, word_set
from depfix_slavic.people.rules import people_rules
from depfix_slavic.people.shown import Shown, find_shown

__all__ = ["Clause", "Grammar", "Mark", "Shown", "find_shown", "people_rules", "word_set"]
