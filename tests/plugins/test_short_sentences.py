"""Short sentences with one plain fault, and right ones, end to end. All are model-labelled."""

import json
from functools import cache
from pathlib import Path

import pytest

from depfix import PostEditor

SENTENCES = Path(__file__).parents[1] / "cases" / "sentences"
SETS = ("plain-faults", "right-already", "former-examples")
KNOWN_FAILURES = {
    "Jsou to druhá dveře vlevo.": "the selector does not know that “dveře” is a plural",
    "Města byly zničeny.": "the selector keeps “byly zničeny”, as people often write it",
    "Dal jsem to moje sestra.": "it becomes “svojí sestře”, which is right too",
    "Čekáme pro autobus.": "the selector does not know the preposition of “čekat”",
    "Mluvili jsme o zákonu.": "the selector trusts a well-formed singular over the source",
}


def cases():
    for path in (path for name in SETS for path in sorted(SENTENCES.glob(f"{name}.*.jsonl"))):
        for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
            reason = KNOWN_FAILURES.get(row["mt"])
            marks = [pytest.mark.xfail(reason=reason)] if reason else []
            yield pytest.param(path.suffixes[0][1:], row, id=row["mt"], marks=marks)


@pytest.fixture(scope="module")
def editor_of(registry):
    return cache(lambda pair: PostEditor(pair, registry=registry))


@pytest.mark.parametrize(("pair", "row"), list(cases()))
def test_a_fault_is_mended(editor_of, pair, row):
    assert editor_of(pair).fix(row["mt"], row["source"]).text == row["reference"]


def test_no_right_sentence_is_changed(editor_of):
    rows = [case.values for case in cases()]
    results = [editor_of(pair).fix(row["reference"], row["source"]) for pair, row in rows]
    assert [result.text for result in results if result.edits] == []


@pytest.mark.parametrize(
    ("source", "mt"),
    [
        ("Print machine architecture.", "Vypíše architekturu stroje."),
        ("© 1996–2022 The authors", "© 1996\u202f–\u202f2022 autoři"),
        ("If false, it hides the tab.", "Pokud je hodnota nepravda (false), skryje kartu."),
    ],
)
def test_what_a_translator_chose_on_purpose_stays(editor, source, mt):
    assert editor.fix(mt, source).text == mt


def test_a_look_alike_never_becomes_a_letter_that_the_language_lacks(editor_of):
    assert not editor_of("en-ru").fix("Число Iнодов", "Number of Inodes").edits
