import itertools
import random
from collections import Counter

import numpy as np
import pytest

from depfix.editing.word_choice.translator import Translator
from depfix.formats.trees.conllu import read_treebank
from depfix.train.trees.translator import train_translator
from depfix.tree_research.merged_trees.charts import sample_trees
from depfix.tree_research.merged_trees.guided import parse_by_source
from depfix.tree_research.merged_trees.merging import merge
from depfix.tree_research.merged_trees.sampling import parse_by_sampling

ENGLISH = "Shaw/PROPN/3/nsubj painstakingly/ADV/3/advmod removed/VERB/0/root the/DET/5/det case/NOUN/3/obj"
CZECH = "Shaw/PROPN/0/dep velice/ADV/0/dep opatrně/ADV/0/dep vysunul/VERB/0/dep kufřík/NOUN/0/dep"
FORWARD, BACKWARD = (
    [(0, 0), (1, 1), (2, 3), (3, 4), (4, 4)],
    [(0, 0), (1, 1), (1, 2), (2, 3), (4, 4)],
)


def test_the_papers_example_merges(parse):
    merged = merge(parse(ENGLISH), parse(CZECH), FORWARD, BACKWARD)
    shown = [tuple(w and w.form for w in (node.source, node.target)) for node in merged.nodes]
    assert shown == [
        ("Shaw", "Shaw"),
        ("painstakingly", "velice"),
        (None, "opatrně"),
        ("removed", "vysunul"),
        ("the", None),
        ("case", "kufřík"),
    ]
    parse_by_source([merged])
    czech = merged.split()[1].words
    assert [(w.head and w.head.form, w.deprel) for w in (czech[0], czech[3], czech[4])] == [
        ("vysunul", "nsubj"),
        (None, "root"),
        ("vysunul", "obj"),
    ]


def test_trees_are_drawn_by_their_probability():
    rng, size, draws = np.random.default_rng(1), 3, 40_000
    attach, stop, root = (
        rng.random((size, size)),
        rng.uniform(0.2, 0.8, (2, 2, size)),
        rng.random(size),
    )

    def weight(heads):
        total = root[heads.index(-1)] * np.prod(
            [attach[h, d] for d, h in enumerate(heads) if h >= 0]
        )
        for head, side in itertools.product(range(size), (0, 1)):
            count = sum(h == head and (d > head) == side for d, h in enumerate(heads))
            first, later = stop[side, :, head]
            total *= (1 - first) * (1 - later) ** (count - 1) * later if count else first
        return total

    projective = [
        (-1, 0, 0),
        (-1, 0, 1),
        (-1, 2, 0),
        (1, -1, 1),
        (2, 2, -1),
        (1, 2, -1),
        (2, 0, -1),
    ]
    drawn = sample_trees(
        np.tile(attach, (draws, 1, 1)),
        np.repeat(stop[:, :, None], draws, 2),
        np.tile(root, (draws, 1)),
        rng,
    )
    counts, weights = Counter(map(tuple, drawn.tolist())), np.array(list(map(weight, projective)))
    assert counts.keys() == set(projective)
    assert [counts[tree] / draws for tree in projective] == pytest.approx(
        weights / weights.sum(), abs=0.01
    )


def random_sentences(parse):
    rng, sentences = random.Random(1), []
    for _ in range(150):
        sizes = rng.randint(1, 9), rng.randint(1, 9)
        tags = ("NOUN", "VERB", "ADP", "PUNCT", "ADJ")
        source, target = (
            parse(
                " ".join(
                    f"w{n}/{rng.choice(tags)}/{rng.randint(n > 0, n)}/dep" for n in range(size)
                )
            )
            for size in sizes
        )
        forward = [(i, rng.randrange(sizes[1])) for i in range(sizes[0]) if rng.random() < 0.9]
        backward = {j: i for i, j in forward if rng.random() < 0.8}
        sentences.append(merge(source, target, forward, [(i, j) for j, i in backward.items()]))
    return sentences


@pytest.mark.parametrize("method", [parse_by_sampling, parse_by_source])
def test_any_merge_splits_into_two_trees_with_unpaired_words_as_leaves(parse, method):
    sentences = random_sentences(parse)
    method(sentences)
    for merged in sentences:
        assert all(node.head is None or node.head.is_pair for node in merged.nodes)
        for text, original in zip(merged.split(), (merged.source, merged.target), strict=True):
            (root,) = (word for word in text if word.head is None)
            assert [word.form for word in root.subtree()] == [word.form for word in original]


def test_the_seed_decides_the_trees(parse):
    def heads(seed):
        sentences = random_sentences(parse)
        parse_by_sampling(sentences, 4, seed)
        return [word.head and word.head.index for merged in sentences for word in merged.split()[1]]

    assert heads(1) == heads(1) != heads(2)


