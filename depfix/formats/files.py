"""Read users' files, whole or by lines, within limits: the one place that opens them to read."""

import codecs
import gzip
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from io import BufferedReader, BytesIO
from itertools import chain, zip_longest
from pathlib import Path
from typing import IO, NamedTuple, TypeVar, cast

from depfix.core.errors import DepfixError, display_name
from depfix.formats.encodings import BOM, choose_encoding, encode, undecodable

Item = TypeVar("Item")

LARGEST_FILE = 256 << 20
"""In bytes, after unpacking: the most that is held in memory as one file or one line."""
LONGEST_LINE = 4_000_000
"""In characters. A row of JSON or CSV may hold much besides its segment, so this is generous."""

_SAMPLE_BYTES = 1 << 16
_PIECE_BYTES = 1 << 20
_UNDECODED = re.compile("[\udc80-\udcff]")


class Line(NamedTuple):
    text: str
    prefix: str
    """A byte-order mark, if the line opens with one."""
    ending: str
    encoding: str
    problem: str = ""
    """Why `text` is not the whole line, if it is not. Such a line can only be copied."""
    unread: bytes = b""
    """The rest of a line that has a problem, with its line end."""

    @property
    def has_bare_returns(self) -> bool:
        """Of a first line, tell whether it is a whole file that was saved as on an old Mac."""
        return not self.ending and "\r" in self.text.rstrip()

    @property
    def is_blank(self) -> bool:
        return not (self.problem or self.text.strip())

    def with_text(self, text: str) -> bytes:
        """Spell other text the way this line was spelt."""
        return encode(self.prefix + text + self.ending, self.encoding) + self.unread


@contextmanager
def _opened(path: Path | None) -> Iterator[IO[bytes]]:
    """Unpack gzip and xz, which are known by their first bytes."""
    if path is None and sys.stdin is None:
        raise DepfixError("standard input is closed; name a file to read.")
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


def _pieces(
    file: IO[bytes], name: str, named: str | None, keep_undecodable: bool
) -> Iterator[tuple[str, str]]:
    """Yield decoded text with its encoding. A piece ends where a line does, or sooner."""
    # Only a named encoding needs a longer look, to see whether the file is UTF-8 after all.
    chunk = (
        cast(BufferedReader, file).read1(_SAMPLE_BYTES) if named else file.readline(_PIECE_BYTES)
    )
    encoding = choose_encoding(chunk, named, name)
    errors = "surrogateescape" if keep_undecodable else "strict"
    decoder, number = codecs.getincrementaldecoder(encoding)(errors), 1
    while True:
        try:
            *complete, started = decoder.decode(chunk, final=not chunk).split("\n")
        except UnicodeDecodeError as error:
            line = number + _line_ends_before(error, encoding)
            raise undecodable(name, line, error, chunk + file.read(_SAMPLE_BYTES)) from error
        yield from ((text + "\n", encoding) for text in complete)
        if started:
            yield started, encoding
        if not chunk:
            return
        number += len(complete)
        chunk = file.readline(_PIECE_BYTES)


def _line_ends_before(error: UnicodeDecodeError, encoding: str) -> int:
    return error.object[: error.start].decode(encoding, "replace").count("\n")


def read_all_lines(
    path: Path | None, encoding: str | None = None, keep_undecodable: bool = False
) -> Iterator[Line]:
    """Stream a file, or standard input for None, with the lines that can only be copied.

    Those are the lines over `LONGEST_LINE` and, with `keep_undecodable`, those with bytes that
    do not fit the encoding. `Line.problem` tells them from the others.
    """
    name = display_name(path)
    with _opened(path) as file:
        pieces = _pieces(file, name, encoding, keep_undecodable)
        for number, (raw, used) in enumerate(pieces, 1):
            unread = BytesIO()
            for piece, _ in () if raw.endswith("\n") else pieces:
                if len(raw) <= LONGEST_LINE:
                    raw += piece
                else:  # Bytes take less room than text, and are all that copying needs.
                    unread.write(piece.encode(used, "surrogateescape"))
                if unread.tell() > LARGEST_FILE:
                    raise DepfixError(f"{name}:{number}: the line is over {_largest()}.")
                if piece.endswith("\n"):
                    break
            if keep_undecodable and (found := _UNDECODED.search(raw)):
                problem = f"not valid {used.upper()} (byte 0x{ord(found[0]) & 0xFF:02X})"
                whole = raw.encode(used, "surrogateescape") + unread.getvalue()
                yield Line("", "", "", used, problem, whole)
            else:
                yield _line(raw, used, unread.getvalue())


