"""Tokenisers, tree decoding and model files."""

import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depfix import DepfixError, Reading
from depfix.analysis.parse.trees import best_tree
from depfix.analysis.tokenize.tokenizer import split_at_spaces, split_by_rule
from depfix.networks.archive import Archive


def forms(registry, language, line):
    (text,) = registry.analyzer(language).tokenize([line])
    return [" ".join(word.form for word in sentence) for sentence in text.sentences()]


def test_english_clitics_and_abbreviations(registry):
    line = "Mr. Smith's dog doesn't cost $3.50. He cannot sell it."
    assert forms(registry, "en", line) == [
        "Mr. Smith 's dog does n't cost $ 3.50 .",
        "He can not sell it .",
    ]


def test_a_line_may_hold_several_sentences(registry):
    assert forms(registry, "cs", "Sedni si. Hned přijdu.") == ["Sedni si .", "Hned přijdu ."]


@pytest.mark.parametrize(
    "opaque",
    [
        '<g id="1">',
        "</b>",
        "&quot;",
        "&#91;",
        "https://example.org/a?b=c",
        "%1$s",
        "{0}",
        "{{name}}",
    ],
)
def test_opaque_tokens_are_whole(registry, opaque):
    (text,) = registry.analyzer("cs").tokenize([f"Viz {opaque}, prosím."])
    assert [word.form for word in text if word.opaque] == [opaque]


@given(line=st.text(max_size=60))
def test_words_and_gaps_make_up_the_line(registry, line):
    for text in (
        *registry.analyzer("cs").tokenize([line]),
        split_at_spaces(line),
        split_by_rule(line),
    ):
        spelt = "".join(word.gap + line[word.start : word.end] for word in text)
        assert line.startswith(spelt)
        assert not any(map(str.isalnum, line[len(spelt) :] + "".join(word.gap for word in text)))


def test_the_best_tree_may_cross_and_has_one_root():
    scores = np.full((4, 4), -9.0)
    for dependent, head, score in [(0, 2, 0), (1, 1, 0), (2, 1, -1), (2, 2, 0), (3, 1, 0)]:
        scores[dependent, head] = score
    assert best_tree(scores)[0].tolist() == [2, 1, 1, 1]


def test_a_model_file_round_trips(write):
    path = write("m.model", Archive("kind", {"a": "č"}, {"x": np.arange(3)}, b"graph").to_bytes())
    loaded = Archive.load(path, "kind")
    assert (loaded.settings, loaded.arrays["x"].tolist(), loaded.graph) == (
        {"a": "č"},
        [0, 1, 2],
        b"graph",
    )
    with pytest.raises(DepfixError, match="holds the kind, not the other"):
        Archive.load(path, "other")


def test_a_newer_or_damaged_model_is_refused(write, tmp_path):
    with zipfile.ZipFile(tmp_path / "new.model", "w") as file:
        file.writestr("model.json", json.dumps({"version": 99}))
    with pytest.raises(DepfixError, match="needs a newer Depfix"):
        Archive.load(tmp_path / "new.model", "kind")
    with pytest.raises(DepfixError, match=r"bad.model: not a Depfix model"):
        Archive.load(write("bad.model", "text"), "kind")


def test_the_part_of_speech_decides_between_like_readings(parse):
    (word,) = parse("nuevo/ADJ/0/root")
    word.readings = tuple(Reading("nuevo", upos, word.feats) for upos in ("NOUN", "ADJ"))
    assert word.reading.upos == "ADJ"
