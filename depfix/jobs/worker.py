"""What a worker does with a chunk, whether it is a local process or a node of a cluster."""

import atexit
import gc
import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from depfix.core.directions import Directions
from depfix.core.edits import Result
from depfix.core.errors import DepfixError
from depfix.core.words import Text
from depfix.editor import PostEditor
from depfix.jobs.recipe import Recipe
from depfix.jobs.signature import signature
from depfix.pipeline import Alignment


class Chunk(NamedTuple):
    first: int
    """The number of its first segment."""
    translations: Sequence[str | Text]
    sources: Sequence[str | Text | None]
    alignments: Sequence[Alignment]
    directions: Sequence[Directions | None] = ()


class Done(NamedTuple):
    results: list[Result]
    warnings: Sequence[tuple[str, str]] = ()
    """Each with the rule that failed, if that is what it is about."""


class Order(NamedTuple):
    recipe: Recipe
    signature: str


# One editor serves all the threads of a process, in turn: they would only wait for each other.
_lock = Lock()
_editors: dict[Order, PostEditor] = {}


def tune_process() -> None:
    """Set a process that is ours alone up for speed."""
    # The caches of words grow to about a million objects, and editing leaves no cycles to collect.
    # By default the caches are scanned over and over, which takes an eighth of a run.
    gc.set_threshold(1_200_000, 2, 2)
    # Python would scan them yet again as it exits, only to free what the system frees anyway.
    atexit.register(gc.freeze)
    # The matrices are tiny, and idle threads would spin on the cores of other jobs.
    threadpool_limits(1)


def edit(editor: PostEditor, chunk: Chunk) -> Done:
    # Every chunk tells of the rules that fail in it, whatever this process has edited before.
    editor.failed_rules.clear()
    editor.checker.failed.clear()
    with _kept_warnings() as warnings:
        return Done(editor.fix_batch(*chunk[1:4], chunk.first, chunk.directions), warnings)


def edit_for(order: Order, chunk: Chunk) -> Done:
    """Edit a chunk, unless this worker's models or plugins are not the client's."""
    with _lock:
        if order not in _editors:
            _editors.clear()
            tune_process()
            _editors[order] = _checked_editor(order)
        return edit(_editors[order], chunk)


def refusal(order: Order) -> str:
    """Say why this worker cannot serve an order, or nothing if it can."""
    try:
        edit_for(order, Chunk(1, (), (), ()))
    except DepfixError as error:
        return str(error)
    return ""


def _checked_editor(order: Order) -> PostEditor:
    with _kept_warnings():  # The client has given the same ones.
        editor = order.recipe.editor()
        ours, theirs = (text.split("|") for text in (signature(editor), order.signature))
    if ours != theirs:
        own, other = (
            [field for field in a if field not in b] for a, b in ((ours, theirs), (theirs, ours))
        )
        raise DepfixError(
            f"a worker has {', '.join(own)} where the client has {', '.join(other)}. "
            "Install the same Depfix, plugins and models on both."
        )
    return editor


class _Keeper(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.kept: list[tuple[str, str]] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.kept.append((getattr(record, "rule", ""), record.getMessage()))


@contextmanager
def _kept_warnings() -> Iterator[list[tuple[str, str]]]:
    """Hold warnings back, so that the client can give them once and in order."""
    log, keeper = logging.getLogger("depfix"), _Keeper()
    before = log.handlers, log.propagate
    log.handlers, log.propagate = [keeper], False
    try:
        yield keeper.kept
    finally:
        log.handlers, log.propagate = before
