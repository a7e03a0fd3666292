"""Find the lexemes that could have made a form: from the word list, or by guessing."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from typing import Any

from depfix.analysis.morphology.classes import ClassTable, InflectionClass
from depfix.analysis.morphology.word_index import WordIndex
from depfix.core.memo import Memo
from depfix.networks.cache import CACHED_WORDS

_RIVAL_SHARE = 0.1
_SHORTEST_GUESSED_STEM = 3
_LEAST_LEMMAS_TO_GUESS = 4
_WEIGHT_PER_LETTER = 6.0
_BLIND_WEIGHT = 0.02
_GUESS_SPREAD = 12.0
_MOST_GUESSES = 4


@dataclass(slots=True, eq=False)
class Lexeme:
    lemma: str
    stem: str
    pattern: InflectionClass
    guessed: bool = False
    rivals: tuple["Lexeme", ...] = ()
    """Other classes that the evidence does not rule out."""

    def has(self, form: str) -> bool:
        return form.startswith(self.stem) and form[len(self.stem) :] in self.pattern.endings


class LexemeFinder:
    def __init__(self, settings: dict[str, Any], words: WordIndex) -> None:
        self._words = words
        self._table = ClassTable(settings)
        self._lemma_endings: dict[str, str] = settings["lemma_endings"]
        self._productive: dict[str, str] = settings["productive_endings"]
        self._split = Memo[str, list[str]](lambda endings: endings.split("\t"))
        self._closed: dict[str, list[Lexeme]] = {}
        for lemma, number in settings["closed"]:
            for lexeme in self._lexemes(lemma, [number]):
                for ending in lexeme.pattern.endings:
                    self._closed.setdefault(lexeme.stem + ending, []).append(lexeme)
        self._is_wary: bool = settings.get("wary", False)
        self.of_lemma = lru_cache(maxsize=CACHED_WORDS)(self._of_lemma)

    def closed(self, form: str) -> list[Lexeme]:
        return self._closed.get(form, [])

    def known(self, form: str) -> list[Lexeme]:
        """Return the lexemes of closed classes and of listed lemmas that have this form."""
        words = self._words
        own = words.lemma_of(form)
        stems = range(words.longest_stem(form) + 1)
        possible = filter(words.is_lemma, self._lemmas(form, self._lemma_endings, stems))
        lemmas = [own, *[lemma for lemma in possible if lemma != own and lemma in words]]
        found = list(self.closed(form))
        for lemma in filter(None, dict.fromkeys(lemmas)):
            found += [lexeme for lexeme in self.of_lemma(lemma) if lexeme.has(form)]
        return found

    def guess(self, form: str) -> list[Lexeme]:
        """Return the lexemes that words which end like this one suggest, the likeliest first."""
        weighed: list[tuple[float, str, str, InflectionClass]] = []
        classes = self._table.classes
        lemmas = self._lemmas(form, self._productive, range(_SHORTEST_GUESSED_STEM, len(form) + 1))
        if self._is_wary and form in self._words:
            # The word is real, and if its lemma were any of these, the list would have that too.
            lemmas = [lemma for lemma in lemmas if lemma in self._words]
        for lemma in dict.fromkeys(lemmas):
            nodes = self._table.path(lemma)
            while nodes and nodes[-1][0] < _LEAST_LEMMAS_TO_GUESS:
                nodes.pop()
            for number, share in nodes[-1][2] if nodes else ():
                if share < _RIVAL_SHARE / 2:
                    continue
                pattern = classes[number]
                stem = lemma.removesuffix(pattern.lemma_ending)
                if (
                    form[len(stem) :] in pattern.endings
                    and form.startswith(stem)
                    and lemma.endswith(pattern.lemma_ending)
                ):
                    matched = len(nodes) + len(form) - len(lemma)
                    weight = nodes[-1][0] * share * _WEIGHT_PER_LETTER**matched
                    # A class that matches only the ending, and no letter of the stem, is weak
                    # evidence.
                    if len(nodes) <= 1 + len(pattern.lemma_ending):
                        weight *= _BLIND_WEIGHT
                    weighed.append((weight, lemma, stem, pattern))
        weighed.sort(key=itemgetter(0), reverse=True)
        return [
            Lexeme(lemma, stem, pattern, guessed=True)
            for weight, lemma, stem, pattern in weighed[:_MOST_GUESSES]
            if weight * _GUESS_SPREAD >= weighed[0][0]
        ]

    def _lemmas(self, form: str, lemma_endings: dict[str, str], stems: range) -> list[str]:
        """List the lemmas that a form could have, if its stem has one of these lengths."""
        lemmas: list[str] = []
        for cut in reversed(stems):
            if (endings := lemma_endings.get(form[cut:])) is not None:
                lemmas += map(form[:cut].__add__, self._split[endings])
        return lemmas

    def _lexemes(self, lemma: str, numbers: Iterable[int]) -> list[Lexeme]:
        return [
            Lexeme(lemma, lemma.removesuffix(pattern.lemma_ending), pattern)
            for pattern in map(self._table.classes.__getitem__, numbers)
            if lemma.endswith(pattern.lemma_ending)
        ]

    def _of_lemma(self, lemma: str) -> tuple[Lexeme, ...]:
        """Take the classes that the ending predicts, unless others fit the word list better."""
        nodes = self._table.path(lemma)
        if not nodes or not (best := nodes[-1][1]):
            return ()
        own = self._words.forms_of(lemma)
        listed = lemma in own
        shares = {number: share / 4 for node in nodes[-2:-1] for number, share in node[2]}
        shares.update(nodes[-1][2])
        others = sorted(shares.keys() - set(best), key=lambda n: (-shares[n], n))
        if listed and not others:
            return tuple(self._lexemes(lemma, best))

        def evidence(lexeme: Lexeme) -> set[str]:
            stem, endings = lexeme.stem, lexeme.pattern.endings
            return {form for form in own if form[len(stem) :] in endings and form.startswith(stem)}

        chosen = [(lexeme, evidence(lexeme)) for lexeme in self._lexemes(lemma, best)]
        if not listed and not any(forms for _, forms in chosen):
            return ()
        rivals = []
        for number in others:
            for lexeme in self._lexemes(lemma, [number]):
                forms = evidence(lexeme)
                if any(other < forms for _, other in chosen) or (forms and not chosen):
                    chosen = [*(item for item in chosen if not item[1] < forms), (lexeme, forms)]
                elif shares[number] >= _RIVAL_SHARE:
                    rivals.append((lexeme, forms))
        for lexeme, forms in chosen:
            lexeme.rivals = tuple([rival for rival, other in rivals if other >= forms])
        return tuple([lexeme for lexeme, _ in chosen])
