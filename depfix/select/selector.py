"""The form selector: how likely each form of a word's paradigm is to be the right one."""

from pathlib import Path

import numpy as np

from depfix.analyze.analyzer import parallel_bags
from depfix.core.choices import Choices
from depfix.core.features import family
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Text
from depfix.learned.archive import Archive, Array
from depfix.learned.bags import BagEncoder
from depfix.learned.embedding import Embedding, Vocabulary, as_batch
from depfix.learned.runtime import Graph, log_softmax
from depfix.rules.segment import Judge
from depfix.select.confidence import Calibration
from depfix.select.inputs import CandidateEncoder, adjacency, context_bag, tree_indices

_LEAST_FRAME_PROBABILITY = 0.02


class Selector:
    def __init__(
        self,
        path: Path,
        language: Language,
        trained_with: Morphology | None,
        morphology: Morphology,
    ) -> None:
        """The network reads words by the morphology of its training; the other gives forms."""
        archive = Archive.load(path, "selector")
        self._encoder = BagEncoder(Embedding(archive), trained_with)
        forms = Vocabulary(archive.arrays["form_hashes"].tolist())
        self._candidates = CandidateEncoder(language, morphology, archive.settings["tags"], forms)
        self._form_bias = archive.arrays["form_bias"].astype(np.float32)
        self._frames: list[str] = archive.settings["frames"]
        self._graph = Graph(archive.graph)
        self.judge: Judge = Calibration(archive)

    def weigh(self, text: Text) -> None:
        """Give each inflected word of an analysed translation its `choices`."""
        words = text.words
        open_words = [(word, found) for word in words if (found := self._candidates(word))]
        if not open_words:
            return
        bags: list[Array] = []
        for word, source in zip(words, parallel_bags(words), strict=True):
            bags += self._encoder.word(word.form)
            bags += (self._encoder.bag(source), self._encoder.bag(context_bag(word)))
        trees = adjacency(np.array([tree_indices(words)]))
        tags, keep, frames = self._graph(as_batch(bags, len(words)), trees)

        sizes = np.array([len(found.cells) for _, found in open_words])
        starts = np.cumsum(sizes) - sizes
        owners = np.repeat([word.index for word, _ in open_words], sizes)
        tag, form, ending, present = np.concatenate([f.columns for _, f in open_words]).T
        scores = tags[owners, tag] + keep[owners, 0] * present
        scores += self._form_bias[form] + self._form_bias[ending]
        weights = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
        weights /= np.repeat(np.add.reduceat(weights, starts), sizes)
        doubts = 1 - np.add.reduceat(weights * present, starts)

        probabilities = weights.tolist()
        for (word, found), start, doubt in zip(open_words, starts, doubts.tolist(), strict=True):
            word.choices = Choices(
                found.cells, probabilities[start : start + len(found.cells)], doubt
            )
        frames = np.exp(log_softmax(frames))
        for index, column in np.argwhere(frames >= _LEAST_FRAME_PROBABILITY).tolist():
            choices = words[index].choices
            if choices and column and family(words[index].upos) == "NOUN":
                choices.frames[self._frames[column]] = float(frames[index, column])
