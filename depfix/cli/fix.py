"""`depfix fix`"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import tee
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.core.edits import Result
from depfix.core.interfaces import Unit
from depfix.editor import PostEditor
from depfix.formats.edit_log import format_edits


def fix_units(editor: PostEditor, units: Iterable[Unit]) -> Iterator[tuple[Unit, Result]]:
    kept, first, second, third = tee(units, 4)
    results = editor.fix_all(
        (unit.translation for unit in first),
        (unit.source for unit in second),
        (unit.alignment for unit in third),
    )
    return zip(kept, results, strict=True)


@options.with_groups
def fix(
    pair: options.Pair,
    files: options.Input,
    rules: options.Rules,
    plugins: options.Plugins,
    output: options.Output = None,
    edits: Annotated[Path | None, typer.Option(help="Log each edit here, as JSON Lines.")] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each edit and its reason on standard error.")
    ] = False,
) -> None:
    """Post-edit MT output. Without --source, only the rules that need none run.

    Example: depfix fix --pair en-cs --source source.txt < mt.txt > fixed.txt
    """
    editor = rules.editor(pair, plugins.registry, files.tokenized)
    # Editing the MT file in place is safe: it is replaced only when the run is complete.
    options.refuse_overwriting([output, edits], [files.source, files.alignment])
    options.refuse_overwriting([edits], [files.mt])
    counts: Counter[str] = Counter()
    number = changed = 0
    with ExitStack() as opened:
        log = opened.enter_context(console.open_output(edits)) if edits else None
        out = opened.enter_context(console.open_output(output))
        rows = fix_units(editor, files.units(plugins.registry))
        shown = output is not None or not sys.stdout.isatty()
        for number, (unit, result) in enumerate(console.with_progress(rows, "Fixing", shown), 1):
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
