"""Commands that are run inside a folder which somebody sent."""

import io
import os
import pty
import py_compile
import re
import subprocess
import sys
from contextlib import nullcontext
from importlib.util import cache_from_source
from pathlib import Path

import pytest

from depfix.cli import consent

HELLO = 'import sys; print("PLUGIN RAN", file=sys.stderr)\n'
SCRIPT = str(Path(sys.executable).with_name("depfix"))
LIST = ["rules", "list", "-p", "en-cs"]


@pytest.fixture
def client(command, write, monkeypatch):
    """Run commands inside a folder that a client sent, and give their standard error."""
    write("depfix.toml", 'plugins = ["hello.py"]\n')
    write("hello.py", HELLO)
    write("g.tsv", "a\tb\n")
    write("m", "Firma najal nového ředitele.\n")
    write("log", "")

    def run(*arguments, typed=None, ok=True):
        keyboard = None if typed is None else io.StringIO(typed)
        monkeypatch.setattr(consent, "_keyboard", lambda: nullcontext(keyboard))
        return command(*arguments, ok=ok).err

    return run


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
        ["compare", "export", "m", "m", "-o", "sheet.csv", "--key", "key"],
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
    assert "error: depfix.toml" in client(*LIST, ok=False)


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


def test_what_runs_is_the_file_that_was_agreed_to(client, write, tmp_path):
    other, compiled = write("other.py", "1 / 0\n"), cache_from_source(tmp_path / "hello.py")
    py_compile.compile(
        other, compiled, invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH
    )
    assert client(*LIST, typed="y\n").endswith("PLUGIN RAN\n")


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


def test_workers_import_nothing_from_the_working_folder(strays, trap, tmp_path):
    # pipx starts Python with -E, so no variable in the environment could prevent it.
    command = [sys.executable, "-E", SCRIPT, "fix", *trap, "-j", "2"]
    done = subprocess.run(command, input=b"old\n", capture_output=True, cwd=tmp_path)
    assert (done.stdout, done.stderr) == (b"new\n", b"")


def test_python_m_imports_nothing_from_the_working_folder(strays, depfix):
    assert depfix("plugins", "list").err == ""
