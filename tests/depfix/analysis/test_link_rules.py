import random

import numpy as np
import pytest

from depfix import DepfixError, PostEditor, Registry
from depfix.analysis.align import subtrees
from depfix.analysis.align.transformations import LinkRules, transform
from depfix.formats.trees.phrase_trees import read_phrase_trees
from depfix.formats.trees.stockholm import Treebank, read_stockholm
from depfix.train.alignment.gold_links import learn_subtree_rules
from depfix.train.alignment.transformations import Lesson, f_score, learn

PENN = "( (S (NP-SBJ (DT The) (NN dog)) (VP (VBZ sees) (NP (-NONE- *)) (NP (DT a) (NN cat)))\n (. .)) )\n"
TIGER = """<corpus><body><s id="t7"><graph root="n0"><terminals>
<t id="w1" word="De" pos="det"/><t id="w2" word="hond" pos="noun"/><t id="w3" word="ziet" pos="verb"/>
<t id="w4" word="een" pos="det"/><t id="w5" word="kat" pos="noun"/></terminals><nonterminals>
<nt id="n0" cat="smain"><edge idref="n1"/><edge idref="w3"/><edge idref="n2"/></nt>
<nt id="n1" cat="np"><edge idref="w1"/><edge idref="w2"/></nt>
<nt id="n2" cat="np"><edge idref="w4"/><edge idref="w5"/></nt>
</nonterminals></graph></s></body></corpus>"""
LINKS = "0-0 1-1 2-2 3-3 4?4\n"


class Points:
    """A grid in which a link is wanted where x is large, unless the colour is red."""

    def __init__(self, rng):
        self.fixed = {
            "x": rng.integers(0, 9, 40),
            "noise": rng.random(40),
            "colour": rng.choice(["red", "blue", "green"], 40),
        }

    def changing(self, links):
        return {"linked_before": np.roll(links, 1)}

    def lesson(self, rng):
        wanted = (self.fixed["x"] > 5) & (self.fixed["colour"] != "red")
        return Lesson(self, rng.random(40) < 0.3, wanted, wanted, wanted.sum())


def test_the_learner_finds_the_rule_and_its_file_reads_back(write):
    rng = np.random.default_rng(1)
    *lessons, unseen = (Points(rng).lesson(rng) for _ in range(31))
    learned = LinkRules("words", learn(lessons))
    assert {rule.action for rule in learned.rules} == {"add", "remove"}
    assert '"x > 5"' in str(learned) and "noise" not in str(learned)
    read = LinkRules.read(
        write("r.toml", str(learned)), "words", ["x", "linked_before"], ["colour"]
    )
    assert read == learned
    assert f_score([unseen._replace(links=transform(unseen.grid, unseen.links, read.rules))]) == 1


def test_rules_that_fit_only_the_training_pairs_are_cut_off():
    rng = np.random.default_rng(1)
    lessons = [Points(rng).lesson(rng) for _ in range(20)]
    for held_out in (9, 19):
        lessons[held_out] = lessons[held_out]._replace(
            wanted=lessons[held_out].links,
            allowed=lessons[held_out].links,
            total=lessons[held_out].links.sum(),
        )
    assert learn(lessons) == []


@pytest.fixture
def align(depfix, write):
    write("en.penn", PENN), write("nl.xml", TIGER), write("links.txt", LINKS)
    return lambda *more, **options: depfix(
        "align", "--trees", "-s", "en.penn", "nl.xml", *more, **options
    )


def test_phrases_are_linked_and_the_xml_reads_back(align, tmp_path):
    done = align(
        "--alignment", "links.txt", "--bottom-up", "intersection", "--explain", "-o", "out.xml"
    )
    assert "[NP The dog] = [np De hond]" in done.err and "[NP a cat] = [np een kat]" in done.err
    assert "[VP" not in done.err
    banks = (Treebank(tmp_path / n, read_phrase_trees(tmp_path / n)) for n in ("en.penn", "nl.xml"))
    (pair,) = read_stockholm(tmp_path / "out.xml", *banks)
    assert (len(pair.good), pair.fuzzy, len(pair.phrase_links)) == (4, {(4, 4)}, 3)
    assert (
        align("--alignment", "out.xml", "--bottom-up", "intersection").out
        == (tmp_path / "out.xml").read_text()
    )
    grid = subtrees.SubtreeGrid(pair)
    assert {*grid.fixed, *grid.changing(grid.bottom_up("union"))} == {
        *subtrees.NUMERIC,
        *subtrees.NAMED,
    } - set(subtrees.BY_ENCODER)


