"""The command as a process: foreign code, Ctrl-C, full disks, exit statuses and help."""

import io
import logging
import os
import pty
import re
import signal
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from depfix import DepfixError, cli
from depfix.cli import consent, console
from depfix.cli.app import app
from depfix.jobs.progress import Progress

HELLO = 'import sys; print("PLUGIN RAN", file=sys.stderr)\n'
SCRIPT = str(Path(sys.executable).with_name("depfix"))
MODULE = [sys.executable, "-m", "depfix"]
LIST = ["rules", "list", "-p", "en-cs"]
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")


@pytest.fixture
def client(write, tmp_path, monkeypatch):
    """Run commands, in this process, inside a folder that a client sent."""
    write("depfix.toml", 'plugins = ["hello.py"]\n')
    write("hello.py", HELLO)
    write("g.tsv", "a\tb\n")
    write("m", "Firma najal nového ředitele.\n")
    write("log", "")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(consent, "user_state_path", lambda name: tmp_path / "state")
    log = logging.getLogger("depfix")
    monkeypatch.setattr(log, "handlers", [console._Messages()])
    monkeypatch.setattr(log, "level", logging.INFO)
    log.manager._clear_cache()
    command = typer.main.get_command(app)

    def run(*arguments, typed=None):
        keyboard = None if typed is None else io.StringIO(typed)
        monkeypatch.setattr(consent, "_keyboard", lambda: nullcontext(keyboard))
        monkeypatch.setattr("typer.testing._get_command", lambda _: command)
        done = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done.stderr

    yield run
    console.console.cache_clear()


def test_an_unattended_run_names_the_code_before_it_runs(client):
    assert re.search(r"(?s)depfix.toml loads Python code: hello\.py.*PLUGIN RAN", client(*LIST))


@pytest.mark.parametrize(
    "arguments",
    [
        ["--no-config", *LIST],
        ["rules", "--no-config", "list"],
        [*LIST, "--no-config"],
        ["glossary", "check", "-p", "en-cs", "g.tsv"],
        ["apply", "--edits", "log", "m"],
        ["fix", "--help"],
        ["--version"],
    ],
    ids=" ".join,
)
def test_what_needs_no_plugin_runs_none(client, arguments):
    assert client(*arguments) == ""


def test_no_config_gets_past_a_broken_file(client, write):
    write("depfix.toml", "[")
    assert client(*LIST, "--no-config") == ""
    with pytest.raises(DepfixError, match=r"depfix\.toml"):
        client(*LIST)


def test_a_command_without_rules_loads_a_plugin_that_has_its_hook(client, write):
    write("hello.py", HELLO + "def register_formats(register): pass\n")
    assert "PLUGIN RAN" in client("apply", "--edits", "log", "m")


def test_a_plugin_on_the_command_line_is_the_users_own_choice(client):
    assert client(*LIST, "--plugin", "hello.py", typed="") == "PLUGIN RAN\n"


def test_a_terminal_is_asked_once_for_each_content(client, write):
    assert re.search(r"(?s)hello\.py.*\[y/N\] PLUGIN RAN", client(*LIST, typed="y\n"))
    assert client(*LIST, typed="") == "PLUGIN RAN\n"
    write("hello.py", HELLO + "# changed\n")
    refused = client(*LIST, typed="\n")
    assert "[y/N]" in refused and "PLUGIN RAN" not in refused
    for later in (client(*LIST, typed="y\n"), client(*LIST)):
        assert "as you chose" in later and "PLUGIN RAN" not in later and "[y/N]" not in later


def test_the_question_reaches_a_real_terminal(client, tmp_path):
    screen, terminal = pty.openpty()
    os.write(screen, b"n\n")
    env = os.environ | {"CI": "", "HOME": str(tmp_path), "XDG_STATE_HOME": str(tmp_path)}
    subprocess.run(
        [SCRIPT, *LIST], stdin=terminal, stderr=terminal, stdout=subprocess.DEVNULL, env=env
    ).check_returncode()
    shown = os.read(screen, 9999)
    os.close(screen), os.close(terminal)
    assert b"[y/N]" in shown and b"PLUGIN RAN" not in shown


