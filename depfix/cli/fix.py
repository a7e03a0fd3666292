"""`depfix fix`"""

import sys
from collections import Counter
from contextlib import ExitStack
from itertools import tee
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.editor import DEFAULT_PRESET
from depfix.formats.edit_log import format_edits


def fix(
    pair: options.Pair,
    mt: options.Mt = None,
    source: options.Source = None,
    output: options.Output = None,
    edits: Annotated[Path | None, typer.Option(help="Log each edit here, as JSON Lines.")] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each edit and its reason on standard error.")
    ] = False,
    preset: options.Preset = DEFAULT_PRESET,
    min_confidence: options.MinConfidence = None,
    only: options.Only = None,
    skip: options.Skip = None,
    enable: options.Enable = None,
    tokenized: options.Tokenized = False,
    file_format: options.FileFormat = None,
    models: options.Models = None,
) -> None:
    """Post-edit MT output. Without --source, only the rules that need none run.

    Example: depfix fix --pair en-cs --source source.txt < mt.txt > fixed.txt
    """
    editor = options.make_editor(
        pair, preset, min_confidence, (only, skip, enable), tokenized, models
    )
    # Editing the MT file in place is safe: it is replaced only when the run is complete.
    options.refuse_overwriting([output, edits], [source])
    options.refuse_overwriting([edits], [mt])
    units, left, right = tee(
        options.read_units(editor.pipeline.registry, mt, source, file_format), 3
    )
    results = editor.fix_all((unit.translation for unit in left), (unit.source for unit in right))
    counts: Counter[str] = Counter()
    number = changed = 0
    with ExitStack() as files:
        log = files.enter_context(console.open_output(edits)) if edits else None
        out = files.enter_context(console.open_output(output))
        shown = output is not None or not sys.stdout.isatty()
        rows = console.with_progress(zip(units, results, strict=True), "Post-editing", shown)
        for number, (unit, result) in enumerate(rows, 1):
            out.write(unit.render(result.text))
            out.flush()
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
