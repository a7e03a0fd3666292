import signal
import subprocess
import sys
import time

import pytest

from depfix.cli import options
from depfix.cli.job import Job

BATCH = ("batch", "--pair", "en-cs", "-s", "source.txt")


@pytest.fixture
def systems(write):
    write("source.txt", "She left without an umbrella.\n")
    write("reference.txt", "Odešla bez deštníku.\n")
    return [write("a/mt.txt", "Odešla bez deštník.\n"), write("b/mt.txt", "Šla bez deštník.\n")]


def test_outputs_table_and_resuming(depfix, systems, write, tmp_path):
    arguments = (*BATCH, "-r", "reference.txt", *systems, "-o", "out")
    table = depfix(*arguments).out
    assert (tmp_path / "out/b/mt.txt").read_text() == "Šla bez deštníku.\n"
    assert "100.00" in next(line for line in table.splitlines() if "a/mt.txt" in line)
    write("b/mt.txt", "Jela bez deštník.\n")
    assert depfix(*arguments).err == "out/a/mt.txt is finished already.\n"
    assert (tmp_path / "out/b/mt.txt").read_text() == "Jela bez deštníku.\n"
    assert "finished already" not in depfix(*arguments, "--preset", "neural").err


def test_an_input_is_never_overwritten(depfix, systems):
    assert "already uses the file" in depfix(*BATCH, *systems, "-o", ".", ok=False).err
    assert systems[0].read_text() == "Odešla bez deštník.\n"


def test_one_bad_file_does_not_stop_the_others(depfix, systems, write, tmp_path):
    write("a/mt.txt", "Jedna.\nDvě.\n")
    assert "1 of 2 files failed" in depfix(*BATCH, *systems, "-o", "out", ok=False).err
    assert [path.name for path in (tmp_path / "out/a").iterdir()] == []
    assert (tmp_path / "out/b/mt.txt").exists()


def test_a_killed_run_leaves_whole_files_and_goes_on(depfix, write, tmp_path):
    write("source.txt", "In the water.\n" * 400)
    arguments = (*BATCH, write("a.txt", "\n" * 400), write("b.txt", "V vodě.\n" * 400), "-o", "out")
    with subprocess.Popen([sys.executable, "-m", "depfix", *arguments], cwd=tmp_path) as process:
        while process.poll() is None and not list(tmp_path.glob("out/.b.txt.depfix-*")):
            time.sleep(0.005)
        process.send_signal(signal.SIGKILL)
    assert not (tmp_path / "out/b.txt").exists()
    assert depfix(*arguments).err == "out/a.txt is finished already.\n"
    assert (tmp_path / "out/b.txt").read_text() == "Ve vodě.\n" * 400
    assert not list(tmp_path.glob("out/.*depfix-*"))


def test_the_source_is_analysed_once(systems, registry, tmp_path, monkeypatch):
    english, analysed, sources = registry.analyzer("en"), [], {}
    analyze = english.analyze
    monkeypatch.setattr(english, "analyze", lambda texts: (analysed.extend(texts), analyze(texts)))
    plugins = options.Plugins()
    plugins.registry, plugins.pair = registry, "en-cs"
    for path in systems:
        job = Job(
            options.Input(mt=path, source=tmp_path / "source.txt"),
            options.Rules(),
            plugins,
            sources=sources,
        )
        assert [len(result.edits) for _, result in job.results()] == [1]
    assert len(analysed) == 1
