"""What the selector's network is given: the words in context, and the forms to choose among."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from depfix.core.features import Cell, Features, Reading, family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.memo import Memo
from depfix.core.word_parts import find_reading
from depfix.core.words import Word
from depfix.networks.archive import Array
from depfix.networks.bags import aligned_word, offset
from depfix.networks.cache import CACHED_WORDS
from depfix.networks.embedding import Bag, Vocabulary

_ENDINGS = Memo[str, Memo[Features, tuple[str, str]]](
    lambda upos: Memo(lambda feats: (f"ending={family(upos)}|", f"|{feats.get('Case')}"))
)
_AGREEMENT = ("Case", "Number", "Gender", "Person")
_SURE_HEAD = 0.9
_CLAUSE_RELATIONS = frozenset({"conj", "xcomp", "aux", "cop"})


def context_bag(word: Word) -> Bag:
    """List features of the source word's surroundings: its head, numeral and subject."""
    source = aligned_word(word)
    if source is None:
        return ()
    features = ["source.lemma=" + source.lemma.lower()]
    relation = source.relation
    if head := source.head:
        side = "+" if head.index > source.index else "-"
        features.append("governor=" + head.lemma.lower())
        features += _governor(head.upos, head.feats, head.deprel, relation, side)
        for child in head.children:
            if child.relation == "case":
                features.append(f"governor.case={relation}|{child.lemma.lower()}")
    for child in source.children:
        if child.relation == "nummod":
            features.append("numeral=" + (child.form.lower() if len(child.form) < 6 else "long"))
    clause = source
    while clause.relation in _CLAUSE_RELATIONS and clause.head and not clause.dependents("nsubj"):
        clause = clause.head
    for subject in clause.children:
        if subject.relation in ("nsubj", "expl"):
            name = subject.form.lower() if subject.upos == "PRON" else subject.feats.get("Number")
            features += [
                f"subject={name}|{bool(subject.dependents('conj'))}",
                "subject.offset=" + offset(word, subject.counterpart),
            ]
    return tuple(features)


@lru_cache(maxsize=4096)
def _governor(upos: str, feats: Features, deprel: str, relation: str, side: str) -> Bag:
    return (
        f"governor.tag={upos}|{feats.get('Number')}|{feats.get('VerbForm')}",
        f"governor.deprel={relation}|{deprel}",
        f"governor.side={relation}|{side}",
    )


def syntax_bag(word: Word) -> Bag:
    """Describe the word's place in the translation's own tree, and what disagrees with it there."""
    features = [*_own_tag(word.upos, word.feats, word.deprel, word.head_probability > _SURE_HEAD)]
    if head := word.head:
        side = head.index > word.index
        features += _tie(word.relation, word.feats, head.upos, head.feats, side)[:2]
        features.append("head=" + head.lemma)
    for child in word.children:
        if child.upos != "PUNCT":
            side = word.index > child.index
            features.append(_tie(child.relation, child.feats, word.upos, word.feats, side)[2])
            if child.relation == "case":
                features.append("preposition=" + child.lemma)
    return tuple(features)


@lru_cache(maxsize=4096)
def _own_tag(upos: str, feats: Features, deprel: str, sure: bool) -> Bag:
    return f"is={upos}|{deprel}", f"is.tag={feats.only(_AGREEMENT)}", f"is.sure={sure}"


@lru_cache(maxsize=8192)
def _tie(relation: str, own: Features, head_upos: str, heads: Features, side: bool) -> Bag:
    """Give two features for the dependent of a tree edge, and one for its head."""
    clashes = [n for n in _AGREEMENT if n in own and not own.only([n]).agrees(heads)]
    return (
        f"under={relation}|{head_upos}|{side}",
        f"clash={relation}|{clashes}",
        f"child.clash={relation}|{clashes}",
    )


def tree_indices(words: Sequence[Word]) -> list[list[int]]:
    """Return each word's head in the target tree and in the projected one, or else itself."""
    return [[(w.head or w).index for w in words], [(w.projected_head or w).index for w in words]]


def adjacency(indices: Array) -> Array:
    """Build the matrices by which the network lets a word see its heads and its children."""
    size = indices.shape[-1]
    words = np.arange(size)
    matrices = np.empty((*indices.shape[:-2], 4, size, size), dtype=np.float32)
    heads, children = matrices[..., :2, :, :], matrices[..., 2:, :, :]
    heads[:] = np.where(indices == words, -1, indices)[..., None] == words
    counts = np.maximum(heads.sum(axis=-2), 1)
    np.divide(heads.swapaxes(-1, -2), np.sqrt(counts)[..., None], out=children)
    return matrices


