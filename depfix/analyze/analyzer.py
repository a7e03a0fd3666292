"""The embedded tagger, lemmatiser and parser: one network with a head for each."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from depfix.analyze.lemmas import apply_script
from depfix.analyze.tagset import Tagset
from depfix.analyze.trees import best_tree
from depfix.core.features import UPOS, family
from depfix.core.interfaces import Morphology
from depfix.core.words import Text, Word
from depfix.learned.archive import Archive, Array
from depfix.learned.bags import CACHED_WORDS, BagEncoder, source_bag
from depfix.learned.embedding import Bag, Embedding, as_batch
from depfix.learned.runtime import Graph, log_softmax
from depfix.tokenize.tokenizer import Tokenizer

# Below this, the sentence outweighs the morphology, which may not know the word.
_LEAST_FAMILY_PROBABILITY = 0.02
# Breaks ties towards the lemma that the morphology lists first.
_LATER_LEMMA_PENALTY = 0.1


def parallel_bags(words: Sequence[Word]) -> list[Bag]:
    if any(word.links for word in words):
        return [source_bag(word) for word in words]
    return [()] * len(words)


def projected_arcs(words: Sequence[Word]) -> list[tuple[int, int]]:
    """List the (dependent, head) pairs of a sentence that are edges in the source too."""
    first = words[0].index
    arcs = ((w.index - first, w.projected_head.index - first) for w in words if w.projected_head)
    return [(dependent, head) for dependent, head in arcs if 0 <= head < len(words)]


class EmbeddedAnalyzer:
    def __init__(self, tokenizer: Path, analyzer: Path, morphology: Morphology | None) -> None:
        self._tokenizer = Tokenizer(Archive.load(tokenizer, "tokenizer"))
        archive = Archive.load(analyzer, "analyzer")
        settings = archive.settings
        self._morphology = morphology if settings["morphology"] else None
        self._parallel: bool = settings["parallel"]
        self._tagset = Tagset(settings["features"])
        self._relations: list[str] = settings["relations"]
        self._root = self._relations.index("root")
        self._scripts = [tuple(script) for script in settings["scripts"]]
        self._label_weight = archive.arrays["label_weight"]
        self._label_bias = archive.arrays["label_bias"]
        self._encoder = BagEncoder(Embedding(archive), self._morphology)
        self._graph = Graph(archive.graph)
        self._reading_table = lru_cache(maxsize=CACHED_WORDS)(self._tabulate_readings)

    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        return list(map(self._tokenizer, lines))

    def analyze(self, texts: Sequence[Text]) -> None:
        for text in texts:
            for sentence in text.sentences():
                self._analyze(sentence)

    def _analyze(self, words: list[Word]) -> None:
        bags: list[Array] = []
        sources = parallel_bags(words) if self._parallel else []
        for index, word in enumerate(words):
            bags += self._encoder.word(word.form)
            if sources:
                bags.append(self._encoder.bag(sources[index]))
        tags, scripts, arcs, gates, as_dependent, as_head = self._graph(as_batch(bags, len(words)))
        self._tag(words, self._tagset.normalize(tags), scripts)
        if self._parallel:
            for dependent, head in projected_arcs(words):
                arcs[dependent, head] += gates[dependent, 0]
        self._parse(words, log_softmax(arcs), as_dependent, as_head)

    def _tag(self, words: list[Word], probabilities: Array, scripts: Array) -> None:
        best_tags = self._tagset.best(probabilities)
        upos = probabilities[:, : len(UPOS)].copy()
        probabilities[:, : len(UPOS)] = upos @ self._tagset.same_family
        scores = np.log(probabilities + 1e-6)
        for index, (word, script) in enumerate(zip(words, scripts.argmax(axis=1), strict=True)):
            word.upos, word.feats = best_tags[index]
            word.lemma = apply_script(word.form, self._scripts[script])
            if self._morphology is None:
                continue
            word.readings = self._morphology.readings(word.form)
            if not word.readings:
                continue
            columns, priors = self._reading_table(word.form)
            best = (scores[index].take(columns).sum(1) + priors).argmax() if len(priors) > 1 else 0
            if probabilities[index, columns[best, 0]] >= _LEAST_FAMILY_PROBABILITY:
                reading = word.readings[best]
                word.lemma, word.feats = reading.lemma, reading.feats
                if family(word.upos) != family(reading.upos):
                    related = self._tagset.same_family[columns[best, 0]]
                    word.upos = UPOS[(upos[index] * related).argmax()]

    def _tabulate_readings(self, form: str) -> tuple[Array, Array]:
        assert self._morphology is not None
        readings = self._morphology.readings(form)
        lemmas = list(dict.fromkeys(reading.lemma for reading in readings))
        ranks = np.array([lemmas.index(reading.lemma) for reading in readings], dtype=np.float32)
        return self._tagset.reading_columns(readings), -_LATER_LEMMA_PENALTY * ranks

    def _parse(self, words: list[Word], arcs: Array, as_dependent: Array, as_head: Array) -> None:
        heads = best_tree(arcs)
        paired = np.concatenate([as_dependent, as_head[heads], as_dependent * as_head[heads]], 1)
        labels = paired @ self._label_weight + self._label_bias
        labels[:, self._root] = -np.inf
        certainty = np.exp(arcs[np.arange(len(words)), heads]).tolist()
        decoded = zip(words, heads.tolist(), labels.argmax(axis=1).tolist(), certainty, strict=True)
        for word, head, label, probability in decoded:
            word.head_probability = probability
            if words[head] is word:
                word.attach(None, "root")
            else:
                word.attach(words[head], self._relations[label])
