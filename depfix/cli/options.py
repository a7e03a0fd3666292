"""Groups of options that several commands share.

A command takes a group as one parameter; `with_groups` spreads its fields out for Typer.
"""

import inspect
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, is_dataclass
from functools import cached_property, wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from depfix.core.errors import DepfixError, display_name, unknown
from depfix.core.interfaces import Document, Part, Request
from depfix.core.language import language_code, normal_pair
from depfix.editor import DEFAULT_PRESET
from depfix.formats.documents.alignments import with_alignments
from depfix.jobs.pools import Cluster, Crew, Processes
from depfix.jobs.recipe import Recipe
from depfix.registry.registry import Registry


def _known_pairs(incomplete: str) -> list[str]:
    return [pair for pair in Registry().pairs if pair.startswith(incomplete)]


def _pair_option(help: str) -> Any:
    return typer.Option("--pair", "-p", help=help, autocompletion=_known_pairs)


Pair = Annotated[str, _pair_option("The language pair, such as en-cs.")]
AnyPair = Annotated[str | None, _pair_option("The language pair. Default: every pair.")]
FilePair = Annotated[str | None, _pair_option("Such as en-cs. Default: as the file says.")]
Reference = Annotated[
    Path | None, typer.Option("--reference", "-r", help="The reference translation.")
]
Lang = Annotated[str, typer.Option("--lang", "-l", help="The language, such as cs.")]
Source = Annotated[Path | None, typer.Option("--source", "-s", help="The source text.")]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write here, not to standard output.")
]
Tokenized = Annotated[bool, typer.Option("--tokenized", help="Split words at spaces only.")]
TextFile = Annotated[
    Path | None,
    typer.Argument(metavar="[TEXT]", help="Default: standard input.", show_default=False),
]


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    groups: dict[str, Any] = {}
    spread: list[inspect.Parameter] = []
    for parameter in inspect.signature(command).parameters.values():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            groups[parameter.name] = parameter.annotation
            spread += inspect.signature(parameter.annotation).parameters.values()
        else:
            spread.append(parameter)

    @wraps(command)
    def run(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(
                **{key: values.pop(key) for key in inspect.signature(group).parameters}
            )
        if values.get("pair"):
            values["pair"] = normal_pair(values["pair"])
            values["plugins"].use_pair(values["pair"])
        command(**values)

    spread = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in spread]
    run.__signature__ = inspect.Signature(spread)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in spread}
    return run


def in_panel(panel: str) -> Callable[..., Any]:
    return lambda help, *names: typer.Option(*names, help=help, rich_help_panel=panel)


_reading = in_panel("Reading")
Encoding = Annotated[str | None, _reading("Such as cp1250. Default: UTF-8, or as the file says.")]
_back_end, _rules = in_panel("Plugins and models"), in_panel("Choice of rules")
_terms = in_panel("Terms")
Wordnets = Annotated[
    list[Path] | None,
    _terms("A wordnet of the source or target, or a folder of them.", "--wordnet"),
]


@dataclass
class Plugins:
    models: Annotated[Path | None, _back_end("A folder of models to use in place of ours.")] = None
    analyzer: Annotated[
        str | None, _back_end("embedded, stanza, or projection to do without a target parser.")
    ] = None
    rule_files: Annotated[list[Path] | None, _back_end("A TOML file of more rules.", "--rules")] = (
        None
    )
    plugin_files: Annotated[
        list[Path] | None, _back_end("A plugin in one .py file.", "--plugin")
    ] = None
    morphology: Annotated[Path | None, _back_end("A lexicon of the target language.")] = None
    pair: str | None = field(default=None, init=False)
    """The command's own --pair, to which these files are added."""

    def use_pair(self, pair: str) -> None:
        if pair != self.pair and (self.rule_files or self.plugin_files or self.morphology):
            vars(self).pop("registry", None)
        self.pair = pair

    @cached_property
    def registry(self) -> Registry:
        return Registry(
            self.plugin_files or (),
            models=self.models,
            analyzer=self.analyzer,
            pair=self.pair,
            rules=self.rule_files or () if self.pair else (),
            morphology=self.morphology,
        )


@dataclass
class Rules:
    preset: Annotated[str, _rules("smt, or neural for only what is nearly certain.")] = (
        DEFAULT_PRESET
    )
    min_confidence: Annotated[float | None, _rules("The least confidence, from 0 to 1.")] = None
    only: Annotated[list[str] | None, _rules("Run just these rules, separated by commas.")] = None
    skip: Annotated[list[str] | None, _rules("Leave out these rules.")] = None
    enable: Annotated[list[str] | None, _rules("Also run these, which are off by default.")] = None
    scheme: Annotated[str | None, _rules("Transliterate by this table, such as official.")] = None

    lowercased: Annotated[
        bool | None,
        _rules("Add no capitals. Default: if the file has none.", "--lowercased/--cased"),
    ] = None
    glossary: Annotated[list[Path] | None, _terms("Terms to enforce: TSV, CSV or TBX.")] = None
    wordnet: Wordnets = None

    def recipe(self, pair: str, plugins: Plugins, reading: "Reading", lowercased: bool) -> Recipe:
        only, skip, enable = (
            tuple(name.strip() for value in values or () for name in value.split(","))
            for values in (self.only, self.skip, self.enable)
        )
        return Recipe(
            *(pair, self.preset, self.min_confidence, only, skip, enable),
            tokenized=reading.tokenized,
            scheme=self.scheme,
            lowercased=lowercased,
            glossaries=tuple(self.glossary or ()),
            encoding=reading.encoding,
            wordnets=tuple(self.wordnet or ()),
            plugins=tuple(plugins.plugin_files or ()),
            rule_files=tuple(plugins.rule_files or ()),
            models=plugins.models,
            analyzer=plugins.analyzer,
            morphology=plugins.morphology,
        )


_speed = in_panel("Speed")


@dataclass
class Workers:
    jobs: Annotated[
        int, _speed("Edit in this many processes; 0 is one a core.", "--jobs", "-j")
    ] = 1
    cluster: Annotated[
        str | None, _speed("Edit on the workers of the Dask scheduler at this address.")
    ] = None

    @contextmanager
    def crew(self) -> Iterator[Crew | None]:
        """Give None where this process is to do the work."""
        if self.jobs < 0 or (self.cluster and self.jobs != 1):
            raise DepfixError("give --jobs a number from 0, or else give --cluster.")
        if self.cluster or self.jobs != 1:
            size = self.jobs or os.cpu_count() or 1
            with closing(Cluster(self.cluster) if self.cluster else Processes(size)) as crew:
                yield crew
        else:
            yield None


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


def languages_in(pair: str) -> tuple[str, str]:
    """Split a pair that needs no plugin."""
    source, _, target = normal_pair(pair).partition("-")
    if not (language_code(source) == source and language_code(target) == target):
        raise DepfixError(f"'{pair}' is not a pair of languages, such as en-cs.")
    return source, target


def input_path(path: Path | None) -> Path | None:
    """Return None for standard input."""
    return None if path is None or str(path) == "-" else path


def refuse_overwriting(outputs: list[Path | None], inputs: list[Path | None]) -> None:
    seen = {path.resolve() for path in inputs if path}
    for path in outputs:
        if path and str(path) != "-" and (path.is_file() or not path.exists()):
            if path.resolve() in seen:
                raise DepfixError(f"{path}: this run already uses the file; write to another.")
            seen.add(path.resolve())
