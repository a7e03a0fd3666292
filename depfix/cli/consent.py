"""Whether to run the Python files that a folder's `depfix.toml` names.

People run Depfix inside folders that others sent them, so these files never run unannounced.
"""

import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from typing import IO

from platformdirs import user_state_path

from depfix.cli.config import CONFIG
from depfix.cli.console import printable
from depfix.core.errors import DepfixError
from depfix.formats.files import read_bytes

log = logging.getLogger("depfix")

# These commands run no rules. They need a plugin only if its text names a hook that they use.
_HOOKS_USED = {
    "apply": b"register_formats",
    "glossary check": b"register_languages",
    **dict.fromkeys(
        ("analyze", "transliterate", "glossary extract", "glossary propagate"), b"register_"
    ),
}


def allowed_plugins(files: Sequence[Path], command: str) -> list[Path]:
    """Return those of the configured files that the command needs and may run."""
    for path in files:
        if not path.is_file():
            raise DepfixError(f"{CONFIG}: {path}: no such plugin file.")
    contents = {path: read_bytes(path) for path in files}
    needed = [path for path in files if _HOOKS_USED.get(command, b"") in contents[path]]
    if not needed:
        return []
    digest = sha256(b"".join(sha256(content).digest() for content in contents.values()))
    record = user_state_path("depfix-mt") / "plugin-answers" / digest.hexdigest()
    answer, names = _recalled(record), ", ".join(map(str, needed))
    with _keyboard() as keyboard:
        if keyboard and answer is None:
            answer = _asked(keyboard, files, record)
        if answer is False:
            log.warning(
                "not running %s, as you chose. To be asked again, delete %s.", names, record
            )
            return []
        if not keyboard:
            log.info("%s loads Python code: %s. --no-config prevents that.", CONFIG, names)
    return needed


def _recalled(record: Path) -> bool | None:
    try:
        return {b"yes": True, b"no": False}.get(record.read_bytes().strip())
    except OSError:
        return None


@contextmanager
def _keyboard() -> Iterator[IO[str] | None]:
    """Give the terminal if somebody sits at it, even when standard input is the text to edit."""
    with ExitStack() as opened:
        keyboard = None
        if sys.stderr.isatty() and not os.environ.get("CI"):
            if sys.stdin and sys.stdin.isatty():
                keyboard = sys.stdin
            else:
                with suppress(OSError):
                    keyboard = opened.enter_context(Path("/dev/tty").open(encoding="utf-8"))
        yield None if keyboard is None or _is_in_background(keyboard) else keyboard


def _is_in_background(terminal: IO[str]) -> bool:
    """A background job that read from its terminal would be stopped."""
    try:
        return sys.platform != "win32" and os.tcgetpgrp(terminal.fileno()) != os.getpgrp()
    except OSError:
        return False


def _asked(keyboard: IO[str], files: Sequence[Path], record: Path) -> bool:
    listed = "".join(f"  {printable(' '.join(str(path).split()))}\n" for path in files)
    print(
        f"{CONFIG} in this folder asks to run Python code, which can do all that you can:\n"
        f"{listed}Run it? The answer holds until these files change. [y/N] ",
        end="",
        file=sys.stderr,
        flush=True,
    )
    if not (typed := keyboard.readline()):
        raise DepfixError("no answer. Give --no-config to do without the folder's settings.")
    answer = typed.strip().lower() in ("y", "yes")
    try:
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_bytes(b"yes\n" if answer else b"no\n")
    except OSError as error:
        log.warning("cannot remember the answer in %s: %s.", record.parent, error.strerror)
    return answer
