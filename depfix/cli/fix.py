"""`depfix fix` and `depfix apply`"""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Annotated

import typer

from depfix.cli import console, options
from depfix.cli.job import Job, warn_about
from depfix.core.edits import Result
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Unit
from depfix.formats.documents.guard import Unwritable, write_unit
from depfix.formats.outputs import make_folder
from depfix.formats.review.edit_log import (
    Segments,
    accepted_edits,
    edits_for,
    edits_for_folder,
    format_edits,
)

_Target = tuple[options.Input, Path | None]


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
    if line_buffered and (workers.cluster or workers.jobs != 1):
        raise DepfixError("--line-buffered has one line in hand at a time, so it takes no workers.")
    targets = _targets(files, plugins, output)
    # Editing the MT file in place is safe: it is replaced only when the run is complete.
    read = [*(each.source for each, _ in targets), files.alignment, *(rules.glossary or ())]
    options.refuse_overwriting([*(target for _, target in targets), edits], read)
    options.refuse_overwriting([edits], [each.mt for each, _ in targets])
    with ExitStack() as opened:
        crew = opened.enter_context(workers.crew())
        tally = _Tally(opened.enter_context(console.open_output(edits)) if edits else None, explain)

        def fix_file(each: options.Input, target: Path | None) -> None:
            job = Job(each, rules, plugins, crew, line_buffered=line_buffered)
            if name := files.name_of(each):
                # A file that fails half-way must leave nothing in the log of its folder.
                results: list[Result] = []
                _write_fixed(job, target, line_buffered, results.append)
                tally.add_file(name, results)
            else:
                _write_fixed(job, target, line_buffered, tally.add)

        failed = _count_failures(files, targets, fix_file)
    if sys.stderr.isatty():
        tally.print()
    _refuse_failures(failed, targets)


@dataclass
class _Tally:
    """Logs, explains and counts the edits that were written."""

    log: IO[bytes] | None
    explain: bool
    segments: int = 0
    changed: int = 0
    by_rule: Counter[str] = field(default_factory=Counter)

    def add(self, result: Result, number: int | None = None, file: str | None = None) -> None:
        self.segments += 1
        if result.edits:
            self.changed += 1
            self.by_rule.update(edit.rule for edit in result.edits)
            if self.log:
                self.log.write(format_edits(number or self.segments, result, file).encode())
            if self.explain:
                console.explain(number or self.segments, result)

    def add_file(self, name: str, results: Sequence[Result]) -> None:
        if self.explain and any(result.edits for result in results):
            print(console.printable(name), file=sys.stderr)
        for number, result in enumerate(results, 1):
            self.add(result, number, name)

    def print(self) -> None:
        if self.by_rule:
            console.print_table(["Rule", ">Edits"], self.by_rule.most_common(), stderr=True)
        total = self.by_rule.total()
        print(f"{total} edits in {self.changed} of {self.segments} lines.", file=sys.stderr)


def _write_fixed(
    job: Job, output: Path | None, line_buffered: bool, take: Callable[[Result], None]
) -> None:
    with job.resuming(output), console.open_output(output) as out:

        def write(piece: bytes) -> None:
            out.write(piece)
            if line_buffered or output is None:
                out.flush()

        shown = output is not None or not sys.stdout.isatty()
        for _, result in console.with_progress(job.results(write), "Fixing", shown):
            take(result)


@options.with_groups
def apply(
    edits: Annotated[
        Path,
        typer.Option(
            "--edits", "--decisions", help="An edit log, a report's decisions, or a batch's folder."
        ),
    ],
    files: options.Input,
    plugins: options.Plugins,
    pair: options.FilePair = None,
    output: options.Output = None,
) -> None:
    """Write the MT output with the accepted edits of a log. No model runs.

    Example: depfix apply --edits decisions.jsonl mt.txt -o reviewed.txt
    """
    targets = _targets(files, plugins, output)
    read = [edits, *(each.source for each, _ in targets)]
    options.refuse_overwriting([target for _, target in targets], read)
    names = [files.name_of(each) for each, _ in targets]
    logs: dict[str | None, Segments] = (
        edits_for_folder(edits, names) if files.is_folder else {None: edits_for(edits, files.mt)}
    )

    def apply_to_file(each: options.Input, target: Path | None) -> None:
        _write_accepted(each, plugins, logs.get(files.name_of(each), {}), target)

    _refuse_failures(_count_failures(files, targets, apply_to_file), targets)


def _write_accepted(
    files: options.Input, plugins: options.Plugins, logged: Segments, output: Path | None
) -> None:
    is_old = any(item.numbering == 1 for items in logged.values() for item in items)
    number = 0
    with console.open_output(output) as out:
        for part in files.document(plugins, first_numbering=is_old).parts:
            if isinstance(part, Unit):
                number += 1
                accepted = accepted_edits(logged.pop(number, []), str(part.translation))
                written = write_unit(part, accepted, survive=Unwritable)
                for warning in written.warnings:
                    warn_about(files.name, number, part, warning)
                part = written.content
            out.write(part)
        if logged:
            place = logged[min(logged)][0].place
            raise DepfixError(
                f"{place}: is for segment {min(logged)}, but {files.name} has {number}."
            )


def _targets(files: options.Input, plugins: options.Plugins, output: Path | None) -> list[_Target]:
    """List each file to read with the place to write it. A folder is written to a folder."""
    if not files.is_folder:
        return [(files, output)]
    if output is None or str(output) == "-" or (output.exists() and not output.is_dir()):
        raise DepfixError(
            f"{files.name}: is a folder; give --output FOLDER, which may be the same."
        )
    return [(each, output / str(files.name_of(each))) for each in files.each_file(plugins, output)]


def _count_failures(
    files: options.Input,
    targets: Sequence[_Target],
    work: Callable[[options.Input, Path | None], None],
) -> int:
    """Do the work for each file. In a folder, a bad file is reported and the others go on."""
    failed = 0
    for each, target in targets:
        try:
            if files.is_folder and target:
                make_folder(target.parent)
            work(each, target)
        except DepfixError as error:
            if not files.is_folder:
                raise
            console.report_error(str(error))
            failed += 1
    return failed


def _refuse_failures(failed: int, targets: Sequence[_Target]) -> None:
    if failed:
        raise DepfixError(f"{failed} of {len(targets)} files failed; the others are written.")
