import json
import re

import conllu
import pytest

FIX = ("fix", "--pair", "en-cs")


@pytest.fixture
def umbrella(write):
    write("source.txt", "She left without an umbrella.\n\nIt rains.\n")
    write("mt.txt", "Odešla bez deštník.\n\nPrší.\n")
    write("reference.txt", "Odešla bez deštníku.\n\nVenku prší a prší.\n")


def test_the_main_job_is_quiet(command, root):
    examples = root / "examples"
    done = command(
        *FIX, "--source", examples / "source.txt", stdin=(examples / "mt.txt").read_bytes()
    )
    assert (done.stdout, done.err) == ((examples / "fixed.txt").read_bytes(), "")


def test_output_log_and_explanation(command, umbrella, tmp_path):
    done = command(*FIX, "-s", "source.txt", "mt.txt", "-o", "out", "--edits", "log", "--explain")
    assert (done.out, (tmp_path / "out").read_text()) == ("", "Odešla bez deštníku.\n\nPrší.\n")
    (edit,) = map(json.loads, (tmp_path / "log").read_text().splitlines())
    expected = {"line": 1, "rule": "preposition-case", "start": 11, "old": "deštník", "version": 1}
    assert edit.items() >= expected.items()
    assert "[-deštník-]{+deštníku+}" in done.err
    assert edit["reason"] in done.err


def test_only_and_skip(command):
    line = "Odešla bez deštník a plave v vodě.\n"
    assert command(*FIX, "--only", "F1", stdin=line).out == line.replace(" v ", " ve ")
    skipped = command(*FIX, "--skip", "vocalization,preposition-case", stdin=line)
    assert skipped.out == line


def test_unequal_line_counts_leave_no_file(command, umbrella, write, tmp_path):
    write("mt.txt", "Jedna.\nDvě.\n")
    before = sorted(tmp_path.iterdir())
    done = command(*FIX, "-s", "source.txt", "mt.txt", "-o", "out", "--edits", "log", ok=False)
    assert "mt.txt has 2, source.txt has 3" in done.err
    assert sorted(tmp_path.iterdir()) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fix", "--pair", "en-xx"], "Known: bg-en, en-bg, en-cs"),
        ([*FIX, "--only", "nothing"], "attribute-noun"),
        ([*FIX, "missing.txt"], "missing.txt: cannot read"),
        ([*FIX, "mt.txt", "-o", "no/such/folder"], "cannot write"),
        ([*FIX, "mt.txt", "-s", "source.txt", "-o", "source.txt"], "already uses the file"),
        ([*FIX, "mt.txt", "--formality", "rude"], "Known: formal, informal"),
        (["analyze", "--lang", "xx"], "Known: bg, cs, "),
        (["transliterate", "--pair", "en-cs"], "ru-en"),
    ],
)
def test_bad_arguments(command, umbrella, arguments, message):
    assert message in command(*arguments, ok=False).err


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
def test_bad_alignments(command, umbrella, write, links, message):
    write("links.txt", links)
    assert (
        message
        in command(*FIX, "-s", "source.txt", "--alignment", "links.txt", "mt.txt", ok=False).err
    )


@pytest.mark.parametrize("longer", ["source.txt", "mt.txt", "reference.txt"])
def test_blank_lines_at_the_end_of_one_file_are_no_mismatch(command, umbrella, tmp_path, longer):
    with (tmp_path / longer).open("a") as file:
        file.write("\n \n")
    files = "-p", "en-cs", "-s", "source.txt", "mt.txt"
    assert command("fix", *files).out == (tmp_path / "mt.txt").read_text().replace("ník", "níku")
    for given in (files, ["-p", "en-cs", "mt.txt"]):
        scored = command("evaluate", *given, "-r", "reference.txt", "--json", "--samples", 0)
        assert json.loads(scored.out)["edits"]["better"] == 1


def test_a_reference_with_more_text_is_a_mismatch(command, umbrella, write):
    write("reference.txt", "a\nb\nc\n\nd\n")
    done = command("evaluate", "-p", "en-cs", "mt.txt", "-r", "reference.txt", ok=False)
    assert "mt.txt has 3, reference.txt has 5" in done.err


def test_a_glossary_without_a_source_gets_a_warning(command, umbrella, write):
    done = command(*FIX, "mt.txt", "--glossary", write("g.tsv", "umbrella\tparaple\n"))
    assert "mt.txt has no source, so the glossary's terms" in done.err


