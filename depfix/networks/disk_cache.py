"""The folder for what is slow to derive and safe to delete."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import BadZipFile, ZipFile

from platformdirs import user_cache_path


def cache_folder() -> Path:
    return Path(os.environ.get("DEPFIX_CACHE") or user_cache_path("depfix-mt"))


def store(path: Path, write: Callable[[Path], object]) -> None:
    """Have `write` make a file, which then appears whole: other processes may be reading it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, path.name)
        write(draft)
        draft.replace(path)


def cached_parts(name: str, members: Sequence[str], make: Callable[[], list[bytes]]) -> list[bytes]:
    """Give what `make` gave in an earlier run. A missing or damaged file is made again."""
    path = cache_folder() / name
    unreadable = OSError, BadZipFile, KeyError, EOFError, RuntimeError, ValueError
    with suppress(*unreadable), ZipFile(path) as stored:
        return list(map(stored.read, members))

    def write(draft: Path) -> None:
        with ZipFile(draft, "w") as stored:
            for member, part in zip(members, parts, strict=True):
                stored.writestr(member, part)

    if parts := make():
        with suppress(OSError):  # A cache that cannot be written only costs time.
            store(path, write)
    return parts
