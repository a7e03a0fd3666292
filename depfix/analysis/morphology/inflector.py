"""The embedded morphology: learned inflection classes, checked against a word list."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import compress, product
from typing import NamedTuple, TypeVar

from depfix.analysis.morphology.classes import RARE, InflectionClass, Tag
from depfix.analysis.morphology.lexemes import Lexeme, LexemeFinder
from depfix.analysis.morphology.word_index import WordIndex, load_word_index
from depfix.analysis.morphology.wordlist import WordList
from depfix.core.features import Cell, Features, Reading, Selection
from depfix.core.interfaces import Prefix
from depfix.networks.archive import Archive
from depfix.networks.cache import CACHED_WORDS

_LONGEST_WORD = 40
_LONGEST_ABBREVIATION = 5

Prefixes = tuple[Prefix, ...]
_Parse = tuple[Lexeme, tuple[Reading, ...]]
Item = TypeVar("Item")
_Affixes = tuple[tuple[str, str], ...]
"""The prefix and the ending of each variant of a cell."""

# Several times faster than calling the classes, of which a run makes millions.
_new = tuple.__new__


@cache
def _shared_tuple(first: str, second: Item) -> tuple[str, Item]:
    """Return one shared object for equal pairs, which saves much memory."""
    return first, second


@cache
def _prefixed(feats: Features, prefixes: Prefixes) -> Features | None:
    for prefix in prefixes:
        if not prefix.needs.items() <= feats.items():
            return None
        feats = Features({**feats, **prefix.gives})
    return feats


class _Layout(NamedTuple):
    """The cells of one inflection class, and how it and its rival classes spell them."""

    spellings: list[tuple[_Affixes, ...]]
    """Each different way to spell a cell: the affixes in every class, or none if it lacks them."""
    cells: list[tuple[str, Features, int]]
    """Each cell's tag, and the number of its spelling."""


def _shared(forms: list[str], others: Sequence[Lexeme], spelling: Sequence[_Affixes]) -> list[str]:
    """Keep only the forms that the word would also have in each rival inflection class."""
    for other, affixes in zip(others, spelling, strict=False):
        if forms and affixes:
            theirs = list(map(other.stem.join, affixes))
            if theirs != forms:
                forms = [form for form in forms if form in theirs]
    return forms


