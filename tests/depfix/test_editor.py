"""The whole post-editor, on the embedded models."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depfix import DepfixError, PostEditor, apply_edits
from depfix.editing.selection.inputs import paradigm_finder
from depfix.evaluate.metrics import compare, edit_statistics
from depfix.formats.files import read_texts
from depfix.train.selection.material import is_held_out


@pytest.fixture(scope="module")
def examples(root):
    return [
        list(read_texts(root / "examples" / f"{name}.txt")) for name in ("mt", "source", "fixed")
    ]


def test_the_examples(editor, examples):
    mt, source, fixed = examples
    assert [result.text for result in editor.fix_all(mt, source)] == fixed
    assert not any(result.edits for result in editor.fix_all(fixed, source))


def test_a_line_does_not_depend_on_the_others(editor, examples):
    mt, source, _ = examples
    together = list(editor.fix_all(mt, source))
    assert together == list(PostEditor("en-cs").fix_all(mt[::-1], source[::-1]))[::-1]
    assert together == list(map(editor.fix, mt, source))


def test_results_come_before_the_input_ends(editor):
    def lines():
        yield "nový kniha"
        raise AssertionError("read too far")

    assert next(editor.fix_all(lines())).text == "nová kniha"


def test_the_neural_preset_makes_fewer_and_surer_edits(registry, editor, examples):
    careful = PostEditor("en-cs", preset="neural", registry=registry)
    few, many = ([e for r in x.fix_all(*examples[:2]) for e in r.edits] for x in (careful, editor))
    assert 0 < len(few) < len(many)
    assert min(edit.confidence for edit in few) >= careful.min_confidence


@pytest.mark.parametrize(
    ("mt", "source", "fixed"),
    [
        (
            'Odešla bez <g id="1">deštník</g>.',
            "She left without an umbrella.",
            'Odešla bez <g id="1">deštníku</g>.',
        ),
        ("Jel do Manchester.", "He went to Manchester.", "Jel do Manchester."),
        ("Volal, abychom počkali.", "He called for us to wait.", "Volal, abychom počkali."),
        ("", "Hello.", ""),
    ],
)
def test_special_words(editor, mt, source, fixed):
    assert editor.fix(mt, source).text == fixed


def test_an_archaic_form_is_read_but_never_offered(registry):
    morphology, language = registry.morphology("cs"), registry.language("cs")
    find = paradigm_finder(language, morphology)
    forms = {cell.form for cell in find("financován", morphology.readings("financován")[0])}
    assert "financována" in forms
    assert "financovánu" not in forms
    assert morphology.readings("financovánu")[0].lemma == "financovat"


def test_an_overlong_line_passes_through_with_a_warning(editor, caplog):
    long = "nový kniha " * 600
    assert [r.text for r in editor.fix_all(["", long, "nový kniha"])] == ["", long, "nová kniha"]
    assert "line 2 has over 1000 words" in caplog.text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pair": "en-xx"}, "unknown pair 'en-xx'.*Known: .*en-cs"),
        ({"only": ["vocalisation"]}, "Did you mean 'vocalization'"),
        ({"preset": "best"}, "Known: neural, smt"),
        ({"min_confidence": 70}, "from 0 to 1"),
        ({"scheme": "official"}, "unknown en-cs scheme"),
    ],
)
def test_bad_options_list_the_choices(registry, options, message):
    with pytest.raises(DepfixError, match=message):
        PostEditor(**{"pair": "en-cs", **options}, registry=registry)


PIECES = 'nový kniha bez deštník v vodě se je On nového книга нов с Обамы a an is <b> </b> %s {0} , . " -'
LINES = st.lists(st.sampled_from(PIECES.split()) | st.text(max_size=4), max_size=12).map(" ".join)


@pytest.mark.parametrize("pair", ["en-cs", "en-bg", "en-ru", "ru-en"])
def test_any_text_replays_from_its_edits(registry, pair):
    editor = PostEditor(pair, min_confidence=0, registry=registry)

    @given(mt=LINES, source=LINES)
    def check(mt, source):
        result = editor.fix(mt, source)
        assert apply_edits(mt, result.edits) == result.text
        assert all(mt[edit.start : edit.end] == edit.old for edit in result.edits)
        assert all(result.text.count(mark) == mt.count(mark) for mark in ("<b>", "%s", "{0}", "\n"))
        assert not editor.failed_rules

    check()


@pytest.mark.parametrize(
    ("pair", "folder", "system", "least_gain", "least_precision"),
    [("en-cs", "wmt11", "uedin", 1.0, 72), ("en-ru", "wmt14", "uedin", 0.5, 70)],
)
def test_quality_on_a_fixed_slice(
    data, registry, pair, folder, system, least_gain, least_precision
):
    """The slice is the lines of a training set that the selector was not trained on."""
    names = ("source", f"systems/{system}", "reference")
    files = (read_texts(data / "mt" / pair / "train" / folder / f"{name}.txt") for name in names)
    rows = [row for n, row in enumerate(zip(*files, strict=True)) if is_held_out(n)]
    source, mt, reference = zip(*rows, strict=True)
    fixed = [result.text for result in PostEditor(pair, registry=registry).fix_all(mt, source)]
    assert compare("bleu_words", reference, mt, fixed, 0).change >= least_gain
    assert edit_statistics(reference, mt, fixed)["precision"] >= least_precision
