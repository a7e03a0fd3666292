"""Tagging and parsing accuracy on PUD and the BulTreeBank test set, with gold tokens."""

import random
from pathlib import Path

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import Registry, Text
from depfix.analysis.parse.adopt import adopt_readings
from depfix.evaluate.accuracy import parsing_scores
from depfix.formats.trees.conllu import read_treebank
from depfix.pipeline import Pipeline
from depfix.train.worsening import load_worsener


def gold(language: str) -> list[Text]:
    name = "btb" if language == "bg" else "pud"
    return [
        tree.text
        for tree in read_treebank(data_path(f"treebanks/{language}/{name}-test.conllu.gz"))
    ]


def score_czech(registry: Registry, label: str, forms: list[list[str]]) -> None:
    pipeline = Pipeline(registry, "en-cs")
    for with_source in (False, True):
        texts = list(map(Text.from_forms, forms))
        if with_source:
            sources = pipeline.read_sources([text.line for text in gold("en")])
            pipeline.link(sources, pipeline.read_targets(texts))
        pipeline.parse_targets(texts)
        scores = parsing_scores(zip(gold("cs"), texts, strict=True))
        print_row(label + ", with the English source" * with_source, *scores.values())


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--models", type=Path, help="a folder of other models")
    parser.add_argument("--errors", type=Path, help="also score Czech worsened by this model")
    parser.add_argument("languages", nargs="*", default=["en", "bg", "ru", "cs"])
    arguments = parser.parse_args()
    registry = Registry(models=arguments.models)
    print_header("Text", "UPOS", "Lemma", "UAS", "LAS")
    for code in arguments.languages:
        if code != "cs":
            texts = [Text.from_forms(word.form for word in text) for text in gold(code)]
            registry.analyzer(code).analyze(texts)
            scores = parsing_scores(zip(gold(code), texts, strict=True))
            print_row(registry.language(code).name, *scores.values())
    if "cs" not in arguments.languages:
        return
    score_czech(registry, "Czech", [[word.form for word in text] for text in gold("cs")])
    if arguments.errors:
        worsener, rng, forms = load_worsener(registry, "cs", arguments.errors), random.Random(1), []
        for text in gold("cs"):
            adopt_readings(text, worsener.morphology)
            wrong = worsener(text.words, rng)
            forms.append([wrong.get(word, word).form for word in text])
        score_czech(registry, "Czech, worsened", forms)


if __name__ == "__main__":
    main()
