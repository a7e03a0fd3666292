"""The folder for what is slow to derive and safe to delete."""

import os
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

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
