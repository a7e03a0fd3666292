"""What each kind of check finds and spares, and what `fix` then repairs."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depfix import PostEditor, Registry
from depfix.testing import check_cases

HERE = Path(__file__).parent
REGISTRY = Registry()
PAIRS = ("en-cs", "en-bg", "en-ru", "bg-en", "ru-en")
ROWS = [line.split("\t") for line in (HERE / "kinds.tsv").read_text("utf-8").splitlines()[1:]]
REPAIRS = ["restore-number", "restore-markup", "stutter", "look-alike"]

# Each set of reported sentences, with the kind under which its faults are reported.
REPAIRED_SETS = {
    **dict.fromkeys(("numbers", "minus"), "number"),
    **dict.fromkeys(("icu", "md-link", "ph-name", "ph-rails", "options-lost"), "markup"),
    "repeat": "repetition",
    "homoglyph": "script",
}
SETS = REPAIRED_SETS | {"negation": "negation", "formality": "address", "gender": "address"}
HAS_NO_CERTAIN_REPAIR = {"Máte soubory."}
HAS_NO_NEGATOR = {"They fought together with the invaders."}


def reported(sets):
    for name in sets:
        paths = sorted(HERE.parents[1].glob(f"cases/sentences/{name}.*.jsonl"))
        assert paths, name
        for path in paths:
            for row in map(json.loads, path.read_text("utf-8").splitlines()):
                missed = pytest.mark.xfail(reason="the sense of a word is wrong", strict=True)
                marks = [missed] if row["mt"] in HAS_NO_NEGATOR else []
                yield pytest.param(name, path.suffixes[0][1:], row, id=row["mt"], marks=marks)


def kinds(findings):
    return {finding.kind for finding in findings}


@pytest.mark.parametrize("case", [c for p in PAIRS for c in check_cases(p, REGISTRY)], ids=str)
def test_the_examples_of_every_check(case, registry):
    case._replace(editor=PostEditor(case.editor.pipeline.pair, registry=registry)).check()


def test_every_kind_has_examples_and_a_line_in_the_docs(root):
    offered = {check.kind for check in PostEditor("en-cs", registry=REGISTRY).checker.checks}
    assert {case.kind for case in check_cases("en-cs", REGISTRY)} == offered
    page = (root / "docs/checks.md").read_text("utf-8")
    assert [kind for kind in offered if f"\n| `{kind}` |" not in page] == []


@pytest.mark.parametrize(("pair", "kind", "source", "mt"), ROWS, ids=[row[3] for row in ROWS])
def test_a_fault_gets_its_kind_and_a_right_translation_none(checker, pair, kind, source, mt):
    assert kinds(checker(pair).check(mt, source)) == {kind} - {"none"}


def test_no_repair_touches_a_right_translation(registry):
    for pair, kind, source, mt in ROWS:
        if kind == "none":
            assert PostEditor(pair, only=REPAIRS, registry=registry).fix(mt, source).text == mt


@pytest.mark.parametrize(("name", "pair", "row"), list(reported(SETS)))
def test_a_reported_fault_is_found_and_its_correction_is_clean(checker, name, pair, row):
    assert kinds(checker(pair).check(row["mt"], row["source"])) == {SETS[name]}
    assert checker(pair).check(row["reference"], row["source"]) == []


@pytest.mark.parametrize(("name", "pair", "row"), list(reported(REPAIRED_SETS)))
@pytest.mark.parametrize("preset", ["smt", "neural"])
def test_a_reported_fault_is_repaired_where_that_is_certain(registry, preset, name, pair, row):
    wanted = row["mt" if row["mt"] in HAS_NO_CERTAIN_REPAIR else "reference"]
    editor = PostEditor(pair, preset=preset, registry=registry)
    assert editor.fix(row["mt"], row["source"]).text == wanted


@pytest.mark.parametrize(
    ("source", "mt"),
    [
        ("Take 150 mg or 250 mg.", "Užijte 15 mg nebo 25 mg."),
        ("About 1,480 people came.", "Přišlo asi 1 500 lidí."),
        ("The meeting starts at 9:30.", "Schůzka začíná v 9:50."),
        ("We sold 300 cars.", "Prodali jsme 17 aut."),
        ("We sold 300 cars.", "Prodali jsme auta."),
    ],
)
def test_a_number_with_no_certain_repair_is_only_reported(editor, checker, source, mt):
    assert editor.fix(mt, source).text == mt
    assert kinds(checker("en-cs").check(mt, source)) == {"number"}


@given(st.integers(2, 10**9), st.data())
def test_any_amount_is_clean_in_local_spelling_and_found_with_another_digit(checker, n, data):
    source, amount = f"It costs {n:,}.25 euros.", f"{n:,}".replace(",", " ")
    assert checker("en-cs").check(f"Stojí to {amount},25 eura.", source) == []
    place = data.draw(st.sampled_from([i for i, sign in enumerate(amount) if sign != " "]))
    digit = data.draw(st.sampled_from("123456789".replace(amount[place], "")))
    mt = f"Stojí to {amount[:place]}{digit}{amount[place + 1 :]},25 eura."
    (finding,) = checker("en-cs").check(mt, source)
    assert finding.suggestion == f"{amount},25"


PIECES = st.sampled_from(
    "1|07|1,5|½|٣|²|-|−|%|$|:|/|.| | |\n|XIV|km|not|není|okno|Cп|<b>|</b>|{0}|e\u0301|天|```|Note:|@a1|😀".split(
        "|"
    )
)


@given(st.lists(PIECES, max_size=14).map("".join), st.lists(PIECES, max_size=14).map("".join))
def test_no_text_breaks_a_check_and_every_span_holds_its_words(editor, source, mt):
    for finding in editor.check(mt, source):
        for line, span in (mt, finding.span), (source, finding.source_span):
            assert span is None or 0 <= span[0] <= span[1] <= len(line)
    assert not editor.checker.failed
    assert not editor.failed_rules.keys() & REPAIRS


def test_a_dropped_sentence_is_found_beside_one_that_shares_its_words(checker):
    first = "The hotel has been used to house asylum seekers since last year."
    second = "The mayor said that the violence at the hotel did not reflect the town."
    mt = "Starosta řekl, že násilí u hotelu neodráží město."
    (finding,) = checker("en-cs").check(mt, f"{first} {second}")
    assert (finding.kind, finding.source_text) == ("omission", first)


def test_a_number_in_a_dropped_sentence_is_reported_once(checker):
    found = checker("en-cs").check("Vlak přijel.", "The train arrived. It was 40 minutes late.")
    assert [finding.kind for finding in found] == ["omission"]


def test_a_table_of_numbers_is_compared_by_its_digits(checker):
    source = " ".join(f"{n};" for n in range(300))
    assert checker("en-cs").check(source, source) == []
    assert kinds(checker("en-cs").check(source.replace("77;", "78;"), source)) == {"number"}


@pytest.mark.parametrize(("formal", "informal", "lines"), [(3, 2, [4, 5]), (5, 4, [6]), (0, 4, [])])
def test_address_is_compared_across_a_file(checker, formal, informal, lines):
    mt = ["Zadejte své heslo."] * formal + ["Zadej své heslo."] * informal
    found = checker("en-cs").check_all(mt, ["Enter your password."] * len(mt))
    assert [(f.line, f.kind, f.text) for f in found] == [(n, "address", "Zadej") for n in lines]


def test_a_direction_makes_whatever_departs_from_it_a_finding(checker):
    check, source = checker("en-cs").check, "Enter your password."
    (finding,) = check("Zadej své heslo.", source, formality="formal")
    assert (finding.kind, finding.text, finding.suggestion) == ("address", "Zadej", "Zadejte")
    assert check("Zadej své heslo.", source, formality="informal") == []


def test_the_suggestions_of_grammar_are_the_edits_of_fix(editor):
    mt, source = "Plave v vodě.", "He swims in the water."
    (finding,) = editor.check(mt, source)
    start, end = finding.span
    assert finding.kind == "grammar"
    assert mt[:start] + finding.suggestion + mt[end:] == editor.fix(mt, source).text != mt
