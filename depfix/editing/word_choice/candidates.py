"""Gather candidate translations from every source that a run has, and choose among them."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from depfix.core.words import Text, Word
from depfix.editing.word_choice.translations import Candidate, TranslationModel
from depfix.editing.word_choice.viterbi import tree_viterbi

CandidateSource = Callable[[Text, Word], Sequence[Candidate]]
"""Gives the translations of a word of a source text."""

_MOST_CANDIDATES = 8


class Lexicon:
    def __init__(self, sources: Sequence[CandidateSource], model: TranslationModel | None) -> None:
        """`model` knows which lemmas go together, and so lets the context sway the choice."""
        self._sources, self._model = sources, model

    def is_in_use(self, form: str) -> bool:
        """Tell whether the target language has borrowed a word."""
        return self._model is not None and self._model.is_in_use(form)

    def candidates(self, source: Text, word: Word) -> list[Candidate]:
        """Average over the sources that know the word, and give the likeliest first."""
        offers = [found for find in self._sources if (found := find(source, word))]
        totals: dict[tuple[str, str], float] = defaultdict(float)
        for lemma, upos, probability in (candidate for offer in offers for candidate in offer):
            totals[lemma, upos] += probability / len(offers)
        ranked = sorted(totals.items(), key=lambda item: -item[1])[:_MOST_CANDIDATES]
        return [Candidate(*key, probability) for key, probability in ranked if probability > 0]

    def choose(self, open_words: Mapping[Word, Sequence[Candidate]]) -> dict[Word, Candidate]:
        return tree_viterbi(open_words, self._model.affinity if self._model else lambda *_: 0.0)
