"""The form of address, and the gender of speaker and addressee, in Russian."""

from depfix import Rule

PEOPLE_RULES: list[Rule] = []
