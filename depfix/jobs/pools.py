"""Where chunks are edited: in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sysconfig
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import chdir, contextmanager
from functools import partial
from multiprocessing.connection import wait
from pathlib import Path
from threading import Thread
from typing import Any, Protocol

from depfix.core.errors import DepfixError
from depfix.jobs.worker import Chunk, Done, Order, edit_for, refusal

log = logging.getLogger("depfix")

_ATTEMPTS = 3
_CONNECT_SECONDS, _WORKER_SECONDS = 10, 60


class Crew(Protocol):
    @property
    def size(self) -> int:
        """How many chunks it can work on at once."""

    def submit(self, order: Order, chunk: Chunk) -> Callable[[], Done]:
        """Start on a chunk, and return the function that waits for it."""

    def close(self) -> None: ...


def _lost(chunk: Chunk) -> DepfixError:
    last = chunk.first + len(chunk.translations) - 1
    return DepfixError(
        f"workers died again and again on segments {chunk.first} to {last}. Are they out of memory?"
    )


@contextmanager
def _starting_safely() -> Iterator[None]:
    """Guard the first moments of the processes that are started meanwhile.

    A new Python imports from its working folder until it has been handed our own search path, so
    it starts in the standard library's. It also inherits that Ctrl-C is held back, and so prints
    no traceback if that comes before `_start_worker` has run.
    """
    can_hold = hasattr(signal, "pthread_sigmask")
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT]) if can_hold else set()
    try:
        with chdir(sysconfig.get_path("stdlib")):
            yield
    finally:
        if can_hold:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(folder: Path) -> None:
    """Have a worker ignore Ctrl-C, and exit when the main process does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.chdir(folder)
    client = multiprocessing.parent_process()
    assert client is not None

    def follow() -> None:
        wait([client.sentinel])
        os._exit(1)

    Thread(target=follow, daemon=True).start()


class Processes:
    def __init__(self, size: int) -> None:
        self.size = size
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        context, folder = multiprocessing.get_context("spawn"), Path.cwd()
        with _starting_safely():  # The pool starts a helper process of its own.
            return ProcessPoolExecutor(self.size, context, _start_worker, (folder,))

    def _hand_over(self, order: Order, chunk: Chunk) -> Future[Done]:
        with _starting_safely():  # Workers are started as work comes.
            return self._pool.submit(edit_for, order, chunk)

    def submit(self, order: Order, chunk: Chunk) -> Callable[[], Done]:
        return partial(self._wait, order, chunk, self._start(order, chunk))

    def _start(self, order: Order, chunk: Chunk) -> Future[Done]:
        try:
            return self._hand_over(order, chunk)
        except BrokenProcessPool:
            log.warning("a worker died; its chunks are done again.")
            self._pool.shutdown()
            self._pool = self._new_pool()
            return self._hand_over(order, chunk)

    def _wait(self, order: Order, chunk: Chunk, future: Future[Done]) -> Done:
        for _ in range(_ATTEMPTS):
            try:
                return future.result()
            except BrokenProcessPool:
                future = self._start(order, chunk)
        raise _lost(chunk)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)


class Cluster:
    """Dask's scheduler hands the chunks of a worker that dies to another."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError as error:
            raise DepfixError(
                "--cluster needs Dask: install Depfix with its 'cluster' extra."
            ) from error
        self._address = address
        self._dask: Any = distributed
        self._checked: Order | None = None
        try:
            self._client = self._dask.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise DepfixError(f"{address}: no Dask scheduler answers there ({error}).") from error
        try:
            self._client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError as error:
            self.close()
            raise DepfixError(f"{address}: the scheduler has no workers.") from error

    @property
    def size(self) -> int:
        """Workers may come and go during a run."""
        return max(len(self._ask(self._client.nthreads)), 1)

    def submit(self, order: Order, chunk: Chunk) -> Callable[[], Done]:
        if order != self._checked:
            self._check(order)
        future = self._ask(partial(self._client.submit, edit_for, order, chunk, pure=False))

        def result() -> Done:
            try:
                done: Done = self._ask(future.result)
            except self._dask.KilledWorker as error:
                raise _lost(chunk) from error
            return done

        return result

    def _check(self, order: Order) -> None:
        """Ask every worker before any work is done. One that joins later checks for itself."""
        answers = self._ask(partial(self._client.run, refusal, order, on_error="return"))
        for worker, answer in sorted(answers.items()):
            # A worker that has just died has nothing to refuse.
            if answer and not isinstance(answer, OSError):
                raise DepfixError(f"the worker {worker} is refused: {answer}")
        self._checked = order

    def _ask(self, question: Callable[[], Any]) -> Any:
        try:
            return question()
        except (OSError, CancelledError, self._dask.client.ClosedClientError) as error:
            raise DepfixError(f"{self._address}: the scheduler is gone ({error}).") from error

    def close(self) -> None:
        self._client.close()
