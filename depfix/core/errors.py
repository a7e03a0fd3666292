"""Errors that a user can mend."""

from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class DepfixError(Exception):
    """Bad input, options, rules or models. The message is written for the user."""


def unknown(kind: str, name: object, known: Iterable[str], place: str = "") -> DepfixError:
    """Make the error for a name that is not among the valid choices."""
    choices = sorted(known)
    close = get_close_matches(str(name), choices, n=1)
    hint = f" Did you mean '{close[0]}'?" if close else ""
    prefix = f"{place}: " if place else ""
    listed = ", ".join(choices) or "none"
    return DepfixError(f"{prefix}unknown {kind} '{name}'.{hint} Known: {listed}.")


def display_name(path: Path | None) -> str:
    return "standard input" if path is None else str(path)


def refuse_newer(place: object, version: float, newest: int) -> None:
    """Raise an error for a file of a later format version, which we might misread."""
    if version > newest:
        raise DepfixError(
            f"{place}: format version {version:g} needs a newer Depfix; "
            f"this one reads up to {newest}."
        )
