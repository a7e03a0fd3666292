"""`depfix fix` and `depfix apply`"""

import sys
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.cli.job import Job
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Unit
from depfix.formats.review.edit_log import accepted_edits, format_edits, read_edits


@options.with_groups
def fix(
    files: options.Input,
    rules: options.Rules,
    plugins: options.Plugins,
    workers: options.Workers,
    pair: options.FilePair = None,
    output: options.Output = None,
    edits: Annotated[Path | None, typer.Option(help="Log each edit here, as JSON Lines.")] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each edit and its reason on standard error.")
    ] = False,
    line_buffered: Annotated[
        bool,
        options.in_panel("Speed")("Answer each line before reading the next.", "--line-buffered"),
    ] = False,
) -> None:
    """Post-edit MT output. Without a source, only the rules that need none run.

    Example: depfix fix --pair en-cs --source source.txt < mt.txt > fixed.txt
    """
    # Editing the MT file in place is safe: it is replaced only when the run is complete.
    options.refuse_overwriting(
        [output, edits], [files.source, files.alignment, *(rules.glossary or ())]
    )
    if line_buffered and (workers.cluster or workers.jobs != 1):
        raise DepfixError("--line-buffered has one line in hand at a time, so it takes no workers.")
    options.refuse_overwriting([edits], [files.mt])
    number, changed, counts = 0, 0, Counter[str]()
    with ExitStack() as opened:
        crew = opened.enter_context(workers.crew())
        job = Job(files, rules, plugins, crew, line_buffered=line_buffered)
        opened.enter_context(job.resuming(output))
        log = opened.enter_context(console.open_output(edits)) if edits else None
        out = opened.enter_context(console.open_output(output))

        def write(piece: bytes) -> None:
            out.write(piece)
            if line_buffered or output is None:
                out.flush()

        shown = output is not None or not sys.stdout.isatty()
        rows = console.with_progress(job.results(write), "Fixing", shown)
        for number, (_, result) in enumerate(rows, 1):
            if result.edits:
                changed += 1
                counts.update(edit.rule for edit in result.edits)
                if log:
                    log.write(format_edits(number, result).encode())
                if explain:
                    console.explain(number, result)
    if sys.stderr.isatty():
        if counts:
            console.print_table(["Rule", ">Edits"], counts.most_common(), stderr=True)
        print(f"{counts.total()} edits in {changed} of {number} lines.", file=sys.stderr)


@options.with_groups
def apply(
    edits: Annotated[
        Path, typer.Option("--edits", "--decisions", help="An edit log, or a report's decisions.")
    ],
    files: options.Input,
    plugins: options.Plugins,
    pair: options.FilePair = None,
    output: options.Output = None,
) -> None:
    """Write the MT output with the accepted edits of a log. No model runs.

    Example: depfix apply --edits decisions.jsonl mt.txt -o reviewed.txt
    """
    options.refuse_overwriting([output], [edits, files.source])
    logged, number = read_edits(edits), 0
    with console.open_output(output) as out:
        for part in files.document(plugins).parts:
            if isinstance(part, Unit):
                number += 1
                part = part.render(accepted_edits(logged.pop(number, []), str(part.translation)))
            out.write(part)
        if logged:
            place = logged[min(logged)][0].place
            raise DepfixError(
                f"{place}: is for segment {min(logged)}, but {files.name} has {number}."
            )
