"""Groups of options that several commands share.

A command takes a group as one parameter; `with_groups` spreads its fields out for Typer.
"""

import inspect
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, is_dataclass
from functools import cached_property, wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Unit
from depfix.editor import DEFAULT_PRESET, PostEditor
from depfix.formats.alignments import with_alignments
from depfix.formats.files import display_name
from depfix.registry.registry import Registry

Pair = Annotated[str, typer.Option("--pair", "-p", help="The language pair, such as en-cs.")]
AnyPair = Annotated[
    str | None, typer.Option("--pair", "-p", help="The language pair. Default: every pair.")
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
        if "plugins" in values:
            values["plugins"].pair = values.get("pair")
        command(**values)

    spread = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in spread]
    run.__signature__ = inspect.Signature(spread)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in spread}
    return run


def _in_panel(panel: str) -> Callable[..., Any]:
    return lambda help, *names: typer.Option(*names, help=help, rich_help_panel=panel)


_back_end, _rules = _in_panel("Plugins and models"), _in_panel("Choice of rules")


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

    def editor(self, pair: str, registry: Registry, tokenized: bool = False) -> PostEditor:
        only, skip, enable = (
            [name.strip() for value in values or () for name in value.split(",")]
            for values in (self.only, self.skip, self.enable)
        )
        return PostEditor(
            pair,
            preset=self.preset,
            min_confidence=self.min_confidence,
            only=only,
            skip=skip,
            enable=enable,
            tokenized=tokenized,
            scheme=self.scheme,
            registry=registry,
        )


@dataclass
class Input:
    mt: Annotated[
        Path | None,
        typer.Argument(metavar="[MT]", help="Default: standard input.", show_default=False),
    ] = None
    source: Source = None
    alignment: Annotated[
        Path | None, typer.Option(help="The decoder's word links, in Pharaoh format.")
    ] = None
    tokenized: Tokenized = False
    file_format: Annotated[
        str | None, typer.Option("--format", help="Default: by the file's extension, or text.")
    ] = None

    @property
    def name(self) -> str:
        return display_name(input_path(self.mt))

    def units(self, registry: Registry) -> Iterator[Unit]:
        mt, name = input_path(self.mt), self.file_format
        if mt is None and sys.stdin.isatty():
            print("depfix: reading from the keyboard; end with Ctrl-D.", file=sys.stderr)
        if name is None:
            suffixes = [s.lower() for s in mt.suffixes if s not in (".gz", ".xz")] if mt else []
            suffix = suffixes[-1] if suffixes else ""
            name = next(
                (f.name for f in registry.formats.values() if suffix in f.extensions), "text"
            )
        if name not in registry.formats:
            raise unknown("format", name, registry.formats)
        return with_alignments(
            registry.formats[name].read(mt, self.source), self.name, self.alignment
        )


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
