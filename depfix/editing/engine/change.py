"""The verbs by which rules change a translation."""

from collections.abc import Iterable, Mapping, Sequence
from os.path import commonprefix
from typing import NoReturn

from depfix.analysis.markup.marks import is_plain
from depfix.core.features import NO_FEATURES, Reading, family
from depfix.core.spelling import capitalize, copy_case
from depfix.core.words import Word
from depfix.editing.engine.agreement import Agreement, Option, Outcome
from depfix.editing.engine.state import SegmentState
from depfix.editing.glossary.treelets import Treelet
from depfix.editing.splice import Record

# Chosen on held-out clean text: under this, most edits on grammar alone are false alarms.
_LEAST_BELIEF = 0.2
_SURE_TIE = 0.8
_IN_PHRASE = frozenset({"amod", "det", "nummod", "case", "conj", "flat", "acl"})
# Calibration sees few lines as short as this, and is too timid about a plain fault in one.
_SHORT_LINE = 10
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
    "Article",
)


class Abstain(Exception):
    """Raised by a step that cannot be made. `Segment.change` catches it."""


def _source_confirms(word: Word, other: Word) -> bool:
    """Tell whether the source has the same tie, and bears out the word that is to stay."""
    dependent = other if other.head is word else word
    tied = dependent.projected_deprel == dependent.deprel or dependent.projected_head in (
        word,
        other,
    )
    return tied and other.projected_feats.agrees(other.feats)


def _touch(first: Word, second: Word, moved: set[Word]) -> bool:
    """Tell whether only spaces lie between two words in the original line."""
    unmoved = moved.isdisjoint((first, second)) and not (first.opaque or second.opaque)
    return unmoved and is_plain(second.gap) and first.end + len(second.gap) == second.start


