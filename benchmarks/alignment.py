"""The alignment error rate on the gold test sets, and what learned repair rules do to it.

The rules are learned from CzEnAli's development part. The built-in network has seen that part;
the aligner without a network, which only has the built-in translation probabilities, has not.
"""

import tempfile
from pathlib import Path

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import Registry
from depfix.core.interfaces import Aligner
from depfix.evaluate.accuracy import alignment_scores
from depfix.formats.tables import GoldAlignment, read_gold_alignments
from depfix.networks.archive import Archive
from depfix.pipeline import Pipeline
from depfix.train.jobs import Workshop

GOLD = {"en-cs": "czenali", "en-bg": "xl-wa", "en-ru": "xl-wa"}


def gold(pair: str, part: str) -> list[GoldAlignment]:
    return list(read_gold_alignments(data_path(f"alignments/{pair}/{GOLD[pair]}.{part}.tsv")))


def report(pair: str, name: str, registry: Registry, aligner: Aligner | None = None) -> None:
    pipeline, wanted = Pipeline(registry, pair, tokenized=True), gold(pair, "test")
    pipeline.aligner = aligner or pipeline.aligner
    sources = pipeline.read_sources([links.source for links in wanted])
    targets = pipeline.read_targets([links.target for links in wanted])
    found = (analysis.links for analysis in pipeline.link(sources, targets))
    print_row(pair, name, *alignment_scores(zip(wanted, found, strict=True)).values())


def main() -> None:
    command_line(__doc__).parse_args()
    print_header("Pair", "Aligner", "Precision", "Recall", "Alignment error rate")
    registry = Registry()
    for pair in GOLD:
        report(pair, "built in", registry)
        report(pair, "the encoder, untrained", registry, registry.encoder_aligner())
    with tempfile.TemporaryDirectory() as folder:
        shop = Workshop(Path(folder, "network"))
        shop.word_links("en-cs", gold("en-cs", "dev"))
        report("en-cs", "built in, repaired", shop.registry)
        shop = Workshop(Path(folder, "lexicon"))
        shop.lexical_aligner(
            "en-cs", Archive.load(registry.model_files["en-cs/aligner"], "aligner").arrays
        )
        report("en-cs", "without its network", shop.registry)
        shop.word_links("en-cs", gold("en-cs", "dev"))
        report("en-cs", "without its network, repaired", shop.registry)


if __name__ == "__main__":
    main()
