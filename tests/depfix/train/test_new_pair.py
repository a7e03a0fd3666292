"""`depfix train pair`: from a made-up language's data to a wheel that post-edits elsewhere."""

import logging
import random
import subprocess
import sys
import tomllib
import zipfile
from itertools import product

import pytest

from depfix import DepfixError
from depfix.train.corpora import MtSet
from depfix.train.new_pair.inputs import Inputs, read_checked
from depfix.train.new_pair.steps import Step, run_steps

pytest.importorskip("torch")

NOUNS = {"house": "doma", "dog": "hundo", "cat": "kata", "book": "libro", "tree": "arba"}
NOUNS |= {"town": "urbo"}
ADJECTIVES = {"big": "grand", "red": "rug", "old": "vet", "new": "nov"}
PREPOSITIONS = {"with": ("kun", "Nom"), "to": ("al", "Acc")}


def sentences():
    """Gender is -o or -a, the accusative -n and the plural -s. "Al la" is written "ula"."""
    for (english, (preposition, case)), (noun, lemma), (adjective, stem), s, day in product(
        PREPOSITIONS.items(), NOUNS.items(), ADJECTIVES.items(), ("", "s"), range(3)
    ):
        gender, ending = "Fem" if lemma[-1] == "a" else "Masc", "n" * (case == "Acc") + s
        feats = f"Case={case}|Gender={gender}|Number={'Plur' if s else 'Sing'}"
        rows = [
            ("mi", "mi", "PRON", "_", 2, "nsubj"),
            ("iri", "iri", "VERB", "_", 0, "root"),
            (preposition, preposition, "ADP", "_", 5, "case"),
            ("la", "la", "DET", "_", 5, "det"),
            (lemma + ending, lemma, "NOUN", feats, 2, "obl"),
            (stem + lemma[-1] + ending, stem, "ADJ", feats, 5, "amod"),
            (str(day), str(day), "NUM", "_", 2, "obl"),
            (".", ".", "PUNCT", "_", 2, "punct"),
        ]
        line = " ".join(row[0] for row in rows).replace(" .", ".").replace("al la", "ula")
        yield f"I go {english} the {adjective} {noun}{s} on day {day}.", line, rows


def conllu(rows):
    lines = [
        f"{n}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t{head}\t{relation}\t_\t{'SpaceAfter=No' if n == 7 else '_'}\n"
        for n, (form, lemma, upos, feats, head, relation) in enumerate(rows, 1)
    ]
    if rows[2][0] == "al":
        lines.insert(2, "3-4\tula" + "\t_" * 8 + "\n")
    return "".join(lines) + "\n"


@pytest.fixture
def files(write):
    rows = list(sentences())
    random.Random(1).shuffle(rows)
    write("xx.conllu", "".join(conllu(words) for *_, words in rows))
    write("parallel.tsv", "".join(f"{english}\t{line}\n" for english, line, _ in rows))
    write("source.txt", "".join(f"{english}\n" for english, _, _ in rows))
    write("reference.txt", "".join(f"{line}\n" for _, line, _ in rows))
    # This MT system makes feminine adjectives masculine.
    spoilt = (
        line.replace(f" {w[5][0]} ", f" {w[5][1]}o{w[5][0][len(w[5][1]) + 1 :]} ")
        for _, line, w in rows
    )
    write("mt.txt", "".join(f"{line}\n" for line in spoilt))
    return rows


