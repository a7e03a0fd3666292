"""The options that say which files to read, and how."""

import logging
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli.options.common import Encoding, Source, Tokenized, in_panel, input_path
from depfix.cli.options.plugins import Plugins
from depfix.core.errors import DepfixError, display_name, unknown
from depfix.core.interfaces import Document, Part, Request
from depfix.formats.documents.alignments import with_alignments
from depfix.formats.folders import files_in, in_other_languages, source_names
from depfix.formats.recognition import recognise

log = logging.getLogger("depfix")

_reading = in_panel("Reading")


@dataclass
class Reading:
    source: Source = None
    tokenized: Tokenized = False
    file_format: Annotated[
        str | None, _reading("Default: by the file's extension and content.", "--format")
    ] = None
    encoding: Encoding = None
    columns: Annotated[str | None, _reading("Of a table or JSON: SOURCE,MT or SOURCE,MT,REF.")] = (
        None
    )
    system: Annotated[str | None, _reading("Of WMT XML: edit only this system.")] = None


@dataclass
class Input(Reading):
    mt: Annotated[
        Path | None,
        typer.Argument(
            metavar="[MT]", help="A file or a folder. Default: standard input.", show_default=False
        ),
    ] = None
    alignment: Annotated[Path | None, _reading("The decoder's word links, in Pharaoh format.")] = (
        None
    )

    @property
    def name(self) -> str:
        return display_name(input_path(self.mt))

    @property
    def is_folder(self) -> bool:
        return self.mt is not None and self.mt.is_dir()

    def each_file(self, plugins: Plugins, outside: Path | None = None) -> Iterator["Input"]:
        """Yield the translated files of a folder, each with its source. A file yields itself.

        `outside` is a folder whose files are not wanted, such as the one that is written to.
        """
        if self.mt is None or not self.is_folder:
            yield self
            return
        if self.alignment:
            raise DepfixError(f"{self.mt}: is a folder, but --alignment is for one file.")
        members = _members(self, self.mt, plugins, outside)
        if not members:
            raise DepfixError(f"{self.mt}: holds no translated file of a format that Depfix reads.")
        yield from members

    def name_of(self, member: "Input") -> str | None:
        """Return the name by which an edit log knows a file of this folder: its path inside it."""
        if self.mt is None or member.mt is None or not self.is_folder:
            return None
        return member.mt.relative_to(self.mt).as_posix()

    def request(self, plugins: Plugins) -> Request:
        columns = [column.strip() for column in self.columns.split(",")] if self.columns else []
        if len(columns) > 3:
            raise DepfixError("--columns takes at most three: source, MT and reference.")
        columns = [""] * (len(columns) == 1) + columns
        return Request(
            *(input_path(self.mt), self.source, plugins.pair, self.encoding, columns, self.system),
            installed_pairs=plugins.registry.pairs,
        )

    def document(
        self, plugins: Plugins, line_buffered: bool = False, first_numbering: bool = False
    ) -> Document:
        request = self.request(plugins)
        request = request._replace(line_buffered=line_buffered, first_numbering=first_numbering)
        name, formats = self.file_format, plugins.registry.formats
        if request.mt is None and sys.stdin and sys.stdin.isatty():
            print("depfix: reading from the keyboard; end with Ctrl-D.", file=sys.stderr)
        if name is None:
            found = recognise(request, formats)
            if found.unreadable:
                raise found.refusal(self.name)
            name, request = found.name or "text", request._replace(mt=found.path)
        if name not in formats:
            raise unknown("format", name, formats)
        if line_buffered and not formats[name].by_line:
            fitting = ", ".join(known for known, found in formats.items() if found.by_line)
            raise DepfixError(f"--line-buffered needs a format of lines ({fitting}), not {name}.")
        return formats[name].read(request)

    def open(self, plugins: Plugins, line_buffered: bool = False) -> tuple[str, Iterator[Part]]:
        """Return the pair, from the command line or from the file, and the file's parts."""
        parts, declared = self.document(plugins, line_buffered)
        if declared and plugins.pair and declared != plugins.pair:
            raise DepfixError(f"{self.name}: says that it is {declared}, not {plugins.pair}.")
        pair = plugins.pair or declared
        if pair is None:
            known = ", ".join(plugins.registry.pairs)
            raise DepfixError(
                f"{self.name} does not name its languages; give --pair, one of {known}."
            )
        plugins.use_pair(pair)
        return pair, with_alignments(parts, self.name, self.alignment, line_buffered)


@dataclass
class _Member(Input):
    """A file of a folder."""

    asked_pair: str | None = None

    def request(self, plugins: Plugins) -> Request:
        # The pair that the file before this one declared says nothing about this one.
        plugins.pair = self.asked_pair
        return super().request(plugins)


def _members(files: Input, folder: Path, plugins: Plugins, outside: Path | None) -> list[Input]:
    formats, pair, members = plugins.registry.formats, plugins.pair, list[Input]()
    if files.file_format is not None and files.file_format not in formats:
        raise unknown("format", files.file_format, formats)
    first, _, second = (pair or "").partition("-")
    shunned = {path.resolve() for path in (outside, files.source) if path}
    shunned -= {folder.resolve(), *folder.resolve().parents}
    names = [
        name
        for name in files_in(folder)
        if not any((folder / name).resolve().is_relative_to(path) for path in shunned)
    ]
    foreign = in_other_languages(names, first, second) if pair else set()
    for name in names:
        member = replace(_Member(**vars(files)), mt=folder / name, source=None, asked_pair=pair)
        found = recognise(member.request(plugins), formats)
        if files.file_format not in (None, found.name) and found.name is not None:
            continue
        if (kind := files.file_format or found.name) is None:
            log.info(
                "%s is passed over: it is %s.", member.mt, found.unreadable or "of no known format"
            )
            continue
        member.file_format = kind
        if formats[kind].holds_source and not formats[kind].by_line:
            is_foreign = _declares_another_pair(member, plugins)
        else:
            is_foreign = name in foreign
        if is_foreign:
            log.info("%s is passed over: it is not marked as a translation of the pair.", member.mt)
            continue
        if files.source and not formats[kind].holds_source:
            member.source = _source_of(
                folder / name, source_names(name, first, second), files.source
            )
        members.append(member)
    return members


def _declares_another_pair(member: _Member, plugins: Plugins) -> bool:
    try:
        declared = member.document(plugins).pair
    except DepfixError:  # It is reported when the file's turn comes.
        return False
    wanted = [member.asked_pair] if member.asked_pair else plugins.registry.pairs
    return declared is not None and declared not in wanted


def _source_of(mt: Path, names: Iterable[Path], source: Path) -> Path | None:
    """One source file serves every file of a folder, as it does the outputs of many systems."""
    if not source.is_dir():
        return source
    for path in (source / name for name in names):
        if path.is_file() and not path.samefile(mt):
            return path
    log.warning("%s has no partner in %s; it is edited without a source.", mt, source)
    return None
