"""The features by which the networks know a word."""

import html
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain

import numpy as np

from depfix.core.features import Features, family
from depfix.core.interfaces import Morphology
from depfix.core.spelling import plain, shape
from depfix.core.words import Word
from depfix.networks.archive import Array
from depfix.networks.cache import RowCache
from depfix.networks.embedding import Bag, Embedding

Tags = tuple[tuple[str, Features, bool], ...]
"""A form's readings without their lemmas. Far fewer of these occur than forms."""

_CACHED_TAGS = 4096
_OFFSETS = {
    distance: f"{'+' if distance > 0 else '-'}{min(abs(distance), 5)}" for distance in range(-8, 9)
}
_MOSES_MARKS = {"@-@": "-", "@,@": ",", "@.@": "."}
_FUNCTION_RELATIONS = frozenset({"case", "det", "aux", "cop", "mark", "cc", "expl"})


def word_bags(form: str, morphology: Morphology | None) -> tuple[Bag, ...]:
    """Describe a form out of context: identity, spelling and, given a morphology, readings."""
    identity, spelling, tags = _describe(form, morphology)
    return (identity, spelling, _readings_bag(tags)) if morphology else (identity, spelling)


# A small cache is enough: the selector asks about a new word right after the analyser.
@lru_cache(maxsize=2048)
def _describe(form: str, morphology: Morphology | None) -> tuple[Bag, Bag, Tags]:
    form = _MOSES_MARKS.get(form) or plain(html.unescape(form) if form[0] == "&" else form) or form
    lower = form.lower()
    spelling = (
        *("shape=" + shape(form), "prefix=" + lower[:2], "prefix=" + lower[:4]),
        *["suffix=" + lower[-n:] for n in (1, 2, 3, 4)[: len(lower)]],
    )
    if morphology is None:
        return ("form=" + lower, "stem=" + lower[:6]), spelling, ()
    readings = morphology.readings(form)
    lemmas = dict.fromkeys([lemma.lower() for lemma, _, _, guessed in readings if not guessed])
    identity = ("form=" + lower, *["lemma=" + lemma for lemma in lemmas][:2])
    return identity, spelling, tuple([reading[1:] for reading in readings])


@lru_cache(maxsize=256)
def _readings_bag(tags: Tags) -> Bag:
    features: dict[str, None] = {}
    for tag in tags:
        features.update(_reading_features(*tag))
    return tuple(features)


@lru_cache(maxsize=4096)
def _reading_features(upos: str, feats: Features, guessed: bool) -> dict[str, None]:
    features = [f"may={family(upos)}|{guessed}", *(f"may={n}={v}" for n, v in feats.items())]
    # What words agree in is spelt alike for every part of speech, so that a match is easy to see.
    for names in (("Case", "Number"), ("Case", "Number", "Gender", "Animacy")):
        features.append(f"may:{feats.only(names)}")
    return dict.fromkeys(features)


def offset(word: Word, other: Word | None) -> str:
    """Bucket the signed distance between two words."""
    if other is None:
        return "none"
    distance = other.index - word.index
    return _OFFSETS.get(distance) or ("+9" if distance > 0 else "-9")


def aligned_word(word: Word) -> Word | None:
    """Return the counterpart, or failing that the linked word that heads the others."""
    if word.counterpart is not None or not word.links:
        return word.counterpart
    return next((link for link in word.links if link.head not in word.links), word.links[0])


def source_bag(word: Word) -> Bag:
    """Describe the aligned source word: the parallel features of Rosa et al. (2012), and more."""
    source = aligned_word(word)
    if source is None:
        return ("unaligned",)
    head = source.head
    features = [
        *_source_tag(source.upos, source.feats, source.deprel, word.counterpart is None),
        f"source.head={head and head.upos}|{source.relation}",
        "source.offset=" + offset(word, word.projected_head),
    ]
    for child in source.children:
        if child.relation in _FUNCTION_RELATIONS:
            features.append(f"source.{child.deprel}={child.lemma.lower()}")
        elif child.upos != "PUNCT":
            features.append(f"source.has={child.deprel}")
    return tuple(features)


@lru_cache(maxsize=4096)
def _source_tag(upos: str, feats: Features, deprel: str, shared: bool) -> Bag:
    return (
        f"source={upos}|{shared}",
        f"source.tag={upos}|{feats}",
        f"source.number={feats.get('Number')}",
        f"source.deprel={deprel}",
    )


def source_bags(words: Sequence[Word]) -> list[Bag]:
    """Describe each word's source word. With no source at all, nothing is said.

    That differs from an unaligned word, which is a sign of its own.
    """
    return list(map(source_bag, words)) if any(w.links for w in words) else [()] * len(words)


def word_vectors(embedding: Embedding, morphology: Morphology | None) -> RowCache[str]:
    """Make the function that gives each form the vectors of its bags, side by side."""

    def of_tags(tags: list[Tags]) -> Array:
        return embedding(list(map(_readings_bag, tags)))

    def of_forms(forms: list[str]) -> Array:
        identities, spellings, tags = zip(*[_describe(f, morphology) for f in forms], strict=True)
        bags = list(chain.from_iterable(zip(identities, spellings, strict=True)))
        vectors = embedding(bags).reshape(len(forms), -1)
        return np.hstack([vectors, readings(tags)]) if morphology else vectors

    readings = RowCache(of_tags, embedding.width, _CACHED_TAGS)
    return RowCache(of_forms, embedding.width * (3 if morphology else 2))
