"""The keys by which a row of JSON Lines directs its own editing."""

import logging
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from depfix.core.directions import NO_DIRECTIONS, Directions
from depfix.core.errors import DepfixError
from depfix.editing.glossary.glossary import Term
from depfix.formats.glossaries.entries import sound_terms

log = logging.getLogger("depfix")

TERMS = "terms"
_CHOICES = ("formality", "speaker", "addressee")
_MOST_WARNINGS = 20
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")


class RowDirections:
    """Reads the rows of one file. A bad value costs a warning, and the rest of its row is used.

    A corpus may well use such a key for something else, as in `"speaker": "Hamlet"`, so the
    warnings about each key come to an end.
    """

    def __init__(self) -> None:
        self._warnings = Counter[str]()

    def read(self, row: Mapping[str, Any], place: str, has_source: bool) -> Directions | None:
        directions = NO_DIRECTIONS
        for key in (TERMS, *_CHOICES):
            value: Any = row.get(key)
            if value in (None, "", [], {}):
                continue
            if key == TERMS and isinstance(value, dict):
                value = self._terms(value, place) or None
            elif isinstance(value, str):
                value = value.strip().lower()
            try:
                directions = replace(directions, **{key: value})
            except DepfixError as error:
                self._warn(key, f"{place}: {error} The row is edited without '{key}'.")
        if directions.terms and not has_source:
            self._warn(TERMS, f"{place}: the row has no source, so its terms cannot be found.")
        return None if directions == NO_DIRECTIONS else directions

    def _terms(self, written: Mapping[str, object], place: str) -> dict[str, str]:
        def spelt() -> Iterator[Term]:
            for source, target in written.items():
                if isinstance(target, str) and not _HALF_A_CHARACTER.search(source + target):
                    yield Term(source, target, place=place)
                else:
                    self._warn(
                        TERMS, f"{place}: in terms, {source!r} must have text. It is passed over."
                    )

        terms, problems = sound_terms(spelt())
        for problem in problems:
            self._warn(TERMS, problem)
        return {term.source: term.target for term in terms}

    def _warn(self, key: str, message: str) -> None:
        self._warnings[key] += 1
        if self._warnings[key] < _MOST_WARNINGS:
            log.warning("%s", message)
        elif self._warnings[key] == _MOST_WARNINGS:
            log.warning("%s Further faults in '%s' are not reported.", message, key)
