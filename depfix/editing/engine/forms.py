"""The forms and readings among which the agreement solver chooses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from depfix.core.directions import NO_DIRECTIONS, Directions
from depfix.core.features import NO_FEATURES, Cell, Features, Reading, Selection, family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.memo import Memo
from depfix.core.spelling import fold
from depfix.core.words import Text, Word
from depfix.editing.engine.agreement import Option
from depfix.editing.engine.patterns import predicate_of

# With no selector, the fewest changed words win, and then the fewest changed features.
_WORD_COST, _TRUSTED_WORD_COST, _FEATURE_COST = 0.04, 0.14, 0.002
# Among the cells of one form, prefer the likelier.
_CELL_WEIGHT = 0.01


def _distance(old: Features, new: Features) -> int:
    return sum(old.get(name, value) != value for name, value in new.items())


_DISTANCES = Memo[Features, Memo[Features, int]](lambda old: Memo(partial(_distance, old)))


@dataclass(slots=True)
class Forms:
    """Knows which words of a segment may be inflected, and to what."""

    language: Language
    morphology: Morphology | None
    target: Text
    source: Text | None
    directions: Directions = NO_DIRECTIONS

    def is_foreign_name(self, word: Word) -> bool:
        """Tell whether a name was copied from the source, or is one that the lexicon lacks."""
        if not word.form[0].isupper() or (word.starts_sentence and word.upos not in ("PROPN", "X")):
            return False
        if not word.is_known:
            return True
        spelling = fold(word.form)
        return any(fold(other.form) == spelling for other in self.source or ())

    def is_inflectable(self, word: Word) -> bool:
        reading = word.reading
        if word.opaque or reading is None or not self.language.varying(reading.upos):
            return False
        if self.is_foreign_name(word):
            return False
        # What a placeholder counts has the form that its plural category calls for.
        if word.upos == "NOUN" and self._follows_placeholder(word):
            return False
        # A part of a hyphenated word, or a subword, is not a word.
        before, after = self.target.before(word), self.target.after(word)
        if (before and not word.gap and before.form[-1].isalnum()) or (
            after and not after.gap and after.form[0].isalnum()
        ):
            return False
        if before and (before.form.endswith("@") or (not word.gap and before.form in "-/._'’")):
            return False
        return not (after and (after.form[0] == "@" or (not after.gap and after.form in "-_'’")))

    def _follows_placeholder(self, noun: Word) -> bool:
        earlier = self.target.before(noun)
        while earlier and earlier.upos in ("ADJ", "DET") and not earlier.opaque:
            earlier = self.target.before(earlier)
        return earlier is not None and earlier.opaque and earlier.form[0] in "%{$"

    def present(self, word: Word) -> list[Reading]:
        """Return the readings of the word as it stands, of the kind that the analysis chose."""
        reading = word.reading
        if reading is None:
            trusted = word.feats if self.morphology is None else NO_FEATURES
            return [Reading(word.lemma, word.upos, trusted)]
        free = self.language.varying(reading.upos)
        accepts, kind = Selection.around(reading.feats, free).accepts, family(reading.upos)
        if not free:
            return [r for r in word.readings if r.upos == reading.upos]
        return [r for r in word.readings if accepts(r[2]) and family(r[1]) == kind]

    def present_features(self, word: Word) -> list[Features]:
        return [reading.feats for reading in self.present(word)]

    def options(
        self, word: Word, weighed: bool, trusted: bool = True, free: frozenset[str] = frozenset()
    ) -> list[Option]:
        """List a word's options, with gains from the selector if `weighed`, and else costs.

        `free` names the features that may change besides those of agreement.
        """
        form, lemma, feats = word.form.lower(), word.lemma, word.feats
        choices, distances = word.choices if weighed else None, _DISTANCES[feats]
        likely: Mapping[Any, float] = choices.likely_cells() if choices else {}
        options = [
            Option(
                _CELL_WEIGHT * likely.get((form, upos, own), 0)
                - _FEATURE_COST * (distances[own] + (name != lemma)),
                *(None, name, upos, own),
            )
            for name, upos, own, _ in self.present(word)
        ]
        reading = word.reading
        if reading is None or (weighed and not choices) or not self.is_inflectable(word):
            return options
        # The selector cannot know what number a placeholder will give the subject.
        if weighed and any(map(self._follows_placeholder, predicate_of(word).dependents("nsubj"))):
            return options
        selection = Selection.around(reading.feats, self.language.varying(reading.upos) | free)
        kept = {option.feats for option in options}
        if choices is None:
            cost = _TRUSTED_WORD_COST if trusted else _WORD_COST
            return options + [
                Option(-cost - _FEATURE_COST * distances[own], other, lemma, upos, own)
                for other, upos, own in self._paradigm(word, reading, selection)
                if other.lower() != form and own not in kept
            ]
        totals, accepts = choices.by_form(), selection.accepts
        present = totals.get(form, 0.0)
        return options + [
            Option(totals[other] - present + _CELL_WEIGHT * probability, other, lemma, upos, own)
            for (other, upos, own), probability in likely.items()
            if other != form and own not in kept and accepts(own)
        ]

    def _paradigm(self, word: Word, reading: Reading, selection: Selection) -> Iterable[Cell]:
        cells = self.morphology.paradigm(word.form, reading, selection) if self.morphology else ()
        return self.language.modern(cells)
