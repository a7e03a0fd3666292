"""The word list against which learned paradigms are checked."""

from collections.abc import Mapping
from functools import cache, partial
from importlib.metadata import version
from io import BytesIO
from itertools import chain

import numpy as np

from depfix.networks.disk_cache import cached_parts

WordList = Mapping[str, str]
"""Maps a form to one of its lemmas."""

_CACHE_VERSION = 1
_PARTS = ("forms", "lemmas", "numbers")


@cache
def load_word_list(language: str) -> WordList:
    """Return simplemma's list, or an empty one for a language that it lacks."""
    if not (parts := _parts(language)):
        return {}
    forms, lemmas = (part.decode().split("\n") for part in parts[:2])
    numbers = np.frombuffer(parts[2], "<u4").data
    return dict(zip(forms, map(lemmas.__getitem__, numbers), strict=True))


class ListedForms:
    """Tells whether the word list has a form, and nothing more.

    It keeps only hashes, in a twentieth of the memory. Russian has over a million forms.
    """

    def __init__(self, language: str) -> None:
        forms = chain.from_iterable(map(BytesIO, _parts(language)[:1]))
        self._hashes = np.sort(np.fromiter(map(hash, map(bytes.rstrip, forms)), np.int64))

    def __contains__(self, form: object) -> bool:
        wanted = hash(str(form).encode())
        place = self._hashes.searchsorted(wanted)
        return bool(place < len(self._hashes) and self._hashes[place] == wanted)


def cache_name(kind: str, language: str) -> str:
    """Name the file in the cache for something that is made from a word list."""
    return f"{kind}-{_CACHE_VERSION}-{version('simplemma')}-{language}.zip"


def _parts(language: str) -> list[bytes]:
    return cached_parts(cache_name("words", language), _PARTS, partial(_unpacked, language))


def _unpacked(language: str) -> list[bytes]:
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    try:
        words = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(language)
    except ValueError:
        return []
    lemmas: dict[str, int] = {}
    numbers = np.fromiter((lemmas.setdefault(x, len(lemmas)) for x in words.values()), "<u4")
    return ["\n".join(words).encode(), "\n".join(lemmas).encode(), numbers.tobytes()]
