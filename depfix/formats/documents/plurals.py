"""Which numbers each form of a plural message is shown for."""

import gettext
from collections.abc import Collection
from functools import cache

Counts = tuple[int, ...]

CATEGORIES = ("zero", "one", "two", "few", "many", "other")
# Enough numbers to meet every form of the languages that CLDR lists.
_NUMBERS = (*range(26), 100, 101, 102, 103, 111, 1000, 1_000_000)


@cache
def counts_by_formula(formula: str) -> dict[int, Counts]:
    """Sort numbers by the form that a gettext formula gives them. A bad one raises ValueError."""
    try:
        forms = list(map(gettext.c2py(formula), _NUMBERS))
    except (ArithmeticError, SyntaxError, RecursionError) as error:
        raise ValueError(formula) from error
    return {
        form: tuple(n for n, found in zip(_NUMBERS, forms, strict=True) if found == form)
        for form in forms
    }


@cache
def usual_counts(language: str | None) -> dict[int, Counts]:
    """Return the numbers of each form, in the order usual for a language, if it is known."""
    from babel import UnknownLocaleError  # Slow to import, and few files need it.
    from babel.messages.plurals import get_plural

    try:
        return counts_by_formula(get_plural(language).plural_expr) if language else {}
    except (UnknownLocaleError, ValueError):
        return {}


@cache
def _categories(language: str) -> tuple[str, ...]:
    from babel import Locale, UnknownLocaleError

    try:
        return tuple(map(Locale.parse(language).plural_form, _NUMBERS))
    except (UnknownLocaleError, ValueError):
        return ()


def counts_of_category(language: str | None, category: str, present: Collection[str]) -> Counts:
    """Return the numbers of a CLDR category. `other` serves the categories not `present` too.

    The result is empty for a form that only fractions take, and for an unknown language.
    """
    named = zip(_NUMBERS, _categories(language) if language else (), strict=False)
    found = tuple(n for n, name in named if category == (name if name in present else "other"))
    # Rails and i18next show `zero` for 0 in any language.
    return found or ((0,) if category == "zero" else ())
