"""The forms and readings among which the agreement solver chooses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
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
from depfix.editing.engine.counts import governed_by_open_counts
from depfix.editing.engine.fragments import (
    guessed_words,
    is_label,
    is_title_after_noun,
    plainly_wrong,
)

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
    # Each is worked out when it is first needed, which for most lines is never.
    _guessed: set[Word] | None = field(default=None, init=False)
    _plainly_wrong: set[Word] | None = field(default=None, init=False)
    _settled: set[Word] | None = field(default=None, init=False)

    def is_label(self, word: Word) -> bool:
        """Tell a word that only names something, as in "copy FILE" or "the getName method"."""
        text = self.target
        return is_label(word, text) or is_title_after_noun(word, text, self.language)

    def is_guessed(self, word: Word) -> bool:
        """Tell a word of a label, a fragment or a program's text, whose parse is only a guess."""
        if self._guessed is None:
            # The forms in a plural slot suit numbers that its words may not show.
            is_slot = self.directions.counts is not None
            self._guessed = set(self.target) if is_slot else guessed_words(self.target, self.source)
        return word in self._guessed

    def _may_be_weighed(self, word: Word) -> bool:
        if not self.is_guessed(word):
            return True
        if self._plainly_wrong is None:
            self._plainly_wrong = plainly_wrong(self.target, self.language)
        return word in self._plainly_wrong

    def _is_settled(self, word: Word) -> bool:
        """Tell a word whose form depends on what no rule can see: a count, or who is meant."""
        if self._settled is None:
            self._settled = set(self.language.grammar.agreeing_by_sense(self.target, self.source))
            self._settled.update(governed_by_open_counts(self.target, self.language))
        return word in self._settled

    def is_foreign_name(self, word: Word) -> bool:
        """Tell whether a name was copied from the source, or is one that the lexicon lacks."""
        if not word.form[0].isupper() or (word.starts_sentence and word.upos not in ("PROPN", "X")):
            return False
        if not (word.is_known or (self.language.capitalizes_nouns and word.upos == "NOUN")):
            return True
        # A known name with the language's own letters, such as "Novák", is at home in it.
        spelling = fold(word.form)
        return word.form.isascii() and any(
            fold(other.form) == spelling for other in self.source or ()
        )

    def is_inflectable(self, word: Word) -> bool:
        reading = word.reading
        if word.opaque or reading is None or not self.language.varying(reading.upos):
            return False
        if self.is_foreign_name(word) or self.is_label(word) or self._is_settled(word):
            return False
        # Where nouns have capitals, this is most likely an adverb that the lexicon lacks.
        is_lower_case_noun = word.upos == "NOUN" and word.form.islower()
        if (
            is_lower_case_noun
            and self.language.capitalizes_nouns
            and not self.target.line.islower()
        ):
            return False
        return self.stands_alone(word)

    def stands_alone(self, word: Word) -> bool:
        """Tell a whole word from a subword, half a hyphenated word, or the stem of "file(s)"."""
        if word.fused or word.continues_token:
            return True
        before, after = self.target.before(word), self.target.after(word)
        if (before and not word.gap and before.form[-1].isalnum()) or (
            after and not after.gap and after.form[0].isalnum()
        ):
            return False
        if before and (before.form.endswith("@") or (not word.gap and before.form in "-/._'’")):
            return False
        return not (after and (after.form[0] == "@" or (not after.gap and after.form in "-_'’(")))

    def present(self, word: Word) -> list[Reading]:
        """Return the readings of the present form that differ only in what can be inflected."""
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
        if weighed and not self._may_be_weighed(word):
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
