"""The forms and readings among which the agreement solver chooses."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from depfix.core.features import NO_FEATURES, Cell, Features, Reading, Selection, family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.spelling import fold
from depfix.core.words import Text, Word
from depfix.rules.agreement import Option

# With no selector, the fewest changed words win, and then the fewest changed features.
_WORD_COST, _TRUSTED_WORD_COST, _FEATURE_COST = 0.04, 0.14, 0.002
# Among the cells of one form, prefer the likelier.
_CELL_WEIGHT = 0.01


@cache
def _distance(old: Features, new: Features) -> int:
    return sum(old.get(name, value) != value for name, value in new.items())


def _is_placeholder(word: Word) -> bool:
    return word.opaque and word.form[0] in "%{$"


@dataclass(slots=True)
class Forms:
    """Knows which words of a segment may be inflected, and to what."""

    language: Language
    morphology: Morphology | None
    target: Text
    source: Text | None

    def is_foreign_name(self, word: Word) -> bool:
        """Tell whether a name was copied from the source, or is one that the lexicon lacks."""
        if not word.form[0].isupper() or (word.starts_sentence and word.upos not in ("PROPN", "X")):
            return False
        if word.reading is None or word.reading.guessed:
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
        if word.upos == "NOUN" and any(map(_is_placeholder, self._before_noun(word))):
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

    def _before_noun(self, noun: Word) -> list[Word]:
        """Return the word before a noun and its attributes, if there is one."""
        earlier = self.target.before(noun)
        while earlier and earlier.upos in ("ADJ", "DET") and not earlier.opaque:
            earlier = self.target.before(earlier)
        return [earlier] if earlier else []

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
        return [r for r in word.readings if family(r.upos) == kind and accepts(r.feats)]

    def present_features(self, word: Word) -> list[Features]:
        return [reading.feats for reading in self.present(word)]

    def options(
        self, word: Word, weighed: bool, trusted: bool = True, free: frozenset[str] = frozenset()
    ) -> list[Option]:
        """List a word's options, with gains from the selector if `weighed`, and else costs.

        `free` names the features that may change besides those of agreement.
        """
        form = word.form.lower()
        choices = word.choices if weighed else None
        likely = choices.likely_cells() if choices else {}
        options = [
            Option(
                _CELL_WEIGHT * likely.get(Cell(form, r.upos, r.feats), 0)
                - _FEATURE_COST * (_distance(word.feats, r.feats) + (r.lemma != word.lemma)),
                None,
                *r[:3],
            )
            for r in self.present(word)
        ]
        reading = word.reading
        if reading is None or (weighed and not choices) or not self.is_inflectable(word):
            return options
        selection = Selection.around(reading.feats, self.language.varying(reading.upos) | free)
        kept = {option.feats for option in options}
        for cell in likely if choices else self._paradigm(word, reading, selection):
            if cell.form.lower() == form or cell.feats in kept:
                continue
            if choices is None:
                gain = -(_TRUSTED_WORD_COST if trusted else _WORD_COST)
                gain -= _FEATURE_COST * _distance(word.feats, cell.feats)
            elif selection.accepts(cell.feats):
                gain = choices.of_form(cell.form) - choices.of_form(form)
                gain += _CELL_WEIGHT * likely[cell]
            else:
                continue
            options.append(Option(gain, cell.form, word.lemma, cell.upos, cell.feats))
        return options

    def _paradigm(self, word: Word, reading: Reading, selection: Selection) -> Iterable[Cell]:
        cells = self.morphology.paradigm(word.form, reading, selection) if self.morphology else ()
        return (cell for cell in cells if not self.language.is_archaic(cell.feats))
