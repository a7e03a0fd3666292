"""What the user sees on the terminal. Their own text is never read as markup or control codes."""

import logging
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import IO, TYPE_CHECKING, TypeVar

from depfix.core.edits import Result
from depfix.formats.files import write_atomically

if TYPE_CHECKING:
    from rich.console import Console

Item = TypeVar("Item")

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


@contextmanager
def open_output(path: Path | None) -> Iterator[IO[bytes]]:
    """Give standard output, or a file that appears only when all went well."""
    if path is not None and str(path) != "-":
        with write_atomically(path) as file:
            yield file
        return
    try:
        yield sys.stdout.buffer
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has all that it wants. Python's last flush must not complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise SystemExit(0) from None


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
