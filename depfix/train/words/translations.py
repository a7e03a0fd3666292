"""Count what translates what in aligned text, and what depends on what in its parsed target."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from depfix.analysis.morphology.hashed_words import word_hashes
from depfix.core.errors import DepfixError
from depfix.core.features import UPOS, family
from depfix.core.interfaces import Morphology
from depfix.core.words import Text
from depfix.editing.word_choice.negation import dictionary_form, negated
from depfix.editing.word_choice.translations import (
    LEVELS,
    TRANSLATED_KINDS,
    TRANSLATIONS,
    count_keys,
    source_key,
)
from depfix.networks.archive import Archive
from depfix.networks.embedding import feature_hash

_ENTRY_WEIGHT = 0.7
# The weight of "none of these", so that one chance link is not taken for certain.
_DOUBT = 0.7
_LEAST_PROBABILITY, _MOST_TRANSLATIONS = 0.02, 8
_LARGEST_COUNT = np.iinfo(np.uint16).max

_Table = dict[str, dict[tuple[str, str], float]]


def train_translations(
    targets: Iterable[Text],
    entries: Iterable[tuple[str, str]],
    morphology: Morphology | None,
    word_list: Mapping[str, str],
    language: str,
) -> Archive:
    """`targets` are parsed and linked to their sources. `entries` come from dictionaries."""
    table: _Table = defaultdict(lambda: defaultdict(float))
    counts: Counter[str] = Counter()
    words = 0
    for word in (word for text in targets for word in text if word.upos != "PUNCT"):
        words += 1
        keys = count_keys(word.head.lemma if word.head else "", word.relation, word.lemma)
        counts.update(keys if word.head else keys[:1])
        if (source := word.counterpart) and source.upos in TRANSLATED_KINDS:
            is_loan = word.form == source.form
            lemma = source.lemma if is_loan else dictionary_form(word, morphology)
            table[source_key(source.lemma, source.upos)][lemma, family(word.upos)] += 1
    for source_word, lemma, upos in _dictionary_lemmas(entries, morphology):
        table[source_key(source_word, upos)][lemma, upos] += _ENTRY_WEIGHT
    rows = sorted(_pruned(table, word_list))
    if not rows:
        raise DepfixError("the parallel text holds no linked content word to learn from.")
    sources, _, lemmas, kinds, probabilities = zip(*rows, strict=True)
    hashed = {feature_hash(key): min(count, _LARGEST_COUNT) for key, count in counts.items()}
    counted, listed = sorted(hashed), sorted(set(lemmas))
    arrays = {
        "sources": np.array(sources, dtype=np.uint32),
        "targets": np.searchsorted(listed, lemmas).astype(np.uint32),
        "kinds": np.array(list(map(UPOS.index, kinds)), dtype=np.uint8),
        "probabilities": np.round(np.array(probabilities) * LEVELS).astype(np.uint8),
        "counted": np.array(counted, dtype=np.uint32),
        "counts": np.array([0, *map(hashed.get, counted)], dtype=np.uint16),
    }
    model = Archive(TRANSLATIONS, {"words": words, "lemmas": listed}, arrays)
    return with_hashed_lemmas(model, language) if word_list else model


def with_hashed_lemmas(model: Archive, language: str) -> Archive:
    """Take the lemmas out of a model: they come from the installed word list when it is loaded."""
    settings = {"words": model.settings["words"], "language": language}
    arrays = model.arrays | {"lemmas": word_hashes(model.settings["lemmas"])}
    return Archive(TRANSLATIONS, settings, arrays, version=2)


def _dictionary_lemmas(
    entries: Iterable[tuple[str, str]], morphology: Morphology | None
) -> Iterator[tuple[str, str, str]]:
    """Lemmatise the single words of dictionaries. The target tells the part of speech."""
    for source, target in entries:
        if morphology is None or not (source.isalpha() and source.islower() and target.islower()):
            continue
        readings = [r for r in morphology.readings(target) if not r.guessed and r.lemma.islower()]
        readings = [r for r in readings if r.lemma == target] or readings[:1]
        if source == target:
            yield from ((source, source, upos) for upos in TRANSLATED_KINDS)
            continue
        for lemma, upos, polarity in dict.fromkeys(
            (r.lemma, family(r.upos), r.feats.get("Polarity")) for r in readings
        ):
            if upos in TRANSLATED_KINDS:
                yield source, negated(lemma, morphology) if polarity == "Neg" else lemma, upos


def _pruned(
    table: _Table, word_list: Mapping[str, str]
) -> Iterator[tuple[int, int, str, str, float]]:
    for key, found in table.items():
        total = sum(found.values()) + _DOUBT
        ranked = sorted(found.items(), key=lambda item: -item[1])[:_MOST_TRANSLATIONS]
        for rank, ((lemma, upos), weight) in enumerate(ranked):
            is_listed = lemma in word_list or not word_list
            if weight / total >= _LEAST_PROBABILITY and is_listed and lemma.islower():
                yield feature_hash(key), rank, lemma, upos, weight / total