def test_each_row_follows_its_own_directions_and_a_bad_one_loses_nothing(command, write):
    folder = {"source": "Open the folder.", "mt": "Otevřete složku."}
    came = {"source": "I came late.", "mt": "Přišel jsem pozdě."}
    cases = [
        (folder | {"terms": {"folder": "adresář"}}, "Otevřete adresář."),
        (folder | {"terms": ["folder"]}, "Otevřete šanon."),
        (folder | {"formality": "informal"}, "Otevři šanon."),
        (folder | {"formality": "rude", "terms": {"folder": "adresář"}}, "Otevřete adresář."),
        (came, "Přišla jsem pozdě."),
        (came | {"speaker": "male"}, "Přišel jsem pozdě."),
        (
            {"source": "You came late.", "mt": "Přišel jsi pozdě.", "addressee": "female"},
            "Přišla jsi pozdě.",
        ),
    ]
    write("rows.jsonl", "".join(json.dumps(row) + "\n" for row, _ in cases))
    options = "rows.jsonl", "--glossary", write("g.tsv", "folder\tšanon\n"), "--speaker", "female"
    done = command(*FIX, *options)
    assert list(map(json.loads, done.out.splitlines())) == [row | {"mt": mt} for row, mt in cases]
    assert re.findall(r"rows\.jsonl:(\d)", done.err) == ["2", "4"]
    assert "{+adresář+}" in command("inspect", "-p", "en-cs", *options).out


def test_analyze_writes_valid_conllu(command):
    sentences = conllu.parse(
        command("analyze", "--lang", "cs", stdin="Sedni si. Hned přijdu.\n\nAno\n").out
    )
    assert [s.metadata["text"] for s in sentences] == ["Sedni si.", "Hned přijdu.", "Ano"]
    assert [s.metadata["sent_id"] for s in sentences] == ["1-1", "1-2", "3-1"]
    assert sentences[1].to_tree().token["lemma"] == "přijít"


def test_tokenized_splits_at_spaces_only(command):
    (sentence,) = conllu.parse(
        command("analyze", "-l", "cs", "--tokenized", stdin="Ano, pane.\n").out
    )
    assert [token["form"] for token in sentence] == ["Ano,", "pane."]


def test_align_shows_each_stage(command, umbrella):
    done = command("align", "--pair", "en-cs", "-s", "source.txt", "mt.txt", "--explain")
    assert done.out.split("\n")[:2] == ["1-0 2-1 4-2 5-3", ""]
    assert all(text in done.err for text in ("templates", "1-0  an = ∅", "1-1  umbrella = deštník"))


def test_align_monolingual(command, umbrella):
    done = command("align", "--monolingual", "--lang", "cs", "-r", "reference.txt", "mt.txt")
    assert done.out.split("\n")[0] == "0-0 1-1 2-2 3-3"


def test_evaluate(command, umbrella):
    arguments = ("evaluate", "--pair", "en-cs", "-s", "source.txt", "-r", "reference.txt", "mt.txt")
    report = json.loads(command(*arguments, "--json").out)
    assert report["rules"] == {
        "preposition-case": {"fired": 1, "better": 1, "worse": 0, "precision": 100}
    }
    assert report["metrics"]["bleu"]["change"] > 0 > report["metrics"]["ter"]["change"]
    assert 0 < report["metrics"]["chrf"]["p_value"] <= 1
    neural = command(*arguments, "--preset", "neural").out
    assert "pair:en-cs|" in neural
    assert report["signature"] not in neural


def test_rules_list_show_and_test(command):
    assert "preposition-case" in command("rules", "list").out
    assert "Odešla bez deštníku." in command("rules", "show", "R7").out
    assert command("rules", "test", "--pair", "en-cs", "F1").out.endswith("1 passed, 0 failed\n")


def test_audit_lists_false_alarms_by_rule(command):
    done = command("rules", "audit", "--pair", "en-cs", stdin="Prší.\nPlave v vodě.\n")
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
def test_inspect_says_why(command, text, rule, remark):
    assert remark in command("inspect", "--pair", "en-cs", "--text", text, "--rule", rule).out


def test_inspect_draws_both_sides_and_keeps_markup_as_text(command):
    shown = command(
        "inspect", "-p", "en-cs", "--text", "Psi spí. [bold]", "--source-text", "Dogs sleep. [bold]"
    ).out
    assert all(
        t in shown for t in ("Source: Dogs sleep", "[bold]", "0:Psi nsubj", "_sleep_v(ARG1 0:Psi)")
    )


def test_transliterate(command):
    line = "Гърция, Щип и https://пример.бг {име}\n"
    done = command("transliterate", "--pair", "bg-en", "--scheme", "official", stdin=line)
    assert done.out == "Gartsia, Shtip i https://пример.бг {име}\n"
