"""`depfix check` as people and CI run it, and checks as plugins."""

import json
import re
import shlex

import pytest
import yaml

from depfix import CheckExample, DepfixError, check

SOURCE = "Take 150 mg twice a day.\nIt is raining.\nHello, {name}!\n"
MT = "Užívejte 15 mg dvakrát denně.\nPrší.\nDobrý den!\n"
CATALOGUE = r"""msgid ""
msgstr "Language: cs\nContent-Type: text/plain; charset=UTF-8\n"

msgid "Not translated yet"
msgstr ""

msgid "Wait 45 seconds."
msgstr "Počkejte 54 sekund."
"""
FAILING = """
from depfix import check

@check("broken")
def broken(pair):
    raise ValueError("no")
"""


@pytest.fixture
def files(write):
    write("source.txt", SOURCE)
    write("mt.txt", MT)
    return "check", "-p", "en-cs", "-s", "source.txt", "mt.txt"


def records(done):
    return [json.loads(line) for line in done.out.splitlines()]


def test_findings_have_status_3_and_nothing_is_changed(command, files, tmp_path):
    done = command(*files, ok=False)
    assert done.returncode == 3
    assert re.findall(r"(?m)^mt.txt:(\d): error: .* \[(\w+)\]$", done.out) == [
        ("1", "number"),
        ("3", "markup"),
    ]
    assert (tmp_path / "mt.txt").read_text("utf-8") == MT
    assert command(*files, "-o", "mt.txt", ok=False).returncode == 1


@pytest.mark.parametrize("text", ["Prší.\n", ""])
def test_a_clean_input_prints_nothing(command, text):
    done = command("check", "-p", "en-cs", stdin=text)
    assert (done.out, done.err) == ("", "")


def test_json(command, files):
    assert records(command(*files, "--json", ok=False))[0] == {
        **{"file": "mt.txt", "line": 1, "segment": 1, "kind": "number", "severity": "error"},
        **{"message": "the source has “150”, not “15”", "span": [9, 11], "text": "15"},
        **{"source_span": [5, 8], "source_text": "150", "suggestion": "150", "version": 1},
    }


def test_kinds_are_chosen_by_flags_and_by_the_settings(command, files, write):
    def found(*options):
        return [record["kind"] for record in records(command(*files, "--json", *options, ok=None))]

    assert found("--checks", "markup,negation") == ["markup"]
    assert found("--skip-checks", "markup") == ["number"]
    write("depfix.toml", 'skip-checks = ["number"]')
    assert found() == ["markup"]
    assert found("--skip-checks", "markup") == ["number"]
    write("depfix.toml", 'checks = ["script"]')
    assert found() == []


def test_bad_options(command, files):
    assert "'number'" in command(*files, "--checks", "numbers", ok=False).err
    assert command(*files, "--json", "--sarif", ok=False).returncode == 2


def test_a_catalogue_is_reported_by_its_own_lines_and_a_bad_file_stops_no_other(command, write):
    write("po/cs.po", CATALOGUE)
    done = command("check", "--json", "missing.po", "po", ok=False)
    assert [(r["file"], r["line"], r["kind"]) for r in records(done)] == [("po/cs.po", 8, "number")]
    assert done.returncode == 1 and "missing.po" in done.err


def test_a_repeated_segment_is_reported_at_each_line(command):
    done = command("check", "-p", "en-cs", "--json", stdin="Otevřete оkno.\nPrší.\n" * 2, ok=False)
    assert [(r["line"], r["kind"]) for r in records(done)] == [(1, "script"), (3, "script")]


def test_a_row_has_terms_of_its_own(command, write):
    row = {"source": "He hired a lawyer.", "mt": "Najal právníka."}
    write("a.jsonl", f"{json.dumps(row)}\n{json.dumps(row | {'terms': {'lawyer': 'advokát'}})}\n")
    (found,) = records(command("check", "-p", "en-cs", "--json", "a.jsonl", ok=False))
    assert (found["line"], found["kind"], found["suggestion"]) == (2, "term", "advokáta")


def test_code_is_not_untranslated_text(command, write):
    copied = "remove all the files"
    rows = (f"Type <{t}>{copied}</{t}>.\tZadejte <{t}>{copied}</{t}>.\n" for t in ("code", "b"))
    done = command("check", "-p", "en-cs", "--json", write("a.tsv", "".join(rows)), ok=False)
    assert [(r["line"], r["kind"]) for r in records(done)] == [(2, "untranslated")]


