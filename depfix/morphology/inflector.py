"""The embedded morphology: learned inflection classes, checked against a word list."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import compress, product
from typing import NamedTuple

from depfix.core.features import Cell, Features, Reading, Selection
from depfix.core.interfaces import Prefix
from depfix.learned.archive import Archive
from depfix.morphology.classes import RARE, InflectionClass, Tag
from depfix.morphology.lexemes import Lexeme, LexemeFinder
from depfix.morphology.wordlist import WordList, load_word_list

_CACHED_FORMS = 1 << 15
_LONGEST_WORD = 40
_LONGEST_ABBREVIATION = 5

Prefixes = tuple[Prefix, ...]


class _Parse(NamedTuple):
    lexeme: Lexeme
    readings: tuple[Reading, ...]


@cache
def _prefixed(feats: Features, prefixes: Prefixes) -> Features | None:
    for prefix in prefixes:
        if not prefix.needs.items() <= feats.items():
            return None
        feats = Features({**feats, **prefix.gives})
    return feats


def _shared(forms: list[str], tag: Tag, tables: list[dict[Tag, list[str]]]) -> list[str]:
    """Keep the forms that no other table contradicts."""
    for table in tables:
        forms = [form for form in forms if form in table.get(tag, forms)]
    return forms


class Inflector:
    """Analyses and generates word forms, guesses unknown words, and abstains when unsure."""

    def __init__(self, archive: Archive, words: WordList | None = None) -> None:
        settings = archive.settings
        self._words = load_word_list(settings["language"]) if words is None else words
        self._finder = LexemeFinder(settings, self._words)
        prefixes = [Prefix(t, Features(n), Features(g)) for t, n, g in settings["prefixes"]]
        chains = (tuple(compress(prefixes, on)) for on in product((0, 1), repeat=len(prefixes)))
        self._chains = [("".join(prefix.text for prefix in chain), chain) for chain in chains]
        self._cached_parses = lru_cache(maxsize=_CACHED_FORMS)(self._parses)
        self._cached_cells = lru_cache(maxsize=_CACHED_FORMS // 4)(self._cells)
        self._selected = lru_cache(maxsize=4096)(self._select)

    def readings(self, form: str) -> tuple[Reading, ...]:
        return self._cached_parses(form)[1]

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        # Every guess that reads the form this way has a say, whatever lemma it assumes.
        lexemes = [
            parse.lexeme
            for parse in self._cached_parses(form)[0]
            if any(r == reading or (r.guessed and r[1:] == reading[1:]) for r in parse.readings)
        ]
        return self._cached_cells(tuple(lexemes), selection) if lexemes else ()

    def _cells(self, lexemes: tuple[Lexeme, ...], selection: Selection) -> tuple[Cell, ...]:
        first, *homonyms = (self._table(lexeme, selection) for lexeme in lexemes)
        rivals = [self._table(rival, selection) for lexeme in lexemes for rival in lexeme.rivals]
        doubters, homonyms = (rivals + homonyms, []) if lexemes[0].guessed else (rivals, homonyms)
        listed = {
            form for form in {f for forms in first.values() for f in forms} if self._words.get(form)
        }
        cells = []
        for tag, forms in first.items():
            if homonyms:
                forms = _shared(forms, tag, homonyms)
            for variant in list(filter(listed.__contains__, forms)) or _shared(
                forms, tag, doubters
            ):
                cells.append(Cell(variant, *tag))
        return tuple(cells)

    def _table(self, lexeme: Lexeme, selection: Selection) -> dict[Tag, list[str]]:
        return {
            tag: [prefix + lexeme.stem + ending for prefix, ending in affixes]
            for tag, affixes in self._selected(lexeme.pattern, selection).items()
        }

    def _select(
        self, pattern: InflectionClass, selection: Selection
    ) -> dict[Tag, list[tuple[str, str]]]:
        entries = [(rank, tag, end) for end, tags in pattern.endings.items() for tag, rank in tags]
        entries.sort(key=lambda entry: entry[0])
        listed_whole = {tag for _, tag, _ in entries}
        table: dict[Tag, list[tuple[str, str]]] = {}
        for text, chain in self._chains:
            for rank, (upos, bare), ending in entries:
                feats = _prefixed(bare, chain)
                if feats is None or rank >= RARE or (chain and (upos, feats) in listed_whole):
                    continue
                if selection.accepts(feats):
                    table.setdefault((upos, feats), []).append((text, ending))
        return table

    def _parses(self, form: str) -> tuple[tuple[_Parse, ...], tuple[Reading, ...]]:
        parses = tuple(self._find(form)) if len(form) <= _LONGEST_WORD else ()
        return parses, tuple(dict.fromkeys(r for parse in parses for r in parse.readings))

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
            readings = tuple(
                Reading(lexeme.lemma, upos, feats, lexeme.guessed)
                for (upos, bare), _ in lexeme.pattern.endings[form[len(lexeme.stem) :]]
                if (feats := _prefixed(bare, chain)) is not None
            )
            if readings:
                yield _Parse(lexeme, readings)
