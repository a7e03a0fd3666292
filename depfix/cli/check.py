"""`depfix check`"""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from depfix.checking.check import Check
from depfix.checking.checker import failure_name
from depfix.cli import console, options
from depfix.cli.job import Job
from depfix.cli.options.rules import RulesAndChecks
from depfix.core.edits import Result
from depfix.core.errors import DepfixError
from depfix.jobs.pools import Crew
from depfix.registry.hooks import ANY
from depfix.registry.plugins import checks_for
from depfix.report.findings import Placed, as_record, as_sarif, as_text, findings_of

FOUND_FAULTS = 3
"""The exit status of a run with findings."""


@options.with_groups
def check(
    reading: options.Reading,
    rules: RulesAndChecks,
    plugins: options.Plugins,
    workers: options.Workers,
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[MT]...", help="Files or folders. Default: standard input.", show_default=False
        ),
    ] = None,
    alignment: Annotated[
        Path | None, options.in_panel("Reading")("The decoder's word links, in Pharaoh format.")
    ] = None,
    pair: options.FilePair = None,
    output: options.Output = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one object a finding.")] = False,
    sarif: Annotated[bool, typer.Option("--sarif", help="Print a SARIF log, for CI.")] = False,
    list_kinds: Annotated[bool, typer.Option("--list", help="List the kinds, and stop.")] = False,
) -> None:
    """Find faults in translations, and change nothing. The exit status is 3 if there are any.

    Example: depfix check --pair en-cs --source source.txt mt.txt
    """
    if list_kinds:
        offered = checks_for(plugins.registry.plugins, pair or ANY)
        rows = ((each.kind, each.severity, each.description) for each in offered)
        console.print_table(["Kind", "Severity", "Finds"], rows)
        return
    if as_json and sarif:
        raise typer.BadParameter("give --json or --sarif, not both.")
    named: list[Path | None] = [*paths] if paths else [None]
    given = (options.Input(**vars(reading), mt=path, alignment=alignment) for path in named)
    inputs = [member for each in given for member in each.each_file(plugins)]
    read = [path for each in inputs for path in (each.mt, each.source)]
    options.refuse_overwriting([output], [*read, alignment, *(rules.glossary or ())])
    run = _Run(rules, plugins)
    with workers.crew() as crew, console.open_output(output) as out:
        found = run.findings(inputs, crew)
        if sarif:
            found_all = list(found)
            out.write(as_sarif(found_all, run.checks, run.errors).encode())
        else:
            for placed in found:
                out.write(f"{_line(placed, as_json)}\n".encode(errors="backslashreplace"))
    if sys.stderr.isatty():
        kinds = "".join(f"; {kind}: {count}" for kind, count in run.counts.most_common())
        print(f"{run.counts.total()} findings in {run.segments} segments{kinds}.", file=sys.stderr)
    raise typer.Exit(1 if run.errors else FOUND_FAULTS if run.counts else 0)


def _line(placed: Placed, as_json: bool) -> str:
    if as_json:
        return json.dumps(as_record(placed))
    return console.printable(as_text(placed))


class _Run:
    """Checks files one after another. One that cannot be read does not stop the others."""

    def __init__(self, rules: RulesAndChecks, plugins: options.Plugins) -> None:
        self._rules, self._plugins, self._pair = rules, plugins, plugins.pair
        self.checks: list[Check] = []
        self.errors: list[str] = []
        self.counts = Counter[str]()
        self.segments = 0

    def findings(self, inputs: list[options.Input], crew: Crew | None) -> Iterator[Placed]:
        for files in inputs:
            lines: list[int] = []
            for finding in findings_of(self._results(files, crew, lines)):
                self.counts[finding.kind] += 1
                yield Placed(finding, files.name, lines[finding.line - 1])
            self.segments += len(lines)

    def _results(
        self, files: options.Input, crew: Crew | None, lines: list[int]
    ) -> Iterator[Result]:
        """Check a file as far as it can be read, and note the line of each segment."""
        self._plugins.pair = self._pair  # Each file may name a pair of its own.
        try:
            job = Job(files, self._rules, self._plugins, crew)
            self.checks += [each for each in job.editor.checker.checks if each not in self.checks]
            for unit, result in console.with_progress(job.results(), f"Checking {files.name}"):
                lines.append(unit.line or len(lines) + 1)
                yield result
            # A file that a check could not read to the end must not pass for clean.
            if failed := [each.kind for each in self.checks if failure_name(each) in job.failed]:
                raise DepfixError(f"{files.name} is not fully checked: {', '.join(failed)} failed.")
        except DepfixError as error:
            # A bad option fails alike for every file.
            if str(error) not in self.errors:
                self.errors.append(str(error))
                console.report_error(str(error))
