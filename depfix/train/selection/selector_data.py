"""The selector's examples: real MT output labelled by its reference, and worsened clean text."""

import random
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from depfix.core.features import Cell, Features, family
from depfix.core.spelling import copy_case
from depfix.core.words import Text, Word
from depfix.editing.selection.inputs import (
    CandidateEncoder,
    Candidates,
    context_bag,
    frame,
    tree_indices,
)
from depfix.networks.archive import Array
from depfix.networks.bags import source_bags
from depfix.train.corpora import corrections
from depfix.train.network import BagEncoder
from depfix.train.worsening import Worsener

RIGHT_FORM, RIGHT_CELL = 1, 2

_SOURCE_DROPOUT = 0.12
_ERROR_RATES = (0.0, 0.15, 0.3, 0.6, 1.0, 1.0, 1.5)
_WRONG_PREPOSITIONS = 0.1


@dataclass(slots=True)
class Line:
    """A line's fixed inputs, and for each word the reference's word, if it has one."""

    words: list[Word]
    right: list[Word | None]
    context: list[Array] = field(default_factory=list)
    candidates: list[Candidates | None] = field(default_factory=list)

    @classmethod
    def clean(cls, text: Text) -> "Line":
        return cls(text.words, list(text.words))

    @classmethod
    def real(cls, output: Text, reference: Text) -> "Line":
        return cls(output.words, list(map(corrections(output, reference).get, output)))


@dataclass(slots=True)
class Example:
    trees: list[list[int]]
    bags: list[Array] = field(default_factory=list)
    frames: list[int] = field(default_factory=list)
    """0 where there is nothing to learn."""
    choices: list[tuple[int, Array]] = field(default_factory=list)
    """A word's position, and its candidates' columns with a label added to each."""

    def __len__(self) -> int:
        return len(self.frames)


def common_frames(lines: Iterable[Line], limit: int) -> dict[str, int]:
    counts = Counter(filter(None, (frame(word) for line in lines for word in line.words)))
    return dict(counts.most_common(limit))


def _preposition(word: Word) -> str:
    noun = word.head if word.head and word.relation in ("amod", "det", "nummod") else word
    return " ".join(child.lemma for child in noun.dependents("case") if child.upos == "ADP")


class ExampleMaker:
    def __init__(
        self,
        encoder: BagEncoder,
        candidates: CandidateEncoder,
        worsener: Worsener,
        frames: dict[str, int],
    ) -> None:
        self._encoder, self._candidates, self._worsener = encoder, candidates, worsener
        self._frame_ids = {name: index for index, name in enumerate(frames, 1)}
        self._prepositional = {name: count for name, count in frames.items() if name[0] != "+"}
        self._labels: dict[tuple[int, str, str, Features], tuple[Candidates, Array | None]] = {}

    def real(self, line: Line, rng: random.Random | None) -> Example:
        """Without `rng`, the source is never hidden."""
        # Under another preposition, the reference's case says nothing of the right one here.
        unlabelled = {
            word
            for word, right in zip(line.words, line.right, strict=True)
            if right and "Case" in word.feats and _preposition(word) != _preposition(right)
        }
        return self._example(line, {}, unlabelled, rng)

    def worsened(self, line: Line, rng: random.Random) -> Example:
        rate = rng.choice(_ERROR_RATES)
        written = {w: cell.form for w, cell in self._worsener(line.words, rng, rate).items()}
        unlabelled: set[Word] = set()
        for word in line.words:
            if word.upos == "ADP" and rng.random() < rate * _WRONG_PREPOSITIONS:
                phrase = self._other_preposition(word, rng)
                written |= {w: copy_case(w.form, form) for w, form in phrase.items()}
                unlabelled.update(phrase)
        return self._example(line, written, unlabelled, rng)

    def _other_preposition(self, preposition: Word, rng: random.Random) -> dict[Word, str]:
        noun = preposition.head
        if not (noun and noun.reading and frame(noun) and self._prepositional):
            return {}
        (name,) = rng.choices(list(self._prepositional), list(self._prepositional.values()))
        form, _, case = name.partition("+")
        feats = Features({**noun.feats, "Case": case})
        for cell in self._worsener.paradigm(noun.form, noun.reading):
            if cell.feats is feats and form != preposition.lemma:
                cells = {noun: cell, **self._worsener.agreeing_attributes(noun, feats)}
                return {preposition: form} | {word: cell.form for word, cell in cells.items()}
        return {}

    def _example(
        self, line: Line, written: dict[Word, str], unlabelled: set[Word], rng: random.Random | None
    ) -> Example:
        words, encoder = line.words, self._encoder
        if not line.context:
            pairs = zip(source_bags(words), map(context_bag, words), strict=True)
            line.context = [encoder.bag(bag) for pair in pairs for bag in pair]
            line.candidates = list(map(self._candidates, words))
        example, context = Example(tree_indices(words)), line.context
        if rng and rng.random() < _SOURCE_DROPOUT:
            example.trees[1], context = list(range(len(words))), [encoder.bag(())] * len(context)
        for index, (word, right) in enumerate(zip(words, line.right, strict=True)):
            form, candidates = written.get(word, word.form), line.candidates[index]
            example.bags += (*encoder.word(form), context[2 * index], context[2 * index + 1])
            is_noun = right is not None and family(word.upos) == "NOUN"
            example.frames.append(
                self._frame_ids.get((right and is_noun and frame(right)) or "", 0)
            )
            if right and candidates and word not in unlabelled:
                columns = self._labelled(candidates, form.lower(), right)
                if columns is not None:
                    example.choices.append((index, columns))
        return example

    def _labelled(self, candidates: Candidates, form: str, right: Word) -> Array | None:
        key = id(candidates.cells), form, right.form.lower(), right.feats
        if key not in self._labels:
            cells: tuple[Cell, ...] = candidates.cells
            labels = [(c.form == key[2]) * (1 + (c.feats is right.feats)) for c in cells]
            columns = np.column_stack([candidates.columns, labels]).astype(np.int32)
            columns[:, 3] = [cell.form == form for cell in cells]
            # The candidates are stored to keep the key's id alive.
            self._labels[key] = candidates, columns if any(labels) else None
        return self._labels[key][1]
