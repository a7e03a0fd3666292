import conllu
import pytest

from depfix import DepfixError
from depfix.formats.trees.conllu import read_treebank

SENTENCE = """# sent_id = a
# text = roja casa del sol.
1 roja rojo ADJ A Gender=Fem 2 amod 2:amod _
2 casa casa NOUN N Gender=Fem 0 root 0:root Note=1
2.1 es ser AUX _ _ _ _ 2:cop _
3-4 del _ _ _ _ _ _ _ _
3 de de ADP _ _ 5 case 5:case _
4 el el DET _ _ 5 det 5:det _
5 sol sol NOUN _ _ 2 nmod 2.1:nmod SpaceAfter=No
6 . . PUNCT _ _ 2 punct 2:punct _

"""
SENTENCE = "\n".join(x if x[:1] == "#" else x.replace(" ", "\t") for x in SENTENCE.split("\n"))
REORDER = """
[[rule]]
id = "order"
description = "d"
reason = "r"
pattern = { a = { deprel = "amod", head = "n" }, n = {} }
condition.precedes = ["n", "a"]
action.reorder = "a"
examples = [{ mt = "a", fixed = "b" }, { mt = "b" }]
"""


def test_ranges_and_empty_nodes_survive_an_edit(command, write):
    arguments = (
        "fix",
        "-p",
        "en-es",
        "--rules",
        write("r.toml", REORDER),
        write("mt.conllu", SENTENCE * 2),
    )
    assert command(*arguments, "--skip", "order").out == SENTENCE * 2
    first, second = conllu.parse(command(*arguments).out)
    assert first == second
    assert first.metadata["text"] == "casa roja del sol."
    assert [(t["id"], t["form"], t["head"]) for t in first][:4] == [
        (1, "casa", 0),
        ((1, ".", 1), "es", None),
        (2, "roja", 1),
        ((3, "-", 4), "del", None),
    ]
    assert first[0]["misc"] == {"Note": "1"}
    assert first[6]["deps"] == [("nmod", (1, ".", 1))]


def test_our_own_analysis_serves_as_either_side(command, write):
    write(
        "source.conllu",
        command(
            "analyze", "-l", "en", stdin="Hello.\n\nIt rains. She left without an umbrella.\n"
        ).out,
    )
    mt = "Ahoj.\n\nPrší. Odešla bez deštník.\n"
    assert command("fix", "-p", "en-cs", "-s", "source.conllu", stdin=mt).out == mt.replace(
        "ník", "níku"
    )
    write("mt.conllu", command("analyze", "-l", "cs", stdin=mt).out)
    fixed = conllu.parse(command("fix", "-p", "en-cs", "-s", "source.conllu", "mt.conllu").out)
    assert [s.metadata["text"] for s in fixed] == ["Ahoj.", "Prší.", "Odešla bez deštníku."]
    assert fixed[2][2]["feats"]["Case"] == "Gen"


def test_a_range_of_one_word_is_tolerated(write):
    (tree,) = read_treebank(write("t.conllu", SENTENCE.replace("3-4", "3-3")))
    assert (len(tree.text), tree.ranges) == (6, [])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\tNote=1", "", "t.conllu:4: 9 columns"),
        ("0\troot", "9\troot", "t.conllu:4: head '9'"),
        ("0\troot", "1\troot", "t.conllu:3: .*cycle"),
        ("6\t.", "7\t.", "t.conllu:10: word 7 stands where 6"),
        ("6\t.", "x\t.", "t.conllu:10: 'x' is not a valid ID"),
    ],
)
def test_bad_treebanks(write, old, new, message):
    with pytest.raises(DepfixError, match=message):
        list(read_treebank(write("t.conllu", SENTENCE.replace(old, new))))