def test_the_bottom_up_aligner_links_the_lowest_of_a_unary_chain(write):
    (source,) = read_phrase_trees(write("a", "(S (A (C (x a) (x b))) (B (x c) (x d)))"))
    (target,) = read_phrase_trees(write("b", "(S (A (x a) (x b)) (B (x c) (x d)))"))
    pair = subtrees.TreePair(source, target, {(n, n) for n in range(4)})
    for start in ("none", "forward", "backward", "intersection", "union"):
        links = subtrees.align_subtrees(pair, LinkRules("subtrees", (), start))
        found = {source.phrases[i].category + target.phrases[j].category for i, j in links}
        assert found == (set() if start == "none" else {"CA", "BB", "SS"})


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "nl.xml",
            '<edge idref="w1"/>',
            '<edge idref="w9"/>',
            "nl.xml:5: sentence t7: an edge leads to the unknown node 'w9'",
        ),
        (
            "nl.xml",
            '<edge idref="w1"/>',
            '<edge idref="n0"/>',
            "sentence t7: node 'n0' lies on a cycle",
        ),
        ("en.penn", ") )", ")", "en.penn:1: sentence 1: a bracket is never closed"),
        ("en.penn", PENN, PENN * 2, "en.penn: sentence s2 has no partner"),
        ("out.xml", 'node_id="w2"', 'node_id="t7_99"', "sentence t7: nl.xml has no node 't7_99'"),
    ],
)
def test_bad_trees_are_named(align, tmp_path, name, old, new, message):
    align("--alignment", "links.txt", "-o", "out.xml")
    (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    assert message in align("--alignment", "out.xml", ok=False).err


@pytest.mark.parametrize(
    "test", ["heigth > 1", "overlap > high", "source_category > NP", "overlap"]
)
def test_bad_rules_are_named(write, test):
    path = write(
        "r.toml", f'links = "subtrees"\n[[transformation]]\naction = "add"\nif = ["{test}"]\n'
    )
    with pytest.raises(DepfixError, match=r"r\.toml: transformation 1"):
        subtrees.read_subtree_rules(path)


def test_a_rule_can_ask_for_the_aligned_subtree(write):
    rule = """[[rule]]
id = "object-last"
description = "What translates an object follows its verb."
reason = "{phrase} translates {english}"
pattern = { phrase = { head = "verb" }, verb = { upos = "VERB" }, english = { subtree_of = "phrase", deprel = "obj" } }
condition = { precedes = ["verb", "phrase"] }
action = { reorder = "phrase" }
examples = [{ mt = "a", fixed = "b" }, { mt = "b" }]
"""
    editor = PostEditor(
        "en-cs",
        only=["object-last"],
        registry=Registry(pair="en-cs", rules=[write("r.toml", rule)]),
    )
    assert (
        editor.fix("Petr nové auto koupil.", "Peter bought a new car.").text
        == "Petr koupil nové auto."
    )


def test_learned_rules_mend_the_word_aligner(depfix, write):
    """These gold links, unlike ours, leave every full stop unlinked."""
    rng = random.Random(1)
    pairs = [(f"Peter has {n} dogs .", f"Petr má {n} psů .") for n in rng.sample(range(5, 99), 20)]
    write("gold.tsv", "".join(f"{a}\t{b}\t0-0 1-1 2-2 3-3\n" for a, b in pairs))
    arguments, line = "align -p en-cs --format bars --tokenized".split(), " ||| ".join(pairs[0])
    assert "4-4" in depfix(*arguments, stdin=line).out
    depfix(*"train links -p en-cs --models mine --gold gold.tsv".split())
    assert depfix(*arguments, "--models", "mine", stdin=line).out == "0-0 1-1 2-2 3-3\n"


def test_learned_rules_beat_the_intersection_on_unseen_pairs(data, write):
    paths = (data / f"tree-alignments/ep-00-12-15.125.{code}.tiger" for code in ("nl", "en"))
    pairs = read_stockholm(
        data / "tree-alignments/nl-en_125.xml", *(Treebank(p, read_phrase_trees(p)) for p in paths)
    )

    def score(rules):
        found = [
            (subtrees.align_subtrees(pair, rules).keys(), pair.phrase_links) for pair in pairs[:30]
        ]
        return sum(2 * len(ours & gold) for ours, gold in found) / sum(
            len(a) + len(b) for a, b in found
        )

    for start in ("intersection", "scored"):
        learned = learn_subtree_rules(pairs[30:], start)
        assert subtrees.read_subtree_rules(write("r.toml", str(learned))) == learned
        assert score(learned) > score(LinkRules("subtrees")) + 0.05


FIRST_ROUND = """links = "subtrees"\nstart = "scored"\n{}
[weights]\n"overlap > -1" = -9\n"overlap > 0.8" = 12\n"""
# Whatever the first round found is turned down, unless the pair's parents were linked too.
SECOND_ROUND = (
    '[second-weights]\n"overlap > -1" = -9\n"parents_linked > 0.5" = 6\n"overlap > 0.8" = 6\n'
)


def test_a_file_of_version_1_has_one_round_and_a_second_round_sees_the_first(align, write):
    def linked(text, **options):
        return align("--alignment", "links.txt", "--link-rules", write("r.toml", text), **options)

    old = FIRST_ROUND.format("version = 1")
    assert subtrees.read_subtree_rules(write("r.toml", old)).margin == 0.6
    once, twice = linked(old).out, linked(FIRST_ROUND.format("version = 2") + SECOND_ROUND).out
    assert '"n0"' in once and '"n1"' in once  # The sentence, and its subject.
    assert '"n0"' not in twice and '"n1"' in twice
    assert "needs a newer Depfix" in linked(FIRST_ROUND.format("version = 3"), ok=False).err