def _line(raw: str, encoding: str, unread: bytes) -> Line:
    ending = "\r\n" if raw.endswith("\r\n") else "\n" if raw.endswith("\n") else ""
    prefix = BOM if raw.startswith(BOM) else ""
    text = raw[len(prefix) : len(raw) - len(ending)]
    if unread or len(text) > LONGEST_LINE:
        problem = f"the line has over {LONGEST_LINE:,} characters"
        return Line(text, prefix, ending, encoding, problem, unread)
    return Line(text, prefix, ending, encoding)


def read_lines(path: Path | None, encoding: str | None = None) -> Iterator[Line]:
    """Stream a file, or standard input for None. Only a line feed ends a line."""
    for number, line in enumerate(read_all_lines(path, encoding), 1):
        if line.problem:
            raise DepfixError(f"{display_name(path)}:{number}: {line.problem}.")
        yield line


def _largest() -> str:
    return f"{LARGEST_FILE >> 20} MB, which is the most that Depfix reads at once"


def refuse_large(path: Path | None, size: int) -> None:
    """Stop if a file that is read whole has, or unpacks to, too many bytes."""
    if size > LARGEST_FILE:
        raise DepfixError(f"{display_name(path)}: is over {_largest()}. Split it.")


def read_bytes(path: Path | None) -> bytes:
    """Return all that a file holds, unpacked."""
    content = BytesIO()
    with _opened(path) as file:
        if path and path.is_file():
            refuse_large(path, path.stat().st_size)
        while content.write(file.read(_PIECE_BYTES)):
            refuse_large(path, content.tell())
    return content.getvalue()


def read_whole(
    path: Path | None, encoding: str | None = None, declaration: re.Pattern[bytes] | None = None
) -> tuple[str, str]:
    """Return a file's text and encoding. `declaration` finds where it names its own encoding."""
    content = read_bytes(path)
    declared = declaration.search(content[:_SAMPLE_BYTES]) if declaration else None
    return decode_whole(content, path, encoding or (declared[1].decode() if declared else None))


def decode_whole(content: bytes, path: Path | None, named: str | None) -> tuple[str, str]:
    """Return the text and the encoding of bytes that were read from `path`."""
    used = choose_encoding(content, named, display_name(path))
    try:
        return content.decode(used), used
    except UnicodeDecodeError as error:
        sample = content[max(0, error.start - 200) : error.start + _SAMPLE_BYTES]
        line = _line_ends_before(error, used) + 1
        raise undecodable(display_name(path), line, error, sample) from error


def refuse_bare_returns(first: Line, name: str) -> None:
    """Stop at a file of rows that would read as one long row."""
    if first.has_bare_returns:
        raise DepfixError(f"{name}:1: its lines end in CR alone. Save it with LF or CRLF.")


def read_rows(path: Path | None, encoding: str | None = None) -> Iterator[Line]:
    """Stream the lines of a file in which each is a record."""
    for number, line in enumerate(read_lines(path, encoding), 1):
        if number == 1:
            refuse_bare_returns(line, display_name(path))
        yield line


def read_texts(path: Path | None) -> Iterator[str]:
    """Stream the rows of a table, without their line ends."""
    return (line.text for line in read_rows(path))


def _is_blank(item: object) -> bool:
    return item.is_blank if isinstance(item, Line) else isinstance(item, str) and not item.strip()


def in_step_padded(
    files: Sequence[tuple[Path | None, Iterable[Item]]],
    is_blank: Callable[[Item], bool] = _is_blank,
) -> Iterator[tuple[Item | None, ...]]:
    """Zip what is read from files that must hold one item for each segment.

    A file may run on past the end of another with blank lines only. In those rows, None stands
    for each file that has ended.
    """
    counts = [0] * len(files)
    rows = zip_longest(*(items for _, items in files))

    def count(row: tuple[Item | None, ...]) -> None:
        counts[:] = [n + (item is not None) for n, item in zip(counts, row, strict=True)]

    for row in rows:
        present = [item for item in row if item is not None]
        if len(present) < len(row) and not all(map(is_blank, present)):
            for rest in chain([row], rows):
                count(rest)
            told = (f"{display_name(p)} has {n}" for (p, _), n in zip(files, counts, strict=True))
            raise DepfixError(f"line counts differ: {', '.join(told)}.")
        count(row)
        yield row


def in_step(files: Sequence[tuple[Path | None, Iterable[Item]]]) -> Iterator[tuple[Item, ...]]:
    """Zip as `in_step_padded` does, and leave out the blank lines that only some files end with."""
    for row in in_step_padded(files):
        if all(item is not None for item in row):
            yield cast(tuple[Item, ...], row)


def read_in_step(
    paths: Sequence[Path | None], encoding: str | None = None
) -> Iterator[tuple[Line, ...]]:
    return in_step([(path, read_lines(path, encoding)) for path in paths])
