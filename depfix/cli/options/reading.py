"""The options that say which files to read, and how."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli.options.common import Encoding, Source, Tokenized, in_panel, input_path
from depfix.cli.options.plugins import Plugins
from depfix.core.errors import DepfixError, display_name, unknown
from depfix.core.interfaces import Document, Part, Request
from depfix.formats.documents.alignments import with_alignments

_reading = in_panel("Reading")


@dataclass
class Reading:
    source: Source = None
    tokenized: Tokenized = False
    file_format: Annotated[
        str | None, _reading("Default: by the file's extension, or text.", "--format")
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
        typer.Argument(metavar="[MT]", help="Default: standard input.", show_default=False),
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

    def each_file(self, plugins: Plugins) -> Iterator["Input"]:
        """Yield the translated files of a folder, each with its source. A file yields itself."""
        if self.mt is None or not self.is_folder:
            yield self
            return
        known = {
            suffix for found in plugins.registry.formats.values() for suffix in found.extensions
        }
        for path in sorted(self.mt.rglob("*")):
            if path.is_file() and path.suffix.lower() in known:
                paired = self.source and self.source.is_dir()
                source = (
                    self.source / path.relative_to(self.mt)
                    if self.source and paired
                    else self.source
                )
                yield replace(self, mt=path, source=source)

    def name_of(self, member: "Input") -> str | None:
        """Return the name by which an edit log knows a file of this folder: its path inside it."""
        if self.mt is None or member.mt is None or not self.is_folder:
            return None
        return member.mt.relative_to(self.mt).as_posix()

    def document(self, plugins: Plugins, line_buffered: bool = False) -> Document:
        mt, name, formats = input_path(self.mt), self.file_format, plugins.registry.formats
        if mt is None and sys.stdin.isatty():
            print("depfix: reading from the keyboard; end with Ctrl-D.", file=sys.stderr)
        if name is None:
            suffixes = [
                s for s in map(str.lower, mt.suffixes if mt else ()) if s not in (".gz", ".xz")
            ]
            name = next(
                (f.name for f in formats.values() if set(suffixes[-1:]) & set(f.extensions)), "text"
            )
        if name not in formats:
            raise unknown("format", name, formats)
        if line_buffered and not formats[name].by_line:
            fitting = ", ".join(known for known, found in formats.items() if found.by_line)
            raise DepfixError(f"--line-buffered needs a format of lines ({fitting}), not {name}.")
        columns = [column.strip() for column in self.columns.split(",")] if self.columns else []
        if len(columns) > 3:
            raise DepfixError("--columns takes at most three: source, MT and reference.")
        columns = [""] * (len(columns) == 1) + columns
        return formats[name].read(
            Request(
                mt, self.source, plugins.pair, self.encoding, columns, self.system, line_buffered
            )
        )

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
        return pair, with_alignments(parts, self.name, self.alignment)
