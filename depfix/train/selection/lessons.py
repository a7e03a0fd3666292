"""Analysed training lines, and the files that keep them between the steps of a build.

Analysis costs as much as training does, so each line is analysed once. A *lesson* is one correct
translation together with faulty versions of it: real MT outputs, or a copy with planted errors.
"""

import gzip
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from sys import intern
from typing import Any, NamedTuple

from depfix.core.features import Features
from depfix.core.interfaces import Link
from depfix.core.words import Text
from depfix.formats.outputs import write_atomically

_FEATURES_COLUMN = 9


class Version(NamedTuple):
    """One translation of a lesson's source, kept as plain values until a trainer needs it."""

    text: list[Any]
    links: Sequence[Link]
    right: Sequence[int]
    """For each word, the index of the same word in the correct translation, or -1."""


class Lesson(NamedTuple):
    source: list[Any] | None
    correct: Version
    faulty: list[Version]
    real: bool
    """Whether MT systems wrote the faulty versions."""


def pack(text: Text) -> list[Any]:
    line, rows = text.flattened()
    at = _FEATURES_COLUMN
    return [line, [(*r[:at], str(r[at]), *r[at + 1 : -1], round(r[-1], 3)) for r in rows]]


def unpack(packed: Sequence[Any]) -> Text:
    line, rows = packed
    at = _FEATURES_COLUMN
    # Equal strings become one object, which saves a large corpus half a gigabyte.
    rows = [[intern(x) if type(x) is str else x for x in row] for row in rows]
    return Text.from_flattened(line, [(*r[:at], Features(r[at]), *r[at + 1 :]) for r in rows])


def write_lessons(path: Path, lessons: Iterable[Lesson]) -> None:
    rows = "".join(json.dumps(lesson, ensure_ascii=False) + "\n" for lesson in lessons)
    with write_atomically(path) as file:
        file.write(gzip.compress(rows.encode(), compresslevel=1, mtime=0))


def read_lessons(path: Path) -> Iterator[Lesson]:
    for row in gzip.decompress(path.read_bytes()).splitlines():
        source, correct, faulty, real = json.loads(row)
        yield Lesson(source, Version(*correct), [Version(*version) for version in faulty], real)
