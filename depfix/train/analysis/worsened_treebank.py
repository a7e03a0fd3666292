"""Write a treebank again with wrong word forms and unchanged trees."""

import random
from collections.abc import Iterator
from pathlib import Path

from conllu import parse
from conllu.models import TokenList

from depfix.analysis.parse.adopt import adopt_readings
from depfix.formats.files import read_texts
from depfix.formats.trees.conllu import read_treebank
from depfix.train.worsening import Worsener


def worsen_treebank(path: Path, worsener: Worsener, rate: float, seed: int) -> Iterator[str]:
    """Yield CoNLL-U sentences. A changed word keeps its right form as `CorrectForm`."""
    rng = random.Random(seed)
    trees = list(read_treebank(path))
    sentences = filter(len, parse("\n".join(read_texts(path))))
    for tree, sentence in zip(trees, sentences, strict=True):
        adopt_readings(tree.text, worsener.morphology)
        rows = [token for token in sentence if isinstance(token["id"], int)]
        fused = _in_ranges(sentence)
        for word, cell in worsener(tree.text.words, rng, rate).items():
            row = rows[word.index]
            if row["id"] not in fused:
                row["misc"] = {"CorrectForm": row["form"], **(row["misc"] or {})}
                row.update(form=cell.form, feats=str(cell.feats), xpos=None)
        sentence.metadata["text"] = _surface(sentence, fused)
        yield sentence.serialize()


def _in_ranges(sentence: TokenList) -> set[int]:
    ranges = (t["id"] for t in sentence if isinstance(t["id"], tuple) and t["id"][1] == "-")
    return {number for first, _, last in ranges for number in range(first, last + 1)}


def _surface(sentence: TokenList, fused: set[int]) -> str:
    written = (
        token
        for token in sentence
        if (token["id"][1] == "-" if isinstance(token["id"], tuple) else token["id"] not in fused)
    )
    spaced = (t["form"] + " " * ((t["misc"] or {}).get("SpaceAfter") != "No") for t in written)
    return "".join(spaced).rstrip()