class Inflector:
    """Analyses and generates word forms, guesses unknown words, and abstains when unsure."""

    def __init__(self, archive: Archive, words: WordList | None = None) -> None:
        settings = archive.settings
        self._words = (
            load_word_index(settings["language"]) if words is None else WordIndex.of(words)
        )
        self._finder = LexemeFinder(settings, self._words)
        prefixes = [Prefix(t, Features(n), Features(g)) for t, n, g in settings["prefixes"]]
        chains = (tuple(compress(prefixes, on)) for on in product((0, 1), repeat=len(prefixes)))
        self._chains = [("".join(prefix.text for prefix in chain), chain) for chain in chains]
        self._cached_parses = lru_cache(maxsize=CACHED_WORDS)(self._parses)
        self._cached_cells = lru_cache(maxsize=CACHED_WORDS // 4)(self._cells)
        self._selected = lru_cache(maxsize=2048)(self._select)
        self._cached_layout = lru_cache(maxsize=2048)(self._layout)

    def readings(self, form: str) -> tuple[Reading, ...]:
        return self._cached_parses(form)[1]

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        # An unknown word may have several guessed lemmas with this reading. We consult them all,
        # and generate only the forms on which they agree.
        lexemes, (lemma, upos, feats, guessed) = [], reading
        for lexeme, readings in self._cached_parses(form)[0]:
            if lexeme.guessed == guessed and (guessed or lexeme.lemma == lemma):
                for other in readings:
                    if other[2] is feats and other[1] == upos:
                        lexemes.append(lexeme)
                        break
        return self._cached_cells(tuple(lexemes), selection) if lexemes else ()

    def _cells(self, lexemes: tuple[Lexeme, ...], selection: Selection) -> tuple[Cell, ...]:
        first, *homonyms = lexemes
        rivals = [rival for lexeme in lexemes for rival in lexeme.rivals]
        doubters, homonyms = (rivals + homonyms, []) if first.guessed else (rivals, homonyms)
        patterns = tuple([lexeme.pattern for lexeme in (first, *homonyms, *doubters)])
        layout = self._cached_layout(patterns, selection)
        spelt: list[list[str]] = []
        for own, *theirs in layout.spellings:
            forms = list(map(first.stem.join, own))
            if homonyms:
                forms = _shared(forms, homonyms, theirs)
            if doubters or len(forms) > 1:
                agreed = _shared(forms, doubters, theirs[len(homonyms) :])
                if len(forms) > 1 or not agreed:
                    forms = list(filter(self._words.lemma_of, forms)) or agreed
            spelt.append(forms)
        return tuple(
            [
                _new(Cell, (form, upos, feats))
                for upos, feats, n in layout.cells
                for form in spelt[n]
            ]
        )

    def _layout(self, patterns: tuple[InflectionClass, ...], selection: Selection) -> _Layout:
        first, *others = (self._selected(pattern, selection) for pattern in patterns)
        columns = [first.values(), *([table.get(tag, ()) for tag in first] for table in others)]
        numbers: dict[tuple[_Affixes, ...], int] = {}
        cells = [
            (*tag, numbers.setdefault(spelling, len(numbers)))
            for tag, spelling in zip(first, zip(*columns, strict=True), strict=True)
        ]
        return _Layout(list(numbers), cells)

    def _select(self, pattern: InflectionClass, selection: Selection) -> dict[Tag, _Affixes]:
        entries = [(rank, tag, end) for end, tags in pattern.endings.items() for tag, rank in tags]
        entries.sort(key=lambda entry: entry[0])
        listed_whole = {tag for _, tag, _ in entries}
        table: dict[Tag, _Affixes] = {}
        accepts = selection.accepts
        for text, chain in self._chains:
            for rank, (upos, bare), ending in entries:
                feats = _prefixed(bare, chain) if chain else bare
                if feats is None or rank >= RARE or not accepts(feats):
                    continue
                if not (chain and (upos, feats) in listed_whole):
                    tag = _shared_tuple(upos, feats)
                    table[tag] = (*table.get(tag, ()), _shared_tuple(text, ending))
        return table

    def _parses(self, form: str) -> tuple[tuple[_Parse, ...], tuple[Reading, ...]]:
        parses = tuple(self._find(form)) if len(form) <= _LONGEST_WORD else ()
        if len(parses) == 1:
            return parses, parses[0][1]
        return parses, tuple(dict.fromkeys([r for _, readings in parses for r in readings]))

    def _find(self, form: str) -> list[_Parse]:
        if not form[-1:].isalpha():
            return []
        lower, title = form.lower(), form.capitalize()
        spellings = dict.fromkeys([lower, form, title] if form.isupper() else [lower, form])
        found = [parse for spelling in spellings for parse in self._known(spelling)]
        if not found and form == lower:  # Lower-cased output still has names in it.
            found = list(self._known(title))
        if found or (form.isupper() and len(form) <= _LONGEST_ABBREVIATION):
            return found
        for spelling in dict.fromkeys([title, lower] if form[0].isupper() else [lower]):
            for text, chain in self._chains:
                if spelling.startswith(text):
                    rest = spelling[len(text) :]
                    found += self._read(rest, self._finder.guess(rest), chain)
        return found

    def _known(self, form: str) -> Iterator[_Parse]:
        for text, chain in self._chains:
            if form.startswith(text) and len(form) > len(text):
                rest = form[len(text) :]
                yield from self._read(rest, self._finder.known(rest), chain)

    @staticmethod
    def _read(form: str, lexemes: list[Lexeme], chain: Prefixes) -> Iterator[_Parse]:
        for lexeme in lexemes:
            lemma, guessed = lexeme.lemma, lexeme.guessed
            readings = [
                _new(Reading, (lemma, upos, feats, guessed))
                for (upos, bare), _ in lexeme.pattern.endings[form[len(lexeme.stem) :]]
                if (feats := _prefixed(bare, chain) if chain else bare) is not None
            ]
            if readings:
                yield lexeme, tuple(readings)