class Change:
    def __init__(self, segment: SegmentState, record: Record) -> None:
        self._segment, self._text, self._journal = segment, segment.target, segment.journal
        self.record = record
        self._steps = 0
        self._outdates_selector = False
        """Whether words were inflected for reasons that the selector knew nothing of."""
        self._judged: float | None = None
        self.failure = ""
        """Why the change was undone, if it was."""

    def abandon(self, cause: str = "the rule gave up") -> NoReturn:
        raise Abstain(cause)

    def close(self, confidence: float | None) -> bool:
        """Settle the confidence, and tell whether the text changed."""
        record = self.record
        if not (record.rewritten or record.displaced or record.respaced):
            return False
        if confidence is not None:
            record.confidence = confidence
        elif self._judged is not None and self._steps == 1:
            record.confidence = self._judged
        self._require_confidence(record.confidence)
        if self._outdates_selector:
            for word in record.rewritten | record.displaced:
                self._journal.set(word, choices=None)
        return True

    def _require_confidence(self, confidence: float) -> None:
        if confidence < (least := self._segment.setting.min_confidence):
            self.abandon(f"its confidence {confidence:.2f} is under {least:.2f}")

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
        judge = segment.setting.judge if ask_selector and not self._steps else None
        outcome = segment.best_outcome(word, wanted, agreeing, frozenset(free), judge is not None)
        if judge and outcome and outcome.changed:
            self._judged = judge(self.record.rule, segment, word, outcome)
        unsure = (
            outcome is None
            or (1 if self._judged is None else self._judged) < segment.setting.min_confidence
        )
        is_simple = not segment.links or (agreeing and len(self._text) <= _SHORT_LINE)
        if judge and unsure and is_simple and (agreeing or wanted):
            plain = segment.best_outcome(word, wanted, agreeing, frozenset(free), weighed=False)
            if plain and (certainty := self._grammar_certainty(word, plain)):
                outcome, self._judged = plain, self.record.confidence * certainty
        if outcome is None:
            self.abandon(f"no sure and likely form of “{word.form}” fits, with its group")
        if alone and self._judged is not None:
            self._require_confidence(self._judged)
        self._steps += 1
        self._outdates_selector |= judge is None
        self._apply(outcome)

    def _grammar_certainty(self, word: Word, outcome: Outcome) -> float:
        """Say how far grammar can be trusted against the calibrated confidence.

        That is only for the one fault of a line, and only as far as the parser is sure.
        """
        segment, changed = self._segment, outcome.changed
        if (
            list(changed) != [word]
            or segment.records
            or segment.agreements.broken() > len(outcome.mended)
        ):
            return 0.0
        involved = {word, *(other for pair in outcome.mended for other in pair)}
        if not all(other.is_known for other in involved):
            return 0.0
        # A name's form says little of its bearer's gender or number.
        if any(other.upos == "PROPN" for other in involved):
            return 0.0
        if segment.links and not all(_source_confirms(word, other) for other in involved - {word}):
            return 0.0
        if word.choices is None or word.choices.of_form(changed[word].form or "") < _LEAST_BELIEF:
            return 0.0
        return min(other.head_probability for other in involved) ** 2

    def _apply(self, outcome: Outcome) -> None:
        told = []
        for word, option in outcome.options.items():
            reading = Reading(option.lemma, option.upos, option.feats)
            if option.form is not None:
                told += [
                    f"{name} {word.feats[name]}→{option.feats[name]}"
                    for name in _TOLD_FEATURES
                    if name in word.feats
                    and option.feats.get(name, word.feats[name]) != word.feats[name]
                ]
                self._rewrite(word, copy_case(word.form, option.form), reading)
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
        self._rewrite(word, form)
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
        segment, new = self._segment, Option(0.0, form, *reading[:3])
        if afresh:
            self._journal.set(word, readings=(), feats=NO_FEATURES)
        marks = segment.setting.language.marks_of(word.relation)

        def options(other: Word) -> list[Option]:
            if other is word:
                return [new]
            # A predicate or a pronoun has a case of its own, which no new gender changes.
            kept = marks if other.relation in _IN_PHRASE else other.feats.only(["Case"])
            fitting = (o for o in segment.options(other, False) if kept.agrees(o.feats))
            # Of variants that tie, the first is taken: "vypnut" becomes "vypnuto", not "vypjato".
            return sorted(fitting, key=lambda o: -len(commonprefix([o.form or "", other.form])))

        outcome = segment.agreements.held(_SURE_TIE * afresh, also).solve(word, options, None)
        if outcome is None:
            self.abandon(f"a word that agrees with “{word.form}” has no sure form to follow it")
        self._steps += 1
        self._outdates_selector = True
        del outcome.options[word]
        self._apply(outcome)
        self._rewrite(word, form, reading)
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
        moved = {word for record in self._segment.records for word in record.displaced}
        run, before, after = [head], self._text.before, self._text.after
        while (other := before(run[0])) in words and other and _touch(other, run[0], moved):
            run.insert(0, other)
        while (other := after(run[-1])) in words and other and _touch(run[-1], other, moved):
            run.append(other)
        for child in Treelet(head, tuple(words)).outside:
            if head not in child.subtree():
                self._journal.attach(child, head, child.deprel)
        if len(run) > 1:
            for word in (word for word in run if word is not head):
                self._detach(word)
            first, form = run[0], "".join(word.gap + word.form for word in run)[len(run[0].gap) :]
            opening = {
                "start": first.start,
                "gap": first.gap,
                "starts_sentence": first.starts_sentence,
            }
            self._journal.set(head, form=form, end=run[-1].end, **opening)
            self._journal.arrange(self._text, [w for w in self._text if w is head or w not in run])
        for word in words:
            if word not in run:
                self.delete(word)

    def insert(self, form: str, before: Word | None, head: Word, deprel: str, upos: str) -> Word:
        """Add a word before another, or at the end of the line."""
        self._steps += 1
        word = Word(form, lemma=form, upos=upos)
        self._rewrite(word, form)
        if reading := next((r for r in word.readings if family(r.upos) == family(upos)), None):
            word.lemma, word.feats = reading.lemma, reading.feats
        self._put([word], before)
        self._journal.attach(word, head, deprel)
        return word

    def delete(self, word: Word) -> None:
        """Remove a word. Its children pass to its head."""
        self._steps += 1
        self._require_plain([word])
        self._detach(word)
        if word.counterpart:
            self._journal.set(word.counterpart, counterpart=None)
        self._take([word])

    def move(self, words: Sequence[Word], before: Word | None) -> None:
        """Put adjacent words before another word, or at the end of the line."""
        self._steps += 1
        first, last = words[0].index, words[-1].index + 1
        place = before.index if before else len(self._text)
        if list(words) != self._text.words[first:last] or first <= place < last:
            self.abandon("the words to move are not adjacent")
        if place == last:
            return
        passed = self._text.words[min(first, place) : max(last, place)]
        self._require_plain(passed)
        if any(word.starts_sentence for word in passed[1:]):
            self.abandon("the move would cross into another sentence")
        self.record.displaced.update(passed)
        self._take(words)
        self._put(words, before)

    def respace(self, word: Word, gap: str) -> None:
        """Set the white space before a word."""
        self._steps += 1
        self._set_gap(word, gap)

    def _detach(self, word: Word) -> None:
        for child in list(word.children):
            self._journal.attach(child, word.head, child.deprel)
        self._journal.attach(word, None, word.deprel)

    def _require_plain(self, words: Iterable[Word]) -> None:
        for word in words:
            following = self._text.after(word)
            marked = not is_plain(word.gap) or (following and not is_plain(following.gap))
            if word.opaque or marked or word not in self._text.words[word.index : word.index + 1]:
                self.abandon(f"“{word.form}” is markup, beside a decoder's mark, or gone")

    def _rewrite(self, word: Word, form: str, reading: Reading | None = None) -> None:
        if word.opaque or not form or "\n" in form:
            self.abandon(f"“{word.form}” cannot be rewritten")
        morphology = self._segment.setting.morphology
        readings = morphology.readings(form) if morphology else ()
        if reading and not any(r[:3] == reading[:3] for r in readings):
            readings = (reading._replace(guessed=True), *readings)
        self._journal.set(word, form=form, readings=readings)
        self.record.rewritten.add(word)

    def _set_gap(self, word: Word, gap: str) -> None:
        if word.gap != gap:
            if not is_plain(word.gap) or (word.opaque and self._follows_opaque(word)):
                self.abandon("markup or a line break is in the way")
            self._journal.set(word, gap=gap)
            self.record.respaced.add(word)

    def _follows_opaque(self, word: Word) -> bool:
        earlier = self._text.before(word)
        return earlier is not None and earlier.opaque

    def _hand_over(self, old: Word, new: Word, capital: bool) -> None:
        """Pass the first place of a sentence, and its capital, from one word to another."""
        if old.starts_sentence:
            self._journal.set(old, starts_sentence=False)
            self._journal.set(new, starts_sentence=True)
        if capital and old.form[0].isupper():
            if not new.opaque and new.form.islower():
                self._rewrite(new, capitalize(new.form))
            if old.form[1:] == old.form[1:].lower() and old.lemma.islower() and not old.opaque:
                self._rewrite(old, old.form.lower())

    def _take(self, words: Sequence[Word]) -> None:
        first, following = words[0], self._text.after(words[-1])
        if following is not None:
            closes = first.upos == "PUNCT" and not first.gap and first.index > 0
            if not closes and (following.gap or not first.index or following.upos != "PUNCT"):
                self._set_gap(following, first.gap)
            self._hand_over(first, following, self._text.opens_sentence(first))
        self.record.displaced.update(words)
        self._journal.arrange(self._text, [word for word in self._text if word not in words])

    def _put(self, words: Sequence[Word], before: Word | None) -> None:
        place = before.index if before else len(self._text)
        gap = " "
        if before is not None and not is_plain(before.gap):
            self.abandon("markup or a line break is in the way")
        if words[0].upos == "PUNCT" and words[0].form in ",.;:!?":
            gap = ""
        elif before is not None and (before.upos != "PUNCT" or before.starts_sentence):
            self._hand_over(before, words[0], self._text.opens_sentence(before))
            gap = before.gap
            self._set_gap(before, "" if before.upos == "PUNCT" else " ")
        self._journal.set(words[0], gap=gap)
        self.record.displaced.update(words)
        arranged = self._text.words
        self._journal.arrange(self._text, [*arranged[:place], *words, *arranged[place:]])
