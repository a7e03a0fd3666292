"""Lines in, bytes out: the one place that opens users' files."""

import codecs
import gzip
import lzma
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, zip_longest
from pathlib import Path
from typing import IO, NamedTuple, TypeVar, cast

from depfix.core.errors import DepfixError

Item = TypeVar("Item")

BOM = "\ufeff"
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class Line(NamedTuple):
    text: str
    prefix: str
    """A byte-order mark, if the line opens with one."""
    ending: str
    encoding: str

    def with_text(self, text: str) -> bytes:
        """Spell other text the way this line was spelt."""
        return (self.prefix + text + self.ending).encode(self.encoding)


def display_name(path: Path | None) -> str:
    return "standard input" if path is None else str(path)


@contextmanager
def _opened(path: Path | None) -> Iterator[IO[bytes]]:
    if path is None:
        yield sys.stdin.buffer
    elif path.suffix == ".gz":
        with gzip.open(path) as packed:
            yield cast(IO[bytes], packed)
    else:
        with lzma.open(path) if path.suffix == ".xz" else path.open("rb") as file:
            yield file


def _decoded(file: IO[bytes], name: str) -> Iterator[tuple[str, str]]:
    first = file.readline()
    encoding = next((e for mark, e in _MARKED_ENCODINGS if first.startswith(mark)), "utf-8")
    decoder = codecs.getincrementaldecoder(encoding)()
    number, pending, chunk = 1, "", first
    while True:
        try:
            *complete, pending = (pending + decoder.decode(chunk, final=not chunk)).split("\n")
        except UnicodeDecodeError as error:
            raise DepfixError(
                f"{name}:{number}: not valid {encoding.upper()} "
                f"(byte 0x{error.object[error.start]:02X}); save the file as UTF-8."
            ) from error
        if number == 1 and encoding == "utf-8" and chunk.count(0) > len(chunk) // 4:
            raise DepfixError(
                f"{name}:1: holds NUL bytes, like UTF-16 with no byte-order mark; "
                "save the file as UTF-8."
            )
        for line in complete:
            yield line + "\n", encoding
            number += 1
        if not chunk:
            break
        chunk = file.readline()
    if pending:
        yield pending, encoding


def read_lines(path: Path | None) -> Iterator[Line]:
    """Stream a file, or standard input for None. Only a line feed ends a line."""
    try:
        with _opened(path) as file:
            for raw, encoding in _decoded(file, display_name(path)):
                ending = "\r\n" if raw.endswith("\r\n") else "\n" if raw.endswith("\n") else ""
                prefix = BOM if raw.startswith(BOM) else ""
                yield Line(raw[len(prefix) : len(raw) - len(ending)], prefix, ending, encoding)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise DepfixError(f"{display_name(path)}: cannot read: {cause}.") from error


def read_texts(path: Path | None) -> Iterator[str]:
    return (line.text for line in read_lines(path))


def in_step(files: Sequence[tuple[Path | None, Iterable[Item]]]) -> Iterator[tuple[Item, ...]]:
    """Zip what is read from files that must hold one item for each segment."""
    rows = zip_longest(*(items for _, items in files))
    for complete, row in enumerate(rows):
        if None in row:
            counts = [complete] * len(files)
            for rest in chain([row], rows):
                counts = [n + (item is not None) for n, item in zip(counts, rest, strict=True)]
            told = (f"{display_name(p)} has {n}" for (p, _), n in zip(files, counts, strict=True))
            raise DepfixError(f"line counts differ: {', '.join(told)}.")
        yield row


def read_in_step(paths: Sequence[Path | None]) -> Iterator[tuple[Line, ...]]:
    return in_step([(path, read_lines(path)) for path in paths])


@contextmanager
def write_atomically(path: Path) -> Iterator[IO[bytes]]:
    """Give a file that takes the place of `path` only once it is complete."""
    try:
        if path.exists() and not path.is_file():  # A device or pipe cannot be replaced.
            with path.open("wb") as device:
                yield device
            return
        target = path.resolve()
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".depfix-") as folder:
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


def _packed(file: IO[bytes], suffix: str) -> IO[bytes]:
    if suffix == ".gz":
        return cast(IO[bytes], gzip.GzipFile("", "wb", fileobj=file, mtime=0))
    return lzma.open(file, "wb") if suffix == ".xz" else file
