"""Enforce a glossary.

`uses` finds the terms in the source, and `present` those that the translation has already. For each
of the others, `counterparts` finds the words that stand in its place. `replacing` or `supplying`
then puts it in, by the steps of `placing`, and `followers` and `pronouns` find what must follow it.
"""

from depfix.editing.shared_rules.terms.rule import glossary_term

__all__ = ["glossary_term"]
