"""One core, line by line, local jobs and a cluster all give the same bytes."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

import pytest

from depfix.core.interfaces import Unit
from depfix.jobs.recipe import Recipe
from depfix.jobs.stream import CHUNK_SEGMENTS, Stream
from depfix.jobs.worker import edit

DEPFIX = [sys.executable, "-m", "depfix"]
FIX = ["fix", "-p", "en-cs", "-s", "source.txt", "mt.txt", "--plugin", "trap.py"]
LINES = 4 * CHUNK_SEGMENTS
# Kills the process that first meets the last line but fifty, if a trap is set, and counts the lines.
TRAP = f"""
import os, signal
from pathlib import Path
from depfix import Example, rule

HERE = Path(__file__).parent

@rule("trap", examples=[Example("a", "b"), Example("b")])
def trap(segment):
    "Changes nothing."
    with (HERE / "seen").open("a") as file:
        file.write(".")
    if segment.target.line.endswith(" {LINES - 50}") and (HERE / "set").exists():
        (HERE / "set").unlink()
        os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.fixture(scope="module")
def texts(root, editor):
    source, mt = ((root / f"examples/{n}.txt").read_text().splitlines() for n in ("source", "mt"))
    source, mt = ([f"{lines[n % len(lines)]} {n}" for n in range(LINES)] for lines in (source, mt))
    fixed = [editor.fix(*pair).text for pair in zip(mt, source, strict=True)]
    assert fixed != mt
    return ["".join(f"{line}\n" for line in lines) for lines in (source, mt, fixed)]


@pytest.fixture
def fixed(write, texts):
    write("source.txt", texts[0]), write("mt.txt", texts[1]), write("trap.py", TRAP)
    return texts[2]


def test_local_jobs_survive_a_killed_worker(depfix, write, tmp_path, fixed):
    write("set", "")
    done = depfix(*FIX, "--jobs", 2)
    assert done.out == fixed
    assert "a worker died" in done.err and not (tmp_path / "set").exists()


def test_a_killed_run_resumes_unless_its_input_changed(depfix, write, tmp_path, fixed, texts):
    def killed_and_run_again(*more):
        write("set", "")
        assert (
            subprocess.run([*DEPFIX, *FIX, "-o", "out.txt"], cwd=tmp_path).returncode
            == -signal.SIGKILL
        )
        (progress,) = tmp_path.glob(".out.txt.progress")
        progress.write_bytes(progress.read_bytes() + b'{"version": 1, "ke')
        write("seen", "")
        depfix(*FIX, "-o", "out.txt", "--edits", "log.jsonl", *more)
        assert not list(tmp_path.glob(".out.txt*"))
        return (tmp_path / "seen").stat().st_size

    assert killed_and_run_again() == LINES - 2 * CHUNK_SEGMENTS
    assert (tmp_path / "out.txt").read_text() == fixed
    logged = {json.loads(row)["line"] for row in (tmp_path / "log.jsonl").read_text().splitlines()}
    assert logged == {
        n
        for n, (a, b) in enumerate(zip(texts[1].splitlines(), fixed.splitlines(), strict=True), 1)
        if a != b
    }
    assert killed_and_run_again("--preset", "neural") == LINES


@pytest.mark.parametrize(
    ("layout", "line"),
    [
        ("text", "{}"),
        ("bars", "a new book ||| {}"),
        ("tsv", "a new book\t{}"),
        ("jsonl", '{{"mt": "{}"}}'),
    ],
)
def test_a_co_process_answers_each_line_before_the_next(layout, line):
    command = [
        *DEPFIX,
        "fix",
        "-p",
        "en-cs",
        "--line-buffered",
        "--format",
        layout,
        "--encoding",
        "utf-8",
    ]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
    ) as process:
        signal.signal(signal.SIGALRM, lambda *_: process.kill())
        signal.alarm(120)
        for mt, answer in [
            ("nový kniha", "nová kniha"),
            ("", ""),
            ("Plave v vodě.", "Plave ve vodě."),
        ]:
            print(line.format(mt), file=process.stdin, flush=True)
            assert process.stdout.readline() == line.format(answer) + "\n"
        signal.alarm(0)


def test_work_in_flight_is_bounded(editor):
    class Crew:
        size = 2

        def submit(self, order, chunk):
            return lambda: edit(editor, chunk)

    read = []
    parts = (read.append(n) or Unit(None, "", bytes) for n in range(40 * CHUNK_SEGMENTS))
    results = Stream(Recipe("en-cs"), editor, Crew()).results(parts)
    lead = max(len(read) - done for done, _ in enumerate(results))
    assert 2 * CHUNK_SEGMENTS < lead <= 8 * CHUNK_SEGMENTS


def test_ready_trees_give_the_same_with_jobs(depfix, root):
    for code, name in (("en", "source"), ("cs", "mt")):
        depfix("analyze", "-l", code, root / f"examples/{name}.txt", "-o", f"{name}.conllu")
    for mt in ("mt.conllu", root / "examples/mt.txt"):
        arguments = "fix", "-p", "en-cs", "-s", "source.conllu", mt
        assert depfix(*arguments).out == depfix(*arguments, "-j", 2).out


@contextmanager
def dask(folder, *arguments, **options):
    command = [
        sys.executable,
        "-m",
        "dask",
        *map(str, arguments),
        "--host",
        "127.0.0.1",
        "--no-dashboard",
    ]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_cluster_survives_a_killed_worker_and_refuses_a_stranger(depfix, write, tmp_path, fixed):
    distributed = pytest.importorskip("distributed")
    with ExitStack() as running:
        local = "--dashboard-address", "127.0.0.1:0"
        running.enter_context(
            dask(tmp_path, "scheduler", "--port", 0, "--scheduler-file", "address", *local)
        )
        worker = "worker", "--scheduler-file", "address", "--nthreads", 1, "--no-nanny", *local
        workers = [running.enter_context(dask(tmp_path, *worker)) for _ in range(2)]
        for _ in range(600):
            time.sleep(0.1 * (not (tmp_path / "address").exists()))
        client = running.enter_context(distributed.Client(scheduler_file=tmp_path / "address"))
        client.wait_for_workers(2, timeout=120)
        write("set", "")
        assert depfix(*FIX, "--cluster", client.scheduler.address).out == fixed
        assert sorted(process.poll() or 0 for process in workers) == [-signal.SIGKILL, 0]

        write(
            "site/other.py",
            TRAP
            + "from depfix import hookimpl\n@hookimpl\ndef register_rules(register): register('en-cs', trap)\n",
        )
        write("site/other-1.dist-info/METADATA", "Name: other\nVersion: 1\n")
        write("site/other-1.dist-info/entry_points.txt", "[depfix]\nother = other\n")
        path = os.pathsep.join(filter(None, [str(tmp_path / "site"), os.environ.get("PYTHONPATH")]))
        running.enter_context(dask(tmp_path, *worker, env=os.environ | {"PYTHONPATH": path}))
        client.wait_for_workers(2, timeout=120)
        refused = depfix(*FIX[:-2], "--cluster", client.scheduler.address, ok=False)
        assert "is refused: a worker has rules:" in refused.err and not refused.out


def test_flags_that_exclude_each_other(depfix):
    assert (
        "takes no workers" in depfix("fix", "-p", "en-cs", "--line-buffered", "-j", 2, ok=False).err
    )
    assert (
        "a format of lines"
        in depfix("fix", "-p", "en-cs", "--line-buffered", "--format", "po", ok=False).err
    )