def test_the_package_post_edits_from_a_wheel_installed_elsewhere(depfix, files, tmp_path):
    data = ("--treebank", "xx.conllu", "-s", "source.txt", "--mt", "mt.txt", "-r", "reference.txt")
    done = depfix("train", "pair", "-p", "en-xx", *data, "--no-encoder", "--epochs", "12")
    assert "step 1 of 7" in done.err
    assert "MT output, " in done.out
    assert "words in 100 changed" in done.out
    project = tmp_path / "depfix-en-xx"
    assert not (project / "work").exists()

    language = tomllib.loads((project / "depfix_en_xx/language.toml").read_text())
    assert language["contractions"] == {"ula": "al la"}
    rules = {
        r["id"]: r for r in tomllib.loads((project / "depfix_en_xx/rules.toml").read_text())["rule"]
    }
    assert rules["adjective-amod-noun"]["condition"]["features"] == ["Case", "Number", "Gender"]
    assert rules["adposition-acc"]["pattern"]["adposition"]["lemma"] == "al"
    assert "exists already" in depfix("train", "pair", "-p", "en-xx", *data, ok=False).err

    pip = [sys.executable, "-m", "pip", "--quiet", "wheel", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--no-index", "-w", tmp_path, project], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path / "elsewhere")
    project.rename(tmp_path / "gone")
    env = {"PYTHONPATH": str(tmp_path / "elsewhere")}
    (tmp_path / "one.txt").write_text(
        "I go to the red cat on day 1.\nI go with the old dogs on day 2.\n"
    )
    fixed = depfix(
        *("fix", "-p", "en-xx", "-s", "one.txt"),
        stdin="mi iri ula katan rugon 1.\nmi iri kun la hundos vetos 2.\n",
        env=env,
    )
    assert fixed.out == "mi iri ula katan rugan 1.\nmi iri kun la hundos vetos 2.\n"
    assert ", 0 failed" in depfix("rules", "test", "-p", "en-xx", "--strict", env=env).out


CZECH = "Dnes ráno jsme šli do města a koupili jsme si tam nové boty."


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("few trees", r"xx\.conllu: too small to learn from, with 9 sentences"),
        ("few lines", r"parallel\.tsv: too small to learn from, with 3 lines"),
        ("swapped", r"parallel\.tsv: its columns are swapped"),
        ("swapped files", r"source\.txt: it and .*reference\.txt are swapped"),
        ("other target", r"parallel\.tsv: is in the wrong language"),
        ("other source", r"parallel\.tsv: its source is in the wrong language, not English"),
        ("other treebank", r"xx\.conllu: is in the wrong language: only \d+% .* 'cs'"),
        ("swapped lexicon", r"lexicon\.tsv: its columns are swapped"),
        ("other lexicon", r"lexicon\.tsv: is too small or in the wrong language"),
    ],
)
def test_bad_data_is_named_before_training(files, write, tmp_path, registry, fault, message):
    parallel, lexicon, sets = tmp_path / "parallel.tsv", None, []
    forms = {(word[1], word[0]) for *_, words in files for word in words[4:6]}
    if fault == "few trees":
        write("xx.conllu", "".join(conllu(words) for *_, words in files[:9]))
    elif fault == "few lines":
        write("parallel.tsv", "".join(f"{a}\t{b}\n" for a, b, _ in files[:3]))
    elif fault == "swapped":
        write("parallel.tsv", "".join(f"{b}\t{a}\n" for a, b, _ in files))
    elif fault == "swapped files":
        sets = [MtSet(tmp_path / "reference.txt", tmp_path / "source.txt", [tmp_path / "mt.txt"])]
    elif fault == "other target":
        write("parallel.tsv", "".join(f"{a}\t{CZECH}\n" for a, _, _ in files))
    elif fault == "other source":
        write("parallel.tsv", "".join(f"{CZECH.replace(' a ', ' ')}\t{b}\n" for _, b, _ in files))
    elif fault == "swapped lexicon":
        lexicon = write("lexicon.tsv", "".join(f"{form}\t{lemma}\tN;SG\n" for lemma, form in forms))
    elif fault == "other lexicon":
        lexicon = write("lexicon.tsv", "casa\tcasa\tN;SG\ncasa\tcasas\tN;PL\n")
    pair = "en-cs" if fault == "other treebank" else "en-xx"
    inputs = Inputs(pair, [tmp_path / "xx.conllu"], lexicon, parallel=[parallel], sets=sets)
    with pytest.raises(DepfixError, match=message):
        read_checked(inputs, registry.language("en"))


def test_a_run_resumes_after_its_last_finished_step(tmp_path, caplog):
    ran = []

    def fail_once():
        ran.append("second")
        if len(ran) == 2:
            raise KeyboardInterrupt

    steps = [Step("first", lambda: ran.append("first"), 600), Step("second", fail_once, 600)]
    caplog.set_level(logging.INFO, "depfix.train")
    with pytest.raises(KeyboardInterrupt):
        run_steps(steps, tmp_path / "progress.json", "key")
    run_steps(steps, tmp_path / "progress.json", "key")
    assert ran == ["first", "second", "second"]
    assert "step 1 of 2: first; about 20 minutes left" in caplog.text
