"""Gather the concepts of a parallel text, with their counts and reasons."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from depfix.core.words import Word
from depfix.editing.glossary.glossary import Term
from depfix.tree_research.concepts.alignment import Match
from depfix.tree_research.concepts.criteria import OPEN_CLASSES
from depfix.tree_research.concepts.patterns import Shape, TreePattern

GAP = "…"

_PARTS = ("fixed", "compound:prt", "expl:pv")
_LEXICAL = ("compound", "flat", "amod", "nmod")
_FRAME = frozenset({"case", "cc", "mark", "punct", "det"})


class Piece(NamedTuple):
    text: str
    upos: str
    """Empty for a variable or a gap."""
    is_head: bool = False


Phrase = tuple[Piece, ...]


def spelt(phrase: Phrase) -> str:
    return " ".join(piece.text for piece in phrase)


@dataclass
class Concept:
    """One unit of translation, with a phrase for each language."""

    phrases: tuple[Phrase, ...]
    count: int = 0
    reasons: Counter[str] = field(default_factory=Counter)

    @property
    def upos(self) -> str:
        return next(piece.upos for piece in self.phrases[0] if piece.is_head)


def extract_concepts(
    sentences: Iterable[Sequence[Match]], patterns: Sequence[TreePattern] = (), longest: int = 0
) -> list[Concept]:
    """Give the commonest first. With `longest`, no side has more words than that."""
    concepts: dict[tuple[str, ...], Concept] = {}
    for matches in sentences:
        aligned = {match.source: match.target for match in matches}
        for match in matches:
            found = (pattern.apply(match, aligned) for pattern in patterns)
            shapes = filter(None, found) if patterns else _shapes(match, aligned)
            pairs = [(_phrase(a, match.source), _phrase(b, match.target)) for a, b in shapes]
            for phrases in dict.fromkeys(pairs):
                if not longest or max(map(len, phrases)) <= longest:
                    key = (match.source.upos, *map(spelt, phrases))
                    concept = concepts.setdefault(key, Concept(phrases))
                    concept.count += 1
                    concept.reasons.update(match.reasons)
    return sorted(concepts.values(), key=lambda c: (-c.count, *map(spelt, c.phrases)))


def _shapes(match: Match, aligned: dict[Word, Word]) -> Iterator[tuple[Shape, Shape]]:
    """Yield the two heads, each with the words that are part of it, and then the two subtrees."""
    source, target = match.source, match.target
    if match.heads:
        yield head_words(match, aligned)
    if source.upos in OPEN_CLASSES or source.head is None:
        yield _subtree(source), _subtree(target)


def head_words(match: Match, aligned: dict[Word, Word]) -> tuple[Shape, Shape]:
    """A head takes its particles along, and a modifier that the other side has no word for."""
    taken, shapes = {*aligned, *aligned.values()}, []
    for word, other in (match[:2], match[1::-1]):
        words = [word, *word.dependents(*_PARTS)]
        spare = [c for c in word.dependents("compound") if c not in taken and not c.children]
        if len(spare) == 1 and taken.issuperset(other.dependents(*_LEXICAL)):
            words += spare
        shapes.append(dict.fromkeys(words))
    return shapes[0], shapes[1]


def _subtree(head: Word) -> Shape:
    """Leave out the words that only fit a phrase into its sentence, and all punctuation."""
    frame = [c for c in head.children if c.relation in _FRAME and c.index < head.index]
    outside = {word for child in frame if child.upos != "ADJ" for word in child.subtree()}
    inside = [w for w in head.subtree() if w not in outside and (w.upos != "PUNCT" or w is head)]
    return dict.fromkeys(inside)


def _phrase(shape: Shape, head: Word) -> Phrase:
    """Write a phrase for a glossary, with its head as a lemma if nothing agrees with it."""
    words = sorted(shape, key=lambda word: word.index)
    has_variables = any(shape.values())
    bare = all(w is head or w.deprel in _PARTS or w.relation == "compound" for w in words)
    root = head
    while root.head:
        root = root.head
    between = {word.index for word in root.subtree() if word.upos != "PUNCT"}
    pieces: list[Piece] = []
    for earlier, word in zip([None, *words], words, strict=False):
        skipped = range(earlier.index + 1, word.index) if earlier else ()
        if not between.isdisjoint(skipped) and not (has_variables or bare):
            pieces.append(Piece(GAP, ""))
        if variable := shape[word]:
            pieces.append(Piece(variable, ""))
        elif word is head and (bare or has_variables):
            pieces.append(Piece(word.lemma, word.upos, True))
        else:
            form = word.form.lower() if word.lemma.islower() else word.form
            pieces.append(Piece(form, word.upos, word is head))
    if bare and not has_variables:  # A clitic may stand anywhere; a dictionary puts it last.
        pieces.sort(key=lambda piece: piece.upos == "PRON" and not piece.is_head)
    return tuple(pieces)


def propagate(known: Iterable[Term], found: Iterable[Concept]) -> list[Concept]:
    """Give known terms a third language, from concepts whose first language is theirs too."""
    commonest: dict[tuple[str, str], Concept] = {}
    for concept in sorted(found, key=lambda concept: -concept.count):
        for upos in (concept.upos, ""):
            commonest.setdefault((upos, spelt(concept.phrases[0]).lower()), concept)
    propagated = []
    for term in known:
        if other := commonest.get((term.upos, term.source.lower())):
            first, third = other.phrases
            second = (Piece(term.target, other.upos, is_head=True),)
            propagated.append(Concept((first, second, third), other.count, other.reasons))
    return propagated
