import itertools
import math
import random

import pytest

from depfix import DepfixError, PostEditor, read_wordnet
from depfix.editing.word_choice import viterbi
from depfix.editing.word_choice.compositionality import compositionality
from depfix.editing.word_choice.translations import Candidate

SYNSETS = """00000001-n\t14\tbank\t@:00000003-n\ta firm that lends
00000002-n\t17\tbank\t@:00000004-n\tsloping land
00000003-n\t21\tmoney\t\tcoins
00000004-n\t17\triver\t\ta stream
00000005-n\t10\tred_herring\t\ta diversion
00000006-n\t17\triver_bank\t@:00000002-n\tthe side of a river
00000007-n\t05\tzorblet\t\ta small animal
"""
PRINCETON = """  1 This software is provided as it is.
00000001 14 n 01 bank 0 001 @ 00000003 n 0000 | a firm that lends
00000002 17 n 01 bank 0 001 @ 00000004 n 0000 | sloping land
00000003 21 n 01 money 0 000 | coins
00000004 17 n 01 river 0 000 | a stream
"""
CZECH = """# Test\tces
00000001-n\tces:lemma\tbanka
00000001-n\tces:lemma\tspořitelna
00000002-n\tces:lemma\tbřeh
00000002-n\tbul:lemma\tбряг
00000007-n\tces:lemma\tkočka
"""


@pytest.fixture
def wordnets(write):
    return write("wn/en.tsv", SYNSETS), write("wn/cs.tab", CZECH)


def test_tree_viterbi_finds_the_best_labelling(parse):
    rng = random.Random(1)
    text = parse("a/X/2/amod b/X/3/nsubj c/X/0/root d/X/3/obj e/X/4/nmod f/X/5/amod")
    for _ in range(20):
        table = {}

        def affinity(*edge, table=table):
            return table.setdefault(edge, rng.uniform(-9, 9))

        offers = {
            w: [Candidate(w.form + n, "X", rng.random()) for n in "123"]
            for w in rng.sample(text.words, 4)
        }

        def score(chosen, affinity=affinity):
            lemmas = {word: chosen.get(word, word).lemma for word in text}
            edges = sum(affinity(lemmas[w.head], w.relation, lemmas[w]) for w in text if w.head)
            return viterbi._TRANSITION_WEIGHT * edges + sum(
                math.log(c.probability) for c in chosen.values()
            )

        labellings = (
            dict(zip(offers, row, strict=True)) for row in itertools.product(*offers.values())
        )
        assert viterbi.tree_viterbi(offers, affinity) == max(labellings, key=score)


@pytest.mark.parametrize(
    ("source", "mt", "fixed"),
    [
        ("He came with an umbrella.", "Přišel s umbrella.", "Přišel s deštníkem."),
        ("The man is innocent.", "Ten muž je innocent.", "Ten muž je nevinný."),
        ("The witnesses disagreed.", "Svědci disagreed.", "Svědci nesouhlasili."),
        ("It was an illegal trade.", "Byl to illegal obchod.", "Byl to nelegální obchod."),
        ("Use <code>length</code> here.", "Zde použijte <code>length</code>.", None),
        ("The value must be true or false.", "Hodnota musí být true nebo false.", None),
        ("Senior adviser Jan Novák left.", "Senior adviser Jan Novák odešel.", None),
        ("Type help and press Enter.", "Napište help a stiskněte Enter.", None),
        ("Set the option width to 5.", "Nastavte volbu width na 5.", None),
        ("I like her comeback.", "Líbí se mi její comeback.", None),
        ('He called it "umbrella".', 'Nazval to "umbrella".', None),
        ("He works for Umbrella.", "Pracuje pro Umbrella.", None),
    ],
)
def test_untranslated_words(editor, source, mt, fixed):
    assert editor.fix(mt, source).text == (fixed or mt)


def test_a_wordnet_gives_further_candidates(editor, registry, wordnets):
    mt, source = "Přišel s malým zorblet.", "He came with a small zorblet."
    assert "zorblet" in editor.fix(mt, source).text
    informed = PostEditor("en-cs", wordnet=read_wordnet(wordnets, "en-cs"), registry=registry)
    assert informed.fix(mt, source).text == "Přišel s malou kočkou."


@pytest.mark.parametrize("english", [SYNSETS, PRINCETON])
def test_factors_follow_the_sense(depfix, write, wordnets, english):
    write("wn/en.tsv", english)
    write("counts.txt", "spořitelna 9\nbanka 2\n")
    text = "The bank has money.\n\nThe river has a bank.\na | b\n"
    arguments = "analyze -p en-cs --format factored --wordnet wn --frequencies counts.txt".split()
    first, empty, second, bar = depfix(*arguments, stdin=text).out.splitlines()
    assert first == "The|the|DET spořitelna|bank|NOUN has|have|VERB money|money|NOUN .|.|PUNCT"
    assert "břeh|bank|NOUN" in second and not empty
    assert "&#124;" in bar and all(token.count("|") == 2 for token in bar.split())


def test_only_idioms_are_collapsed(depfix, wordnets):
    wordnet = read_wordnet(wordnets, "en")
    assert [compositionality(wordnet, x) for x in ("red herring", "river bank", "blue car")] == [
        0,
        1,
        1,
    ]
    done = depfix(
        "analyze",
        "-l",
        "en",
        "--wordnet",
        "wn",
        "--collapse",
        "0.5",
        stdin="The river bank was a red herring.",
    )
    assert "\tred herring\t" in done.out and "\triver\t" in done.out


def test_bad_wordnets_are_named(write, wordnets):
    with pytest.raises(DepfixError, match="no lemmas of 'ru'"):
        read_wordnet(wordnets, "en-ru")
    with pytest.raises(DepfixError, match=r"bad\.tab:2: expected a row"):
        read_wordnet([*wordnets, write("bad.tab", "\nbank\tbanka\n")], "en-cs")


def test_a_translation_model_of_ones_own(depfix, write):
    write(
        "p.tsv",
        "I have a zorblet.\tMám kočku.\nThe zorblet sleeps.\tKočka spí.\n"
        + "I see the zorblet.\tVidím kočku.\n",
    )
    write("d.tsv", "zorblet\tkočka\n")
    depfix(*"train translations -p en-cs --models mine --parallel p.tsv --dictionary d.tsv".split())
    done = depfix(
        *"fix -p en-cs --models mine --format bars".split(),
        stdin="He left without the zorblet. ||| Odešel bez zorblet.",
    )
    assert done.out.endswith("Odešel bez kočky.")


def test_a_table_with_bare_carriage_returns_is_refused(write):
    with pytest.raises(DepfixError, match=r"w\.tab:1: its lines end in CR alone"):
        read_wordnet(write("w.tab", "1-n\tces:lemma\tauto\r2-n\tces:lemma\tvůz\r"), "en-cs")
