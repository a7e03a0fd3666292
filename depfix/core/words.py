"""Words with their offsets and analysis, and the text that they make up."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from depfix.core.choices import Choices
from depfix.core.features import NO_FEATURES, Features, Reading


@dataclass(slots=True, eq=False, repr=False)
class Word:
    """One token. Rules read it freely, and alter it only through a `Change`."""

    form: str
    start: int = -1
    """Offset in the original line; -1 for a word that a rule inserted."""
    end: int = -1
    gap: str = " "
    """What stands before the word: white space, and any marks of the decoder."""
    index: int = 0
    opaque: bool = False
    """Markup, a placeholder, a URL or an entity: never edited, and never moved across."""
    starts_sentence: bool = False

    lemma: str = ""
    upos: str = "X"
    feats: Features = NO_FEATURES
    readings: tuple[Reading, ...] = ()
    """Every reading that the form has, whatever the context."""
    head: Word | None = None
    deprel: str = "dep"
    head_probability: float = 1.0
    relation: str = "dep"
    """`deprel` without its subtype. `attach` sets the two together."""
    children: list[Word] = field(default_factory=list)

    links: tuple[Word, ...] = ()
    """The words of the other side that the aligner linked to this one."""
    counterpart: Word | None = None
    """The word of the other side, where enrichment left a one-to-one link."""
    aligned_subtree: Word | None = None
    """The source word whose subtree translates this word's; see `Segment.aligned_subtree`."""
    linked_readings: tuple[Reading, ...] = ()
    """The readings that the tag templates allow, given the counterpart."""
    projected_feats: Features = NO_FEATURES
    projected_head: Word | None = None
    projected_deprel: str | None = None

    projected_predicate: str = ""
    """The counterpart's elementary predicate, as in `_open_v`."""
    projected_arguments: tuple[tuple[str, Word], ...] = ()
    """The roles of that predicate, ARG1 to ARG3, with the words of this side that fill them."""

    fused: int = 0
    """On the first word of a multi-word token, how many words it has."""

    choices: Choices | None = None
    """How likely the form selector finds each form that the word could take."""

    @property
    def reading(self) -> Reading | None:
        """The morphology's reading that the analysis stands on, if there is one."""
        return find_reading(self.readings, self.lemma, self.upos, self.feats)

    @property
    def is_known(self) -> bool:
        """Whether the analysis stands on a reading that the morphology did not have to guess."""
        return (reading := self.reading) is not None and not reading.guessed

    def dependents(self, *relations: str) -> list[Word]:
        """Return the children under any of these relations; `nsubj` includes `nsubj:pass`."""
        found = []
        for child in self.children:
            if child.relation in relations or child.deprel in relations:
                found.append(child)
        return found

    def subtree(self) -> list[Word]:
        """Return the word and all below it, in text order."""
        found = [self]
        for word in found:
            found.extend(word.children)
        return sorted(found, key=lambda word: word.index)

    def attach(self, head: Word | None, deprel: str) -> None:
        if self.head is not None:
            self.head.children.remove(self)
        self.head, self.deprel, self.relation = head, deprel, deprel.partition(":")[0]
        if head is not None:
            head.children.append(self)
            if len(head.children) > 1 and head.children[-2].index > self.index:
                head.children.sort(key=lambda word: word.index)

    def __repr__(self) -> str:
        return f"<Word {self.index} {self.form!r} {self.upos} {self.feats} {self.deprel}>"


def find_reading(
    readings: Sequence[Reading], lemma: str, upos: str, feats: Features
) -> Reading | None:
    found = None
    for reading in readings:
        if reading[2] is feats and reading[0] == lemma:
            # A noun and an adjective may share both lemma and features.
            if reading[1] == upos:
                return reading
            found = found or reading
    return found


def fuse(token: Word, forms: Sequence[str]) -> list[Word]:
    """Split a multi-word token. The first word takes its span, and none can be edited."""
    words = [Word(form, token.end, token.end, "", opaque=True) for form in forms]
    first = words[0]
    first.start, first.gap, first.starts_sentence = token.start, token.gap, token.starts_sentence
    first.fused = len(forms)
    return words


