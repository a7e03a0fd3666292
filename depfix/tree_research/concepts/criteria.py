"""When two subtrees in matching places count as translations of each other."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from jellyfish import jaro_winkler_similarity

from depfix.core.spelling import fold
from depfix.core.words import Word

OPEN_CLASSES = frozenset({"ADJ", "ADV", "INTJ", "NOUN", "NUM", "PROPN", "VERB"})

_NOMINALS = frozenset({"NOUN", "PROPN"})
_COGNATE, _SHORTEST_COGNATE = 0.84, 4
# The relations that one language may use where another uses any of the rest, after Dorr (1994).
_DIVERGENCES = (
    {"amod", "nmod", "compound", "flat", "appos"},
    {"obj", "obl", "iobj"},
    {"nsubj", "obj"},
    {"advmod", "obl"},
    {"obl", "nmod"},
    {"acl", "amod"},
    {"ccomp", "xcomp", "advcl", "csubj"},
)


class Known(Protocol):
    def __call__(self, source: Word, target: Word) -> bool:
        """Tell whether the user's seeds link two words, or they were often aligned elsewhere."""


@dataclass(frozen=True)
class Criterion:
    """`test` is given the heads of two subtrees. Criteria of higher priority pair words first."""

    name: str
    test: Callable[[Word, Word, Known], bool]
    priority: float = 50
    heads: bool = True
    """Whether the two heads translate each other too, and not only the subtrees as wholes."""
    anywhere: bool = False
    """Whether it is sure enough to align words whose own heads are not aligned."""


def _content(word: Word) -> list[str]:
    tags = (other.upos for other in word.subtree() if other.upos in OPEN_CLASSES)
    return sorted("NOUN" if tag in _NOMINALS else tag for tag in tags)


def pos_equivalent(source: Word, target: Word) -> bool:
    """Tell whether two subtrees have the same open-class tags, and have some."""
    return bool(tags := _content(source)) and tags == _content(target)


def _same_kind(source: Word, target: Word) -> bool:
    kinds = {source.upos, target.upos}
    return len(kinds) == 1 or kinds == _NOMINALS or kinds == {"PRON", "DET"}


def _same_label(source: Word, target: Word, known: Known) -> bool:
    return source.relation == target.relation and _same_kind(source, target)


def _spelt_alike(source: Word, target: Word, known: Known) -> bool:
    left, right = fold(source.lemma), fold(target.lemma)
    if source.upos not in OPEN_CLASSES or target.upos not in OPEN_CLASSES:
        return False
    if min(len(left), len(right)) < _SHORTEST_COGNATE:
        return left == right
    return jaro_winkler_similarity(left, right) >= _COGNATE


def _diverges(source: Word, target: Word, known: Known) -> bool:
    relations, kinds = {source.relation, target.relation}, {source.upos, target.upos}
    if not kinds <= OPEN_CLASSES or not any(relations <= group for group in _DIVERGENCES):
        return False
    # A noun that modifies another is often an adjective in translation: "doctoral", "of doctors".
    modifiers = relations <= _DIVERGENCES[0] and kinds <= {"ADJ", *_NOMINALS}
    return modifiers or (_same_kind(source, target) and pos_equivalent(source, target))


CRITERIA = (
    Criterion("known", lambda source, target, known: known(source, target), 100, anywhere=True),
    Criterion("spelling", _spelt_alike, 90, anywhere=True),
    Criterion("label+pos", lambda s, t, k: _same_label(s, t, k) and pos_equivalent(s, t), 80),
    Criterion("label", _same_label, 60),
    Criterion("divergence", _diverges, 40),
    Criterion("pos", lambda s, t, _: len(_content(s)) > 1 and pos_equivalent(s, t), 20, False),
)
