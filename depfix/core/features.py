"""Universal Dependencies features, and the readings of a word form."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from threading import Lock
from typing import Any, NamedTuple

from depfix.core.memo import Memo

UPOS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)

# A lexicon cannot tell these parts of speech apart; only the sentence can.
_FAMILY = {"PROPN": "NOUN", "AUX": "VERB", "DET": "PRON"} | dict.fromkeys(
    ("PART", "CCONJ", "SCONJ", "INTJ"), "ADV"
)

# Each feature owns a field of bits, one per value, so that a test of agreement is one AND.
_FIELD_WIDTH = 64
_fields: dict[str, tuple[int, dict[str, int]]] = {}
_fields_lock = Lock()
_interned: dict[str, Features] = {}


def family(upos: str) -> str:
    """Name the group of parts of speech that share one kind of paradigm."""
    return _FAMILY.get(upos, upos)


def _bits(name: str, values: Iterable[str]) -> tuple[int, int]:
    """Return the bits of a feature's whole field, and those of the given values."""
    with _fields_lock:
        shift, known = _fields.setdefault(name, (len(_fields) * _FIELD_WIDTH, {}))
        chosen = {known.setdefault(value, len(known) % _FIELD_WIDTH) for value in values}
    return ((1 << _FIELD_WIDTH) - 1) << shift, sum(1 << bit for bit in chosen) << shift


def feature_mask(names: Iterable[str]) -> int:
    """Select features for `Features.agrees`."""
    return sum(_bits(name, ())[0] for name in set(names))


class Features(Mapping[str, str]):
    """An immutable set of features. Equal sets are one object.

    `Features("Case=Gen|Number=Sing")` and `Features({"Case": "Gen", ...})` are the same.
    A value may list alternatives, as in `Gender=Fem,Neut`.
    """

    __slots__ = ("_allowed", "_ambiguous", "_excluded", "_text", "_values")
    _values: dict[str, str]
    _text: str
    _allowed: int
    _excluded: int
    _ambiguous: bool

    def __new__(cls, features: str | Mapping[str, str] = "_") -> Features:
        if isinstance(features, str):
            if features in _interned:
                return _interned[features]
            pairs = (item.partition("=") for item in features.split("|"))
            features = {name: value for name, _, value in pairs if value}
        values = dict(sorted(features.items(), key=lambda item: item[0].lower()))
        text = "|".join(f"{name}={value}" for name, value in values.items()) or "_"
        if text in _interned:
            return _interned[text]
        self = super().__new__(cls)
        self._values, self._text, self._ambiguous = values, text, "," in text
        self._allowed = self._excluded = 0
        for name, value in values.items():
            field, chosen = _bits(name, value.split(","))
            self._allowed |= chosen
            self._excluded |= field & ~chosen
        return _interned.setdefault(text, self)

    def agrees(self, other: Features, mask: int = -1) -> bool:
        """Tell whether no feature under `mask` conflicts. A missing feature is no conflict."""
        if not self._allowed & other._excluded & mask:
            return True
        if not self._ambiguous:
            return False
        shared = self._allowed & other._allowed
        fields = (_bits(name, ())[0] for name in self._values if name in other._values)
        return all(shared & field for field in fields if field & mask)

    def only(self, names: Iterable[str]) -> Features:
        return _only(self, tuple(names))

    def get(self, name: str, default: Any = None) -> Any:
        return self._values.get(name, default)

    def __getitem__(self, name: str) -> str:
        return self._values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, dict) and self._values == other)

    def __reduce__(self) -> tuple[type[Features], tuple[str]]:
        return Features, (self._text,)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Features({self._text!r})"


NO_FEATURES = Features()


@lru_cache(maxsize=1 << 13)
def _only(feats: Features, names: tuple[str, ...]) -> Features:
    return Features({name: feats[name] for name in names if name in feats})


class Reading(NamedTuple):
    """One way to understand a word form, out of context."""

    lemma: str
    upos: str
    feats: Features
    guessed: bool = False


class Cell(NamedTuple):
    """One form in a paradigm."""

    form: str
    upos: str
    feats: Features


class Selection(NamedTuple):
    """Picks some cells of a paradigm: those that have `feats`, with the `free` features varying.

    For example, a noun's singular forms have `Number=Sing`, and `Case` is free.
    """

    feats: Features
    free: frozenset[str] = frozenset()

    @classmethod
    def around(cls, feats: Features, free: frozenset[str]) -> Selection:
        return _selection_around(feats, free)

    @property
    def accepts(self) -> Callable[[Features], bool]:
        return _acceptor(self)


@cache
def _acceptor(selection: Selection) -> Callable[[Features], bool]:
    def accepts(feats: Features) -> bool:
        return _selection_around(feats, selection.free).feats is selection.feats

    return Memo(accepts).__getitem__


@cache
def _selection_around(feats: Features, free: frozenset[str]) -> Selection:
    return Selection(feats.only(name for name in feats if name not in free), free)
