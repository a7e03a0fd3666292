"""Aligners, the decoder's alignment, enrichment and projection."""

import pytest

from depfix import DepfixError, PostEditor, Registry, align_monolingual
from depfix.analysis.project.enrich import classify
from depfix.core.rmrs import predication
from depfix.pipeline import Pipeline


def linked(analysis):
    return {w.counterpart.form: w.form for w in analysis.target if w.counterpart}


def test_templates_reduce_a_phrase_pair_to_word_links(registry):
    """The QTLeap paper's case: a noun compound against an adjective and a noun, in one phrase."""
    translation = "Той купи |0-1| футболен екип |2-4| . |5-5|"
    (analysis,) = Pipeline(registry, "en-bg").analyze([translation], ["He bought a soccer kit ."])
    assert len(analysis.links) > len(analysis.surviving)
    assert linked(analysis).items() >= {"soccer": "футболен", "kit": "екип"}.items()
    adjective, noun = analysis.target.words[2:4]
    assert adjective.projected_head is noun
    assert noun.projected_feats == {"Number": "Sing"}
    assert {reading.upos for reading in adjective.linked_readings} == {"ADJ"}


def test_traces_stay_in_the_output_and_are_not_words(editor):
    result = editor.fix("Odešla |0-1| bez deštník |2-4| . |5-5|", "She left without an umbrella .")
    assert result.text == "Odešla |0-1| bez deštníku |2-4| . |5-5|"
    assert editor.fix("a | b").edits == ()


def test_every_class_of_link_group():
    links = [(1, 1), (2, 2), (2, 3), (3, 4), (4, 4), (5, 5), (5, 6), (6, 6)]
    assert [g.kind for g in classify(links, 7, 7)] == ["1-0", "1-1", "1-n", "n-1", "n-m", "0-1"]


def test_given_links_replace_the_aligner(registry):
    pipeline = Pipeline(registry, "en-cs")
    given, none, own = pipeline.analyze(
        ["pes a kočka"] * 3, ["dog and cat"] * 3, [[(0, 2)], [], None]
    )
    assert (linked(given), linked(none)) == ({"dog": "kočka"}, {})
    assert linked(own) == {"dog": "pes", "and": "a", "cat": "kočka"}


def test_a_link_out_of_range_hints_at_the_direction(editor):
    with pytest.raises(DepfixError, match=r"link 0-2 is out of range.*other way round"):
        editor.fix("Prší.", "It is raining.", [(0, 2)])


def test_projection_needs_no_target_parser():
    registry = Registry(analyzer="projection")
    result = PostEditor("en-bg", registry=registry).fix("Купих нов книга.", "I bought a new book.")
    assert result.text == "Купих нова книга."
    assert "bg/analyzer" not in registry.model_files


def test_monolingual_links_follow_lemmas_through_reordering(registry):
    analyzer = registry.analyzer("cs")
    texts = analyzer.tokenize(["Starý pes a malá kočka spí.", "Malé kočky a staří psi spali."])
    analyzer.analyze(texts)
    assert align_monolingual(*texts) == [(0, 3), (1, 4), (2, 2), (3, 0), (4, 1), (5, 5), (6, 6)]


def test_monolingual_links_never_join_punctuation_to_a_word(parse):
    assert align_monolingual(parse("./PUNCT/0/root"), parse("slovo/NOUN/0/root")) == []


@pytest.mark.parametrize(
    ("sentence", "word", "arguments"),
    [
        ("The dog chased the cat.", "chased", "ARG1 dog, ARG2 cat"),
        ("The cat was chased by the dog.", "chased", "ARG2 cat, ARG1 dog"),
        ("The girl tried to sing.", "sing", "ARG1 girl"),
        ("The girl asked the boy to sing.", "sing", "ARG1 boy"),
        ("I met the man who sold the house.", "sold", "ARG1 man, ARG2 house"),
        ("I like the book you wrote.", "wrote", "ARG1 you, ARG2 book"),
        ("The girl sang and danced.", "danced", "ARG1 girl"),
        ("Dogs and cats eat meat.", "eat", "ARG1 Dogs, ARG1 cats, ARG2 meat"),
        ("It is a red house.", "red", "ARG1 house"),
    ],
)
def test_rmrs_arguments(registry, sentence, word, arguments):
    (text,) = Pipeline(registry, "en-cs").read_sources([sentence])
    found = predication(next(w for w in text if w.form == word))
    assert ", ".join(f"{role} {other.form}" for role, other in found.arguments) == arguments
    assert found.variable[0] == "e"