def frame(word: Word) -> str | None:
    """Name a noun's preposition and case, as in `na+Acc` or `+Gen`."""
    if family(word.upos) != "NOUN" or "Case" not in word.feats:
        return None
    prepositions = [child for child in word.dependents("case") if child.upos == "ADP"]
    if len(prepositions) > 1 or any(p.children for p in prepositions):
        return None
    # A numeral that does not share the noun's case may be what gave it that case.
    numerals = (c for c in word.children if c.relation == "nummod" or "NumType" in c.feats)
    if any(numeral.feats.get("Case") != word.feats["Case"] for numeral in numerals):
        return None
    return f"{prepositions[0].lemma.lower() if prepositions else ''}+{word.feats['Case']}"


def form_features(cells: Sequence[Cell]) -> list[str]:
    """Give two features for each cell: first all the forms, then all the endings."""
    endings = _ENDINGS
    return ["form=" + cell[0] for cell in cells] + [
        endings[upos][feats][0] + form[-3:] + endings[upos][feats][1] for form, upos, feats in cells
    ]


def paradigm_finder(
    language: Language, morphology: Morphology
) -> Callable[[str, Reading], tuple[Cell, ...]]:
    def paradigm(form: str, reading: Reading) -> tuple[Cell, ...]:
        """Return a word's lower-cased cells, its own among them, or none if it has one form."""
        selection = language.selection(reading)
        if not selection.free:
            return ()
        cells, lower = language.modern(morphology.paradigm(form, reading, selection)), form.lower()
        if not reading.lemma.islower():
            cells = list(dict.fromkeys(Cell(c.form.lower(), c.upos, c.feats) for c in cells))
        listed = [feats for spelling, _, feats in cells if spelling == lower]
        if len(listed) == len(cells):
            return ()
        known, accepts, kind = set(listed), selection.accepts, family(reading.upos)
        cells += [
            Cell(lower, upos, feats)
            for lemma, upos, feats, _ in morphology.readings(form)
            if feats not in known and lemma == reading.lemma and family(upos) == kind
            if accepts(feats)
        ]
        return tuple(cells)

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
        size: int = CACHED_WORDS,
    ) -> None:
        self._language, self._morphology, self._forms = language, morphology, forms
        self._paradigm = paradigm_finder(language, morphology)
        tag_ids = {Features(tag): index for index, tag in enumerate(tags)}
        varied = selector_features(language)
        self._tag_ids = Memo[Features, int](lambda feats: tag_ids.get(feats.only(varied), 0))
        # Forms of one word share their cells, which keeps the cache small.
        self._encode = lru_cache(maxsize=size // 2)(self._encoded)
        self._of_reading = lru_cache(maxsize=size)(self._reading_candidates)
        self.of_analysis = lru_cache(maxsize=size)(self._analysis_candidates)

    def __call__(self, word: Word) -> Candidates | None:
        if word.opaque or not word.readings:
            return None
        return self.of_analysis(word.form, word.lemma, word.upos, word.feats)

    def _analysis_candidates(
        self, form: str, lemma: str, upos: str, feats: Features
    ) -> Candidates | None:
        readings = self._morphology.readings(form)
        reading = find_reading(readings, lemma, upos, feats)
        if reading is None:
            return None
        # All readings that differ only in inflection share a paradigm, so we cache it under the
        # first of them.
        accepts = self._language.selection(reading).accepts
        for other in readings:
            if other.lemma == lemma and other.upos == reading.upos and accepts(other.feats):
                return self._of_reading(form, reading if other.guessed else other)
        return None

    def _reading_candidates(self, form: str, reading: Reading) -> Candidates | None:
        if not (cells := self._paradigm(form, reading)):
            return None
        cells, shared = self._encode(cells)
        columns, form = shared.copy(), form.lower()
        columns[:, 3] = [cell[0] == form for cell in cells]
        return Candidates(cells, columns)

    def _encoded(self, cells: tuple[Cell, ...]) -> Candidates:
        columns = np.zeros((len(cells), 4), dtype=np.int32)
        columns[:, 0] = [self._tag_ids[cell[2]] for cell in cells]
        columns[:, 1:3] = self._forms.find(form_features(cells)).reshape(2, -1).T
        return Candidates(cells, columns)


def selector_features(language: Language) -> frozenset[str]:
    return language.conjugates.union(*language.inflects.values())
