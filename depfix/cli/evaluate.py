"""`depfix evaluate`"""

import json
import logging
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from depfix.cli import console, options
from depfix.cli.fix import fix_units
from depfix.core.errors import DepfixError
from depfix.evaluate.matches import tally_rules
from depfix.evaluate.signature import signature
from depfix.formats.files import read_texts


@options.with_groups
def evaluate(
    pair: options.Pair,
    reference: Annotated[
        Path, typer.Option("--reference", "-r", help="The reference translation.")
    ],
    files: options.Input,
    rules: options.Rules,
    plugins: options.Plugins,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    samples: Annotated[
        int, typer.Option(min=0, help="Bootstrap resamples; 0 skips the significance test.")
    ] = 1000,
) -> None:
    """Post-edit MT output, and score it against a reference before and after.

    Example: depfix evaluate --pair en-cs --source source.txt --reference reference.txt mt.txt
    """
    from depfix.evaluate.metrics import METRICS, compare, edit_statistics  # Slow to import.

    logging.getLogger("sacrebleu").setLevel(logging.ERROR)
    editor = rules.editor(pair, plugins.registry, files.tokenized)
    units, references = list(files.units(plugins.registry)), list(read_texts(reference))
    if len(units) != len(references):
        raise DepfixError(
            f"line counts differ: {files.name} has {len(units)}, {reference} has {len(references)}."
        )
    if not units:
        raise DepfixError(f"{files.name}: there is no line to score.")
    results = [result for _, result in console.with_progress(fix_units(editor, units), "Fixing")]
    before = [result.original for result in results]
    after = [result.text for result in results]
    report = {
        "version": 1,
        "signature": signature(editor),
        "lines": len(before),
        "metrics": {
            name: asdict(compare(name, references, before, after, samples)) for name in METRICS
        },
        "edits": edit_statistics(references, before, after),
        "rules": {
            rule: asdict(tally) | {"precision": tally.precision}
            for rule, tally in tally_rules(results, references).items()
        },
    }
    if as_json:
        print(json.dumps(report, indent=2))
    else:
        _print_report(report)


def _print_report(report: dict[str, Any]) -> None:
    console.print_table(
        ["Metric", ">Before", ">After", ">Change", ">p"],
        (
            (name, f"{m['before']:.2f}", f"{m['after']:.2f}", f"{m['change']:+.2f}", m["p_value"])
            for name, m in report["metrics"].items()
        ),
    )
    print()
    edits = report["edits"]
    fired = sum(tally["fired"] for tally in report["rules"].values())
    rows = [(rule, *tally.values()) for rule, tally in report["rules"].items()]
    rows.append(("all", fired, edits["better"], edits["worse"], edits["precision"]))
    console.print_table(["Rule", ">Fired", ">Better", ">Worse", ">Precision"], rows)
    print(f"\n{edits['lines_changed']}% of {report['lines']} lines changed.")
    print(f"depfix: {report['signature']}")
    for name, metric in report["metrics"].items():
        print(f"{name}: {metric['signature']}")
