"""What the core needs to be told about a language."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from depfix.core.features import Reading, Selection, family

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
    """Further features of verb forms, which the selector weighs but only a rule may ask for."""

    def varying(self, upos: str) -> frozenset[str]:
        return self.inflects.get(upos) or self.inflects.get(family(upos), _NOTHING)

    def selection(self, reading: Reading) -> Selection:
        """Select the forms that an MT system might have written in place of this one."""
        free = self.varying(reading.upos)
        is_verb_form = family(reading.upos) == "VERB" or (
            "VerbForm" in reading.feats and "Case" not in reading.feats
        )
        if is_verb_form:
            free |= self.varying("VERB") | self.conjugates
        return Selection.around(reading.feats, free)
