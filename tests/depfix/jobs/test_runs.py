"""One core, line by line, local jobs and a cluster all give the same bytes."""

import json
import pickle
import signal
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from functools import partial

import pytest

from depfix.core.interfaces import Unit
from depfix.formats import files
from depfix.jobs import worker
from depfix.jobs.chunks import CHUNK_SEGMENTS, groups
from depfix.jobs.recipe import Recipe
from depfix.jobs.stream import Stream

DEPFIX = [sys.executable, "-m", "depfix"]
LINES = 4 * CHUNK_SEGMENTS
# Every third line is the same, and every fifth has a fault.
MT = "".join(f"{'good' if n % 5 else 'old'} {n if n % 3 else 0}\n" for n in range(LINES))
FIXED = MT.replace("old", "new")
LATE_LINE = "good 502"


@pytest.fixture
def fix(write, trap):
    write("mt.txt", MT)
    return "fix", *trap, "mt.txt"


@pytest.fixture
def with_models(command, write, root, tmp_path):
    """Give a function that fixes and checks the examples, and returns all that this writes."""
    source, mt = ((root / f"examples/{n}.txt").read_text().splitlines() for n in ("source", "mt"))
    rows = [{"source": a, "mt": b} for a, b in zip(source, mt, strict=True)]
    rows += [
        {"source": "It costs 25 euros.", "mt": "Stojí to 52 eur."},
        {"source": "Open the folder.", "mt": "Otevřete složku.", "terms": {"folder": "adresář"}},
        {"source": "Open your folder.", "mt": "Otevři svou složku.", "speaker": "robot"},
    ]
    write("rows.jsonl", "".join(json.dumps(row) + "\n" for row in rows + rows[::-1]))

    def run(*workers):
        fixed = command("fix", "-p", "en-cs", "rows.jsonl", "--edits", "log", *workers)
        checked = command("check", "-p", "en-cs", "rows.jsonl", "--json", *workers, ok=False)
        assert "adres" in fixed.out and '"number"' in checked.out
        return fixed, (tmp_path / "log").read_bytes(), checked

    return run


def test_local_jobs_fix_and_check_as_one_core_does(with_models):
    assert with_models("--jobs", 2) == with_models()


def test_local_jobs_survive_a_killed_worker(command, write, fix):
    deadly = write(f"die at {LATE_LINE}", "")
    done = command(*fix, "--jobs", 2)
    assert done.out == FIXED
    assert "a worker died" in done.err and not deadly.exists()


@pytest.fixture
def one_worker(monkeypatch):
    """Let `--jobs` hand its chunks to a worker in this process, which builds its own editor."""

    class Crew:
        def __init__(self, size):
            self.size = size

        def submit(self, order, chunk):
            return partial(worker.edit_for, *pickle.loads(pickle.dumps((order, chunk))))

        def close(self):
            worker._editors.clear()

    monkeypatch.setattr("depfix.cli.options.workers.Processes", Crew)
    monkeypatch.setattr(worker, "tune_process", lambda: None)


def test_workers_serve_a_folder_of_several_pairs(command, write, tmp_path, one_worker):
    catalogue = 'msgid ""\nmsgstr "Language: {}\\n"\n\nmsgid "In the water."\nmsgstr "{}"\n'
    write("in/bg.po", catalogue.format("bg", "Във водата."))
    write("in/cs.po", catalogue.format("cs", "V vodě."))
    command("fix", "in", "-o", "out", "-j", 2)
    assert (tmp_path / "out/cs.po").read_text() == catalogue.format("cs", "Ve vodě.")


def test_ready_trees_give_the_same_with_jobs(command, root, one_worker):
    for code, name in (("en", "source"), ("cs", "mt")):
        command("analyze", "-l", code, root / f"examples/{name}.txt", "-o", f"{name}.conllu")
    for mt in ("mt.conllu", root / "examples/mt.txt"):
        arguments = "fix", "-p", "en-cs", "-s", "source.conllu", mt
        assert command(*arguments).out == command(*arguments, "-j", 2).out


def test_a_killed_run_resumes_unless_its_settings_changed(command, write, tmp_path, fix):
    write(f"die at {LATE_LINE}", "")
    killed = subprocess.run([*DEPFIX, *fix, "-o", "out.txt"], cwd=tmp_path)
    assert killed.returncode == -signal.SIGKILL
    record = (tmp_path / ".out.txt.progress").read_bytes() + b'{"version": 1, "ke'

    def edited_again(*more):
        write(".out.txt.progress", record)
        seen = write("seen", "")
        command(*fix, "-o", "out.txt", "--edits", "log.jsonl", *more)
        assert not list(tmp_path.glob(".out.txt*"))
        assert (tmp_path / "out.txt").read_text() == FIXED
        logged = map(json.loads, (tmp_path / "log.jsonl").read_text().splitlines())
        assert [row["line"] for row in logged] == list(range(1, LINES + 1, 5))
        return set(seen.read_text().splitlines())

    lines = MT.splitlines()
    # The small chunks at the start are not recorded, and the two full ones after them are.
    assert edited_again() == {*lines[: CHUNK_SEGMENTS - 1], *lines[3 * CHUNK_SEGMENTS - 1 :]}
    assert edited_again("--min-confidence", 0.1) == set(lines)


