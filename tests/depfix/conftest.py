import io
import logging
import signal
import sys
from functools import cache, partial
from types import SimpleNamespace

import pytest
import typer

from depfix import Registry, cli
from depfix.cli import consent, console
from depfix.cli.app import app

# The pair that this plugin makes has no models, so its runs and their workers start quickly.
TRAP = """
import os, signal
from pathlib import Path
from depfix import Example, rule

HERE = Path(__file__).parent

@rule("trap", examples=[Example("old", "new"), Example("new")])
def trap(segment):
    "Replaces a word, and notes each line. If a file names the line, it kills its process, once."
    with (HERE / "seen").open("a") as file:
        file.write(segment.target.line + "\\n")
    try:
        (HERE / f"die at {segment.target.line}").unlink()
        os.kill(os.getpid(), signal.SIGKILL)
    except FileNotFoundError:
        pass
    for word in segment.target:
        if word.form == "old":
            with segment.change("it is old") as change:
                change.replace(word, "new")
        if word.form == "broken":
            raise ValueError("broken")
"""


@pytest.fixture
def trap(write):
    """Write the plugin above, and give the options that choose it."""
    write("trap.py", TRAP)
    return "-p", "en-xx", "--plugin", "trap.py", "--cased"


@pytest.fixture(scope="session")
def all_commands():
    return typer.main.get_command(app)


@pytest.fixture(scope="session")
def registry_for():
    """Give a registry that has served one pair only, as a worker's has."""
    return cache(lambda pair: Registry(pair=pair))


@pytest.fixture
def command(all_commands, registry, registry_for, tmp_path, monkeypatch):
    """Run the command as the fixture `depfix` does, but in this process and with shared models.

    Give `ok=None` to accept any exit status.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "_app_for", lambda arguments: all_commands)
    monkeypatch.setattr(cli, "tune_process", lambda: None)
    monkeypatch.setattr(consent, "user_state_path", lambda name: tmp_path / "state")

    def shared_registry(plugins, *, pair, **options):
        has_workers = {"-j", "--jobs", "--cluster"}.intersection(sys.argv)
        if plugins or any(options.values()) or (has_workers and not pair):
            return Registry(plugins, pair=pair, **options)
        return registry_for(pair) if has_workers else registry

    monkeypatch.setattr("depfix.cli.options.plugins.Registry", shared_registry)

    def run(*arguments, stdin="", ok=True):
        content = stdin.encode() if isinstance(stdin, str) else stdin
        stream = partial(io.TextIOWrapper, encoding="utf-8", newline="", write_through=True)
        out, err, status = io.BytesIO(), io.BytesIO(), 0
        log = logging.getLogger("depfix")
        interrupt, level = signal.getsignal(signal.SIGINT), log.level
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sys, "argv", ["depfix", *map(str, arguments)])
            patch.setattr(sys, "stdin", stream(io.BufferedReader(io.BytesIO(content))))
            patch.setattr(sys, "stdout", stream(out))
            patch.setattr(sys, "stderr", stream(err))
            for name in ("handlers", "propagate"):
                patch.setattr(log, name, getattr(log, name))
            console.console.cache_clear()
            try:
                cli.main()
            except SystemExit as stop:
                status = stop.code or 0
            finally:
                signal.signal(signal.SIGINT, interrupt)
                log.setLevel(level)
                console.console.cache_clear()
            done = SimpleNamespace(returncode=status, stdout=out.getvalue())
            done.out, done.err = done.stdout.decode(errors="replace"), err.getvalue().decode()
        assert ok is None or (status == 0) == ok, done.out + done.err
        return done

    return run
