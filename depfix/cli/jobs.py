"""One file on its way through the post-editor, for the commands that edit."""

import logging
from collections import deque
from collections.abc import Callable, Iterator, MutableMapping
from itertools import tee
from pathlib import Path

from depfix.cli import options
from depfix.cli.checks import peek_lowercased, with_checks
from depfix.core.edits import Result
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Unit
from depfix.core.words import Text
from depfix.formats.sgml import read_texts_of

log = logging.getLogger("depfix")


class Job:
    """`sources` remembers analysed source lines, for jobs that share them."""

    def __init__(
        self,
        files: options.Input,
        rules: options.Rules,
        plugins: options.Plugins,
        sources: MutableMapping[str, Text] | None = None,
    ) -> None:
        self.name, self._sources = files.name, sources
        if plugins.pair:
            plugins.registry.languages_of(plugins.pair)  # Before waiting for any input.
        pair, parts = files.open(plugins)
        lowercased = rules.lowercased
        if lowercased is None:
            lowercased, parts = peek_lowercased(parts)
            if lowercased:
                log.warning(
                    "%s is lower-cased, so no capitals are added; --cased adds them.", self.name
                )
        self.editor = rules.editor(pair, plugins.registry, files, lowercased)
        self._parts = with_checks(parts, self.editor.pipeline, self.name)

    def results(self, write: Callable[[bytes], object] = len) -> Iterator[tuple[Unit, Result]]:
        """Post-edit each segment, and hand the whole edited file to `write`, piece by piece."""
        pending: deque[Part] = deque()

        def units() -> Iterator[Unit]:
            for part in self._parts:
                pending.append(part)
                if isinstance(part, Unit):
                    yield part

        first, second, third = tee(units(), 3)
        results = self.editor.fix_all(
            (unit.translation for unit in first),
            (self._source(unit.source) for unit in second),
            (unit.alignment for unit in third),
        )
        for number, result in enumerate(results, 1):
            while isinstance(part := pending.popleft(), bytes):
                write(part)
            write(part.render(result.edits))
            for warning in result.warnings:
                log.warning("%s, segment %d: %s.", self.name, number, warning)
            yield part, result
        for rest in pending:
            assert isinstance(rest, bytes)
            write(rest)

    def _source(self, source: str | Text | None) -> str | Text | None:
        if self._sources is None or not isinstance(source, str):
            return source
        if source not in self._sources:
            self._sources[source] = self.editor.pipeline.read_sources([source])[0] or Text(
                source, []
            )
        return self._sources[source].copy()


def references_for(units: list[Unit], path: Path | None, files: options.Input) -> list[str] | None:
    """Read the reference file or, without one, take the references that the input holds."""
    if path is None:
        held = [unit.reference for unit in units if unit.reference is not None]
        return held if units and len(held) == len(units) else None
    lines = read_texts_of(path, files.encoding)
    if len(lines) != len(units):
        raise DepfixError(
            f"line counts differ: {files.name} has {len(units)}, {path} has {len(lines)}."
        )
    return lines
