import json
import os
import pty
import subprocess
import sys

import conllu
import pytest

FIX = ("fix", "--pair", "en-cs")


@pytest.fixture
def umbrella(write):
    write("source.txt", "She left without an umbrella.\n\nIt rains.\n")
    write("mt.txt", "Odešla bez deštník.\n\nPrší.\n")
    write("reference.txt", "Odešla bez deštníku.\n\nVenku prší a prší.\n")


def test_the_main_job_is_quiet(depfix, root):
    examples = root / "examples"
    done = depfix(
        *FIX, "--source", examples / "source.txt", stdin=(examples / "mt.txt").read_bytes()
    )
    assert (done.stdout, done.err) == ((examples / "fixed.txt").read_bytes(), "")


def test_output_log_and_explanation(depfix, umbrella, tmp_path):
    done = depfix(*FIX, "-s", "source.txt", "mt.txt", "-o", "out", "--edits", "log", "--explain")
    assert (done.out, (tmp_path / "out").read_text()) == ("", "Odešla bez deštníku.\n\nPrší.\n")
    (edit,) = map(json.loads, (tmp_path / "log").read_text().splitlines())
    expected = {"line": 1, "rule": "preposition-case", "start": 11, "old": "deštník", "version": 1}
    assert edit.items() >= expected.items()
    assert "[-deštník-]{+deštníku+}" in done.err
    assert edit["reason"] in done.err


def test_only_and_skip(depfix):
    line = "Odešla bez deštník a plave v vodě.\n"
    assert depfix(*FIX, "--only", "F1", stdin=line).out == line.replace(" v ", " ve ")
    skipped = depfix(*FIX, "--skip", "vocalization,preposition-case", stdin=line)
    assert skipped.out == line


def test_unequal_line_counts_leave_no_file(depfix, umbrella, write, tmp_path):
    write("mt.txt", "Jedna.\nDvě.\n")
    before = sorted(tmp_path.iterdir())
    done = depfix(*FIX, "-s", "source.txt", "mt.txt", "-o", "out", "--edits", "log", ok=False)
    assert "mt.txt has 2, source.txt has 3" in done.err
    assert sorted(tmp_path.iterdir()) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fix", "--pair", "en-de"], "Known: bg-en, en-bg, en-cs"),
        ([*FIX, "--only", "nothing"], "attribute-noun"),
        ([*FIX, "missing.txt"], "missing.txt: cannot read"),
        ([*FIX, "mt.txt", "-o", "no/such/folder"], "cannot write"),
        ([*FIX, "mt.txt", "-s", "source.txt", "-o", "source.txt"], "already uses the file"),
        (["analyze", "--lang", "xx"], "Known: bg, cs, en, ru"),
        (["transliterate", "--pair", "en-cs"], "ru-en"),
    ],
)
def test_bad_arguments(depfix, umbrella, arguments, message):
    assert message in depfix(*arguments, ok=False).err


@pytest.mark.parametrize(
    ("links", "message"),
    [
        (
            "0-9\n\n\n",
            "links.txt:1: link 0-9 is out of range for 5 source and 3 target words. Check the direction",
        ),
        ("0-0\n\n0:0\n", "links.txt:3: '0:0' is not a link"),
        ("0-0\n", "links.txt:2: line counts differ: links.txt has 1, mt.txt has 3"),
    ],
)
def test_bad_alignments(depfix, umbrella, write, links, message):
    write("links.txt", links)
    assert (
        message
        in depfix(*FIX, "-s", "source.txt", "--alignment", "links.txt", "mt.txt", ok=False).err
    )


def test_a_closed_pipe_ends_quietly(write):
    command = [sys.executable, "-m", "depfix", *FIX, write("mt.txt", "Prší.\n" * 50_000)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == "Prší.\n".encode()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_terminal_gets_a_summary(write):
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "depfix", *FIX, write("mt.txt", "nový kniha\n")]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal):
        os.close(terminal)
        shown = b""
        while b"of 1 lines" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert b"attribute-noun" in shown


