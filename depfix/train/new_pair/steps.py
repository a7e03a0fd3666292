"""Run the steps of a long job in order, say how long is left, and skip what an earlier run did."""

import gc
import json
import logging
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from depfix.formats.outputs import write_atomically

log = logging.getLogger("depfix.train")

# A few seconds say nothing about how this machine compares with the one that was timed.
_PRIOR_SECONDS = 120


class Step(NamedTuple):
    name: str
    run: Callable[[], None]
    seconds: float
    """An estimate, for one core of an ordinary server."""


def _duration(seconds: float) -> str:
    minutes = round(seconds / 60)
    return f"about {minutes} minutes" if minutes > 1 else "about a minute"


def finished_steps(record: Path, key: str) -> list[str] | None:
    """Give the steps that an earlier run finished, or None if there was none with this `key`."""
    try:
        stored = json.loads(record.read_bytes())
        return list(stored["finished"]) if stored["key"] == key else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def run_steps(steps: Sequence[Step], record: Path, key: str) -> None:
    """`key` stands for the data and the settings. `record` keeps the progress."""
    finished = finished_steps(record, key) or []
    left = [step for step in steps if step.name not in finished]
    if finished:
        log.info("resuming: %d of %d steps are done", len(steps) - len(left), len(steps))
    taken = expected = float(_PRIOR_SECONDS)

    def save() -> None:
        with write_atomically(record) as file:
            file.write(json.dumps({"version": 1, "key": key, "finished": finished}).encode())

    save()
    for done, step in enumerate(left):
        remaining = sum(later.seconds for later in left[done:]) * taken / expected
        number = steps.index(step) + 1
        log.info("step %d of %d: %s; %s left", number, len(steps), step.name, _duration(remaining))
        started = time.monotonic()
        step.run()
        gc.collect()  # Trees refer to themselves, so only this frees them for the next step.
        # An earlier run may have done most of the step at which this one resumed.
        if done or len(left) == len(steps):
            taken, expected = taken + time.monotonic() - started, expected + step.seconds
        finished.append(step.name)
        save()
