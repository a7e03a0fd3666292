"""The alignment error rate on the CzEnAli test set."""

from benchmarks.data import data_path, print_header, print_row
from depfix import Registry
from depfix.evaluate.accuracy import alignment_scores
from depfix.formats.tables import read_gold_alignments
from depfix.pipeline import Pipeline


def main() -> None:
    pipeline = Pipeline(Registry(), "en-cs", tokenized=True)
    gold = list(read_gold_alignments(data_path("alignments/en-cs/czenali.test.tsv")))
    sources = pipeline.read_sources([pair.source for pair in gold])
    targets = [pipeline.read_target(pair.target) for pair in gold]
    links = (analysis.links for analysis in map(pipeline.link, sources, targets))
    scores = alignment_scores(zip(gold, links, strict=True))
    print_header(*scores)
    print_row(*scores.values())


if __name__ == "__main__":
    main()
