"""Find the forms that a word, and the words that agree with it, should take. Nothing is changed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from os.path import commonprefix
from typing import TYPE_CHECKING

from depfix.core.features import Features, Reading
from depfix.core.words import Word
from depfix.editing.engine.agreement import Agreement, Option, Outcome

if TYPE_CHECKING:
    from depfix.editing.engine.state import SegmentState

# With no selector to ask, these words follow their heads, and the heads are trusted.
_FOLLOWERS = frozenset({"amod", "det", "nummod", "aux", "cop"})
_IN_PHRASE = frozenset({"amod", "det", "nummod", "case", "conj", "flat", "acl"})
_SURE_TIE = 0.8


class FormSearch:
    def __init__(self, segment: SegmentState) -> None:
        self._segment = segment

    def best_outcome(
        self,
        word: Word,
        wanted: Mapping[str, str],
        demand: Agreement | None,
        free: frozenset[str],
        weighed: bool,
    ) -> Outcome | None:
        features = wanted if isinstance(wanted, Features) else Features(wanted)
        asked = word, features, demand, free, weighed
        outcome: Outcome | None = self._segment.memo(asked, lambda: self._solve(*asked))
        return outcome

    def options(self, word: Word, weighed: bool) -> list[Option]:
        found: list[Option] = self._segment.memo(
            (word, weighed),
            lambda: self._segment.forms.options(word, weighed, word.relation not in _FOLLOWERS),
        )
        return found

    def around_new_word(
        self, word: Word, form: str, reading: Reading, only_sure: bool, also: Iterable[Agreement]
    ) -> Outcome | None:
        """Find forms that agree with another lexeme in a word's place, as they did with the old."""
        marks = self._segment.setting.language.marks_of(word.relation)

        def options(other: Word) -> list[Option]:
            if other is word:
                return [Option(0.0, form, *reading[:3])]
            # A predicate or a pronoun has a case of its own, which no new gender changes.
            kept = marks if other.relation in _IN_PHRASE else other.feats.only(["Case"])
            fitting = (o for o in self.options(other, False) if kept.agrees(o.feats))
            # Of two spellings that tie the first is taken, so put the nearer to the old one first.
            return sorted(fitting, key=lambda o: -len(commonprefix([o.form or "", other.form])))

        return self._segment.agreements.held(_SURE_TIE * only_sure, also).solve(word, options, None)

    def _solve(
        self,
        word: Word,
        features: Features,
        demand: Agreement | None,
        free: frozenset[str],
        weighed: bool,
    ) -> Outcome | None:
        reading = word.reading
        varying = self._segment.setting.language.varying(reading.upos if reading else word.upos)
        # A form may lack a feature of agreement; any other that is asked for, it must have.
        required = frozenset(features) - (varying if reading else frozenset())
        if weighed and not (free or required):
            own = self.options(word, weighed)
        else:
            own = self._segment.forms.options(word, weighed, False, free | required)
        if features:
            own = [o for o in own if features.agrees(o.feats) and required <= o.feats.keys()]
        outcome = self._segment.agreements.solve(
            word, lambda other: own if other is word else self.options(other, weighed), demand
        )
        if outcome and features and word in outcome.changed:
            outcome.repaired += 1  # What a rule asks for is grammar too.
        return outcome
