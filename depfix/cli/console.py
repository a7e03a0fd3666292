"""What the user sees on the terminal. Their own text is never read as markup or control codes."""

import io
import logging
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeVar, cast

from depfix.core.edits import Result
from depfix.formats.outputs import cannot_write, open_descriptor, write_atomically

if TYPE_CHECKING:
    from rich.console import Console

Item = TypeVar("Item")

_STANDARD_OUTPUT = "standard output"
_CONTROLS = dict.fromkeys([*range(9), *range(11, 32), *range(127, 160)], "\ufffd")


@cache
def console(stderr: bool = True) -> "Console":
    from rich.console import Console  # A plain pipe never needs it, and starts sooner.

    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else 160
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def printable(text: str) -> str:
    return text.translate(_CONTROLS)


def report_error(message: str) -> None:
    print(f"depfix: error: {printable(message)}", file=sys.stderr)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        kind = "warning: " if record.levelno >= logging.WARNING else ""
        print(f"depfix: {kind}{printable(record.getMessage())}", file=sys.stderr)


def show_log() -> None:
    log = logging.getLogger("depfix")
    log.handlers, log.propagate = [_Messages()], False
    log.setLevel(logging.INFO)


class _NamedOutput(io.BufferedIOBase):
    """Says which output failed. A run may have several open, and the error itself names none."""

    def __init__(self, file: IO[bytes], name: object) -> None:
        self._file, self._name = file, name

    def _attempt(self, action: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return action(*arguments)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise cannot_write(self._name, error) from error

    def writable(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        return int(self._attempt(self._file.write, content))

    def flush(self) -> None:
        self._attempt(self._file.flush)

    def close(self) -> None:
        """The file is closed by whoever opened it."""


@contextmanager
def open_output(path: Path | None) -> Iterator[IO[bytes]]:
    """Give standard output, or a file that appears only when all went well."""
    try:
        if path is not None and str(path) != "-":
            with write_atomically(path) as file:
                yield cast(IO[bytes], _NamedOutput(file, path))
        else:
            yield cast(IO[bytes], _NamedOutput(sys.stdout.buffer, _STANDARD_OUTPUT))
            flush_output()
    except BrokenPipeError:
        if path is not None and str(path) != "-" and open_descriptor(path) != 1:
            raise
        _drop_output()  # The reader has all that it wants.
        raise SystemExit(0) from None


def flush_output() -> None:
    """Left to Python's last flush, a full disk would print a traceback."""
    try:
        sys.stdout.flush()
    except OSError as error:
        _drop_output()
        if not isinstance(error, BrokenPipeError):
            raise cannot_write(_STANDARD_OUTPUT, error) from error


def _drop_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def with_progress(
    items: Iterable[Item], label: str, shown: bool = True, total: int | None = None
) -> Iterator[Item]:
    """Count lines as they pass, on a terminal only."""
    if not (shown and sys.stderr.isatty()):
        yield from items
        return
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        "{task.completed} lines",
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=console(), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task(printable(label), total=total)
        for item in items:
            progress.advance(task)
            yield item


def explain(number: int, result: Result, stderr: bool = True) -> None:
    """Show a line's edits in place, then the reason for each."""
    from rich.text import Text

    line, position, plain = Text(f"{number}: ", style="none"), 0, not console(stderr).color_system
    line.stylize("dim")
    for edit in result.edits:
        line.append(printable(result.original[position : edit.start]))
        for text, marks, style in (
            (edit.old, "[-{}-]", "red strike"),
            (edit.new, "{{+{}+}}", "green"),
        ):
            if text:
                marked = plain or text.isspace()
                line.append(printable(marks.format(text) if marked else text), style)
        position = edit.end
    line.append(printable(result.original[position:]))
    for edit in {(edit.group, edit.reason): edit for edit in result.edits}.values():
        line.append(f"\n   {' + '.join([edit.rule, *edit.also])}", "cyan")
        line.append(f" {edit.confidence:.2f} ", "dim")
        line.append(printable(edit.reason))
    console(stderr).print(line, soft_wrap=True)


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[object]], stderr: bool = False
) -> None:
    """Print rows under headers. A header that starts with `>` aligns its column right."""
    from rich.box import SIMPLE_HEAD
    from rich.table import Table

    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, header in enumerate(headers):
        right = header.startswith(">")
        table.add_column(
            header.lstrip(">"), justify="right" if right else "left", no_wrap=not index
        )
    for row in rows:
        table.add_row(*("" if cell is None else printable(str(cell)) for cell in row))
    console(stderr).print(table)
