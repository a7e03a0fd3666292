"""Knowledge-based word sense disambiguation, and the translations of a sense."""

from collections.abc import Callable
from functools import partial

import numpy as np

from depfix.core.words import Text, Word
from depfix.editing.word_choice.translations import Candidate
from depfix.editing.word_choice.wordnet import Wordnet

_CONTEXT_WORDS = 20
# The weight of a sense that the context gives no support. With it, the most frequent sense wins
# unless the context speaks for another.
_BACKGROUND = 3e-6
_SURENESS = 0.9

Frequency = Callable[[str], float]


def sense_probabilities(wordnet: Wordnet, text: Text, word: Word) -> dict[str, float]:
    """Weigh a word's synsets by the PageRank that the words around it send them."""
    priors = wordnet.priors(word.lemma, word.upos)
    if len(priors) < 2:
        return priors
    synsets = wordnet.numbers(priors)
    received = np.zeros(len(priors))
    for other in text.words[max(word.index - _CONTEXT_WORDS, 0) : word.index + _CONTEXT_WORDS]:
        if other.lemma != word.lemma and (start := wordnet.priors(other.lemma, other.upos)):
            received += wordnet.spread(tuple(start.items())).at(synsets)
    # Walks favour synsets with many neighbours, whatever the context.
    scores = (received / wordnet.degrees(synsets) + _BACKGROUND) * list(priors.values())
    return dict(zip(priors, (scores / scores.sum()).tolist(), strict=True))


def _lemma_weight(wordnet: Wordnet, frequency: Frequency, lemma: str) -> float:
    """With no sense-tagged target text, a lemma's count is shared evenly among its synsets."""
    return (frequency(lemma) + 1) / wordnet.polysemy[lemma]


def sense_candidates(
    wordnet: Wordnet, frequency: Frequency, source: Text, word: Word
) -> list[Candidate]:
    found = []
    for synset, probability in sense_probabilities(wordnet, source, word).items():
        lemmas = wordnet.translations.get(synset, [])
        weights = list(map(partial(_lemma_weight, wordnet, frequency), lemmas))
        found += [
            Candidate(lemma, word.upos, _SURENESS * probability * weight / sum(weights))
            for lemma, weight in zip(lemmas, weights, strict=True)
        ]
    return found


def representative(wordnet: Wordnet, frequency: Frequency, text: Text, word: Word) -> str | None:
    """Return the commonest target lemma of a word's likeliest sense (QTLeap, section 4.3)."""
    senses = sense_probabilities(wordnet, text, word)
    lemmas = wordnet.translations.get(max(senses, key=senses.__getitem__, default=""), ())
    return max(lemmas, key=lambda lemma: (frequency(lemma), wordnet.polysemy[lemma]), default=None)