def test_a_finding_is_one_line_with_no_control_codes(command, write):
    row = {"source": "It is raining.", "mt": "Prší.\nNote: a\x1b[2J\nb"}
    path = write("a.jsonl", json.dumps(row))
    out = command("check", "-p", "en-cs", "--checks", "preface", path, ok=False).out
    assert out.count("\n") == 1 and "\x1b" not in out


def test_sarif(command, files, write, tmp_path):
    path = write("my texts/mt.txt", MT)
    assert command(*files[:-1], path, "--sarif", "-o", "log", ok=False).returncode == 3
    log = json.loads((tmp_path / "log").read_text())
    (run,) = log["runs"]
    result = run["results"][1]
    assert (log["version"], result["ruleId"], result["level"]) == ("2.1.0", "markup", "error")
    assert "{{name}}" in result["message"]["text"]
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20texts/mt.txt"},
        "region": {"startLine": 3},
    }
    assert "markup" in {rule["id"] for rule in run["tool"]["driver"]["rules"]}
    failed = json.loads(command("check", "--sarif", "missing.po", ok=False).out)
    assert failed["runs"][0]["invocations"][0]["executionSuccessful"] is False


def test_the_pre_commit_hook_runs_on_the_files_that_it_names(command, root, write):
    (hook,) = yaml.safe_load((root / ".pre-commit-hooks.yaml").read_text())
    names = [name for name in ("cs.po", "cs.pot", "notes.txt") if re.search(hook["files"], name)]
    write("cs.po", CATALOGUE)
    done = command(*shlex.split(hook["entry"])[1:], *names, ok=False)
    assert done.returncode == 3 and done.out.startswith("cs.po:8:")


def test_a_failing_check_is_named_and_its_file_does_not_pass(command, trap, write):
    options = "check", *trap, "--plugin", write("failing.py", FAILING)
    done = command(*options, stdin="Lorem\nLоrem\n", ok=False)
    assert done.returncode == 1 and "[script]" in done.out
    assert done.err.count("check 'broken' failed") == 1


def test_workers_find_the_same(command, trap):
    text = "".join(f"Line {n} is {'old' if n % 7 else 'Lоrem'}\n" for n in range(40))
    alone = command("check", *trap, stdin=text, ok=False).out
    assert alone.count("\n") == 40
    assert command("check", *trap, "--jobs", "2", stdin=text, ok=False).out == alone


def test_the_plugin_of_the_docs_is_listed_and_run(command, blocks, write):
    (code,) = (block for block in blocks("docs/hooks.md", "python") if "@check" in block)
    options = "-p", "en-cs", "--plugin", "mine.py"
    write("mine.py", code)
    assert "A question became a statement." in command("check", *options, "--list").out
    done = command("check", *options, write("a.tsv", "Is it raining?\tPrší.\n"), ok=False)
    assert done.out.endswith("“.” → “?” [question]\n")


def test_rules_test_runs_the_examples_of_checks(command, trap, write):
    lazy = """
from depfix import CheckExample, check
@check("lazy", examples=[CheckExample("a", found="a"), CheckExample("b")])
def lazy(pair):
    return []
"""
    plugins = "--plugin", "trap.py", "--plugin", write("lazy.py", lazy)
    done = command("rules", "test", "-p", "en-xx", *plugins, ok=False)
    assert re.findall("FAIL.*", done.out) == ["FAIL en-xx check lazy"], done.err
    assert "ok   en-xx trap" in done.out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"severity": "fatal"}, "severity"),
        ({"needs": ["sorce"]}, "source"),
        ({"examples": [CheckExample("a")]}, "an example with a finding"),
    ],
)
def test_a_badly_declared_check_is_refused(options, cause):
    with pytest.raises(DepfixError, match=cause):
        check("mine", **options)(lambda pair: [])


def test_the_samples_of_the_page_on_checks(command, blocks, write, capsys):
    _, *steps = re.split(r"(?m)^\$ ", blocks("docs/checks.md", "text")[0])
    *shown, (line, printed) = (step.split("\n", 1) for step in steps)
    for cat, content in shown:
        write(cat.split()[1], content)
    write("depfix.toml", blocks("docs/checks.md", "toml")[0])
    assert command(*shlex.split(line)[1:], ok=False).out == printed
    exec(code := blocks("docs/checks.md", "python")[0])
    assert capsys.readouterr().out == code.rpartition("# ")[2]
