"""The verbs by which rules change a translation."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NoReturn

from depfix.core.features import NO_FEATURES, Reading, family
from depfix.core.spelling import copy_case
from depfix.core.words import Word
from depfix.editing.engine.agreement import Agreement, Outcome
from depfix.editing.engine.state import SegmentState
from depfix.editing.engine.typesetter import Typesetter
from depfix.editing.engine.verdict import Abstain, Verdict
from depfix.editing.splice import Record

_TOLD_FEATURES = (
    "Case",
    "Number",
    "Gender",
    "Animacy",
    "Person",
    "Tense",
    "Voice",
    "Polarity",
    "Definite",
)


class Change:
    """The steps of one edit, which are made together or not at all.

    `FormSearch` finds the forms, `Typesetter` alters the words, and `Verdict` has the last word.
    """

    def __init__(self, segment: SegmentState, record: Record) -> None:
        self._segment, self._text, self._journal = segment, segment.target, segment.journal
        self.record = record
        self._steps = 0
        self._outdates_selector = False
        """Whether words were inflected for reasons that the selector knew nothing of."""
        self._typesetter, self._verdict = Typesetter(segment, record), Verdict(segment, record)
        self.failure = ""
        """Why the change was undone, if it was."""

    def abandon(self, cause: str = "the rule gave up") -> NoReturn:
        raise Abstain(cause)

    def close(self, confidence: float | None) -> bool:
        """Settle the confidence, and tell whether the text changed."""
        record = self.record
        if not (record.rewritten or record.displaced or record.respaced):
            return False
        self._verdict.settle(confidence, self._steps)
        if self._outdates_selector:
            for word in record.rewritten | record.displaced:
                self._journal.set(word, choices=None)
        return True

    def inflect(
        self,
        word: Word,
        wanted: Mapping[str, str] = NO_FEATURES,
        *,
        agreeing: Agreement | None = None,
        free: Iterable[str] = (),
        ask_selector: bool = True,
        alone: bool = False,
    ) -> None:
        """Give a word the `wanted` features, and have the words that agree with it follow.

        Where some reading of the present forms will do, they are only retagged. `agreeing` is an
        agreement of `word` that must come to hold; `free` names further features that may change.
        The selector picks the forms and gives the confidence, unless an earlier step has
        outdated its beliefs. `alone` promises that no step follows, which lets an unsure one be
        dropped before it is made.
        """
        segment = self._segment
        weighed = ask_selector and not self._steps and segment.setting.judge is not None
        outcome = segment.best_outcome(word, wanted, agreeing, frozenset(free), weighed)
        if outcome is None:
            self.abandon(f"no sure and likely form of “{word.form}” fits, with its group")
        if weighed:
            self._verdict.weigh_forms(word, outcome, final=alone)
        self._steps += 1
        self._outdates_selector |= not weighed
        self._apply(outcome)

    def _apply(self, outcome: Outcome) -> None:
        told = []
        for word, option in outcome.options.items():
            reading = Reading(option.lemma, option.upos, option.feats)
            if option.form is not None:
                told += [
                    f"{name} {word.feats[name]}→{option.feats[name]}"
                    for name in _TOLD_FEATURES + self._segment.setting.language.own_features
                    if name in word.feats
                    and option.feats.get(name, word.feats[name]) != word.feats[name]
                ]
                self._typesetter.rewrite(word, copy_case(word.form, option.form), reading)
            self._segment.retag(word, reading)
        if told:
            self.record.reason += f" ({', '.join(dict.fromkeys(told))})"

    def replace(self, word: Word, form: str, upos: str | None = None) -> None:
        """Spell a word otherwise, or put another in its place, perhaps with another `upos`."""
        self._steps += 1
        if form == word.form:
            return
        if form.lower() != word.form.lower():
            self._journal.set(word, choices=None)
        self._typesetter.rewrite(word, form)
        same_kind = [r for r in word.readings if family(r.upos) == family(upos or word.upos)]
        if (word.reading is None or upos) and same_kind:
            agreeing = (r for r in same_kind if r.feats.agrees(word.feats))
            self._segment.retag(word, next(agreeing, same_kind[0]))

    def exchange(
        self,
        word: Word,
        form: str,
        reading: Reading,
        afresh: bool = False,
        also: Iterable[Agreement] = (),
    ) -> None:
        """Put another lexeme in a word's place, and have what agreed with the old agree with it.

        With `afresh`, what the parser surely ties to the word follows, whether it agreed or not.
        `also` are further agreements to keep, if they hold.
        """
        if afresh:
            self._journal.set(word, readings=(), feats=NO_FEATURES)
        outcome = self._segment.search.around_new_word(word, form, reading, afresh, also)
        if outcome is None:
            self.abandon(f"a word that agrees with “{word.form}” has no sure form to follow it")
        self._steps += 1
        self._outdates_selector = True
        del outcome.options[word]
        self._apply(outcome)
        self._typesetter.rewrite(word, form, reading)
        self._journal.set(word, lemma=reading.lemma, upos=reading.upos, feats=reading.feats)

    def refit(self, word: Word) -> None:
        """Have the selector weigh the line as it is now, and give a word its likeliest form."""
        weigh = self._segment.setting.weigh
        if weigh is None:
            return
        for other in self._text:
            self._journal.set(other, choices=None)
        weigh([self._text])
        self._outdates_selector = False
        outcome = self._segment.best_outcome(word)
        if outcome and word in outcome.changed:
            self._apply(outcome)

    def collapse(self, words: Sequence[Word], head: Word) -> None:
        """Make `head` stand for several words, with all their outside dependents."""
        self._steps += 1
        self._typesetter.collapse(words, head)

    def insert(self, form: str, before: Word | None, head: Word, deprel: str, upos: str) -> Word:
        """Add a word before another, or at the end of the line."""
        self._steps += 1
        return self._typesetter.insert(form, before, head, deprel, upos)

    def delete(self, word: Word) -> None:
        """Remove a word. Its children pass to its head."""
        self._steps += 1
        self._typesetter.delete(word)

    def move(self, words: Sequence[Word], before: Word | None) -> None:
        """Put adjacent words before another word, or at the end of the line."""
        self._steps += 1
        self._typesetter.move(words, before)

    def respace(self, word: Word, gap: str) -> None:
        """Set the white space before a word."""
        self._steps += 1
        self._typesetter.set_gap(word, gap)
