"""Words with their offsets and analysis, and the text that they make up."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from depfix.core.choices import Choices
from depfix.core.rmrs import projected_arguments, projected_predicate
from depfix.core.word_parts import LinkedNode


@dataclass(slots=True, eq=False, repr=False)
class Word(LinkedNode):
    """One token, with all that is known of it. Rules alter it only through a `Change`."""

    fused: int = 0
    """On the first word of a multi-word token, how many words it has."""
    choices: Choices | None = None
    """How likely the form selector finds each form that the word could take."""

    def __repr__(self) -> str:
        return f"<Word {self.index} {self.form!r} {self.upos} {self.feats} {self.deprel}>"


def _work_out_on_demand(compute: Callable[[Word], object]) -> None:
    """Have a function supply the field of its own name, for a word that was given no value."""
    stored = getattr(LinkedNode, compute.__name__)
    lazy = property(lambda word: stored.__get__(word) or compute(word), stored.__set__)
    setattr(Word, compute.__name__, lazy)


# Few rules read the semantics, and on few words, so it is not computed for every line.
_work_out_on_demand(projected_predicate)
_work_out_on_demand(projected_arguments)


def fuse(token: Word, forms: Sequence[str]) -> list[Word]:
    """Split a multi-word token. The first word takes its span, and all are opaque."""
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
    contractions: Mapping[tuple[str, ...], str] | None = field(default=None, repr=False)
    """Where multi-word tokens may be edited: the words that are written as one, and how."""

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
        """Switch to another line that has the same words at the same offsets."""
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
        """Remove the words' references to each other, so that Python frees them at once."""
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