@pytest.fixture
def strays(write):
    for name in ("signal", "numpy", "logging", "multiprocessing", "onnxruntime", "threading"):
        write(f"{name}.py", HELLO)
    write("stray-1.dist-info/METADATA", "Name: stray\nVersion: 1\n")
    write("stray-1.dist-info/entry_points.txt", "[depfix]\nstray = stray\n")
    write("stray.py", HELLO)


def test_workers_import_nothing_from_the_working_folder(strays, tmp_path):
    # pipx starts Python with -E, so no variable in the environment could prevent it.
    command = [sys.executable, "-E", SCRIPT, "fix", "-p", "en-cs", "-j", "2"]
    done = subprocess.run(command, input=b"Plave v lese.\n", capture_output=True, cwd=tmp_path)
    assert (done.stdout, done.stderr) == (b"Plave v lese.\n", b"")


@pytest.mark.xfail(strict=True, reason="depfix/__init__.py must import core.startup first")
def test_python_m_imports_nothing_from_the_working_folder(strays, depfix):
    assert depfix("plugins", "list").err == ""


@pytest.mark.xfail(strict=True, reason="depfix/__init__.py must import core.startup first")
@pytest.mark.parametrize("command", [[SCRIPT], MODULE], ids=["script", "module"])
def test_ctrl_c_during_the_imports_is_quiet(write, command):
    stand_in = write("site/numpy.py", "import signal; signal.raise_signal(signal.SIGINT)\n")
    env = os.environ | {"PYTHONPATH": str(stand_in.parent)}
    done = subprocess.run([*command, "--version"], capture_output=True, env=env)
    assert (done.returncode, done.stderr) == (-signal.SIGINT, b"")


def test_ctrl_c_while_a_worker_starts_is_quiet_and_leaves_no_file(write, tmp_path):
    press = "import os, sys\nif '--multiprocessing-fork' in sys.argv: os.killpg(0, 2)\n"
    env = os.environ | {"PYTHONPATH": str(write("site/sitecustomize.py", press).parent)}
    command = [SCRIPT, "fix", "-p", "en-cs", "-j", "2", "-o", "out"]
    done = subprocess.run(
        command, input=b"Ano.\n", capture_output=True, cwd=tmp_path, env=env, start_new_session=True
    )
    assert (done.returncode, done.stderr) == (130, b"")
    assert [path.name for path in tmp_path.iterdir()] == ["site"]


@linux
def test_output_to_dev_stdout_is_appended(write, tmp_path):
    write("m", "Ano.\n"), write("edits", "")
    with write("log", "before\n").open("ab") as log:
        command = [SCRIPT, "apply", "--edits", "edits", "m", "-o", "/dev/stdout"]
        subprocess.run(command, stdout=log, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "before\nAno.\n"
    Progress(Path("/dev/stdout"), pytest.fail).record(None, None)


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
def test_exit_statuses(monkeypatch, capsys, raised, status, message):
    def command():
        raise raised

    stub = typer.Typer()
    stub.command()(command)
    monkeypatch.setattr(cli, "app", stub)
    for name in ("show_log", "tune_process"):
        monkeypatch.setattr(cli, name, lambda: None)
    monkeypatch.setattr(sys, "argv", ["depfix"])
    before = signal.getsignal(signal.SIGINT)
    with pytest.raises(SystemExit) as stopped:
        cli.main()
    signal.signal(signal.SIGINT, before)
    assert stopped.value.code == status and message in capsys.readouterr().err


@pytest.mark.parametrize("command", ["fix", "glossary extract", "train aligner", "plugins new"])
def test_help_shows_no_python_types(command):
    shown = CliRunner().invoke(app, [*command.split(), "--help"]).output
    assert "PATH" in shown and "--no-config" in shown
    assert not re.search(r"<(list|path|str|bool|int|float)|\[\[", shown)
