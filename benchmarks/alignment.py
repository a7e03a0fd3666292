"""The alignment error rate on the gold test sets."""

from benchmarks.data import data_path, print_header, print_row
from depfix import Registry
from depfix.evaluate.accuracy import alignment_scores
from depfix.formats.tables import read_gold_alignments
from depfix.pipeline import Pipeline

GOLD = {"en-cs": "czenali", "en-bg": "xl-wa", "en-ru": "xl-wa"}


def main() -> None:
    print_header("Pair", "Test set", "Precision", "Recall", "Alignment error rate")
    for pair, name in GOLD.items():
        pipeline = Pipeline(Registry(), pair, tokenized=True)
        gold = list(read_gold_alignments(data_path(f"alignments/{pair}/{name}.test.tsv")))
        sources = pipeline.read_sources([links.source for links in gold])
        targets = pipeline.read_targets([links.target for links in gold])
        found = (analysis.links for analysis in pipeline.link(sources, targets))
        print_row(pair, name, *alignment_scores(zip(gold, found, strict=True)).values())


if __name__ == "__main__":
    main()
