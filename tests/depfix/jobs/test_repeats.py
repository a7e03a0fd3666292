"""A repeated segment is edited once, and nothing that a run writes shows it."""

import json

import pytest

from depfix.jobs import repeats
from depfix.jobs.worker import Chunk


def test_a_repeat_is_not_edited_again(command, trap, tmp_path):
    lines = "old 1\nold 2\n" * 150
    assert command("fix", *trap, stdin=lines).out == lines.replace("old", "new")
    assert (tmp_path / "seen").read_text() == "old 1\nold 2\n"


@pytest.mark.parametrize("run", [["fix", "--edits", "log"], ["check", "--json"]], ids=" ".join)
def test_output_logs_and_warnings_are_as_without_the_memory(command, write, monkeypatch, run):
    folder = {"source": "Open the folder.", "mt": "Otevřete složku."}
    rows = [
        folder,
        folder | {"terms": {"folder": "adresář"}},
        folder | {"terms": {"folder": "šanon"}},
        folder | {"formality": "informal"},
        {"source": "Swim in <b>water</b>.", "mt": "Plavte v vodě."},
        {"source": "Open 25 folders.", "mt": "Otevřete 52 složek."},
        {"source": "Open 52 folders.", "mt": "Otevřete 52 složek."},
        {"source": "a", "mt": "," * 1001},
    ]
    path = write("rows.jsonl", "".join(json.dumps(row) + "\n" for row in rows * 2))
    log = write("log", "")

    def written():
        return command(*run, "-p", "en-cs", path, ok=None), log.read_text()

    remembering = written()
    assert "line 16 " in remembering[0].err
    monkeypatch.setattr(repeats, "_ROOM", 0)
    assert written() == remembering


def test_a_failing_rule_is_reported_once_for_each_file(command, trap, write):
    for name in "ab":
        write(f"in/{name}.txt", "good\ngood\nbroken\nbroken\nbroken too\n")
    warnings = command("fix", *trap, "in", "-o", "out").err.splitlines()
    assert len(warnings) == 2 and all("'trap' failed on line 3" in line for line in warnings)


def test_the_memory_keeps_what_was_seen_last(monkeypatch):
    monkeypatch.setattr(repeats, "_ROOM", 3 * (repeats._COST_OF_AN_ENTRY + 1))
    lines = list("abcadabe")
    sifted = repeats.Repeats().sift(Chunk(1, lines, *[[None] * len(lines)] * 3))
    assert sifted.chunk.translations == ("a", "b", "c", "", "d", "", "b", "e")


def test_other_links_make_another_segment():
    chunk = Chunk(1, ["a b"] * 3, ["c d"] * 3, [[(0, 0)], [(0, 1)], [(0, 0)]], [None] * 3)
    assert repeats.Repeats().sift(chunk).chunk.translations == ("a b", "a b", "")
