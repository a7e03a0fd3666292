"""Look at the start of a file or a pipe, and leave it all to be read afterwards."""

import io
import lzma
import select
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast

HEAD_BYTES = 1 << 14
_PATIENCE = 0.5
"""In seconds: how long a pipe may keep us waiting for more of a start that could be anything."""

if TYPE_CHECKING:
    _ConcretePath = Path
else:
    _ConcretePath = type(Path())  # Python 3.11 cannot subclass Path itself.


class _Replay(io.RawIOBase):
    """Gives the bytes that were taken from a stream, and then the rest of the stream."""

    def __init__(self, head: bytes, stream: io.BufferedReader, owner: object) -> None:
        # The owner would close the stream if it were collected.
        self._head, self._stream, self._owner = io.BytesIO(head), stream, owner

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or self._stream.readinto1(buffer)

    def isatty(self) -> bool:
        return self._stream.isatty()


class _OpenedPipe(_ConcretePath):
    """The name of a pipe that is open already, and cannot be opened again."""

    stream: IO[bytes]

    def open(self, *arguments: Any, **options: Any) -> Any:
        return self.stream


def _has_more_soon(stream: io.BufferedReader) -> bool:
    try:
        return bool(select.select([stream], [], [], _PATIENCE)[0])
    except (OSError, ValueError):  # Windows cannot ask a pipe, nor anyone a stream in memory.
        return False


def _unpacked(head: bytes) -> bytes:
    with suppress(zlib.error, lzma.LZMAError):
        if head.startswith(b"\x1f\x8b"):
            return zlib.decompressobj(wbits=31).decompress(head, HEAD_BYTES)
        if head.startswith(b"\xfd7zXZ"):
            return lzma.LZMADecompressor().decompress(head, HEAD_BYTES)
    return head


def peek(path: Path | None, is_enough: Callable[[bytes], bool]) -> tuple[bytes, Path | None]:
    """Return the first bytes of the input, unpacked, and the path by which to read all of it.

    A pipe is waited for only briefly, and only until what came `is_enough`. A file that cannot
    be read gives no bytes: its reader says what is wrong.
    """
    try:
        if path is not None and (path.is_file() or path.is_dir()):
            with path.open("rb") as file:
                return _unpacked(file.read(HEAD_BYTES)), path
        if path is None and (sys.stdin is None or sys.stdin.isatty()):
            return b"", None
        stream = cast(io.BufferedReader, path.open("rb") if path else sys.stdin.buffer)
        head = more = stream.read1(HEAD_BYTES)
        while more and len(head) < HEAD_BYTES and not is_enough(head) and _has_more_soon(stream):
            head += (more := stream.read1(HEAD_BYTES))
    except OSError:
        return b"", path
    replay = io.BufferedReader(_Replay(head, stream, sys.stdin), HEAD_BYTES)
    if path is None:
        sys.stdin = io.TextIOWrapper(replay, "utf-8")
        return _unpacked(head), None
    opened = _OpenedPipe(path)
    opened.stream = replay
    return _unpacked(head), opened