@pytest.mark.parametrize(
    ("layout", "line"),
    [("text", "{}"), ("bars", "a ||| {}"), ("tsv", "a\t{}"), ("jsonl", '{{"mt": "{}"}}')],
)
def test_each_line_is_answered_before_the_next_is_read(command, monkeypatch, layout, line):
    pairs = [("Plave v vodě.", "Plave ve vodě."), ("", ""), ("Plave v vodě.", "Plave ve vodě.")]
    asked, answers = ([line.format(pair[side]) + "\n" for pair in pairs] for side in (0, 1))
    answered = []

    def pieces(*_):
        for text in asked:
            yield text, "utf-8"
            answered.append(sys.stdout.buffer.getvalue().decode())

    monkeypatch.setattr(files, "_pieces", pieces)
    command("fix", "-p", "en-cs", "--line-buffered", "--format", layout)
    assert answered == ["".join(answers[:count]) for count in (1, 2, 3)]


def test_a_co_process_survives_bad_lines(trap, tmp_path):
    arguments = [*DEPFIX, "fix", *trap, "--line-buffered", "--format", "jsonl"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(arguments, cwd=tmp_path, bufsize=0, **pipes) as process:
        signal.signal(signal.SIGALRM, lambda *_: process.kill())
        signal.alarm(120)
        for line in (b'{"mt": "old"}\n', b'{"mt": \n', b"\xff\n", b'{"mt": "old", "terms": 1}\n'):
            process.stdin.write(line)
            assert process.stdout.readline() == line.replace(b"old", b"new")
        warnings = process.communicate()[1].decode().splitlines()
        signal.alarm(0)
    assert process.returncode == 0
    assert [warning.split(":")[3] for warning in warnings] == ["2", "3", "4"]


def test_behind_a_decoder_a_bad_trace_does_not_end_the_run(command):
    lines = "water ||| voda |0-7|\nin water ||| v vodě\n"
    done = command("fix", "-p", "en-cs", "--line-buffered", "--format", "bars", stdin=lines)
    assert done.out == lines.replace(" v ", " ve ") and ":1: trace |0-7|" in done.err


def test_work_in_flight_is_bounded(toy):
    editor = toy()

    class Crew:
        size = 2

        def submit(self, order, chunk):
            return lambda: worker.edit(editor, chunk)

    read = []
    parts = (read.append(n) or Unit(None, "", bytes) for n in range(20 * CHUNK_SEGMENTS))
    results = Stream(Recipe("en-xx"), editor, Crew()).results(parts)
    lead = max(len(read) - done for done, _ in enumerate(results))
    assert 2 * CHUNK_SEGMENTS < lead <= 8 * CHUNK_SEGMENTS


@pytest.mark.parametrize(
    ("part", "most"),
    [
        (Unit("word " * 300, "word " * 300, bytes), 9),
        (Unit("words " * 999, "words " * 999, bytes), 1),
        (Unit(None, "a" * 4_000_000, bytes), 1),
        (bytes(4_000_000), 2),
    ],
    ids=["long lines", "longest lines", "huge lines", "copied lines"],
)
def test_a_chunk_of_large_parts_has_few(part, most):
    cut = [group.parts for group in groups([part] * 300)]
    assert (max(map(len, cut)), sum(map(len, cut))) == (most, 300)


@contextmanager
def dask_worker(address):
    arguments = [address, "--nthreads", "1", "--no-nanny", "--no-dashboard"]
    arguments += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
    command = [sys.executable, "-m", "distributed.cli.dask_worker", *arguments]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_cluster(command, write, fix, with_models, monkeypatch):
    """It survives a killed worker, writes what one core does, and refuses a stranger."""
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with ExitStack() as running:
        cluster = running.enter_context(
            distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **local)
        )
        on_cluster = "--cluster", cluster.scheduler_address
        workers = [running.enter_context(dask_worker(cluster.scheduler_address)) for _ in range(2)]
        cluster.wait_for_workers(2, timeout=120)
        write(f"die at {LATE_LINE}", "")
        assert command(*fix, *on_cluster).out == FIXED
        assert sorted(process.poll() or 0 for process in workers) == [-signal.SIGKILL, 0]

        assert with_models(*on_cluster) == with_models()

        write(
            "trap.py",
            "import os\nfrom depfix import Example, rule\n"
            "@rule(os.environ.get('RULE', 'theirs'), examples=[Example('a', 'b'), Example('b')])\n"
            "def idle(segment):\n    'Changes nothing.'\n",
        )
        monkeypatch.setenv("RULE", "ours")
        refused = command(*fix, *on_cluster, ok=False)
        assert "is refused: a worker has rules:" in refused.err and not refused.out


@pytest.mark.parametrize(
    ("more", "message"),
    [(["-j", 2], "takes no workers"), (["--format", "po"], "a format of lines")],
)
def test_flags_that_exclude_each_other(command, more, message):
    assert message in command("fix", "-p", "en-cs", "--line-buffered", *more, ok=False).err
