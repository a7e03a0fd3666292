"""`depfix batch`"""

import json
import os
import sys
from dataclasses import replace
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.cli.job import Job, references_for
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Unit
from depfix.core.words import Text
from depfix.formats.folders import LOG_SUFFIX
from depfix.formats.outputs import make_folder, remove_drafts, write_atomically
from depfix.formats.review.edit_log import format_edits

_RECEIPTS = ".depfix"


@options.with_groups
def batch(
    outputs: Annotated[
        list[Path],
        typer.Argument(metavar="MT...", help="The system outputs: files, or folders of them."),
    ],
    folder: Annotated[
        Path, typer.Option("--output", "--output-dir", "-o", help="The folder to write to.")
    ],
    reading: options.Reading,
    rules: options.Rules,
    plugins: options.Plugins,
    workers: options.Workers,
    pair: options.FilePair = None,
    reference: options.Reference = None,
) -> None:
    """Post-edit many outputs of one source. Run it again to go on after an interruption.

    Example: depfix batch --pair en-cs -s source.txt -r reference.txt systems/*.txt -o fixed
    """
    inputs = _inputs(outputs, reading, plugins, folder)
    written = [folder / path for name in inputs for path in (name, _log_name(name))]
    read = [path for files in inputs.values() for path in (files.mt, files.source)]
    options.refuse_overwriting([*written], [*read, reference])
    # Analyses of the source are kept only where the files have one source in common.
    is_shared = len(inputs) > 1 and (
        reading.source.is_file() if reading.source else not any(map(Path.is_dir, outputs))
    )
    sources: dict[str, Text] | None = {} if is_shared else None
    rows, failed = [], 0
    with workers.crew() as crew:
        for name, files in inputs.items():
            try:
                job = Job(files, rules, plugins, crew, sources)
                _fix_file(job, files, folder, name)
                rows += _scores(files, plugins, folder / name, name, reference)
            except DepfixError as error:
                console.report_error(str(error))
                failed += 1
    if rows:
        headers = [
            f">{metric} {column}"
            for metric in ("BLEU", "chrF")
            for column in ("before", "after", "change")
        ]
        console.print_table(["System", *headers], rows)
    if failed:
        raise DepfixError(f"{failed} of {len(inputs)} files failed; the others are in {folder}.")


def _inputs(
    paths: list[Path], reading: options.Reading, plugins: options.Plugins, folder: Path
) -> dict[Path, options.Input]:
    """Expand the folders, and name each file by its path from the folder that holds them all."""
    whole = [Path(os.path.normpath(path.absolute())) for path in paths]
    shared = os.path.commonpath([path if path.is_dir() else path.parent for path in whole])
    return {
        Path(os.path.relpath(files.mt or "", shared)): files
        for path in paths
        for files in options.Input(mt=path, **vars(reading)).each_file(plugins, folder)
    }


def _log_name(name: Path) -> Path:
    return name.with_name(name.name + LOG_SUFFIX)


def _digest(path: Path | None) -> str | None:
    if path is None or not path.is_file():
        return None
    with path.open("rb") as file:
        return file_digest(file, sha256).hexdigest()


def _fix_file(job: Job, files: options.Input, folder: Path, name: Path) -> None:
    """A receipt says what a finished file was made from, so that only stale ones are redone."""
    target, log, receipt = (
        folder / name,
        folder / _log_name(name),
        folder / _RECEIPTS / f"{name}.json",
    )
    reading = [files.file_format, files.encoding, files.columns, files.system]

    def state() -> bytes:
        digests = list(map(_digest, (files.mt, files.source, target, log)))
        return json.dumps([job.signature, reading, digests]).encode()

    if receipt.is_file() and receipt.read_bytes() == state():
        print(f"{target} is finished already.", file=sys.stderr)
        return
    for path in (target, receipt):
        make_folder(path.parent)
    for path in (log, receipt):
        remove_drafts(path)
    with job.resuming(target), write_atomically(log) as edits, write_atomically(target) as out:
        results = console.with_progress(job.results(out.write), str(name), total=_length(files))
        for number, (_, result) in enumerate(results, 1):
            edits.write(format_edits(number, result).encode())
    with write_atomically(receipt) as file:
        file.write(state())


def _length(files: options.Input) -> int | None:
    """Count the segments of plain text, for the progress bar."""
    if files.mt is None or files.mt.suffix != ".txt" or not files.mt.is_file():
        return None
    with files.mt.open("rb") as file:
        return sum(1 for _ in file)


def _scores(
    files: options.Input, plugins: options.Plugins, fixed: Path, name: Path, reference: Path | None
) -> list[list[str]]:
    if reference is None:
        return []
    from depfix.evaluate.metrics import compare  # Slow to import.

    before, after = (
        [part for part in each.document(plugins).parts if isinstance(part, Unit)]
        for each in (files, replace(files, mt=fixed))
    )
    references = references_for(before, reference, files)
    if not references:
        return []
    old, new = ([str(unit.translation) for unit in units] for units in (before, after))
    found = (compare(metric, references, old, new, 0) for metric in ("bleu", "chrf"))
    return [
        [
            str(name),
            *(c for m in found for c in (f"{m.before:.2f}", f"{m.after:.2f}", f"{m.change:+.2f}")),
        ]
    ]