@dataclass(slots=True, eq=False)
class Text:
    """One side of a segment: a line, which may hold several sentences, and its words."""

    line: str
    words: list[Word]
    source: Text | None = field(default=None, repr=False)
    """For a translation whose words have been linked: the text that it translates."""

    @classmethod
    def from_spans(cls, line: str, spans: Iterable[tuple[int, int]]) -> Text:
        words: list[Word] = []
        position, composed = 0, unicodedata.is_normalized("NFC", line)
        for start, end in spans:
            # Models and rules see composed letters, however the file spells them.
            form = line[start:end] if composed else unicodedata.normalize("NFC", line[start:end])
            words.append(Word(form, start, end, line[position:start], len(words)))
            position = end
        if words:
            words[0].starts_sentence = True
        return cls(line, words)

    @classmethod
    def from_forms(cls, forms: Iterable[str]) -> Text:
        """Make the text of ready-cut words, joined by spaces."""
        forms = list(forms)
        spans, position = [], 0
        for form in forms:
            spans.append((position, position + len(form)))
            position += len(form) + 1
        return cls.from_spans(" ".join(forms), spans)

    def rebase(self, line: str) -> None:
        """Adopt a line that differs from this one only between the words."""
        self.line, position = line, 0
        for word in self.words:
            word.gap, position = line[position : word.start], word.end

    def copy(self) -> Text:
        """Copy the words and their analysis, without their links to another text."""
        text = Text.from_flattened(*self.flattened())
        for word, original in zip(text.words, self.words, strict=True):
            word.readings = original.readings
        return text

    def flattened(self) -> tuple[str, list[tuple[Any, ...]]]:
        """Give the words and their analysis as plain values: trees nest too deep to pickle."""
        return self.line, [
            (
                *(
                    w.form,
                    w.start,
                    w.end,
                    w.gap,
                    w.index,
                    w.opaque,
                    w.starts_sentence,
                    w.lemma,
                    w.upos,
                ),
                *(w.feats, w.head.index if w.head else None, w.deprel, w.head_probability),
            )
            for w in self.words
        ]

    @classmethod
    def from_flattened(cls, line: str, rows: Sequence[tuple[Any, ...]]) -> Text:
        words = [Word(*row[:-3]) for row in rows]
        for word, (*_, head, deprel, probability) in zip(words, rows, strict=True):
            word.attach(None if head is None else words[head], deprel)
            word.head_probability = probability
        return cls(line, words)

    def __reduce__(self) -> tuple[Any, ...]:
        return Text.from_flattened, self.flattened()

    def dismantle(self) -> None:
        """Cut the words' ties, which frees them at once, with no search for cycles."""
        self.source = None
        for word in self.words:
            word.head = word.counterpart = word.projected_head = word.aligned_subtree = None
            word.links = word.projected_arguments = ()

    def arrange(self, words: list[Word]) -> None:
        """Make these the words, in this order."""
        self.words = words
        for index, word in enumerate(words):
            word.index = index
        for word in words:
            word.children.sort(key=lambda child: child.index)

    def sentences(self) -> Iterator[list[Word]]:
        first = 0
        for index, word in enumerate(self.words):
            if word.starts_sentence and index > first:
                yield self.words[first:index]
                first = index
        if self.words:
            yield self.words[first:]

    def top_down(self) -> list[Word]:
        """Return the words, each head before its dependents."""
        order = [word for word in self.words if word.head is None]
        for word in order:
            order += word.children
        return order

    def opens_sentence(self, word: Word) -> bool:
        """Tell whether only punctuation stands between the start of its sentence and a word."""
        while not word.starts_sentence and (earlier := self.before(word)):
            if earlier.upos != "PUNCT":
                return False
            word = earlier
        return True

    def before(self, word: Word) -> Word | None:
        return self.words[word.index - 1] if word.index else None

    def after(self, word: Word) -> Word | None:
        return self.words[word.index + 1] if word.index + 1 < len(self.words) else None

    def __iter__(self) -> Iterator[Word]:
        return iter(self.words)

    def __len__(self) -> int:
        return len(self.words)

    def __str__(self) -> str:
        return self.line
