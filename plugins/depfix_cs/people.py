"""The form of address, and the gender of speaker and addressee, in Czech."""

from depfix import Rule

PEOPLE_RULES: list[Rule] = []
