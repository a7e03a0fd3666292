"""One file on its way through the post-editor, for the commands that edit."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from depfix.cli import options
from depfix.core.edits import Result, apply_edits
from depfix.core.interfaces import Unit
from depfix.core.words import Text
from depfix.formats.documents.guard import outside_protected_html, write_unit
from depfix.formats.documents.sgml import read_texts_of
from depfix.formats.files import in_step_padded
from depfix.formats.outputs import remove_drafts
from depfix.jobs.file_warnings import peek_lowercased, with_checks
from depfix.jobs.pools import Crew
from depfix.jobs.progress import Progress
from depfix.jobs.stream import Stream

log = logging.getLogger("depfix")


class Job:
    """`sources` remembers analysed source lines, for jobs that share them."""

    def __init__(
        self,
        files: options.Input,
        rules: options.Rules,
        plugins: options.Plugins,
        crew: Crew | None = None,
        sources: dict[str, Text] | None = None,
        line_buffered: bool = False,
    ) -> None:
        self.name = files.name
        if plugins.pair:
            plugins.registry.languages_of(plugins.pair)  # Before waiting for any input.
        pair, parts = files.open(plugins, line_buffered)
        lowercased = rules.lowercased
        if lowercased is None and not line_buffered:
            lowercased, parts = peek_lowercased(parts)
            if lowercased:
                log.warning(
                    "%s is lower-cased, so no capitals are added; --cased adds them.", self.name
                )
        recipe = rules.recipe(pair, plugins, files, bool(lowercased))
        self.editor = plugins.editor(recipe)
        if line_buffered:
            self.editor.pipeline.load()
        self._stream = Stream(recipe, self.editor, crew, line_buffered, sources)
        self._parts = with_checks(parts, self.editor, self.name)
        self._progress: Progress | None = None

    @property
    def signature(self) -> str:
        return self._stream.signature

    @property
    def failed(self) -> set[str]:
        return self._stream.failed

    @contextmanager
    def resuming(self, output: Path | None) -> Iterator[None]:
        """Keep finished chunks beside `output`, and take up those that an earlier run left."""
        if output is None or str(output) == "-" or (output.exists() and not output.is_file()):
            yield
            return
        remove_drafts(output)
        self._progress = Progress(
            output, lambda: f"{self.signature} {self._stream.recipe.lowercased}"
        )
        finished = False
        try:
            yield
            finished = True
        finally:
            self._progress.close(finished)

    def results(self, write: Callable[[bytes], object] = len) -> Iterator[tuple[Unit, Result]]:
        """Post-edit each segment, and hand the whole edited file to `write`, piece by piece.

        A result has only the edits that were written, and a warning for any other.
        """
        number = 0
        for part, result in self._stream.results(self._parts, self._progress):
            if isinstance(part, bytes):
                write(part)
            elif result is not None:
                number += 1
                allowed = outside_protected_html(result.original, result.edits)
                content, edits, refusals = write_unit(part, allowed)
                write(content)
                if edits != result.edits:
                    text, warnings = apply_edits(result.original, edits), result.warnings + refusals
                    result = replace(result, text=text, edits=edits, warnings=warnings)
                for warning in result.warnings:
                    warn_about(self.name, number, part, warning)
                yield part, result


def warn_about(name: str, number: int, unit: Unit, warning: str) -> None:
    line = "" if unit.line in (None, number) else f" (line {unit.line})"
    log.warning("%s, segment %d: %s%s.", name, number, warning, line)


def references_for(units: list[Unit], path: Path | None, files: options.Input) -> list[str] | None:
    """Read the reference file or, without one, take the references that the input holds."""
    if path is None:
        held = [unit.reference for unit in units if unit.reference is not None]
        return held if units and len(held) == len(units) else None
    lines = read_texts_of(path, files.encoding)
    translations = (str(unit.translation) for unit in units)
    rows = in_step_padded([(options.input_path(files.mt), translations), (path, lines)])
    return [reference or "" for translation, reference in rows if translation is not None]
