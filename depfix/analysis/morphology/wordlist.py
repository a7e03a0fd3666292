"""The word list against which learned paradigms are checked."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache, partial
from importlib.metadata import version
from io import BytesIO
from itertools import chain
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import numpy as np

from depfix.networks.disk_cache import cache_folder, store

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


def _parts(language: str) -> list[bytes]:
    """Read the word list from our cache, since unpacking it takes a third of the start-up."""
    path = cache_folder() / f"words-{_CACHE_VERSION}-{version('simplemma')}-{language}.zip"
    try:
        with ZipFile(path) as stored:
            return list(map(stored.read, _PARTS))
    except (OSError, BadZipFile, KeyError, EOFError, RuntimeError, ValueError):
        if parts := _unpacked(language):
            with suppress(OSError):  # A cache that cannot be written only costs time.
                store(path, partial(_write, parts))
        return parts


def _unpacked(language: str) -> list[bytes]:
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    try:
        words = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(language)
    except ValueError:
        return []
    lemmas: dict[str, int] = {}
    numbers = np.fromiter((lemmas.setdefault(x, len(lemmas)) for x in words.values()), "<u4")
    return ["\n".join(words).encode(), "\n".join(lemmas).encode(), numbers.tobytes()]


def _write(parts: list[bytes], path: Path) -> None:
    with ZipFile(path, "w") as stored:
        for name, part in zip(_PARTS, parts, strict=True):
            stored.writestr(name, part)
