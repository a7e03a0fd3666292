"""The finished chunks of a run, kept beside its output until that is complete."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple, replace
from hashlib import sha256
from itertools import starmap
from pathlib import Path
from typing import IO, Any

from depfix.core.edits import Edit, Result, apply_edits
from depfix.core.words import Text
from depfix.formats.outputs import cannot_write, open_descriptor
from depfix.jobs.worker import Chunk, Done

FORMAT_VERSION = 1


class Progress:
    """JSON Lines: for each chunk, a digest of the run's signature and the input, and the edits.

    A chunk is taken from here only if it and all before it are the same as they were.
    """

    def __init__(self, output: Path, signature: Callable[[], str]) -> None:
        self._path = output.with_name(f".{output.name[:100]}.progress")
        self._signature = signature
        self._file: IO[bytes] | None = None
        # What went to /dev/stdout cannot be taken up again, and /dev is no place for a record.
        self._is_kept = open_descriptor(output) is None
        self._recalling = self._is_kept and self._path.exists()

    def _opened(self) -> IO[bytes]:
        if self._file is None:
            try:
                self._file = self._path.open("r+b" if self._recalling else "wb")
            except OSError as error:
                raise cannot_write(self._path, error) from error
        return self._file

    def _key(self, chunk: Chunk) -> str:
        sources = [s.flattened() if isinstance(s, Text) else s for s in chunk.sources]
        run = self._signature(), chunk.first, chunk.translations, sources, chunk.alignments
        # A chunk with no directions has the key that release 0.1.0 gave it.
        directed = (chunk.directions,) if any(chunk.directions) else ()
        return sha256(ascii(run + directed).encode()).hexdigest()

    def recall(self, chunk: Chunk) -> Done | None:
        """Ask for the chunks in their order."""
        if not self._recalling:
            return None
        file = self._opened()
        position, line = file.tell(), file.readline()
        try:
            record = json.loads(line)
            if (
                line.endswith(b"\n")
                and record["version"] == FORMAT_VERSION
                and record["key"] == self._key(chunk)
            ):
                rows = zip(map(str, chunk.translations), record["results"], strict=True)
                return Done(
                    [_result(line, *row) for line, row in rows],
                    list(map(tuple, record["warnings"])),
                )
        except (ValueError, KeyError, TypeError, RecursionError):
            pass  # A run that is killed may leave half a line.
        file.seek(position)
        file.truncate()
        self._recalling = False
        return None

    def record(self, chunk: Chunk, done: Done) -> None:
        if not self._is_kept:
            return
        results = [(list(map(astuple, result.edits)), result.warnings) for result in done.results]
        record = {"version": FORMAT_VERSION, "key": self._key(chunk), "results": results}
        file = self._opened()
        try:
            file.write(json.dumps(record | {"warnings": done.warnings}).encode() + b"\n")
            file.flush()
        except OSError as error:
            raise cannot_write(self._path, error) from error

    def close(self, finished: bool) -> None:
        if self._file:
            with suppress(OSError):  # On a full disk, `record` has said so already.
                self._file.close()
        if finished and self._is_kept:
            self._path.unlink(missing_ok=True)


def _result(line: str, rows: list[list[Any]], warnings: list[str]) -> Result:
    edits = tuple(replace(edit, also=tuple(edit.also)) for edit in starmap(Edit, rows))
    return Result(apply_edits(line, edits), line, edits, tuple(warnings))
