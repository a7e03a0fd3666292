"""The small form selector that every install has. It weighs each form that a word could take."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from depfix.core.choices import Choices
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.words import Text, Word
from depfix.editing.engine.verdict import Judge
from depfix.editing.selection.inputs import (
    CandidateEncoder,
    adjacency,
    context_bag,
    syntax_bag,
    tree_indices,
)
from depfix.editing.selection.judge import ACCURATE, FittedJudge, PlainJudge
from depfix.networks.archive import Archive, Array
from depfix.networks.bags import source_bags, word_vectors
from depfix.networks.embedding import Embedding, Vocabulary, segments
from depfix.networks.recurrent import RecurrentNetwork
from depfix.networks.runtime import grouped_softmax, in_batches, log_softmax

LEAST_FRAME_PROBABILITY = 0.02
_NOUNS = ("NOUN", "PROPN")


class SmallSelector:
    def __init__(
        self,
        path: Path,
        language: Language,
        trained_with: Morphology | None,
        morphology: Morphology,
    ) -> None:
        """Take two morphologies, which differ only when the user has added a lexicon.

        The network gets its input from `trained_with`, since it knows no other readings. The forms
        to choose among come from `morphology`, so that the user's words can be inflected too.
        """
        archive = Archive.load(path, "selector")
        self._embedding = Embedding(archive)
        self._word_vectors = word_vectors(self._embedding, trained_with)
        forms = Vocabulary(archive.arrays["form_hashes"])
        self.candidates = CandidateEncoder(language, morphology, archive.settings["tags"], forms)
        self._form_bias = archive.arrays["form_bias"].astype(np.float32)
        self.frames: list[str] = archive.settings["frames"]
        self._network = RecurrentNetwork(archive.graph)
        self._context_bags = [context_bag, *[syntax_bag] * archive.settings.get("syntax", False)]
        self.judge: Judge = FittedJudge(archive) if archive.settings.get("cues") else PlainJudge()
        has_second = archive.settings.get(f"{ACCURATE}cues")
        self.accurate_judge = FittedJudge(archive, ACCURATE) if has_second else self.judge
        """The judge for this selector's beliefs once they are mixed with the encoder's."""

    def weigh(self, texts: Sequence[Text]) -> None:
        """Give each inflected word of analysed translations its `choices`."""
        for lines in in_batches([text.words for text in texts if text.words]):
            words = [word for line in lines for word in line]
            vectors = np.hstack(
                [
                    self._word_vectors([word.form for word in words]),
                    self._embedding([bag for line in lines for bag in source_bags(line)]),
                    *(self._embedding(list(map(bag, words))) for bag in self._context_bags),
                ]
            )
            trees = [adjacency(np.array([tree_indices(line)])) for line in lines]
            outputs = self._network(vectors, lines, trees)
            tags, keep, frames = map(np.concatenate, zip(*outputs, strict=True))
            self._weigh_forms(words, tags, keep[:, 0])
            self._weigh_frames(words, frames)

    def _weigh_forms(self, words: list[Word], tags: Array, keep: Array) -> None:
        found = {index: c for index, c in enumerate(map(self.candidates, words)) if c}
        if not found:
            return
        starts, sizes = segments([candidates.cells for candidates in found.values()])
        owners = np.repeat(list(found), sizes)
        tag, form, ending, present = np.concatenate([c.columns for c in found.values()]).T
        scores = tags.take(owners * tags.shape[1] + tag) + keep.take(owners) * (present > 0)
        scores += self._form_bias.take(form) + self._form_bias.take(ending)
        weights = grouped_softmax(scores, starts, sizes)
        doubts = (1 - np.add.reduceat(weights * (present > 0), starts)).tolist()
        for (index, (cells, _)), start, doubt in zip(
            found.items(), starts.tolist(), doubts, strict=True
        ):
            words[index].choices = Choices(cells, weights[start : start + len(cells)], doubt)

    def _weigh_frames(self, words: list[Word], scores: Array) -> None:
        nouns = [n for n, word in enumerate(words) if word.upos in _NOUNS and word.choices]
        probabilities = np.exp(log_softmax(scores[nouns]))[:, 1:]
        rows, columns = np.nonzero(probabilities >= LEAST_FRAME_PROBABILITY)
        frames: list[dict[str, float]] = [{} for _ in nouns]
        likely = probabilities[rows, columns].tolist()
        for row, column, probability in zip(rows.tolist(), columns.tolist(), likely, strict=True):
            frames[row][self.frames[column + 1]] = probability
        for noun, own in zip(nouns, frames, strict=True):
            if choices := words[noun].choices:
                choices.frames = own
