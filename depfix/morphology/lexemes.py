"""Find the lexemes that could have made a form: from the word list, or by guessing."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from depfix.morphology.classes import ClassTable, InflectionClass
from depfix.morphology.wordlist import WordList

_RIVAL_SHARE = 0.1
_SHORTEST_GUESSED_STEM = 3
_LEAST_LEMMAS_TO_GUESS = 4
_WEIGHT_PER_LETTER = 6.0
_BLIND_WEIGHT = 0.02
_GUESS_SPREAD = 12.0
_MOST_GUESSES = 4


class Lexeme(NamedTuple):
    lemma: str
    stem: str
    pattern: InflectionClass
    guessed: bool = False
    rivals: tuple["Lexeme", ...] = ()
    """Other classes that the evidence does not rule out."""

    def ending(self, form: str) -> str | None:
        ending = form[len(self.stem) :]
        return ending if form.startswith(self.stem) and ending in self.pattern.endings else None


class LexemeFinder:
    def __init__(self, settings: dict[str, Any], words: WordList) -> None:
        self._words = words
        self._classes = ClassTable(settings)
        self._lemma_endings: dict[str, str] = settings["lemma_endings"]
        self._productive: dict[str, str] = settings["productive_endings"]
        self._closed: dict[str, list[Lexeme]] = {}
        for lemma, number in settings["closed"]:
            for lexeme in self._lexemes(lemma, [number]):
                for ending in lexeme.pattern.endings:
                    self._closed.setdefault(lexeme.stem + ending, []).append(lexeme)
        self.of_lemma = lru_cache(maxsize=1 << 15)(self._of_lemma)

    def closed(self, form: str) -> list[Lexeme]:
        return self._closed.get(form, [])

    def known(self, form: str) -> list[Lexeme]:
        """Return the lexemes of closed classes and of listed lemmas that have this form."""
        listed = self._words.get
        lemmas = dict.fromkeys(filter(None, [listed(form)]))
        lemmas.update(dict.fromkeys(filter(listed, self._lemmas(form, self._lemma_endings, 0))))
        found = (lexeme for lemma in lemmas for lexeme in self.of_lemma(lemma))
        return [*self.closed(form), *(x for x in found if x.ending(form) is not None)]

    def guess(self, form: str) -> list[Lexeme]:
        """Return the lexemes that words which end like this one suggest, the likeliest first."""
        weighed: list[tuple[float, Lexeme]] = []
        for lemma in dict.fromkeys(self._lemmas(form, self._productive, _SHORTEST_GUESSED_STEM)):
            nodes = [n for n in self._classes.path(lemma) if n.lemmas >= _LEAST_LEMMAS_TO_GUESS]
            for number, share in nodes[-1].shares if nodes else ():
                for lexeme in self._lexemes(lemma, [number]):
                    if lexeme.ending(form) is not None and share >= _RIVAL_SHARE / 2:
                        matched = len(nodes) + len(form) - len(lemma)
                        weight = nodes[-1].lemmas * share * _WEIGHT_PER_LETTER**matched
                        # A class that shares no letter of the stem is a shot in the dark.
                        if len(nodes) <= 1 + len(lexeme.pattern.lemma_ending):
                            weight *= _BLIND_WEIGHT
                        weighed.append((weight, lexeme._replace(guessed=True)))
        weighed.sort(key=lambda item: -item[0])
        return [x for w, x in weighed[:_MOST_GUESSES] if w * _GUESS_SPREAD >= weighed[0][0]]

    @staticmethod
    def _lemmas(form: str, lemma_endings: dict[str, str], shortest_stem: int) -> Iterator[str]:
        for cut in range(len(form), shortest_stem - 1, -1):
            if (endings := lemma_endings.get(form[cut:])) is not None:
                yield from map(form[:cut].__add__, endings.split("\t"))

    def _lexemes(self, lemma: str, numbers: list[int]) -> list[Lexeme]:
        patterns = (self._classes[number] for number in numbers)
        return [
            Lexeme(lemma, lemma.removesuffix(pattern.lemma_ending), pattern)
            for pattern in patterns
            if lemma.endswith(pattern.lemma_ending)
        ]

    def _of_lemma(self, lemma: str) -> tuple[Lexeme, ...]:
        """Take the classes that the ending predicts, unless others fit the word list better."""
        nodes = list(self._classes.path(lemma))
        if not nodes or not nodes[-1].best:
            return ()
        listed: dict[str, bool] = {}

        def evidence(lexeme: Lexeme) -> set[str]:
            forms = set(map(lexeme.stem.__add__, lexeme.pattern.endings))
            listed.update({f: self._words.get(f) == lemma for f in forms.difference(listed)})
            return set(filter(listed.get, forms))

        chosen = [(lexeme, evidence(lexeme)) for lexeme in self._lexemes(lemma, nodes[-1].best)]
        if self._words.get(lemma) != lemma and not any(forms for _, forms in chosen):
            return ()
        shares = {number: share / 4 for node in nodes[-2:-1] for number, share in node.shares}
        shares.update(nodes[-1].shares)
        rivals = []
        for number in sorted(shares.keys() - set(nodes[-1].best), key=lambda n: (-shares[n], n)):
            for lexeme in self._lexemes(lemma, [number]):
                forms = evidence(lexeme)
                if any(other < forms for _, other in chosen) or (forms and not chosen):
                    chosen = [*(item for item in chosen if not item[1] < forms), (lexeme, forms)]
                elif shares[number] >= _RIVAL_SHARE:
                    rivals.append((lexeme, forms))
        return tuple(
            lexeme._replace(rivals=tuple(rival for rival, other in rivals if other >= forms))
            for lexeme, forms in chosen
        )