def test_the_translator_backs_off(parse):
    def pair(english, czech):
        links = [(0, 0), (1, 1)]
        return merge(
            parse(f"{english[0]}/ADJ/2/amod {english[1]}/NOUN/0/root"),
            parse(f"{czech[0]}/ADJ/0/dep {czech[1]}/NOUN/0/dep"),
            links,
            links,
        )

    sentences = [pair(("new", "car"), ("nové", "auto")) for _ in range(3)]
    sentences += [pair(("new", "book"), ("nová", "kniha")) for _ in range(2)] + [
        pair(("new", "house"), ("nový", "dům"))
    ]
    sentences.append(merge(parse(ENGLISH), parse(CZECH), FORWARD, BACKWARD))
    parse_by_source(sentences)
    translator = Translator(train_translator(sentences))
    book, house, unknown = (
        parse(f"new/ADJ/2/amod {noun}/NOUN/0/root") for noun in ("book", "house", "Xyz")
    )
    assert [translator.translate(text) for text in (book, house, unknown)] == [
        "nová kniha",
        "nové dům",
        "nové Xyz",
    ]
    assert translator.translate(book, levels=1) == "nové kniha"
    assert translator.translate(parse(ENGLISH)).endswith("vysunul kufřík")


def tagged(words):
    rows = (
        f"{n}\t{form}\t{form}\t{upos}\t_\t_\t_\t_\t_\t_\n"
        for n, (form, upos) in enumerate(words, 1)
    )
    return "".join(rows) + "\n"


@pytest.fixture
def corpus(write):
    """English, and a made-up language with its adjective last, tagged but not parsed."""
    rng, english, other = random.Random(1), [], []
    for _ in range(150):
        noun, adjective, verb = map(
            rng.choice,
            (["dog", "cat", "man", "bird"], ["old", "big", "small"], ["sleeps", "runs", "sings"]),
        )
        english.append(f"The {adjective} {noun} {verb}.\n")
        other.append(
            tagged(
                [
                    (f"{noun}o", "NOUN"),
                    (f"{adjective}a", "ADJ"),
                    (f"{verb}i", "VERB"),
                    (".", "PUNCT"),
                ]
            )
        )
    write("en.txt", "".join(english)), write("xx.conllu", "".join(other))


def test_a_parser_and_a_translator_from_tagged_text_alone(depfix, corpus):
    pytest.importorskip("torch")
    data = "-p en-xx --models mine -s en.txt -t xx.conllu".split()
    depfix("train", "parser", *data, "--epochs", 40)
    rows = depfix(
        "analyze", "-l", "xx", "--models", "mine", stdin="cato biga runsi ."
    ).out.splitlines()
    assert [row.split("\t")[6:8] for row in rows if row[:1].isdigit()] == [
        ["3", "nsubj"],
        ["1", "amod"],
        ["0", "root"],
        ["3", "punct"],
    ]
    depfix("train", "translator", *data)
    assert (
        depfix("translate", "-p", "en-xx", "--models", "mine", stdin="The big cat runs.\n").out
        == "Biga cato runsi.\n"
    )


def test_merging_from_given_links(depfix, write, tmp_path, corpus):
    write("there.txt", "0-0 1-1 2-0 3-2 4-3\n" * 150), write("back.txt", "2-0 1-1 3-2 4-3\n" * 150)
    arguments = (
        "merge -p en-xx -s en.txt xx.conllu --source-trees a.conllu --target-trees b.conllu".split()
    )
    depfix(*arguments, "--forward", "there.txt", "--backward", "back.txt")
    roots = Counter(
        w.upos for tree in read_treebank(tmp_path / "b.conllu") for w in tree.text if w.head is None
    )
    assert roots == {"VERB": 150} and len(list(read_treebank(tmp_path / "a.conllu"))) == 150
    swapped = depfix(*arguments, "--forward", "back.txt", "--backward", "there.txt", ok=False)
    assert "there.txt:1: a target word has two links" in swapped.err


def test_plain_parallel_text_is_tagged_side_by_side(depfix, write):
    write("p.tsv", "Peter has a dog.\tPetr má psa.\nPeter has a cat.\tPetr má kočku.\n")
    depfix(*"train translator -p en-cs --models mine --parallel p.tsv".split())
    assert (
        depfix("translate", "-p", "en-cs", "--models", "mine", stdin="Peter has a cat.").out
        == "Petr má kočku."
    )


def test_a_pair_with_an_empty_side_is_left_out_of_both_treebanks(depfix, write, tmp_path):
    write("s.txt", "Peter has a dog.\n\nPeter has a cat.\n")
    write("t.txt", "Petr má psa.\nAhoj.\nPetr má kočku.\n")
    done = depfix(*"merge -p en-cs -s s.txt t.txt --source-trees a --target-trees b".split())
    assert "pair 2 is left out" in done.err
    assert [(tmp_path / name).read_text().count("# text") for name in "ab"] == [2, 2]
