"""Write users' files so that a failed run spoils none: the one place that opens them to write."""

import gzip
import lzma
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from glob import escape
from pathlib import Path
from typing import IO, cast

from depfix.core.errors import DepfixError

_MOST_LINKS = 40


def open_descriptor(path: Path) -> int | None:
    """Return the number of the open file that a name such as /dev/stdout stands for, if any."""
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(path.parent)
        if folder in ("/dev/fd", f"/proc/{os.getpid()}/fd") and path.name.isdecimal():
            return int(path.name)
        if not os.path.islink(path):  # noqa: PTH114  # Path.is_symlink can raise.
            break
        path = Path(folder, path.readlink())
    return None


def cannot_write(name: object, error: OSError) -> DepfixError:
    return DepfixError(f"{name}: cannot write: {error.strerror or error}.")


@contextmanager
def write_atomically(path: Path) -> Iterator[IO[bytes]]:
    """Give a file that takes the place of `path` only once it is complete."""
    try:
        # The shell opened this one, perhaps to append. Opening it again would empty it.
        if (descriptor := open_descriptor(path)) is not None:
            with os.fdopen(descriptor, "wb", closefd=False) as inherited:
                yield inherited
            return
        if path.exists() and not path.is_file():  # A device or pipe cannot be replaced.
            with path.open("wb") as device:
                yield device
            return
        target = Path(os.path.realpath(path))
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
        raise cannot_write(path, error) from error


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
