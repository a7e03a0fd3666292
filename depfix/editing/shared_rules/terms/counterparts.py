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
    if len(phrase) == 1 and (crossed := _by_place_in_compound(head, present)):
        return Rendering([crossed], crossed)
    if not content:
        stray = _free_modifier(head, present) or _stray(segment, phrase, head, kind, present)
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
    # If only the modifier of "data flow" is linked, the free noun that it hangs on is the rest.
    noun = top.head
    if noun and noun in present and head not in top.links and top.relation in ("nmod", "amod"):
        top = noun if noun.upos == "NOUN" and not _serves_another(noun, phrase) else top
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


def _by_place_in_compound(word: Word, present: set[Word]) -> Word | None:
    """Mend the links of "story settings" to "settings of-story", where they follow word order.

    The aligner falls back on word order for words that it does not know, as terms often are.
    """
    modifiers = [word] if word.relation == "compound" else word.dependents("compound")[-1:]
    if not modifiers or (noun := modifiers[0].head) is None:
        return None
    modifier = modifiers[0]
    linked = {link for link in (*modifier.links, *noun.links) if link in present}
    for first in (link for link in linked if link.upos == "NOUN"):
        for second in first.dependents("nmod"):
            is_pair = second.index == first.index + 1 and linked <= {first, second}
            is_free = second in present and {*first.links, *second.links} <= {modifier, noun}
            is_crossed = first in modifier.links or second in noun.links
            if is_pair and is_free and is_crossed and second.upos == "NOUN":
                return second if word is modifier else first
    return None


def _free_modifier(word: Word, present: set[Word]) -> Word | None:
    """Pair a modifier that has no link with the only such modifier of its noun's translation."""
    noun = word.head.counterpart if word.head and word.relation in ("compound", "amod") else None
    free = [w for w in (noun.dependents("amod", "nmod") if noun else ()) if not w.links]
    return free[0] if len(free) == 1 and free[0] in present and not free[0].children else None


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
    """Find a phrase's translation by its place, where the aligner has left it unlinked."""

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
