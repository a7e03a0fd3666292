"""Spell, insert, delete and move words, with the right spaces and capitals around them.

Every step goes through the segment's journal, so that it can be undone, and is noted in the record
of the change that asked for it.
"""

from collections.abc import Iterable, Sequence

from depfix.analysis.markup.marks import is_plain
from depfix.core.features import Reading, family
from depfix.core.spelling import capitalize
from depfix.core.words import Word
from depfix.editing.engine.state import SegmentState
from depfix.editing.engine.verdict import Abstain
from depfix.editing.glossary.treelets import Treelet
from depfix.editing.splice import Record


def _touch(first: Word, second: Word, moved: set[Word]) -> bool:
    """Tell whether only spaces lie between two words in the original line."""
    unmoved = moved.isdisjoint((first, second)) and not (first.opaque or second.opaque)
    return unmoved and is_plain(second.gap) and first.end + len(second.gap) == second.start


def _require_edges(*words: Word | None) -> None:
    """Refuse to cut the line before any of these words if that is inside a token, as in "im"."""
    if any(word is not None and word.continues_token for word in words):
        raise Abstain("it would tear a multi-word token apart")


class Typesetter:
    def __init__(self, segment: SegmentState, record: Record) -> None:
        self._segment, self._text, self._journal = segment, segment.target, segment.journal
        self._record = record

    def collapse(self, words: Sequence[Word], head: Word) -> None:
        """Make `head` stand for several words, with all their outside dependents."""
        if any(word.fused or word.continues_token for word in words):
            raise Abstain("it would tear a multi-word token apart")
        moved = {word for record in self._segment.records for word in record.displaced}
        run, before, after = [head], self._text.before, self._text.after
        while (other := before(run[0])) in words and other and _touch(other, run[0], moved):
            run.insert(0, other)
        while (other := after(run[-1])) in words and other and _touch(run[-1], other, moved):
            run.append(other)
        Treelet(head, tuple(words)).hand_dependents_to_head(self._journal)
        if len(run) > 1:
            form = run[0].form + "".join(word.gap + word.form for word in run[1:])
            Treelet(head, tuple(run)).join(self._text, run, form, self._journal)
        for word in words:
            if word not in run:
                self.delete(word)

    def insert(self, form: str, before: Word | None, head: Word, deprel: str, upos: str) -> Word:
        """Add a word before another, or at the end of the line."""
        word = Word(form, lemma=form, upos=upos)
        self.rewrite(word, form)
        if reading := next((r for r in word.readings if family(r.upos) == family(upos)), None):
            word.lemma, word.feats = reading.lemma, reading.feats
        self._put([word], before)
        self._journal.attach(word, head, deprel)
        return word

    def delete(self, word: Word) -> None:
        """Remove a word. Its children pass to its head."""
        self._require_plain([word])
        self._detach(word)
        if word.counterpart:
            self._journal.set(word.counterpart, counterpart=None)
        self._take([word])

    def move(self, words: Sequence[Word], before: Word | None) -> None:
        """Put adjacent words before another word, or at the end of the line."""
        first, last = words[0].index, words[-1].index + 1
        place = before.index if before else len(self._text)
        if list(words) != self._text.words[first:last] or first <= place < last:
            raise Abstain("the words to move are not adjacent")
        if place == last:
            return
        passed = self._text.words[min(first, place) : max(last, place)]
        self._require_plain(passed)
        if any(word.starts_sentence for word in passed[1:]):
            raise Abstain("the move would cross into another sentence")
        self._record.displaced.update(passed)
        self._take(words)
        self._put(words, before)

    def _detach(self, word: Word) -> None:
        for child in list(word.children):
            self._journal.attach(child, word.head, child.deprel)
        self._journal.attach(word, None, word.deprel)

    def _require_plain(self, words: Iterable[Word]) -> None:
        for word in words:
            following = self._text.after(word)
            marked = not is_plain(word.gap) or (following and not is_plain(following.gap))
            if word.opaque or marked or word not in self._text.words[word.index : word.index + 1]:
                raise Abstain(f"“{word.form}” is markup, beside a decoder's mark, or gone")

    def rewrite(self, word: Word, form: str, reading: Reading | None = None) -> None:
        if word.opaque or not form or "\n" in form:
            raise Abstain(f"“{word.form}” cannot be rewritten")
        morphology = self._segment.setting.morphology
        readings = morphology.readings(form) if morphology else ()
        if reading and not any(r[:3] == reading[:3] for r in readings):
            readings = (reading._replace(guessed=True), *readings)
        self._journal.set(word, form=form, readings=readings)
        self._record.rewritten.add(word)

    def set_gap(self, word: Word, gap: str) -> None:
        if word.gap != gap:
            _require_edges(word)
            if not is_plain(word.gap) or (word.opaque and self._follows_opaque(word)):
                raise Abstain("markup or a line break is in the way")
            self._journal.set(word, gap=gap)
            self._record.respaced.add(word)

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
                self.rewrite(new, capitalize(new.form))
            if old.form[1:] == old.form[1:].lower() and old.lemma.islower() and not old.opaque:
                self.rewrite(old, old.form.lower())

    def _take(self, words: Sequence[Word]) -> None:
        first, following = words[0], self._text.after(words[-1])
        _require_edges(first, following)
        if following is not None:
            closes = first.upos == "PUNCT" and not first.gap and first.index > 0
            if not closes and (following.gap or not first.index or following.upos != "PUNCT"):
                self.set_gap(following, first.gap)
            self._hand_over(first, following, self._text.opens_sentence(first))
        self._record.displaced.update(words)
        self._journal.arrange(self._text, [word for word in self._text if word not in words])

    def _put(self, words: Sequence[Word], before: Word | None) -> None:
        place = before.index if before else len(self._text)
        gap = " "
        _require_edges(before)
        if before is not None and not is_plain(before.gap):
            raise Abstain("markup or a line break is in the way")
        if words[0].upos == "PUNCT" and words[0].form in ",.;:!?":
            gap = ""
        elif before is not None and (before.upos != "PUNCT" or before.starts_sentence):
            self._hand_over(before, words[0], self._text.opens_sentence(before))
            gap = before.gap
            self.set_gap(before, "" if before.upos == "PUNCT" else " ")
        self._journal.set(words[0], gap=gap)
        self._record.displaced.update(words)
        arranged = self._text.words
        self._journal.arrange(self._text, [*arranged[:place], *words, *arranged[place:]])
