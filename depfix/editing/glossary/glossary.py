"""A glossary, and the search for its terms in a source text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.spelling import plain
from depfix.core.words import Text, Word

_PIECE = re.compile(r"\w+|[^\w\s-]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_MOST_TOLD = 10


@dataclass(frozen=True, slots=True)
class Term:
    """Both sides are dictionary forms. If they are the same, the term is not to be translated."""

    source: str
    target: str
    upos: str = ""
    """Of the source's head. Without it, the term serves the part of speech that its target has."""
    admitted: tuple[str, ...] = ()
    """Other translations, which are left standing but never put in."""
    place: str = ""
    """Where the term was read, for messages."""
    verbatim: bool = False
    """Whether the term is never inflected either, even if the target language has the word."""


class Occurrence(NamedTuple):
    words: list[Word]
    terms: Sequence[Term]
    """Those spelt like the words, capitals aside."""


def _key(text: str) -> str:
    """Reduce a term to a key that ignores spaces, hyphens, apostrophes and capitals."""
    text = text.lower()
    return text if text.isalnum() else " ".join(_PIECE.findall(plain(text)))


class Glossary:
    """The terms to enforce. Finding them takes the same time however many there are."""

    def __init__(self, terms: Iterable[Term] | Mapping[str, str]) -> None:
        if isinstance(terms, Mapping):
            terms = [Term(source, target) for source, target in terms.items()]
        self._terms: dict[str, list[Term]] = {}
        self._openings: set[str] = set()
        problems = [problem for term in map(_cleaned, terms) if (problem := self._add(term))]
        if problems:
            more = len(problems) - _MOST_TOLD
            raise DepfixError(
                "\n".join([*problems[:_MOST_TOLD], *[f"And {more} more."] * (more > 0)])
            )

    @classmethod
    def of_usable(cls, terms: Mapping[str, str]) -> tuple["Glossary", list[str]]:
        """Make a glossary of the terms that can be used, and say what is wrong with the rest."""
        glossary = cls(())
        problems = (glossary._add(_cleaned(Term(*sides))) for sides in terms.items())
        return glossary, list(filter(None, problems))

    def _add(self, term: Term) -> str | None:
        """Return what is wrong with a term, if it cannot be added."""
        key, place = _key(term.source), f"{term.place}: " if term.place else ""
        if not key or not term.target:
            lacking = (
                f"no translation of “{term.source}”" if key else f"no source for “{term.target}”"
            )
            return f"{place}{lacking}. To keep a term untranslated, write it on both sides."
        if _CONTROL.search(term.source + term.target):
            return f"{place}“{term.source}” → “{term.target}” holds a control character."
        known = self._terms.setdefault(key, [])
        for other in known:
            same_use = other.upos == term.upos and other.source[:1] == term.source[:1]
            if same_use and other.source.isupper() == term.source.isupper():
                if other.target == term.target:
                    return None
                return (
                    f"{place}“{term.source}” is “{term.target}” here, but “{other.target}” "
                    f"{f'at {other.place}' if other.place else 'before'}. Keep one of them."
                )
        known.append(term)
        while " " in key:
            key = key.rpartition(" ")[0]
            self._openings.add(key)
        return None

    def __iter__(self) -> Iterator[Term]:
        return (term for terms in self._terms.values() for term in terms)

    def __len__(self) -> int:
        return sum(map(len, self._terms.values()))

    @cached_property
    def digest(self) -> str:
        rows = sorted(repr((t.source, t.target, t.upos, t.admitted, t.verbatim)) for t in self)
        return sha256("\n".join(rows).encode()).hexdigest()[:8]

    def find(self, source: Text, others: "Glossary | None" = None) -> Iterator[Occurrence]:
        """Yield the longest terms from left to right. A word matches by its form or its lemma.

        The terms of `others` are found too, unless this glossary has the same source.
        """
        layers = [self] if others is None else [self, others]
        keys = [dict.fromkeys([_key(w.form), _key(w.lemma or w.form)]) for w in source.words]
        start = 0
        while start < len(keys):
            found, open_keys = None, [""]
            for end in range(start, len(keys)):
                longer = [f"{a} {b}".strip() for a in open_keys for b in keys[end]]
                known = (layer._terms.get(key) for layer in layers for key in longer)
                if "" not in keys[end] and (terms := next(filter(None, known), None)):
                    found = Occurrence(source.words[start : end + 1], terms)
                open_keys = [
                    key
                    for key in dict.fromkeys(longer)
                    if key in self._openings or key in layers[-1]._openings
                ]
                if not open_keys:
                    break
            if found:
                yield found
            start += len(found.words) if found else 1


def _cleaned(term: Term) -> Term:
    source, target, *admitted = (
        " ".join(unicodedata.normalize("NFC", text).replace("\u200b", "").split())
        for text in (term.source, term.target, *term.admitted)
    )
    return replace(term, source=source, target=target, admitted=tuple(filter(None, admitted)))
