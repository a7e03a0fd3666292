"""The form of address, and the gender of speaker and addressee, in Bulgarian."""

from depfix_bg.people.rules import PEOPLE_RULES, people_shown

__all__ = ["PEOPLE_RULES", "people_shown"]
