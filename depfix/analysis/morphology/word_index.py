"""The word list, packed so that a run can look words up without first unpacking them all.

A run asks about a few thousand of the list's hundreds of thousands of forms. Making a dictionary
of them all would take a fifth of the start-up, and 45 MB for Czech.
"""

from bisect import bisect
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from typing import Self
from zlib import crc32

import numpy as np

from depfix.analysis.morphology.wordlist import WordList, cache_name, load_word_list
from depfix.networks.disk_cache import cached_parts

_PARTS = ("buckets", "bucket offsets", "families", "family offsets", "lemmas")
_FORMS_A_BUCKET = 4


class WordIndex:
    """Gives a form's lemma, and a lemma's forms.

    The forms are spread over buckets by their hash, each as a line `form TAB lemma`. A lookup
    searches one bucket. The forms of each lemma, its *family*, stand together a second time.
    """

    def __init__(self, parts: Sequence[bytes]) -> None:
        self._buckets, self._families = parts[0], parts[2]
        self._offsets, self._family_offsets = (
            np.frombuffer(part, "<u4").astype("I").data for part in (parts[1], parts[3])
        )
        self._count = len(self._offsets) - 1
        self._lemmas = parts[4].decode().split("\n")
        self.is_lemma = set(self._lemmas).__contains__

    @classmethod
    def of(cls, words: WordList) -> Self:
        return cls(_packed(words))

    def lemma_of(self, form: str) -> str | None:
        key = form.encode("utf-8", "surrogatepass")
        bucket, buckets = crc32(key) % self._count, self._buckets
        start = buckets.find(b"\n%b\t" % key, self._offsets[bucket], self._offsets[bucket + 1])
        if start < 0:
            return None
        start += len(key) + 2
        return buckets[start : buckets.index(b"\n", start)].decode()

    def __contains__(self, form: object) -> bool:
        return self.lemma_of(str(form)) is not None

    def longest_stem(self, form: str) -> int:
        """Count the leading letters of a form with which some lemma starts too."""
        place = bisect(self._lemmas, form)
        length = len(form)
        nearest = self._lemmas[max(place - 1, 0) : place + 1]
        while not (nearest[0].startswith(form[:length]) or nearest[-1].startswith(form[:length])):
            length -= 1
        return length

    def forms_of(self, lemma: str) -> list[str]:
        place = bisect(self._lemmas, lemma) - 1
        if not lemma or self._lemmas[place] != lemma:
            return []
        start, end = self._family_offsets[place : place + 2]
        return self._families[start:end].decode().split("\t")


@cache
def load_word_index(language: str) -> WordIndex:
    """Index simplemma's list. The index of a language that it lacks is empty."""

    def pack() -> list[bytes]:
        return _packed(load_word_list.__wrapped__(language))  # The list itself is not kept.

    return WordIndex(cached_parts(cache_name("index", language), _PARTS, pack))


def _packed(words: WordList) -> list[bytes]:
    buckets = [b""] * (len(words) // _FORMS_A_BUCKET + 1)
    families: dict[str, list[str]] = {}
    for form, lemma in words.items():
        buckets[crc32(form.encode()) % len(buckets)] += f"\n{form}\t{lemma}".encode()
        families.setdefault(lemma, []).append(form)
    lemmas = sorted(families)
    joined = ["\t".join(families[lemma]).encode() for lemma in lemmas]
    return [
        *(b"".join(buckets) + b"\n", _offsets(buckets)),
        *(b"".join(joined), _offsets(joined)),
        "\n".join(lemmas).encode(),
    ]


def _offsets(pieces: Sequence[bytes]) -> bytes:
    return np.array([0, *accumulate(map(len, pieces))], "<u4").tobytes()
