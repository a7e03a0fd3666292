"""Czech parsers that saw no Czech tree, and the tree-n-gram translator. Each takes ten minutes.

The Czech side is tagged by the built-in analyser, whose trees are thrown away.
"""

import gc
import random
import tempfile
import time
from pathlib import Path

from sacrebleu.metrics.bleu import BLEU

from benchmarks.data import command_line, data_path, print_header, print_row, read_mt
from benchmarks.parsing import gold
from depfix import PostEditor, Text
from depfix.editing.word_choice.translator import LEVELS
from depfix.evaluate.accuracy import parsing_scores
from depfix.evaluate.metrics import compare, edit_statistics
from depfix.pipeline import Pipeline
from depfix.train.jobs import Workshop
from depfix.train.loop import Schedule
from depfix.train.neural_jobs import parser_job
from depfix.train.trees.translator import train_translator

PAIRS = 20_000


def parsers(folder: Path) -> None:
    files = sorted(data_path("parallel/en-cs").iterdir())
    tagged = Workshop(folder).tagged("en-cs", files, 3200)
    pairs = random.Random(1).sample(tagged, min(PAIRS, len(tagged)))
    for _, target in pairs:
        for word in target:
            word.attach(None, "dep")
    print_header(
        "Parser", "Merging and parsing, s", "UAS", "LAS", "wmt14 uedin: bleu_words", "Precision"
    )
    for name, step in (("Chain to the right", 1), ("Chain to the left", -1)):
        texts = [Text.from_forms(word.form for word in text) for text in gold("cs")]
        for text in texts:
            for word in text:
                word.attach(text.after(word) if step > 0 else text.before(word), "dep")
        print_row(name, "", parsing_scores(zip(gold("cs"), texts, strict=True))["UAS"], "", "", "")
    source, mt, reference = read_mt("en-cs/test/wmt14", "uedin")
    for method in ("sample", "source"):
        shop, started = Workshop(folder / method, "cs"), time.perf_counter()
        sentences = shop.merged("en-cs", pairs, method)
        seconds = time.perf_counter() - started
        parser_job(shop, "en-cs", sentences, Schedule(5))
        texts = [Text.from_forms(word.form for word in text) for text in gold("cs")]
        shop.registry.analyzer("cs").analyze(texts)
        scores = parsing_scores(zip(gold("cs"), texts, strict=True))
        fixed = [r.text for r in PostEditor("en-cs", registry=shop.registry).fix_all(mt, source)]
        gain, edits = (
            compare("bleu_words", reference, mt, fixed, 0),
            edit_statistics(reference, mt, fixed),
        )
        print_row(
            method,
            f"{seconds:.0f}",
            scores["UAS"],
            scores["LAS"],
            f"{gain.change:+.2f}",
            edits["precision"],
        )


def translator(folder: Path) -> None:
    shop = Workshop(folder, "en-cs")
    pairs = shop.tagged("en-cs", sorted(data_path("parallel/en-cs").iterdir()), None)
    shop.save("en-cs", "translator", train_translator(shop.merged("en-cs", pairs, "source")))
    source, reference, _ = read_mt("en-cs/test/wmt14", "reference")
    model, texts = (
        shop.registry.translator("en-cs"),
        Pipeline(shop.registry, "en-cs").read_sources(source),
    )
    assert model is not None
    print_header("Levels", "Sentence pairs", "BLEU, lower-cased", "BLEU")
    for levels in (1, LEVELS):
        lines = [model.translate(text, levels) if text else "" for text in texts]
        scores = (BLEU(lowercase=lower).corpus_score(lines, [reference]) for lower in (True, False))
        print_row(levels, len(pairs), *(f"{found.score:.1f}" for found in scores))


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("part", choices=("parsers", "translator"))
    parser.add_argument("--keep", type=Path, help="a folder for the models")
    arguments = parser.parse_args()
    gc.set_threshold(200_000, 20, 1000)
    with tempfile.TemporaryDirectory() as scratch:
        (parsers if arguments.part == "parsers" else translator)(arguments.keep or Path(scratch))


if __name__ == "__main__":
    main()
