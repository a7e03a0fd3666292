import pytest

from depfix import read_glossary
from depfix.formats.glossaries.export import concepts_as_tbx
from depfix.formats.trees.conllu import format_conllu
from depfix.tree_research.concepts.alignment import SentencePair, align_corpus
from depfix.tree_research.concepts.criteria import CRITERIA
from depfix.tree_research.concepts.extraction import Concept, Piece, extract_concepts, spelt

ENGLISH = "she/PRON/2/nsubj tells/VERB/0/root John/PROPN/2/iobj old/ADJ/5/amod stories/NOUN/2/obj"
ITALIAN = "lei/PRON/2/nsubj dice/VERB/0/root vecchie/ADJ/4/amod fiabe/NOUN/2/obj a/ADP/6/case John/PROPN/2/obl"
SWEDISH = "hon/PRON/2/nsubj berättar/VERB/0/root gamla/ADJ/4/amod sagor/NOUN/2/obj"


def concepts(*pairs):
    found = extract_concepts(align_corpus(pairs, CRITERIA))
    return {tuple(map(spelt, concept.phrases)): concept for concept in found}


def test_heads_and_subtrees_are_kept_with_counts_and_reasons(parse):
    found = concepts(*(SentencePair(parse(ENGLISH), parse(ITALIAN)) for _ in range(2)))
    assert {("tells", "dice"), ("old", "vecchie"), ("old stories", "vecchie fiabe")} <= found.keys()
    assert found["stories", "fiabe"].count == 2
    assert {"known", "label", "label+pos"} <= found["stories", "fiabe"].reasons.keys()
    assert "divergence" in found["john", "john"].reasons


def test_a_compound_and_a_distant_particle_belong_to_their_heads(parse):
    english = parse(
        "turn/VERB/0/root coffee/NOUN/3/compound machine/NOUN/1/obj off/ADP/1/compound:prt"
    )
    found = concepts(SentencePair(english, parse("vypni/VERB/0/root kávovar/NOUN/1/obj")))
    assert {("turn off", "vypni"), ("coffee machine", "kávovar")} <= found.keys()


def test_a_gap_is_marked(parse):
    english = parse("a/DET/2/det man/NOUN/3/nsubj came/VERB/0/root singing/VERB/2/acl")
    czech = parse("zpívající/ADJ/2/amod muž/NOUN/3/nsubj přišel/VERB/0/root")
    assert ("man … singing", "zpívající muž") in concepts(SentencePair(english, czech))


def test_seeds_outrank_labels(parse):
    english, italian = (
        "I/PRON/2/nsubj like/VERB/0/root it/PRON/2/obj",
        "esso/PRON/3/nsubj mi/PRON/3/obj piace/VERB/0/root",
    )
    assert ("i", "esso") in concepts(SentencePair(parse(english), parse(italian)))
    seeded = concepts(SentencePair(parse(english), parse(italian), [(0, 1), (2, 0)]))
    assert ("i", "mi") in seeded and ("i", "esso") not in seeded


@pytest.fixture
def extract(depfix, write, parse):
    for code, words in (("en", ENGLISH), ("it", ITALIAN), ("sv", SWEDISH)):
        write(f"{code}.conllu", format_conllu(parse(words), 1))
    return lambda *more, **options: depfix(
        "glossary", "extract", "-p", "en-it", "-s", "en.conllu", "it.conllu", *more, **options
    )


def test_patterns_filter_prune_and_replace(extract, write):
    assert "X tells Y Z\tX dice Z a Y\tVERB\t1" in extract("--pattern", "predication").out
    write(
        "p.toml", '[[pattern]]\nid = "bare"\nhead = { upos = "NOUN" }\nprune = { upos = "ADJ" }\n'
    )
    rows = extract("--pattern", "p.toml").out.splitlines()
    assert [row.split("\t")[:2] for row in rows] == [["en", "it"], ["stories", "fiabe"]]


@pytest.mark.parametrize("name", ["terms.tsv", "terms.tbx"])
def test_an_export_is_a_glossary(extract, tmp_path, name):
    extract("-o", name)
    terms = {term.source: term.target for term in read_glossary(tmp_path / name, "en-it")}
    assert terms["old stories"] == "vecchie fiabe"


def test_links(extract):
    assert extract("--to", "pharaoh").out == "0-0 1-1 2-5 3-2 4-3\n"


def test_a_lexicon_for_grammatical_framework(extract, tmp_path):
    extract("--to", "gf", "-o", "tales", "--pattern", "predication", "--pattern", "noun-phrase")
    abstract, italian = (
        (tmp_path / "tales" / name).read_text() for name in ("Tales.gf", "TalesIta.gf")
    )
    assert abstract.startswith("abstract Tales = Cat **") and "fun tells_V3 : V3 ;" in abstract
    assert 'lin tells_V3 = mkV3 (mkV "dice") (mkPrep "a") (mkPrep "") ;' in italian
    assert 'lin old_stories_CN = mkCN (mkA "vecchie") (mkN "fiabe") ;' in italian


def test_propagation(extract, depfix):
    extract("-o", "known.tsv")
    arguments = "--known known.tsv --known-pair en-it -p en-sv -s en.conllu sv.conllu".split()
    rows = [
        row.split("\t")[:3] for row in depfix("glossary", "propagate", *arguments).out.splitlines()
    ]
    assert rows[0] == ["en", "it", "sv"] and ["old", "vecchie", "gamla"] in rows


def test_a_plugin_adds_a_criterion(extract, write):
    write(
        "mine.py",
        "from depfix import Criterion, hookimpl\n@hookimpl\ndef register_criteria(register):\n"
        "    test = lambda a, b, known: (a.form, b.form) == ('old', 'a')\n"
        "    register('en-it', Criterion('odd', test, priority=200, anywhere=True))\n",
    )
    assert "old\ta\tADJ\t1\todd 1" in extract("--plugin", "mine.py").out
    assert "unknown criterion 'odd'" in extract("--criteria", "odd", ok=False).err


def test_seeds_out_of_range_are_named(extract, write):
    write("links.txt", "0-9\n")
    assert (
        "links.txt:1: link 0-9 is out of range" in extract("--alignment", "links.txt", ok=False).err
    )


def test_a_function_word_of_two_classes_is_one_entry_of_tbx(write):
    concepts = [
        Concept(((Piece("after", upos, True),), (Piece(target, upos, True),)), count)
        for upos, target, count in (("ADP", "po", 3), ("SCONJ", "poté", 1))
    ]
    (term,) = read_glossary(write("c.tbx", concepts_as_tbx(concepts, ["en", "cs"])), "en-cs")
    assert (term.source, term.target, term.admitted) == ("after", "po", ("poté",))
