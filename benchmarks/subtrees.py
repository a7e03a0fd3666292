"""Ten-fold cross-validation of the links between phrases, and the speed of applying rules."""

import time
from statistics import harmonic_mean

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import Registry
from depfix.analysis.align.subtrees import NAMED, SUBTREES, align_subtrees
from depfix.analysis.align.transformations import LinkRules
from depfix.formats.trees.phrase_trees import read_phrase_trees
from depfix.formats.trees.stockholm import Treebank, read_stockholm
from depfix.train.alignment.gold_links import learn_subtree_rules

FOLDS = 10


def main() -> None:
    command_line(__doc__).parse_args()
    paths = (data_path(f"tree-alignments/ep-00-12-15.125.{code}.tiger") for code in ("nl", "en"))
    source, target = (Treebank(path, read_phrase_trees(path) or []) for path in paths)
    plain = read_stockholm(data_path("tree-alignments/nl-en_125.xml"), source, target)
    encoder = Registry().encoder_aligner()
    compared = [
        p._replace(similarities=encoder.scores(p.source.text, p.target.text)) for p in plain
    ]
    print_header(
        "Aligner", "Precision", "Recall", "F", "F, recalling good links", "Rules", "Pairs a second"
    )
    for name, pairs, start, skipped in [
        ("Bottom-up intersection", plain, "intersection", None),
        ("Bottom-up union", plain, "union", None),
        ("Rules alone", plain, "none", ()),
        ("Intersection and rules", plain, "intersection", ()),
        ("Scores and rules", plain, "scored", ()),
        ("The same, blind to categories", plain, "scored", NAMED),
        ("With the encoder", compared, "scored", ()),
        ("The same, blind to categories", compared, "scored", NAMED),
    ]:
        right = found = learned = recalled = 0
        seconds = 0.0
        for fold in range(FOLDS):
            others = [pair for n, pair in enumerate(pairs) if n % FOLDS != fold]
            rules = (
                LinkRules(SUBTREES, (), start)
                if skipped is None
                else learn_subtree_rules(others, start, skipped)
            )
            learned, started = learned + len(rules.rules), time.perf_counter()
            for pair in pairs[fold::FOLDS]:
                links = align_subtrees(pair, rules)
                right, found = right + len(links.keys() & pair.phrase_links), found + len(links)
                recalled += sum(pair.phrase_links.get(link, False) for link in links)
            seconds += time.perf_counter() - started
        wanted = sum(len(pair.phrase_links) for pair in pairs)
        good = recalled / sum(sum(pair.phrase_links.values()) for pair in pairs)
        precision, recall = right / found, right / wanted
        scores = precision, recall, *map(harmonic_mean, ([precision, recall], [precision, good]))
        print_row(
            name,
            *(f"{100 * x:.1f}" for x in scores),
            learned / FOLDS,
            f"{len(pairs) / seconds:.0f}",
        )


if __name__ == "__main__":
    main()
