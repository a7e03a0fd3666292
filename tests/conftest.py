import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import settings

from depfix import PostEditor, Registry
from depfix.editing.engine.examples import analysed

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("DEPFIX_DATA", ROOT.parent / "shared" / "data"))

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")

# The workers fill the cores already, and PyTorch's idle threads would spin on them.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# These take longest. They go first, so that no worker is left to run one alone at the end.
_LONG_FILES = ("test_docs", "test_stanza", "test_new_pair", "test_trainers", "test_accurate")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.stem not in _LONG_FILES)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    os.environ["DEPFIX_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        pytest.skip(f"needs the public data in {DATA}")
    return DATA


@pytest.fixture(scope="session")
def registry():
    return Registry()


@pytest.fixture(scope="session")
def editor(registry):
    return PostEditor("en-cs", registry=registry)


@pytest.fixture
def depfix(tmp_path):
    """Run the command in a scratch folder. Text goes in and comes out as it is, line ends too."""

    def run(*arguments, stdin="", ok=True, env=None):
        done = subprocess.run(
            [sys.executable, "-m", "depfix", *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            cwd=tmp_path,
            env=os.environ | (env or {}),
        )
        done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode()
        assert "Traceback" not in done.err, done.err
        assert (done.returncode == 0) == ok, done.out + done.err
        return done

    return run


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def blocks():
    def blocks(page, language):
        return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)

    return blocks


# Installing and testing must neither touch the network nor this environment, nor start over.
_CONTAINED = f"""
pip() {{
    if [ "$2" = --editable ]; then set -- --target site "./$3"; else set -- --dry-run "{ROOT}${{2#.}}"; fi
    python -m pip install --quiet --no-deps --no-build-isolation --no-index "$@"
}}
make() {{
    PYTEST_ADDOPTS="--collect-only -q tests/rules" command make -C "{ROOT}" BIN="{Path(sys.executable).parent}" \\
        -o .venv/installed -o .venv/installed-dev "$@"
}}
"""


@pytest.fixture
def run_commands(tmp_path):
    """Run blocks of a page in one shell, in a scratch folder that is also the home folder."""

    def run(commands, env=None):
        with socket.create_server(("127.0.0.1", 0)) as spare:
            script = _CONTAINED + "".join(commands).replace("8786", str(spare.getsockname()[1]))
        own = {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": os.pathsep.join(
                filter(None, [str(tmp_path / "site"), os.environ.get("PYTHONPATH")])
            ),
            "HOME": str(tmp_path),
        }
        log = tmp_path / ".printed"
        with log.open("wb") as printed:
            shell = subprocess.Popen(
                ["bash", "-exc", script],
                cwd=tmp_path,
                env=os.environ | own | (env or {}),
                stdin=subprocess.DEVNULL,
                stdout=printed,
                stderr=printed,
                start_new_session=True,
            )
        try:
            assert shell.wait() == 0, log.read_text()[-3000:]
        finally:
            with suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGKILL)  # A page may leave servers running.
        return log.read_text()

    return run


def _toy_lexicon():
    """A made-up language: -o and -a mark gender, -n the accusative, and -s the plural."""
    for kind, stems in (("ADJ", ["bel", "grand"]), ("NOUN", ["doma", "hundo", "kato"])):
        for stem in stems:
            for singular in [stem + "o", stem + "a"] if kind == "ADJ" else [stem]:
                gender = "Masc" if singular[-1] == "o" else "Fem"
                for case, n in (("Nom", ""), ("Acc", "n")):
                    for number, s in (("Sing", ""), ("Plur", "s")):
                        feats = f"Case={case}|Gender={gender}|Number={number}"
                        yield f"{stem}\t{singular}{n}{s}\t{kind}\t{feats}\n"
    yield "kur\tkure\tVERB\tNumber=Sing\nkur\tkuren\tVERB\tNumber=Plur\n"


@pytest.fixture
def toy(write):
    """Make an editor of the made-up language from TOML text and Python rules. It needs no model."""

    def make(*rules, toml="", **options):
        from depfix import hookimpl

        class Plugin:
            @hookimpl
            def register_rules(self, register):
                register("en-xx", write("toy.toml", toml), *rules)

        lexicon = write("toy.tsv", "".join(_toy_lexicon()))
        registry = Registry([Plugin()], pair="en-xx", morphology=lexicon)
        return PostEditor("en-xx", registry=registry, **options)

    return make


@pytest.fixture
def parse():
    """Build an analysed text from words spelt form/UPOS/head/relation."""

    def parse(words, line=None):
        rows = [word.rsplit("/", 3) for word in words.split()]
        table = "\n".join(f"{f} {f.lower()} {upos} _ {head} {rel}" for f, upos, head, rel in rows)
        return analysed(line or " ".join(row[0] for row in rows), table)

    return parse
