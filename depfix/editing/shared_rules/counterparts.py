"""Find the words by which an MT system rendered a phrase of the source."""

from collections.abc import Sequence
from typing import NamedTuple

from depfix.core.features import family
from depfix.core.words import Word
from depfix.editing.engine.segment import Segment
from depfix.editing.shared_rules.needs import is_nominal

_CONTENT = frozenset({"NOUN", "PROPN", "X", "ADJ", "VERB", "ADV", "NUM", "SYM"})
_MODIFIERS = ("amod", "compound", "nmod", "nummod", "acl", "flat")


class Rendering(NamedTuple):
    words: list[Word]
    head: Word


def rendering_of(
    segment: Segment, phrase: Sequence[Word], head: Word, kind: str, taken: set[Word]
) -> Rendering | None:
    """`kind` is the part of speech that is hoped for. Words in `taken` serve other phrases."""
    present = set(segment.target.words) - taken
    linked = {link for word in phrase for link in word.links if link in present}
    content = [word for word in linked if word.upos in _CONTENT]
    if not content:
        stray = _stray(segment, phrase, head, kind, present)
        return Rendering([stray], stray) if stray else None

    def rank(word: Word) -> tuple[bool, bool, bool, bool, int]:
        is_kind = family(word.upos) == kind or (kind == "NOUN" and is_nominal(word))
        governed = (
            word.head in content and family(word.head.upos) == family(word.upos)
            if word.head
            else False
        )
        return (
            not is_kind,
            _serves_another(word, phrase),
            governed,
            head not in word.links,
            word.index,
        )

    top = min(content, key=rank)
    # Only what hangs together with the head, and translates nothing else, goes with it.
    words = [top]
    for word in words:
        words += [
            child
            for child in word.children
            if child in linked
            and not _serves_another(child, phrase)
            and (child.upos in _CONTENT or (word is not top and child.upos == "ADP"))
        ]
        if word is not top:
            words += [c for c in word.dependents("case") if not c.links and c in present]
    # "Řídicí panel" is all one "dashboard".
    if not any(c not in phrase for word in phrase for c in word.dependents(*_MODIFIERS)):
        words += [c for c in top.dependents("amod") if c in present and not (c.links or c.children)]
    words += _glued(segment, words, present)
    return Rendering(sorted(set(words), key=lambda word: word.index), top)


def _serves_another(word: Word, phrase: Sequence[Word]) -> bool:
    return any(link not in phrase and link.upos in _CONTENT for link in word.links)


def _glued(segment: Segment, words: list[Word], present: set[Word]) -> list[Word]:
    """Return the hyphens between the words."""
    hyphens = (segment.target.after(word) for word in words)
    return [
        hyphen
        for hyphen in hyphens
        if hyphen
        and hyphen in present
        and hyphen.form == "-"
        and segment.target.after(hyphen) in words
    ]


def _stray(
    segment: Segment, phrase: Sequence[Word], head: Word, kind: str, present: set[Word]
) -> Word | None:
    """Find an unlinked word that stands where the phrase's translation should."""

    def evidence(word: Word) -> int:
        by_head = word.head is not None and head.head in word.head.links
        by_children = sum(link.head in phrase for child in word.children for link in child.links)
        beside = (
            (segment.target.before(word), phrase[0].index - 1),
            (segment.target.after(word), phrase[-1].index + 1),
        )
        by_neighbours = sum(
            other is not None and any(link.index == index for link in other.links)
            for other, index in beside
        )
        return by_head + by_children + by_neighbours

    free = [
        word
        for word in segment.target
        if word in present and family(word.upos) == kind
        if not any(link.upos in _CONTENT for link in word.links)
    ]
    ranked = sorted(free, key=evidence, reverse=True)[:2]
    scores = [*map(evidence, ranked), 0, 0]
    return ranked[0] if scores[0] > scores[1] else None
