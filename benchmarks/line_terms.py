"""Terms that come with each line, enforced on English-to-Russian neural output.

The test set is that of the WMT 2025 terminology task. With `--derived`, terms are instead drawn
from the reference of a training set, which is for development.
"""

import json
import random
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from benchmarks.data import command_line, data_path, print_header, print_row, read_mt
from depfix import Directions, PostEditor, Text
from depfix.evaluate.metrics import compare
from depfix.formats.files import read_texts
from depfix.pipeline import Pipeline

_KINDS = ("NOUN", "VERB", "ADJ")
_LONGEST_DERIVED_LINE = 200


class Row(NamedTuple):
    source: str
    mt: str
    reference: str
    terms: Mapping[str, str]


def task_rows(system: str) -> list[Row]:
    lines = read_texts(data_path(f"terminology/en-ru.{system}.jsonl"))
    return [Row(*map(json.loads(line).get, Row._fields)) for line in lines]


def derived_rows(pipeline: Pipeline, system: str, count: int) -> Iterator[Row]:
    """Give each line one term: a source word, and the lemma that the reference has for it."""
    lines = zip(*read_mt("en-ru/train/wmt23", system), strict=True)
    short = [line for line in lines if len(line[0]) <= _LONGEST_DERIVED_LINE][:count]
    analyses = pipeline.analyze([line[2] for line in short], [line[0] for line in short])
    chance = random.Random(0)
    for line, analysis in zip(short, analyses, strict=True):
        pairs = [
            (word.counterpart.lemma, word.lemma)
            for word in analysis.target
            if word.counterpart and word.upos in _KINDS and word.upos == word.counterpart.upos
            if word.is_known and word.counterpart.lemma not in ("be", "have", "do")
        ]
        if pairs:
            yield Row(*line, dict([chance.choice(pairs)]))


def has_terms(row: Row, mt: Text) -> bool:
    """Tell whether every word of every term stands in the MT output, in some form."""

    def spelling(word: str) -> str:
        return word.lower().replace("ё", "е")

    present = {spelling(x) for word in mt for x in (word.form, *(r.lemma for r in word.readings))}
    words = (word for term in row.terms.values() for word in term.split())
    return all(spelling(word) in present or word.lower() in row.mt.lower() for word in words)


def report(name: str, rows: Sequence[Row], editor: PostEditor, show: bool) -> None:
    mt, sources = [row.mt for row in rows], [row.source for row in rows]
    results = list(editor.fix_all(mt, sources, None, (Directions(row.terms) for row in rows)))
    had, has = (
        list(map(has_terms, rows, editor.pipeline.read_targets(lines)))
        for lines in (mt, [result.text for result in results])
    )
    for label, kept in (("all", (True, False)), ("terms right already", (True,))):
        chosen = [n for n, right in enumerate(had) if right in kept]
        if not chosen:
            continue
        references, before = [rows[n].reference for n in chosen], [mt[n] for n in chosen]
        after = [results[n].text for n in chosen]
        score = compare("bleu", references, before, after, 0)
        shares = (
            f"{100 * sum(flags[n] for n in chosen) / len(chosen):.1f}" for flags in (had, has)
        )
        changed = sum(map(str.__ne__, before, after))
        bleu = f"{score.before:.2f}", f"{score.after:.2f}", f"{score.after - score.before:+.2f}"
        print_row(name, label, len(chosen), changed, *shares, *bleu)
    for row, result in zip(rows, results, strict=True) if show else ():
        if result.edits or result.warnings:
            print(row.terms, row.source, row.mt, result.text, *result.warnings, sep=" | ")


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--derived", type=int, metavar="LINES", help="use this many training lines")
    parser.add_argument(
        "--show", action="store_true", help="print the lines with edits or warnings"
    )
    arguments = parser.parse_args()
    editor = PostEditor("en-ru", preset="neural")
    print_header(
        *("System", "Lines", "Count", "Changed", "With all terms, %", "After, %"),
        *("BLEU", "After", "Gain"),
    )
    if arguments.derived:
        rows = list(derived_rows(editor.pipeline, "NLLB_Greedy", arguments.derived))
        report("NLLB_Greedy", rows, editor, arguments.show)
        return
    for system in ("tower", "CurTermNLLB"):
        report(system, task_rows(system), editor, arguments.show)


if __name__ == "__main__":
    main()
