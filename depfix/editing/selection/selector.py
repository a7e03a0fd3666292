"""The form selector: how likely each form of a word's paradigm is to be the right one."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from depfix.core.choices import Choices
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Text, Word
from depfix.editing.engine.state import Judge
from depfix.editing.selection.confidence import Calibration
from depfix.editing.selection.inputs import CandidateEncoder, adjacency, context_bag, tree_indices
from depfix.networks.archive import Archive, Array
from depfix.networks.bags import source_bags, word_vectors
from depfix.networks.embedding import Embedding, Vocabulary, segments
from depfix.networks.runtime import Graph, in_batches, log_softmax

_LEAST_FRAME_PROBABILITY = 0.02
_NOUNS = ("NOUN", "PROPN")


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
        self._embedding = Embedding(archive)
        self._word_vectors = word_vectors(self._embedding, trained_with)
        forms = Vocabulary(archive.arrays["form_hashes"])
        self._candidates = CandidateEncoder(language, morphology, archive.settings["tags"], forms)
        self._form_bias = archive.arrays["form_bias"].astype(np.float32)
        self._frames: list[str] = archive.settings["frames"]
        self._graph = Graph(archive.graph)
        self.judge: Judge = Calibration(archive)

    def weigh(self, texts: Sequence[Text]) -> None:
        """Give each inflected word of analysed translations its `choices`."""
        for lines in in_batches([text.words for text in texts if text.words]):
            words = [word for line in lines for word in line]
            vectors = np.hstack(
                [
                    self._word_vectors([word.form for word in words]),
                    self._embedding([bag for line in lines for bag in source_bags(line)]),
                    self._embedding(list(map(context_bag, words))),
                ]
            )
            outputs = [
                self._graph(part, adjacency(np.array([tree_indices(line)])))
                for line, part in zip(lines, self._graph.split(vectors, lines), strict=True)
            ]
            tags, keep, frames = map(np.concatenate, zip(*outputs, strict=True))
            self._weigh_forms(words, tags, keep[:, 0])
            self._weigh_frames(words, frames)

    def _weigh_forms(self, words: list[Word], tags: Array, keep: Array) -> None:
        found = {index: c for index, c in enumerate(map(self._candidates, words)) if c}
        if not found:
            return
        starts, sizes = segments([candidates.cells for candidates in found.values()])
        owners = np.repeat(list(found), sizes)
        tag, form, ending, present = np.concatenate([c.columns for c in found.values()]).T
        scores = tags.take(owners * tags.shape[1] + tag) + keep.take(owners) * (present > 0)
        scores += self._form_bias.take(form) + self._form_bias.take(ending)
        weights = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
        weights /= np.repeat(np.add.reduceat(weights, starts), sizes)
        doubts = (1 - np.add.reduceat(weights * (present > 0), starts)).tolist()
        for (index, (cells, _)), start, doubt in zip(
            found.items(), starts.tolist(), doubts, strict=True
        ):
            words[index].choices = Choices(cells, weights[start : start + len(cells)], doubt)

    def _weigh_frames(self, words: list[Word], scores: Array) -> None:
        nouns = [n for n, word in enumerate(words) if word.upos in _NOUNS and word.choices]
        probabilities = np.exp(log_softmax(scores[nouns]))[:, 1:]
        rows, columns = np.nonzero(probabilities >= _LEAST_FRAME_PROBABILITY)
        frames: list[dict[str, float]] = [{} for _ in nouns]
        likely = probabilities[rows, columns].tolist()
        for row, column, probability in zip(rows.tolist(), columns.tolist(), likely, strict=True):
            frames[row][self._frames[column + 1]] = probability
        for noun, own in zip(nouns, frames, strict=True):
            if choices := words[noun].choices:
                choices.frames = own
