import signal
import subprocess
import sys

import pytest

from depfix.cli import options
from depfix.cli.job import Job

BATCH = ("batch", "--pair", "en-cs", "-s", "source.txt")


@pytest.fixture
def systems(write):
    write("source.txt", "She left without an umbrella.\n")
    write("reference.txt", "Odešla bez deštníku.\n")
    return [write("a/mt.txt", "Odešla bez deštník.\n"), write("b/mt.txt", "Šla bez deštník.\n")]


def test_outputs_table_and_resuming(command, systems, write, tmp_path):
    arguments = (*BATCH, "-r", "reference.txt", *systems, "-o", "out")
    table = command(*arguments).out
    assert (tmp_path / "out/b/mt.txt").read_text() == "Šla bez deštníku.\n"
    assert "100.00" in next(line for line in table.splitlines() if "a/mt.txt" in line)
    write("b/mt.txt", "Jela bez deštník.\n")
    assert command(*arguments).err == "out/a/mt.txt is finished already.\n"
    assert (tmp_path / "out/b/mt.txt").read_text() == "Jela bez deštníku.\n"
    assert "finished already" not in command(*arguments, "--preset", "neural").err


def test_an_input_is_never_overwritten(command, systems):
    assert "already uses the file" in command(*BATCH, *systems, "-o", ".", ok=False).err
    assert systems[0].read_text() == "Odešla bez deštník.\n"


def test_one_bad_file_does_not_stop_the_others(command, systems, write, tmp_path):
    write("a/mt.txt", "Jedna.\nDvě.\n")
    assert "1 of 2 files failed" in command(*BATCH, *systems, "-o", "out", ok=False).err
    assert [path.name for path in (tmp_path / "out/a").iterdir()] == []
    assert (tmp_path / "out/b/mt.txt").exists()


def test_a_killed_run_leaves_whole_files_and_goes_on(command, write, trap, tmp_path):
    write("a.txt", "old a\n"), write("b.txt", "old b\nold c\n"), write("die at old c", "")
    arguments = "batch", *trap, "a.txt", "b.txt", "-o", "out"
    killed = subprocess.run([sys.executable, "-m", "depfix", *arguments], cwd=tmp_path)
    assert killed.returncode == -signal.SIGKILL
    assert list(tmp_path.glob("out/.b.txt.depfix-*")) and not (tmp_path / "out/b.txt").exists()
    assert command(*arguments).err == "out/a.txt is finished already.\n"
    assert (tmp_path / "out/b.txt").read_text() == "new b\nnew c\n"
    assert not list(tmp_path.glob("out/.*depfix-*"))


def test_the_files_of_a_run_share_one_reading_of_the_glossary(command, systems, write):
    write("g.tsv", "umbrella\tparaple\ncar\t\n")
    done = command(*BATCH, *systems, "--glossary", "g.tsv", "-o", "out")
    assert done.err.count("no translation of “car”") == 1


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
