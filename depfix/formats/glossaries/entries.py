"""From the entries that glossary files hold to terms that can be enforced together."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.spelling import fold
from depfix.editing.glossary.glossary import Glossary, Term
from depfix.formats.glossaries.marks import Status, squeezed


class Entry(NamedTuple):
    term: Term
    status: Status = Status.UNMARKED
    seen: int | None = None
    """In an extracted glossary, how often the corpus had this translation."""
    concept: bool = False
    """Whether the entry holds all the translations of one meaning, as an entry of TBX does."""


def usable_terms(entries: Sequence[Entry]) -> Iterator[Term]:
    """Leave out refused translations, and join the rivals among which the entries rank one best."""
    refused = {_spelling(e.term, e.term.target) for e in entries if e.status is Status.REFUSED}
    rivals: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        term = entry.term
        if entry.status is Status.REFUSED:
            continue
        if not (term.source and term.target):
            yield term  # The glossary will say what it lacks.
            continue
        if refused and entry.status is not Status.PREFERRED:
            allowed = [
                t for t in (term.target, *term.admitted) if _spelling(term, t) not in refused
            ]
            if not allowed:
                continue
            term = replace(term, target=allowed[0], admitted=tuple(allowed[1:]))
        rivals.setdefault((term.source, term.upos), []).append(entry._replace(term=term))
    for group in rivals.values():
        best, *others = sorted(group, key=lambda entry: (entry.status, -(entry.seen or 0)))
        admitted, tied = [*best.term.admitted], []
        for other in others:
            is_ranked = best.seen is not None or (
                other.status > best.status and not (best.concept and other.concept)
            )
            if is_ranked or other.status is Status.ADMITTED:
                admitted += [other.term.target, *other.term.admitted]
            else:
                tied.append(other.term)
        yield replace(best.term, admitted=tuple(admitted)) if others else best.term
        yield from tied


def _spelling(term: Term, target: str) -> tuple[str, str]:
    return term.source.strip().lower(), target.strip().lower()


def _problem(terms: Iterable[Term]) -> str | None:
    try:
        Glossary(terms)
    except DepfixError as error:
        return str(error)
    return None


def sound_terms(terms: Iterable[Term]) -> tuple[list[Term], list[str]]:
    """Return the terms that a `Glossary` accepts together, and what is wrong with the others.

    Of two that contradict each other, neither is kept. They may be two meanings of one word, and
    putting in the wrong one would be worse than putting in none.
    """
    problems: list[str] = []
    alike: dict[str, list[Term]] = {}
    for term in terms:
        if problem := _problem([term]):
            problems.append(f"{problem} The entry is passed over.")
        else:
            alike.setdefault(squeezed(fold(term.source)), []).append(term)
    sound: list[Term] = []
    for group in alike.values():
        kept: list[Term] = []
        disputed: set[Term] = set()
        for term in group:
            for other in kept:
                if problem := _problem([other, term]):
                    problems.append(f"{problem} Until then, neither is put in.")
                    disputed.add(other)
                    break
                if len(Glossary([other, term])) == 1:  # It is only repeated.
                    break
            else:
                kept.append(term)
        sound += [term for term in kept if term not in disputed]
    return sound, problems
