"""The embedded tagger, lemmatiser and parser: one network with a head for each."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from depfix.analysis.parse.tagger import Tagger
from depfix.analysis.parse.trees import best_tree
from depfix.analysis.tokenize.tokenizer import Tokenizer
from depfix.core.interfaces import Morphology
from depfix.core.words import Text, Word
from depfix.networks.archive import Archive, Array
from depfix.networks.bags import source_bags, word_vectors
from depfix.networks.embedding import Embedding
from depfix.networks.recurrent import RecurrentNetwork
from depfix.networks.runtime import in_batches


def projected_arcs(words: Sequence[Word]) -> list[tuple[int, int]]:
    """List the (dependent, head) pairs of a sentence that are edges in the source too."""
    first = words[0].index
    arcs = ((w.index - first, w.projected_head.index - first) for w in words if w.projected_head)
    return [(dependent, head) for dependent, head in arcs if 0 <= head < len(words)]


class EmbeddedAnalyzer:
    def __init__(
        self,
        tokenizer: Path,
        analyzer: Path,
        morphology: Morphology | None,
        context: Callable[[Sequence[Word]], Array] | None = None,
    ) -> None:
        """`context` gives a sentence's words further vectors, if the model learned with them."""
        self._context = context
        self._tokenizer = Tokenizer(Archive.load(tokenizer, "tokenizer"))
        archive = Archive.load(analyzer, "analyzer")
        settings = archive.settings
        morphology = morphology if settings["morphology"] else None
        self._parallel: bool = settings["parallel"]
        self._tagger = Tagger(settings, morphology)
        self._relations: list[str] = settings["relations"]
        self._label_weight = archive.arrays["label_weight"]
        self._label_bias = archive.arrays["label_bias"].copy()
        self._label_bias[self._relations.index("root")] = -np.inf
        self._embedding = Embedding(archive)
        self._word_vectors = word_vectors(self._embedding, morphology)
        self._network = RecurrentNetwork(archive.graph)

    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        return list(map(self._tokenizer, lines))

    def analyze(self, texts: Sequence[Text]) -> None:
        for sentences in in_batches([words for text in texts for words in text.sentences()]):
            words = [word for sentence in sentences for word in sentence]
            vectors = self._word_vectors([word.form for word in words])
            if self._parallel:
                sources = [bag for sentence in sentences for bag in source_bags(sentence)]
                vectors = np.hstack([vectors, self._embedding(sources)])
            if self._context:
                vectors = np.hstack([vectors, np.concatenate(list(map(self._context, sentences)))])
            outputs = self._network(vectors, sentences)
            tags, scripts = (np.concatenate([output[n] for output in outputs]) for n in (0, 1))
            self._tagger.tag(words, tags, scripts)
            for sentence, output in zip(sentences, outputs, strict=True):
                self._parse(sentence, *output[2:])

    def _parse(
        self, words: list[Word], arcs: Array, gates: Array, as_dependent: Array, as_head: Array
    ) -> None:
        if self._parallel and (projected := projected_arcs(words)):
            dependents, heads = np.array(projected).T
            arcs[dependents, heads] += gates[dependents, 0]
        heads, certainty = best_tree(arcs)
        as_head = as_head.take(heads, 0)
        paired = np.concatenate([as_dependent, as_head, as_dependent * as_head], 1)
        labels = (paired @ self._label_weight + self._label_bias).argmax(axis=1)
        decoded = zip(words, heads.tolist(), labels.tolist(), certainty.tolist(), strict=True)
        for word, head, label, probability in decoded:
            word.head_probability = probability
            if words[head] is word:
                word.attach(None, "root")
            else:
                word.attach(words[head], self._relations[label])
