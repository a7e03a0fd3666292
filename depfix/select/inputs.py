"""What the selector's network is given: the words in context, and the forms to choose among."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from depfix.core.features import Cell, Features, Reading, family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Word
from depfix.learned.archive import Array
from depfix.learned.bags import CACHED_WORDS, aligned_word, offset
from depfix.learned.embedding import Bag, Vocabulary

_CLAUSE_RELATIONS = frozenset({"conj", "xcomp", "aux", "cop"})


def context_bag(word: Word) -> Bag:
    """Describe the source further than the analyser needs: what governs the word, and how."""
    source = aligned_word(word)
    if source is None:
        return ()
    features = [f"source.lemma={source.lemma.lower()}"]
    if head := source.head:
        features += [
            f"governor={head.lemma.lower()}",
            f"governor.tag={head.upos}|{head.feats.get('Number')}|{head.feats.get('VerbForm')}",
            f"governor.deprel={source.relation}|{head.deprel}",
            f"governor.side={source.relation}|{offset(source, head)[0]}",
            *(
                f"governor.case={source.relation}|{c.lemma.lower()}"
                for c in head.dependents("case")
            ),
        ]
    for number in source.dependents("nummod"):
        features.append(f"numeral={number.form.lower() if len(number.form) < 6 else 'long'}")
    clause = source
    while clause.head and clause.relation in _CLAUSE_RELATIONS and not clause.dependents("nsubj"):
        clause = clause.head
    for subject in clause.dependents("nsubj", "expl"):
        name = subject.form.lower() if subject.upos == "PRON" else subject.feats.get("Number")
        features += [
            f"subject={name}|{bool(subject.dependents('conj'))}",
            f"subject.offset={offset(word, subject.counterpart)}",
        ]
    return tuple(features)


def tree_indices(words: Sequence[Word]) -> list[list[int]]:
    """Return each word's head in the target tree and in the projected one, or else itself."""
    return [[(w.head or w).index for w in words], [(w.projected_head or w).index for w in words]]


def adjacency(indices: Array) -> Array:
    """Make matrices that take each word to its heads, and to the mean of its children."""
    eye = np.eye(indices.shape[-1], dtype=np.float32)
    heads = eye[indices] * (1 - eye)
    children = heads.swapaxes(-1, -2)
    children = children / np.sqrt(np.maximum(children.sum(axis=-1, keepdims=True), 1))
    return np.concatenate([heads, children], axis=-3)


def frame(word: Word) -> str | None:
    """Name a noun's preposition and case, as in `na+Acc` or `+Gen`."""
    if family(word.upos) != "NOUN" or "Case" not in word.feats:
        return None
    prepositions = [child for child in word.dependents("case") if child.upos == "ADP"]
    if len(prepositions) > 1 or any(p.children for p in prepositions):
        return None
    if any(child.deprel.endswith("gov") for child in word.children):
        return None
    return f"{prepositions[0].lemma.lower() if prepositions else ''}+{word.feats['Case']}"


def form_features(cell: Cell) -> Bag:
    return (
        f"form={cell.form}",
        f"ending={family(cell.upos)}|{cell.form[-3:]}|{cell.feats.get('Case')}",
    )


def paradigm_finder(
    language: Language, morphology: Morphology
) -> Callable[[str, Reading], tuple[Cell, ...]]:
    def paradigm(form: str, reading: Reading) -> tuple[Cell, ...]:
        """Return a word's lower-cased cells, its own among them, or none if it has one form."""
        selection = language.selection(reading)
        if not selection.free:
            return ()
        cells, lower = morphology.paradigm(form, reading, selection), form.lower()
        if language.archaic:
            cells = tuple(cell for cell in cells if not language.is_archaic(cell.feats))
        if not reading.lemma.islower():
            cells = tuple(dict.fromkeys(Cell(c.form.lower(), c.upos, c.feats) for c in cells))
        listed = {cell.feats for cell in cells if cell.form == lower}
        cells += tuple(
            Cell(lower, other.upos, other.feats)
            for other in morphology.readings(form)
            if other.feats not in listed
            and other.lemma == reading.lemma
            and family(other.upos) == family(reading.upos)
            and selection.accepts(other.feats)
        )
        return cells if any(cell.form != lower for cell in cells) else ()

    return paradigm


class Candidates(NamedTuple):
    cells: tuple[Cell, ...]
    columns: Array
    """For each cell: its tag, the rows of its two form features, and 1 for the present form."""


class CandidateEncoder:
    def __init__(
        self,
        language: Language,
        morphology: Morphology,
        tags: Sequence[str],
        forms: Vocabulary,
        size: int = CACHED_WORDS // 2,
    ) -> None:
        paradigm = paradigm_finder(language, morphology)
        tag_ids = {Features(tag): index for index, tag in enumerate(tags)}
        varied = selector_features(language)

        @cache
        def tag_id(feats: Features) -> int:
            return tag_ids.get(feats.only(varied), 0)

        # Forms of one word share their cells, which keeps the cache small.
        @lru_cache(maxsize=size)
        def encode(cells: tuple[Cell, ...]) -> Candidates:
            rows, by_form = [], dict[tuple[str, str, str], tuple[int, ...]]()
            for cell in cells:
                key = cell.form, cell.upos, cell.feats.get("Case")
                if key not in by_form:
                    by_form[key] = tuple(map(forms.row, form_features(cell)))
                rows.append((tag_id(cell.feats), *by_form[key], 0))
            return Candidates(cells, np.array(rows, dtype=np.int32))

        @lru_cache(maxsize=size)
        def candidates(form: str, reading: Reading) -> Candidates | None:
            cells = paradigm(form, reading)
            return with_present(encode(cells), form) if cells else None

        self._candidates, self._language = candidates, language

    def __call__(self, word: Word) -> Candidates | None:
        reading = word.reading
        if reading is None or word.opaque:
            return None
        # Readings that differ only in what varies have one paradigm: key it by the first.
        accepts = self._language.selection(reading).accepts
        for other in word.readings:
            if other.lemma == reading.lemma and other.upos == reading.upos and accepts(other.feats):
                return self._candidates(word.form, other if not other.guessed else reading)
        return None


def with_present(candidates: Candidates, form: str) -> Candidates:
    columns, form = candidates.columns.copy(), form.lower()
    columns[:, 3] = [cell.form == form for cell in candidates.cells]
    return Candidates(candidates.cells, columns)


def selector_features(language: Language) -> frozenset[str]:
    return language.conjugates.union(*language.inflects.values())
