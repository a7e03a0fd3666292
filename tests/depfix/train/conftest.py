"""A made-up language small enough to learn in seconds."""

from itertools import product

import pytest

NOUNS = {"house": "doma", "dog": "hundo", "cat": "kata", "book": "libro", "tree": "arba"}
ADJECTIVES = {"big": "grand", "red": "rug", "old": "vet", "new": "nov"}
RULES = """
[[rule]]
id = "attribute"
base = "agreement"
relations = ["amod"]
features = ["Gender", "Number"]
examples = [{ mt = "a", fixed = "b" }, { mt = "b" }]
"""


def sentences():
    """Yield English, and the rows of its translation, in which the adjective comes second."""
    for (noun, word), (adjective, stem), s, day in product(
        NOUNS.items(), ADJECTIVES.items(), ("", "s"), range(3)
    ):
        feats = f"Gender={'Fem' if word[-1] == 'a' else 'Masc'}|Number={'Plur' if s else 'Sing'}"
        rows = [
            (word + s, word, "NOUN", feats, 3, "obj"),
            (stem + word[-1] + s, stem, "ADJ", feats, 1, "amod"),
        ]
        rows += [
            ("vidi", "vidi", "VERB", "_", 0, "root"),
            (str(day), str(day), "NUM", "_", 3, "obl"),
        ]
        yield (
            f"I see the {adjective} {noun}{s} on day {day}.",
            [*rows, (".", ".", "PUNCT", "_", 3, "punct")],
        )


@pytest.fixture
def corpus(write):
    pairs = [
        (english, " ".join(row[0] for row in rows).replace(" .", "."))
        for english, rows in sentences()
    ]
    trees = (
        "".join(
            f"{n}\t{f}\t{lemma}\t{upos}\t_\t{feats}\t{head}\t{rel}\t_\t{'SpaceAfter=No' if n == 4 else '_'}\n"
            for n, (f, lemma, upos, feats, head, rel) in enumerate(rows, 1)
        )
        for _, rows in sentences()
    )
    write("xx.conllu", "\n".join(trees) + "\n")
    write("parallel.tsv", "".join(f"{english}\t{line}\n" for english, line in pairs))
    write("source.txt", "".join(f"{english}\n" for english, _ in pairs))
    write("reference.txt", "".join(f"{line}\n" for _, line in pairs))
    # This MT system makes feminine adjectives masculine.
    write("mt.txt", "".join(line.replace("a vidi", "o vidi") + "\n" for _, line in pairs))
    write("rules.toml", RULES)
    return pairs
