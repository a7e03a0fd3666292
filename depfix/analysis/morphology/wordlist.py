"""The word list against which learned paradigms are checked."""

import os
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from io import BytesIO
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import BadZipFile, ZipFile

import numpy as np
from platformdirs import user_cache_path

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
    """The list's forms alone, in a twentieth of its memory: Russian has over a million."""

    def __init__(self, language: str) -> None:
        forms = chain.from_iterable(map(BytesIO, _parts(language)[:1]))
        self._hashes = np.sort(np.fromiter(map(hash, map(bytes.rstrip, forms)), np.int64))

    def __contains__(self, form: object) -> bool:
        wanted = hash(str(form).encode())
        place = self._hashes.searchsorted(wanted)
        return bool(place < len(self._hashes) and self._hashes[place] == wanted)


def _parts(language: str) -> list[bytes]:
    """Unpacking the list would be a third of the start-up, so a plain copy is kept on disk."""
    folder = Path(os.environ.get("DEPFIX_CACHE") or user_cache_path("depfix-mt"))
    path = folder / f"words-{_CACHE_VERSION}-{version('simplemma')}-{language}.zip"
    try:
        with ZipFile(path) as stored:
            return list(map(stored.read, _PARTS))
    except (OSError, BadZipFile, KeyError, EOFError, RuntimeError, ValueError):
        if parts := _unpacked(language):
            with suppress(OSError):  # A cache that cannot be written only costs time.
                _store(path, parts)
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


def _store(path: Path, parts: list[bytes]) -> None:
    """Other processes may be reading or writing it at the same time."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        with ZipFile(draft, "w") as stored:
            for name, part in zip(_PARTS, parts, strict=True):
                stored.writestr(name, part)
        draft.replace(path)
