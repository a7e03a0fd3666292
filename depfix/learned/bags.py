"""The features by which the networks know a word."""

import html
from collections.abc import Callable, Sequence
from functools import lru_cache

from depfix.core.features import Features, Reading, family
from depfix.core.interfaces import Morphology
from depfix.core.spelling import plain, shape
from depfix.core.words import Word
from depfix.learned.archive import Array
from depfix.learned.embedding import Bag

CACHED_WORDS = 20_000
_MOSES_MARKS = {"@-@": "-", "@,@": ",", "@.@": "."}
_FUNCTION_RELATIONS = frozenset({"case", "det", "aux", "cop", "mark", "cc", "expl"})


def word_bags(form: str, morphology: Morphology | None) -> tuple[Bag, ...]:
    """Describe a form out of context: identity, spelling and, given a morphology, readings."""
    form = _MOSES_MARKS.get(form) or plain(html.unescape(form) if form[0] == "&" else form) or form
    lower = form.lower()
    suffixes = (f"suffix={lower[-n:]}" for n in (1, 2, 3, 4) if n <= len(lower))
    spelling = (f"shape={shape(form)}", f"prefix={lower[:2]}", f"prefix={lower[:4]}", *suffixes)
    if morphology is None:
        return (f"form={lower}", f"stem={lower[:6]}"), spelling
    readings = morphology.readings(form)
    lemmas = dict.fromkeys(f"lemma={r.lemma.lower()}" for r in readings if not r.guessed)
    return (f"form={lower}", *list(lemmas)[:2]), spelling, _readings_bag(readings)


def _readings_bag(readings: Sequence[Reading]) -> Bag:
    features: dict[str, None] = {}
    for _, upos, feats, guessed in readings:
        features.update(_reading_features(upos, feats, guessed))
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
    size = abs(distance)
    return f"{'+' if distance > 0 else '-'}{size if size < 5 else 5 if size < 9 else 9}"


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
    features = [
        f"source={source.upos}|{word.counterpart is None}",
        f"source.tag={source.upos}|{source.feats}",
        f"source.number={source.feats.get('Number')}",
        f"source.deprel={source.deprel}",
        f"source.head={source.head and source.head.upos}|{source.relation}",
        f"source.offset={offset(word, word.projected_head)}",
    ]
    for child in source.children:
        if child.relation in _FUNCTION_RELATIONS:
            features.append(f"source.{child.deprel}={child.lemma.lower()}")
        elif child.upos != "PUNCT":
            features.append(f"source.has={child.deprel}")
    return tuple(features)


class BagEncoder:
    """Encodes bags, as table rows for training or as vectors, and remembers recent ones."""

    def __init__(
        self,
        encode: Callable[[Bag], Array],
        morphology: Morphology | None,
        size: int = CACHED_WORDS,
    ) -> None:
        @lru_cache(maxsize=size)
        def word(form: str) -> tuple[Array, ...]:
            identity, spelling, *readings = word_bags(form, morphology)
            return encode(identity), encode(spelling), *map(self.bag, readings)

        self.bag = lru_cache(maxsize=size)(encode)
        self.word = word
