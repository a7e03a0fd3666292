"""Let a model point at words of the installed word list, so that it need not hold a list itself."""

import json
from collections.abc import Iterable
from contextlib import suppress
from hashlib import blake2b, sha256
from importlib.metadata import version

import numpy as np

from depfix.analysis.morphology.wordlist import load_word_list
from depfix.networks.archive import Array
from depfix.networks.disk_cache import cache_folder, store


def word_hashes(words: Iterable[str]) -> Array:
    """With 64 bits, no two words of a language share a hash."""
    encoded = (word.encode(errors="replace") for word in words)
    return np.frombuffer(b"".join([blake2b(w, digest_size=8).digest() for w in encoded]), "<u8")


def listed_words(language: str, hashes: Array) -> list[str]:
    """Find each hash's word, or "" if the list has none. That takes a scan, so it is cached."""
    key = sha256(hashes.tobytes()).hexdigest()[:16]
    path = cache_folder() / f"listed-{version('simplemma')}-{language}-{key}.json"
    with suppress(OSError, ValueError):
        found = json.loads(path.read_bytes())
        if isinstance(found, list) and len(found) == len(hashes):
            return found
    words = list(load_word_list(language))
    theirs = word_hashes(words)
    known = {int(theirs[n]): words[n] for n in np.flatnonzero(np.isin(theirs, hashes))}
    found = [known.get(value, "") for value in hashes.tolist()]
    with suppress(OSError):  # A cache that cannot be written only costs time.
        store(path, lambda draft: draft.write_text(json.dumps(found)))
    return found
