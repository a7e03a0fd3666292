"""Every trainer, through its command, on the made-up language."""

import random
from itertools import product

import conllu
import pytest

from depfix import PostEditor, Registry
from depfix.networks.archive import Archive

pytest.importorskip("torch")


def test_a_new_language_from_treebank_to_edits(depfix, corpus, write, tmp_path):
    into = ("--pair", "en-xx", "--models", "models")
    depfix(
        "train",
        "all",
        *into,
        "--treebank",
        "xx.conllu",
        "--lexicon",
        "xx.conllu",
        "--parallel",
        "parallel.tsv",
        "--epochs",
        "16",
    )
    write("one.txt", "I see the red cats on day 1.\n")
    links = depfix("align", *into, "-s", "one.txt", stdin="katas rugas vidi 1.\n").out.split()
    # With no gold links the aligner leans to the diagonal, and misses the fronted noun.
    assert {"3-1", "7-3"} <= set(links)

    sample = ("-s", "source.txt", "--mt", "mt.txt", "-r", "reference.txt")
    depfix("train", "error-model", *into, *sample)
    errors = Archive.load(tmp_path / "models/en-xx/errors.model", "error model").settings["errors"]
    assert errors["ADJ Gender=Fem|Number=Sing"]["ADJ Gender=Masc|Number=Sing"] > 0.7
    assert errors["ADJ Gender=Masc|Number=Sing"] == {}

    arguments = (
        "train",
        "worsen",
        "-l",
        "xx",
        "--models",
        "models",
        "--errors",
        "models/en-xx/errors.model",
        "xx.conllu",
    )
    worsened = depfix(*arguments).out
    assert worsened == depfix(*arguments).out
    old, new = conllu.parse((tmp_path / "xx.conllu").read_text()), conllu.parse(worsened)
    assert [[t["head"] for t in tree] for tree in old] == [
        [t["head"] for t in tree] for tree in new
    ]
    assert sum("CorrectForm" in (t["misc"] or {}) for tree in new for t in tree) > 20

    depfix("train", "selector", *into, *sample, "--epochs", "12")
    registry = Registry(models=tmp_path / "models", pair="en-xx", rules=[tmp_path / "rules.toml"])
    editor = PostEditor("en-xx", registry=registry)
    assert (
        editor.fix("kata rugo vidi 1.", "I see the red cat on day 1.").text == "kata ruga vidi 1."
    )
    assert not any(
        result.edits for result in editor.fix_all(*zip(*(p[::-1] for p in corpus), strict=True))
    )


def test_an_aligner_learns_from_gold_links(depfix, corpus, write):
    gold = (
        f"{english[:-1]} .\t{line[:-1]} .\t1-2 3-1 4-0 2?0 7-3 8-4\n" for english, line in corpus
    )
    into = ("--pair", "en-xx", "--models", "models")
    depfix(
        "train",
        "aligner",
        *into,
        "--parallel",
        "parallel.tsv",
        "--gold",
        write("gold.tsv", "".join(gold)),
        "--epochs",
        "3",
    )
    write("one.txt", "I see the red cats on day 1.\n")
    assert (
        depfix("align", *into, "-s", "one.txt", stdin="katas rugas vidi 1.\n").out
        == "1-2 3-1 4-0 7-3 8-4\n"
    )


def test_an_inflector_guesses_words_that_it_never_saw(depfix, write, tmp_path):
    rng = random.Random(1)
    stems = {"".join(rng.choices("bdfklmnprst", k=4)) for _ in range(30)}
    write("xx.tsv", "".join(f"{s}a\t{s}a\tN;SG\n{s}a\t{s}ae\tN;PL\n" for s in sorted(stems)))
    depfix("train", "inflector", "--lang", "xx", "--models", "models", "xx.tsv")
    reading, *_ = Registry(models=tmp_path / "models").morphology("xx").readings("zzyzae")
    assert (reading.lemma, reading.feats, reading.guessed) == ("zzyza", {"Number": "Plur"}, True)


def test_a_transliterator_learns_its_pairs(depfix, write):
    syllables = {"жа": "ja", "ко": "co", "ми": "mi"}
    names = (
        "".join(side)
        for parts in product(syllables.items(), repeat=3)
        for side in zip(*parts, strict=True)
    )
    write("names.tsv", "".join(f"{name}\t{next(names)}\n" for name in names))
    depfix("train", "transliterator", "--pair", "ru-en", "--models", "models", "names.tsv")
    assert depfix("transliterate", "-p", "ru-en", "--models", "models", stdin="Кожа").out == "Coja"


def test_bad_training_data_is_named(depfix, write):
    done = depfix(
        "train",
        "aligner",
        "-p",
        "en-cs",
        "--models",
        "m",
        "--parallel",
        write("p.tsv", "a\tb\nc\n"),
        ok=False,
    )
    assert "p.tsv:2: expected a source and its translation" in done.err
