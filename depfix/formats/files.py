"""Lines in, bytes out: the one place that opens users' files."""

import codecs
import gzip
import lzma
import re
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from glob import escape
from io import BufferedReader
from itertools import chain, zip_longest
from pathlib import Path
from typing import IO, NamedTuple, TypeVar, cast

from depfix.core.errors import DepfixError, display_name
from depfix.formats.encodings import BOM, choose_encoding, encode, undecodable

Item = TypeVar("Item")

_SAMPLE_BYTES = 1 << 16


class Line(NamedTuple):
    text: str
    prefix: str
    """A byte-order mark, if the line opens with one."""
    ending: str
    encoding: str

    def with_text(self, text: str) -> bytes:
        """Spell other text the way this line was spelt."""
        return encode(self.prefix + text + self.ending, self.encoding)


@contextmanager
def _opened(path: Path | None) -> Iterator[IO[bytes]]:
    """Unpack gzip and xz, which are known by their first bytes."""
    try:
        with ExitStack() as opened:
            file = cast(
                BufferedReader, opened.enter_context(path.open("rb")) if path else sys.stdin.buffer
            )
            start = file.peek(6) if hasattr(file, "peek") else b""
            if start.startswith(b"\x1f\x8b"):
                yield cast(IO[bytes], opened.enter_context(gzip.open(file)))
            else:
                yield (
                    opened.enter_context(lzma.open(file)) if start.startswith(b"\xfd7zXZ") else file
                )
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise DepfixError(f"{display_name(path)}: cannot read: {cause}.") from error


def _decoded(file: IO[bytes], name: str, named: str | None) -> Iterator[tuple[str, str]]:
    # Only a named encoding needs a longer look, to see whether the file is UTF-8 after all.
    chunk = cast(BufferedReader, file).read1(_SAMPLE_BYTES) if named else file.readline()
    encoding = choose_encoding(chunk, named, name)
    decoder = codecs.getincrementaldecoder(encoding)()
    number, pending = 1, ""
    while True:
        try:
            *complete, pending = (pending + decoder.decode(chunk, final=not chunk)).split("\n")
        except UnicodeDecodeError as error:
            line = number + error.object.count(b"\n", 0, error.start)
            raise undecodable(name, line, error, chunk + file.read(_SAMPLE_BYTES)) from error
        yield from ((text + "\n", encoding) for text in complete)
        number += len(complete)
        if not chunk:
            break
        chunk = file.readline()
    if pending:
        yield pending, encoding


def read_lines(path: Path | None, encoding: str | None = None) -> Iterator[Line]:
    """Stream a file, or standard input for None. Only a line feed ends a line."""
    with _opened(path) as file:
        for raw, used in _decoded(file, display_name(path), encoding):
            ending = "\r\n" if raw.endswith("\r\n") else "\n" if raw.endswith("\n") else ""
            prefix = BOM if raw.startswith(BOM) else ""
            yield Line(raw[len(prefix) : len(raw) - len(ending)], prefix, ending, used)


def read_whole(
    path: Path | None, encoding: str | None = None, declaration: re.Pattern[bytes] | None = None
) -> tuple[str, str]:
    """Return a file's text and encoding. `declaration` finds where it names its own encoding."""
    with _opened(path) as file:
        content = file.read()
    declared = declaration.search(content[:_SAMPLE_BYTES]) if declaration else None
    used = choose_encoding(
        content, encoding or (declared[1].decode() if declared else None), display_name(path)
    )
    try:
        return content.decode(used), used
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise undecodable(
            display_name(path), line, error, content[max(0, error.start - 200) :][:_SAMPLE_BYTES]
        ) from error


def read_texts(path: Path | None) -> Iterator[str]:
    """Stream the rows of a table, which a carriage return by itself would run together."""
    for number, line in enumerate(read_lines(path), 1):
        if number == 1 and not line.ending and "\r" in line.text.rstrip("\r"):
            raise DepfixError(
                f"{display_name(path)}:1: its lines end in CR alone. Save it with LF or CRLF."
            )
        yield line.text


def in_step(files: Sequence[tuple[Path | None, Iterable[Item]]]) -> Iterator[tuple[Item, ...]]:
    """Zip what is read from files that must hold one item for each segment."""
    rows = zip_longest(*(items for _, items in files))
    for complete, row in enumerate(rows):
        if any(item is None for item in row):
            counts = [complete] * len(files)
            for rest in chain([row], rows):
                counts = [n + (item is not None) for n, item in zip(counts, rest, strict=True)]
            told = (f"{display_name(p)} has {n}" for (p, _), n in zip(files, counts, strict=True))
            raise DepfixError(f"line counts differ: {', '.join(told)}.")
        yield row


def read_in_step(
    paths: Sequence[Path | None], encoding: str | None = None
) -> Iterator[tuple[Line, ...]]:
    return in_step([(path, read_lines(path, encoding)) for path in paths])


@contextmanager
def write_atomically(path: Path) -> Iterator[IO[bytes]]:
    """Give a file that takes the place of `path` only once it is complete."""
    try:
        if path.exists() and not path.is_file():  # A device or pipe cannot be replaced.
            with path.open("wb") as device:
                yield device
            return
        target = path.resolve()
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=_draft_prefix(target)) as folder:
            draft = Path(folder, target.name)
            with draft.open("wb") as file, _packed(file, path.suffix) as packed:
                yield packed
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise DepfixError(f"{path}: cannot write: {error.strerror}.") from error


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise DepfixError(f"{path}: cannot make the folder: {error.strerror}.") from error


def _draft_prefix(path: Path) -> str:
    return f".{path.name[:100]}.depfix-"


def remove_drafts(path: Path) -> None:
    """Clear away what a killed run left of its attempt to write a file."""
    for folder in path.parent.glob(f"{escape(_draft_prefix(path))}*"):
        shutil.rmtree(folder, ignore_errors=True)


def _packed(file: IO[bytes], suffix: str) -> IO[bytes]:
    if suffix == ".gz":
        return cast(IO[bytes], gzip.GzipFile("", "wb", fileobj=file, mtime=0))
    return lzma.open(file, "wb") if suffix == ".xz" else file
