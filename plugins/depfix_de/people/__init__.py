"""Du and Sie: the form of address in German."""

from depfix_de.people.addressee import people_shown
from depfix_de.people.formality import formality

__all__ = ["formality", "people_shown"]
