"""What the core needs to be told about a language."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

from depfix.core.features import NO_FEATURES, Cell, Features, Reading, Selection, family
from depfix.core.grammar import Grammar
from depfix.core.interfaces import Morphology
from depfix.core.memo import Memo

_NOTHING: frozenset[str] = frozenset()


_DECLENSION = frozenset({"Case", "Number", "Gender", "Animacy"})
_COMMON = {
    "NOUN": frozenset({"Case", "Number"}),
    "ADJ": _DECLENSION,
    "DET": _DECLENSION,
    "VERB": frozenset({"Person", "Number", "Gender"}),
}


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    name: str
    inflects: Mapping[str, frozenset[str]] = field(default_factory=lambda: _COMMON)
    """By part of speech, the features that agreement and government may change."""
    conjugates: frozenset[str] = _NOTHING
    """Features of verbs, such as tense, that change only when a rule asks for that."""
    common_words: frozenset[str] = _NOTHING
    """A few dozen function words, by which text in another language is noticed."""
    archaic: tuple[Features, ...] = ()
    """A form that has all the features of one of these is understood, but never written."""
    cases: Mapping[str, str] = field(default_factory=dict)
    """The case of a noun with no preposition, by its relation: `nsubj`, `obj` or `nmod`."""
    on_first_word: frozenset[str] = _NOTHING
    """Features of a noun phrase that only its first word shows, such as a suffixed article."""

    marks: Mapping[str, Features] = field(default_factory=dict)
    """By relation, features other than case that a noun phrase must have.

    A Bulgarian subject takes the full article, for example. The key `""` serves all other
    relations.
    """
    negators: frozenset[str] = _NOTHING
    """The particles that negate a word, if the morphology gives them no `Polarity`."""
    is_imperfective: Callable[[str, Morphology], bool] | None = None
    """If verbs have aspect: tells whether a lemma is known to be imperfective."""
    grammar: Grammar = field(default_factory=Grammar)
    """How the language counts, refers back to nouns, and declines new ones."""
    own_features: tuple[str, ...] = ()
    """Features that are not universal in UD, which the analyser is to learn and reasons to name."""
    contractions: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Tokens that hold several words, as in `{"im": ("in", "dem")}`. Rules see the words."""
    capitalizes_nouns: bool = False
    """Whether every noun has a capital, so that a capital is no sign of a name."""

    def marks_of(self, relation: str) -> Features:
        return self.marks.get(relation, self.marks.get("", NO_FEATURES))

    def modern(self, cells: Iterable[Cell]) -> list[Cell]:
        """Leave out the archaic cells."""
        is_archaic = self._is_archaic
        return [cell for cell in cells if not is_archaic[cell[2]]]

    @cached_property
    def _is_archaic(self) -> Memo[Features, bool]:
        return Memo(lambda feats: any(old.items() <= feats.items() for old in self.archaic))

    def varying(self, upos: str) -> frozenset[str]:
        return self.inflects.get(upos) or self.inflects.get(family(upos), _NOTHING)

    def selection(self, reading: Reading) -> Selection:
        """Select the forms that an MT system might have written in place of this one."""
        return _selection(self, reading.upos, reading.feats)


@cache
def _selection(language: Language, upos: str, feats: Features) -> Selection:
    free = language.varying(upos)
    if family(upos) == "VERB" or ("VerbForm" in feats and "Case" not in feats):
        free |= language.varying("VERB") | language.conjugates
    return Selection.around(feats, free)


def language_code(locale: str | None) -> str | None:
    """Reduce `cs_CZ`, `CS-cz` or `ces` to `cs`. Placeholders such as `any` give None."""
    match = re.fullmatch(r"([a-z]{2,3})([-_@.].*)?", (locale or "").strip().lower())
    if not match or match[1] in ("any", "und", "all"):
        return None
    return match[1] if len(match[1]) == 2 else _shortest_code(match[1])


@cache
def _shortest_code(code: str) -> str:
    import langcodes  # Slow to import, and most codes are short already.

    return langcodes.Language.get(code).language or code


def library_code(code: str) -> str:
    """Return the ISO 639-2/B code, such as `cze`, or the code itself if there is none."""
    import langcodes

    try:
        return langcodes.Language.get(code).to_alpha3("B")
    except (LookupError, ValueError):
        return code


def normal_pair(written: str) -> str:
    """Reduce `EN-cs`, `en_US-cs_CZ`, `en-US-cs-CZ` or `en_cs` to `en-cs`."""
    parts = re.split(r"\s*(?:->|[-–>:/,])\s*", written.strip())
    parts = parts[0].split("_") if len(parts) == 1 else parts
    codes = list(map(language_code, parts[::2] if len(parts) == 4 else parts))
    return "-".join(map(str, codes)) if len(codes) == 2 and all(codes) else written
