"""Placeholders, counts, women and terms, on the sentences of tests/cases. All are model-labelled."""

import json
from functools import cache
from pathlib import Path

import pytest

from depfix import Directions, PostEditor, read_glossary

CASES = Path(__file__).parents[2] / "cases"
SETS = """capital coined coined2 count-gl count-ph count-subj fem-prof inflect options options-lost
    ph-name ph-other ph-rails ru-gender""".split()


@pytest.fixture(scope="module")
def editor_of(registry):
    return cache(lambda pair, **options: PostEditor(pair, registry=registry, **options))


def table(name):
    """Yield the pair and the cells of each row. A row with no `wanted` cell is right as it is."""
    for line in (CASES / "terms" / f"{name}.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("[en-"):
            pair = line.strip("[]")
        elif line and not line.startswith("# "):
            yield pytest.param(pair, line.split(" | "), id=f"{name}: {pair}: {line[:60]}")


def assert_gives(editor, directions, source, mt, wanted=None):
    (result,) = editor.fix_all([mt], [source], None, [directions])
    assert result.text in (wanted or mt).split(" / ")
    assert not editor.failed_rules


@pytest.mark.parametrize(
    "path",
    [path for name in SETS for path in sorted(CASES.glob(f"sentences/{name}.*.jsonl"))],
    ids=lambda path: path.stem,
)
def test_a_set_of_sentences_gives_its_references(registry, path):
    pair, terms = path.suffixes[0][1:], path.with_suffix(".terms.tsv")
    glossary = read_glossary(terms, pair) if terms.exists() else None
    rows = list(map(json.loads, path.read_text(encoding="utf-8").splitlines()))
    editor = PostEditor(pair, glossary=glossary, registry=registry)
    results = editor.fix_all([row["mt"] for row in rows], [row["source"] for row in rows])
    assert [result.text for result in results] == [row["reference"] for row in rows]


@pytest.mark.parametrize(
    ("pair", "row"),
    [
        row
        for name in ("capitals", "coined", "counted", "followers", "non-words", "other-kinds")
        for row in table(name)
    ],
)
def test_a_term_of_the_line(editor_of, pair, row):
    terms = dict([row[0].split("=")])
    assert_gives(editor_of(pair), Directions(terms), *row[1:])


@pytest.mark.parametrize(("pair", "row"), list(table("slots")))
def test_a_plural_slot(editor_of, pair, row):
    counts = tuple(map(int, row[0].split(",")))
    assert_gives(editor_of(pair), Directions(counts=counts), *row[1:])


@pytest.mark.parametrize(("pair", "row"), [*table("placeholders"), *table("women")])
def test_a_line_with_no_terms(editor_of, pair, row):
    assert_gives(editor_of(pair), None, *row)


@pytest.mark.parametrize(
    ("pair", "source", "mt", "form", "may_change"),
    [
        ("en-ru", "The doctor came.", "Врач пришла.", "пришла", False),
        ("en-ru", "The train came.", "Поезд пришла.", "пришла", True),
        ("en-cs", "The spokesperson came.", "Mluvčí přišla.", "přišla", False),
        ("en-cs", "The train came.", "Vlak přijela.", "přijela", True),
        ("en-bg", "The minister is ready, she said.", "Министърът е готова.", "готова", False),
        ("en-bg", "The train is ready, she said.", "Влакът е готова.", "готова", True),
        ("en-cs", "You have %d files.", "Máte %d souborů.", "souborů", False),
        *(
            ("en-cs", f"You have {count} files.", f"Máte {count} souborů.", "souborů", False)
            for count in "<x/> <count> [count] #count# %%count%% @count $1 ^1 N".split()
        ),
        ("en-cs", "You have <x/> a file.", "Máte <x/> souborů.", "souborů", True),
    ],
)
def test_what_stays_does_so_whatever_the_selector_thinks(
    editor_of, pair, source, mt, form, may_change
):
    editor = editor_of(pair)
    segment = editor.run_rules(editor.pipeline.analyze([mt], [source])[0], [])
    word = next(word for word in segment.target if word.form == form)
    assert segment.forms.is_inflectable(word) == may_change


@pytest.mark.parametrize(
    ("source", "mt", "is_guessed"),
    [
        ("Icon size set", "Velikost ikony nastavena", True),
        ("with the following link?", "následujícím odkazem?", True),
        ("Internal error, the resolver broke stuff", "Vnitřní chyba, řešitel pokazil věci", True),
        ("  -a     Show all files.", "  -a     Zobrazí všechny soubory.", True),
        ("The size was set.", "Velikost byla nastavena.", False),
        ("The government has approved the new budget", "Vláda schválila nový rozpočet", False),
    ],
)
def test_the_parse_of_a_fragment_is_a_guess(editor, source, mt, is_guessed):
    segment = editor.run_rules(editor.pipeline.analyze([mt], [source])[0], [])
    assert segment.forms.is_guessed(segment.target.words[-2]) == is_guessed


def test_the_terms_of_a_line_win_over_the_glossary_for_that_line_only(registry):
    editor = PostEditor("en-cs", glossary={"car": "vůz", "file": "složka"}, registry=registry)
    directions = [Directions({"car": "automobil"}), None]
    mt, source = "Mám auto a soubor.", "I have a car and a file."
    texts = [result.text for result in editor.fix_all([mt] * 2, [source] * 2, None, directions)]
    assert texts == ["Mám automobil a složku.", "Mám vůz a složku."]


def test_an_unusable_term_of_a_line_costs_a_warning(editor):
    result = editor.fix("Mám auto.", "I have a car.", terms={"car": "vůz", "bus": "auto\0bus"})
    assert result.text == "Mám vůz."
    assert "control character" in result.warnings[0]


def test_a_pronoun_with_two_possible_nouns_is_reported_and_stays(editor):
    source = "Copy the file to the disk and delete it."
    result = editor.fix("Zkopírujte soubor na disk a smažte ho.", source, terms={"file": "složka"})
    assert result.text == "Zkopírujte složku na disk a smažte ho."
    assert result.warnings == ("if “ho” refers to “složku”, it must be “ji”",)


@pytest.mark.parametrize(("pair", "is_computed"), [("en-ru", False), ("en-bg", True)])
def test_rmrs_is_computed_only_for_a_rule_that_reads_it(editor_of, monkeypatch, pair, is_computed):
    from depfix.core import rmrs

    asked, arguments = [], rmrs._arguments
    monkeypatch.setattr(rmrs, "_arguments", lambda word: asked.append(word) or arguments(word))
    mt = {"en-ru": "Дети хотят играть.", "en-bg": "Децата искат да играят."}[pair]
    editor_of(pair).fix(mt, "The children want to play.")
    assert bool(asked) == is_computed
