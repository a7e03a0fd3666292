"""`depfix evaluate` and `depfix report`"""

import json
from typing import Annotated, Any

import typer

from depfix.cli import console, options
from depfix.cli.job import Job, references_for
from depfix.cli.options.rules import RulesAndChecks
from depfix.core.edits import Result
from depfix.core.errors import DepfixError
from depfix.report.page import Place, render_page

Samples = Annotated[
    int, typer.Option(min=0, help="Bootstrap resamples; 0 skips the significance test.")
]


@options.with_groups
def evaluate(
    files: options.Input,
    rules: options.Rules,
    plugins: options.Plugins,
    workers: options.Workers,
    pair: options.FilePair = None,
    reference: options.Reference = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    samples: Samples = 1000,
) -> None:
    """Post-edit MT output, and score it against a reference before and after.

    Example: depfix evaluate --pair en-cs --source source.txt --reference reference.txt mt.txt
    """
    from depfix.evaluate.metrics import scores  # Slow to import.

    with workers.crew() as crew:
        job = Job(files, rules, plugins, crew)
        rows = list(console.with_progress(job.results(), "Fixing"))
    references = references_for([unit for unit, _ in rows], reference, files)
    if not references:
        raise DepfixError(
            f"{files.name}: there is nothing to score; give segments and --reference."
        )
    report = {"version": 1, "signature": job.signature, "lines": len(rows)}
    report |= scores([result for _, result in rows], references, samples)
    if as_json:
        print(json.dumps(report, indent=2))
    else:
        _print_scores(report)


def _print_scores(report: dict[str, Any]) -> None:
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


@options.with_groups
def report(
    files: options.Input,
    rules: RulesAndChecks,
    plugins: options.Plugins,
    pair: options.FilePair = None,
    reference: options.Reference = None,
    output: options.Output = None,
    samples: Samples = 1000,
) -> None:
    """Post-edit MT output, and write one HTML page with the findings, and the edits to review.

    Example: depfix report --pair en-cs -s source.txt -r reference.txt mt.txt -o report.html
    """
    from depfix.evaluate.metrics import scores  # Slow to import.

    members = list(files.each_file(plugins))
    read = [path for each in members for path in (each.mt, each.source)]
    options.refuse_overwriting([output], [*read, files.alignment, reference])
    results, places, held = list[Result](), list[Place](), list[str]()
    signatures: dict[str, None] = {}
    failed = 0
    for each in members:
        try:
            job = Job(each, rules, plugins)
            job.editor.keep_trees = True
            rows = list(console.with_progress(job.results(), "Fixing"))
            held += references_for([unit for unit, _ in rows], reference, each) or []
        except DepfixError as error:
            if not files.is_folder:
                raise
            console.report_error(str(error))
            failed += 1
            continue
        results += [result for _, result in rows]
        places += [(files.name_of(each), number) for number in range(1, len(rows) + 1)]
        signatures[job.signature] = None
    references = held if len(held) == len(results) else None
    scored = scores(results, references, samples) if references else {}
    name = files.mt.name if files.mt else files.name
    page = render_page(name, " ".join(signatures), results, references, scored, places)
    with console.open_output(output) as out:
        out.write(page.encode())
    if failed:
        raise DepfixError(f"{failed} of {len(members)} files failed; the page has the others.")