def test_analyze_writes_valid_conllu(depfix):
    sentences = conllu.parse(
        depfix("analyze", "--lang", "cs", stdin="Sedni si. Hned přijdu.\n\nAno\n").out
    )
    assert [s.metadata["text"] for s in sentences] == ["Sedni si.", "Hned přijdu.", "Ano"]
    assert [s.metadata["sent_id"] for s in sentences] == ["1-1", "1-2", "3-1"]
    assert sentences[1].to_tree().token["lemma"] == "přijít"


def test_tokenized_splits_at_spaces_only(depfix):
    (sentence,) = conllu.parse(
        depfix("analyze", "-l", "cs", "--tokenized", stdin="Ano, pane.\n").out
    )
    assert [token["form"] for token in sentence] == ["Ano,", "pane."]


def test_align_shows_each_stage(depfix, umbrella):
    done = depfix("align", "--pair", "en-cs", "-s", "source.txt", "mt.txt", "--explain")
    assert done.out.split("\n")[:2] == ["1-0 2-1 4-2 5-3", ""]
    assert all(text in done.err for text in ("templates", "1-0  an = ∅", "1-1  umbrella = deštník"))


def test_align_monolingual(depfix, umbrella):
    done = depfix("align", "--monolingual", "--lang", "cs", "-r", "reference.txt", "mt.txt")
    assert done.out.split("\n")[0] == "0-0 1-1 2-2 3-3"


def test_evaluate(depfix, umbrella):
    arguments = ("evaluate", "--pair", "en-cs", "-s", "source.txt", "-r", "reference.txt", "mt.txt")
    report = json.loads(depfix(*arguments, "--json").out)
    assert report["rules"] == {
        "preposition-case": {"fired": 1, "better": 1, "worse": 0, "precision": 100}
    }
    assert report["metrics"]["bleu"]["change"] > 0 > report["metrics"]["ter"]["change"]
    assert 0 < report["metrics"]["chrf"]["p_value"] <= 1
    neural = depfix(*arguments, "--preset", "neural").out
    assert "pair:en-cs|" in neural
    assert report["signature"] not in neural


def test_rules_list_show_and_test(depfix):
    assert "preposition-case" in depfix("rules", "list").out
    assert "Odešla bez deštníku." in depfix("rules", "show", "R7").out
    assert depfix("rules", "test", "--pair", "en-cs", "F1").out.endswith("1 passed, 0 failed\n")


def test_audit_lists_false_alarms_by_rule(depfix):
    done = depfix("rules", "audit", "--pair", "en-cs", stdin="Prší.\nPlave v vodě.\n")
    assert "vocalization: 1\n  2: 'v' → 've'" in done.out


@pytest.mark.parametrize(
    ("text", "rule", "remark"),
    [
        ("Vařil pro šest hostů.", "R7", "the exception 'counted' spares"),
        ("Odešla bez deštníku.", "R7", "the condition holds already"),
        ("Prší.", "R7", "no word fits 'preposition'"),
        ("Odešla bez deštník.", "R7", "changed, at confidence"),
        ("Prší.", "F3", "it needs the source"),
    ],
)
def test_inspect_says_why(depfix, text, rule, remark):
    assert remark in depfix("inspect", "--pair", "en-cs", "--text", text, "--rule", rule).out


def test_inspect_draws_both_sides_and_keeps_markup_as_text(depfix):
    shown = depfix(
        "inspect", "-p", "en-cs", "--text", "Psi spí. [bold]", "--source-text", "Dogs sleep. [bold]"
    ).out
    assert all(
        t in shown for t in ("Source: Dogs sleep", "[bold]", "0:Psi nsubj", "_sleep_v(ARG1 0:Psi)")
    )


def test_transliterate(depfix):
    line = "Гърция, Щип и https://пример.бг {име}\n"
    done = depfix("transliterate", "--pair", "bg-en", "--scheme", "official", stdin=line)
    assert done.out == "Gartsia, Shtip i https://пример.бг {име}\n"
