"""The command as a process: pipes, terminals, Ctrl-C, full disks and exit statuses."""

import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from depfix import DepfixError, cli
from depfix.cli import console

SCRIPT = str(Path(sys.executable).with_name("depfix"))
MODULE = [sys.executable, "-m", "depfix"]
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")


def heed_ctrl_c():
    """A test run in the background ignores Ctrl-C, and its children would inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_a_closed_pipe_ends_quietly(write, trap, tmp_path):
    command = [SCRIPT, "fix", *trap, write("mt.txt", "old\n" * 50_000)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd=tmp_path, **pipes) as process:
        assert process.stdout.readline() == b"new\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_terminal_gets_a_summary(write, trap, tmp_path):
    screen, terminal = pty.openpty()
    command = [SCRIPT, "fix", *trap, write("mt.txt", "old\n")]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, cwd=tmp_path):
        os.close(terminal)
        shown = b""
        while b"1 edits in 1 of 1 lines" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"trap" in shown


@pytest.mark.parametrize("command", [[SCRIPT], MODULE], ids=["script", "module"])
def test_ctrl_c_during_the_imports_is_quiet(write, command):
    stand_in = write("site/numpy.py", "import signal; signal.raise_signal(signal.SIGINT)\n")
    env = os.environ | {"PYTHONPATH": str(stand_in.parent)}
    done = subprocess.run(
        [*command, "--version"], capture_output=True, env=env, preexec_fn=heed_ctrl_c
    )
    assert (done.returncode, done.stderr) == (-signal.SIGINT, b"")


def test_ctrl_c_while_a_worker_starts_is_quiet_and_leaves_no_file(write, trap, tmp_path):
    press = "import os, sys\nif '--multiprocessing-fork' in sys.argv: os.killpg(0, 2)\n"
    env = os.environ | {"PYTHONPATH": str(write("site/sitecustomize.py", press).parent)}
    command = [SCRIPT, "fix", *trap, "-j", "2", "-o", "out"]
    done = subprocess.run(
        command,
        input=b"Ano.\n",
        capture_output=True,
        cwd=tmp_path,
        env=env,
        start_new_session=True,
        preexec_fn=heed_ctrl_c,
    )
    assert (done.returncode, done.stderr) == (130, b"")
    assert not list(tmp_path.glob("*out*"))


@linux
def test_output_to_dev_stdout_is_appended(write, trap, tmp_path):
    """There are enough lines for a run to record its progress, if it had a place for that."""
    lines = "".join(f"old {number}\n" for number in range(300))
    with write("log", "before\n").open("ab") as log:
        command = [SCRIPT, "fix", *trap, write("mt.txt", lines), "-o", "/dev/stdout"]
        subprocess.run(command, stdout=log, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "before\n" + lines.replace("old", "new")


@linux
def test_a_full_disk_gets_one_line(write):
    command = [SCRIPT, "glossary", "check", "-p", "en-cs", write("g.tsv", "a\tb\n")]
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    message = "depfix: error: standard output: cannot write: No space left on device.\n"
    assert (done.returncode, done.stderr) == (1, message)


@linux
def test_of_two_outputs_the_full_one_is_named(tmp_path):
    with (
        pytest.raises(DepfixError, match="/dev/full: cannot write: No space"),
        console.open_output(Path("/dev/full")) as log,
        console.open_output(tmp_path / "out"),
    ):
        log.write(bytes(100_000))
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("raised", "status", "message"),
    [
        (typer.Exit(3), 3, ""),
        (KeyboardInterrupt(), 130, ""),
        (MemoryError(), 1, "out of memory"),
        (PermissionError(13, "Permission denied", "f"), 1, "error: f: Permission denied."),
    ],
)
def test_exit_statuses(command, monkeypatch, raised, status, message):
    def failing():
        raise raised

    stub = typer.Typer()
    stub.command()(failing)
    monkeypatch.setattr(cli, "_app_for", lambda arguments: stub)
    done = command(ok=False)
    assert done.returncode == status and message in done.err
