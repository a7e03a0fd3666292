"""Teach a transliterator the names whose usual spelling it would miss, such as "Tchaikovsky".

The model keeps only two hashes for each: of the name, and of its spelling. When it runs, it finds
the spelling among its own guesses or in the installed word list, so it holds no list of names.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

from jellyfish import jaro_winkler_similarity

from depfix.analysis.morphology.hashed_words import word_hashes
from depfix.analysis.morphology.wordlist import ListedForms
from depfix.core.spelling import capitalize
from depfix.editing.transliteration.model import WIDE_BEAM, LearnedTransliterator
from depfix.networks.archive import Archive

_WORD = re.compile(r"[^\W\d_]{3,}")
_SIMILAR, _LEAST_SHARE = 0.82, 0.6
# A name that has an entry of its own is better known than one that is part of a longer name.
_OWN_ENTRY = 2


class _NoTable:
    def transliterate(self, word: str) -> None:
        return None


def with_usual_spellings(model: Archive, pair: str, names: Iterable[tuple[str, str]]) -> Archive:
    """`names` are whole names with their translations, which need not match word for word."""
    source, _, target = pair.partition("-")
    common, listed = ListedForms(source), ListedForms(target)
    learned = LearnedTransliterator(model, _NoTable(), words=lambda: listed)
    guess = cache(lambda name: learned.transliterate(name) or "")
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    sightings = [found for name in names for found in _word_pairs(*name)]
    # Guessing is slow, and a word that is seen just once inside a longer name is never kept.
    weights = Counter(
        w for w, _, is_whole in sightings for _ in range(_OWN_ENTRY if is_whole else 1)
    )
    for word, spellings, is_whole in sightings:
        if weights[word] >= _OWN_ENTRY:
            similarity = partial(jaro_winkler_similarity, guess(word))
            spelling = max(spellings, key=similarity)
            # A name may be unlike its translation, as "Greece" is. But where both are only
            # common words, such as "Wolf", it could be a surname, which must not be translated.
            is_common = word in common and spelling in listed and capitalize(word) not in common
            is_plain_name = is_whole and not is_common
            if similarity(spelling) >= _SIMILAR or is_plain_name:
                counts[word][spelling] += _OWN_ENTRY if is_whole else 1
    usual = {}
    for word, seen in sorted(counts.items()):
        ((spelling, count),) = seen.most_common(1)
        is_settled = count >= max(_OWN_ENTRY, _LEAST_SHARE * seen.total())
        if is_settled and spelling != guess(word):
            written = capitalize(spelling)
            if written in listed or spelling in learned.spellings(word, WIDE_BEAM):
                usual[word] = written
    arrays = {"known_names": word_hashes(usual), "known_spellings": word_hashes(usual.values())}
    settings = model.settings | {"language": target}
    return replace(model, settings=settings, arrays=model.arrays | arrays)


def _word_pairs(name: str, translation: str) -> Iterator[tuple[str, list[str], bool]]:
    """Give each capitalised word with those it may stand for, and whether it is the whole name."""
    words, spellings = (
        [word.lower() for word in _WORD.findall(text) if word.istitle()]
        for text in (name, translation)
    )
    for word in words if spellings else ():
        yield word, spellings, name.isalpha() and translation.isalpha()
