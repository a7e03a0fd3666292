"""The small selector's examples: lessons as arrays, and correct lines with fresh errors."""

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from depfix.core.features import Cell, Features
from depfix.core.spelling import copy_case
from depfix.core.words import Text, Word
from depfix.editing.selection.inputs import (
    CandidateEncoder,
    Candidates,
    context_bag,
    frame,
    syntax_bag,
    tree_indices,
)
from depfix.networks.archive import Array
from depfix.networks.bags import source_bags
from depfix.networks.embedding import Vocabulary, feature_hashes
from depfix.train.network import BagEncoder
from depfix.train.selection.labels import Labelled, cell_labels
from depfix.train.worsening import Worsener

SOURCE_BAGS, CONTEXT_BAGS = 2, 3
"""Of each word's context bags, the first two describe the source and the third the tree."""

_SOURCE_DROPOUT = 0.12
_ERROR_RATES = (0.0, 0.3, 0.6, 1.0, 1.5)
_SLIP_SHARE, _WORDS_A_SLIP = 0.45, 7
_WRONG_PREPOSITIONS = 0.1

Teacher = Callable[[Sequence[Word], Sequence[Word], Mapping[int, Candidates]], Array]
"""Given source, translation and its words' candidates, gives the probability of every cell."""
_Analysed = tuple[str, str, str, Features]


@dataclass(slots=True)
class Line:
    """What training needs of one translation. Whole `Word`s would not fit in memory."""

    words: list[_Analysed]
    """Form, lemma, UPOS and features."""
    spaced: list[bool]
    right: list[tuple[str, Features] | None]
    frames: list[str | None]
    trees: Array
    context: Array
    """The features of all context bags: first their hashes, and after `index` their rows."""
    sizes: Array
    source: Sequence[Word] = ()
    text: Text | None = None
    """Kept for a correct line, in which errors are planted anew in every epoch."""
    candidates: dict[int, Candidates] = field(default_factory=dict)
    taught: Array | None = None

    @classmethod
    def of(cls, line: Labelled, shared: dict[object, object]) -> "Line":
        """`shared` makes equal values one object."""
        words = line.target.words
        kinds = source_bags(words), map(context_bag, words), map(syntax_bag, words)
        bags = list(chain.from_iterable(zip(*kinds, strict=True)))
        analysed = [(w.form, w.lemma, w.upos, w.feats) for w in words]
        right = [(r := line.right_form(word)) and (r.form.lower(), r.feats) for word in words]
        return cls(
            [shared.setdefault(value, value) for value in analysed],  # type: ignore[misc]
            [bool(word.gap) or word.continues_token for word in words],
            [shared.setdefault(value, value) for value in right],  # type: ignore[misc]
            list(map(line.right_frame, words)),
            np.array(tree_indices(words)),
            feature_hashes(list(chain.from_iterable(bags))),
            np.array(list(map(len, bags)), np.int32),
        )

    def index(self, vocabulary: Vocabulary, candidates: CandidateEncoder) -> None:
        """Turn hashes into rows of the table. A bag with no known feature gets row 0."""
        rows = vocabulary.find_hashes(self.context)
        owners = np.repeat(np.arange(len(self.sizes)), self.sizes)[rows > 0]
        sizes = np.bincount(owners, minlength=len(self.sizes))
        self.context = np.insert(rows[rows > 0], sizes.cumsum()[sizes == 0], 0).astype(np.int32)
        self.sizes = np.maximum(sizes, 1).astype(np.int32)
        found = (candidates.of_analysis(*word) for word in self.words)
        self.candidates = {position: own for position, own in enumerate(found) if own}

    def teach(self, teacher: Teacher) -> None:
        if self.taught is None and self.candidates:
            forms = zip(self.words, self.spaced, strict=True)
            target = [Word(word[0], gap=" " * spaced) for word, spaced in forms]
            self.taught = teacher(self.source, target, self.candidates).astype(np.float16)


@dataclass(slots=True)
class Example:
    line: Line
    bags: list[Array]
    """For each word as it is written now, the bags that describe it out of context."""
    frames: list[int]
    """0 where there is nothing to learn."""
    choices: list[tuple[int, Array]]
    """A word's position, and its candidates' columns with a label added to each."""
    taught: Array | None
    has_source: bool
    has_tree: bool

    def __len__(self) -> int:
        return len(self.frames)


class ExampleMaker:
    def __init__(self, encoder: BagEncoder, worsener: Worsener, frames: dict[str, int]) -> None:
        """`frames` counts the frames that the network is to know."""
        self._encoder, self._worsener = encoder, worsener
        self._frame_ids: dict[str | None, int] = {name: n for n, name in enumerate(frames, 1)}
        self._prepositional = {name: count for name, count in frames.items() if name[0] != "+"}
        self._labels: dict[tuple[int, str, object], tuple[Candidates, Array, bool]] = {}

    def forget(self) -> None:
        """Free the labels that examples share. Each epoch plants new errors, so they pile up."""
        self._labels.clear()

    def stored(self, line: Line, rng: random.Random) -> Example:
        """Make the example of a line whose errors the parser has seen."""
        return self._example(line, {}, set(), rng)

    def worsened(self, line: Line, rng: random.Random) -> Example:
        """Plant new errors in a correct line. That costs no analysis, so it is done every epoch."""
        assert line.text is not None
        words, rate = line.text.words, rng.choice(_ERROR_RATES)
        if rng.random() < _SLIP_SHARE:
            wrong = self._worsener.slips(
                words, rng, rng.randint(1, 1 + len(words) // _WORDS_A_SLIP)
            )
        else:
            wrong = self._worsener(words, rng, rate)
        written = {word.index: cell.form for word, cell in wrong.items()}
        unlabelled: set[int] = set()
        for word in words:
            if word.upos == "ADP" and rng.random() < rate * _WRONG_PREPOSITIONS:
                phrase = self._other_preposition(word, rng)
                written |= {w.index: copy_case(w.form, form) for w, form in phrase.items()}
                unlabelled.update(w.index for w in phrase)
        example = self._example(line, written, unlabelled, rng)
        example.has_tree = False  # The tags of the correct line would give the answer away.
        return example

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
        self, line: Line, written: dict[int, str], unlabelled: set[int], rng: random.Random
    ) -> Example:
        forms = [written.get(position, word[0]) for position, word in enumerate(line.words)]
        has_source = rng.random() >= _SOURCE_DROPOUT
        # The teacher read the source, and what it learned there cannot be guessed without it.
        taught = line.taught if has_source or not line.source else None
        choices = []
        for position, candidates in line.candidates.items():
            right = None if position in unlabelled else line.right[position]
            columns, is_labelled = self._labelled(candidates, forms[position].lower(), right)
            if is_labelled or taught is not None:
                choices.append((position, columns))
        bags = [bag for form in forms for bag in self._encoder.word(form)]
        frames = [self._frame_ids.get(name, 0) for name in line.frames]
        return Example(line, bags, frames, choices, taught, has_source, has_tree=True)

    def _labelled(
        self, candidates: Candidates, form: str, right: tuple[str, Features] | None
    ) -> tuple[Array, bool]:
        key = id(candidates.cells), form, right
        if key not in self._labels:
            cells: tuple[Cell, ...] = candidates.cells
            labels = cell_labels(cells, *right) if right else [0] * len(cells)
            columns = np.column_stack([candidates.columns, labels]).astype(np.uint16)
            columns[:, 3] = [cell.form == form for cell in cells]
            # The candidates are stored to keep the key's id alive.
            self._labels[key] = candidates, columns, any(labels)
        return self._labels[key][1:]
