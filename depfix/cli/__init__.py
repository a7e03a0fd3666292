"""The command line."""

import signal
import sys
from contextlib import suppress
from types import FrameType

import typer

from depfix.cli import check, fix
from depfix.cli.console import flush_output, report_error, show_log
from depfix.cli.root import empty_app
from depfix.core.errors import DepfixError
from depfix.jobs.worker import tune_process

_INTERRUPTED = 130


def _interrupt(number: int, frame: FrameType | None) -> None:
    """The first Ctrl-C lets the run clean up. A second one ends it at once."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    raise KeyboardInterrupt


def _app_for(arguments: list[str]) -> typer.Typer:
    """Loading every command takes a tenth of the start-up, so `fix` and `check` load alone."""
    for command in (fix.fix, check.check):
        if arguments[:1] == [command.__name__]:
            alone = empty_app()
            alone.command()(command)
            return alone
    from depfix.cli.app import app

    return app


def _run() -> None:
    if sys.stdout is None:
        raise DepfixError("standard output is closed.")
    show_log()
    tune_process()
    try:
        _app_for(sys.argv[1:])(prog_name="depfix")
    finally:
        flush_output()


def _cause(error: Exception) -> str | None:
    """Word an error for the user, unless it is a fault of ours, which needs its traceback."""
    if isinstance(error, MemoryError):
        return "out of memory. Split the input, or use fewer --jobs."
    if isinstance(error, OSError):
        return f"{f'{error.filename}: ' if error.filename else ''}{error.strerror or error}."
    return str(error) if isinstance(error, DepfixError) else None


def main() -> None:
    # A shell makes its background jobs ignore Ctrl-C, and that must stay so.
    listens = signal.getsignal(signal.SIGINT) is not signal.SIG_IGN
    try:
        try:
            if listens:
                signal.signal(signal.SIGINT, _interrupt)
            _run()
        finally:
            interrupted = listens and signal.signal(signal.SIGINT, signal.SIG_DFL) is not _interrupt
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except Exception as error:
        if interrupted:  # A library that is stopped while it loads raises an error of its own.
            sys.exit(_INTERRUPTED)
        if (cause := _cause(error)) is None:
            raise
        with suppress(OSError):
            report_error(cause)
        sys.exit(1)
