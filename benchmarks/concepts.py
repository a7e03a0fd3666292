"""Concept alignment on a hundred sentence pairs, beside eflomal if it is installed.

On CzEnAli, a one-word concept is right if the gold has its link. On PUD, which has no gold links,
the distinct alignments are counted, and --samples writes a random part of them to be judged.
"""

import random
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import Registry, Text
from depfix.analysis.align.decoder import read_pharaoh
from depfix.core.interfaces import Link
from depfix.formats.tables import read_gold_alignments
from depfix.formats.trees.conllu import read_treebank
from depfix.pipeline import tokenize
from depfix.tree_research.concepts.alignment import SentencePair, align_corpus
from depfix.tree_research.concepts.extraction import extract_concepts, head_words, spelt

PAIRS = 100
_SAMPLE = 100


def eflomal_links(pairs: Sequence[SentencePair]) -> list[list[set[Link]]]:
    """Return the forward links and the intersection of both directions, or nothing."""
    if not find_spec("eflomal"):
        return []
    from eflomal import Aligner

    sides = [
        [
            " ".join(w.form.replace(" ", "_") for w in (pair.source, pair.target)[n]) + "\n"
            for pair in pairs
        ]
        for n in (0, 1)
    ]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("forward", "backward")]
        Aligner().align(*sides, links_filename_fwd=str(paths[0]), links_filename_rev=str(paths[1]))
        forward, backward = (
            [set(read_pharaoh(x)) for x in p.read_text().splitlines()] for p in paths
        )
    return [forward, [a & b for a, b in zip(forward, backward, strict=True)]]


def against_gold(registry: Registry, part: str) -> None:
    gold = list(read_gold_alignments(data_path(f"alignments/en-cs/czenali.{part}.tsv")))[:PAIRS]
    sides: list[list[Text]] = []
    for index, code in enumerate(("en", "cs")):
        sides.append(
            tokenize(registry.analyzer(code), [str(g[index]) for g in gold], tokenized=True)
        )
        registry.analyzer(code).analyze(sides[-1])
    pairs = list(map(SentencePair, *sides))
    ours = []
    for matches in align_corpus(pairs, registry.criteria("en-cs")):
        aligned = {match.source: match.target for match in matches}
        single = (m for m in matches if m.heads and sum(map(len, head_words(m, aligned))) == 2)
        ours.append({(match.source.index, match.target.index) for match in single})
    print_header("Aligner", "Links between words", "Precision", "Distinct pairs", "Precision")
    names = ("Concept alignment", "eflomal", "eflomal, intersection")
    for name, found in zip(names, [ours, *eflomal_links(pairs)], strict=False):
        judged = [
            ((pair.source.words[i].lemma, pair.target.words[j].lemma), (i, j) in links.possible)
            for pair, links, own in zip(pairs, gold, found, strict=True)
            for i, j in own
            if "PUNCT" not in (pair.source.words[i].upos, pair.target.words[j].upos)
        ]
        distinct, right = {words for words, _ in judged}, [words for words, ok in judged if ok]
        shares = 100 * len(right) / len(judged), 100 * len(set(right)) / len(distinct)
        print_row(name, len(judged), f"{shares[0]:.1f}", len(distinct), f"{shares[1]:.1f}")


def on_pud(registry: Registry, samples: Path | None) -> None:
    print_header("Pair", "Aligner", "Distinct alignments")
    for code in ("it", "sv"):
        paths = (data_path(f"treebanks/{c}/pud-test.conllu.gz") for c in ("en", code))
        pairs = [
            SentencePair(a.text, b.text) for a, b in zip(*map(read_treebank, paths), strict=True)
        ]
        concepts = extract_concepts(
            align_corpus(pairs[:PAIRS], registry.criteria(f"en-{code}")), (), 5
        )
        found = {"concepts": {(spelt(c.phrases[0]), spelt(c.phrases[1])) for c in concepts}}
        for size in (PAIRS, len(pairs)):
            for links in eflomal_links(pairs[:size])[:1]:
                found[f"eflomal-{size}"] = {
                    (pair.source.words[i].lemma, pair.target.words[j].lemma)
                    for pair, own in zip(pairs[:PAIRS], links, strict=False)
                    for i, j in own
                    if pair.source.words[i].upos != "PUNCT"
                }
        for name, alignments in found.items():
            print_row(f"en-{code}", name, len(alignments))
            if samples:
                rows = random.Random(1).sample(sorted(alignments), min(_SAMPLE, len(alignments)))
                text = "".join(f"{source}\t{target}\n" for source, target in rows)
                (samples / f"en-{code}.{name}.tsv").write_text(text, encoding="utf-8")


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--part", default="test", choices=("test", "dev"), help="of CzEnAli")
    parser.add_argument("--samples", type=Path, help="a folder for the samples")
    arguments = parser.parse_args()
    against_gold(Registry(), arguments.part)
    if arguments.part == "test":
        on_pud(Registry(), arguments.samples)


if __name__ == "__main__":
    main()
