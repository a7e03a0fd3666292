"""Options that several commands share."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Unit
from depfix.editor import PostEditor
from depfix.registry.registry import Registry

_RULES = "Choice of rules"

Mt = Annotated[
    Path | None,
    typer.Argument(
        metavar="[MT]", help="The MT output. Default: standard input.", show_default=False
    ),
]
Pair = Annotated[str, typer.Option("--pair", "-p", help="The language pair, such as en-cs.")]
Lang = Annotated[str, typer.Option("--lang", "-l", help="The language, such as cs.")]
Source = Annotated[
    Path | None, typer.Option("--source", "-s", help="The source text, line by line.")
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write here, not to standard output.")
]
Tokenized = Annotated[bool, typer.Option("--tokenized", help="Split words at spaces only.")]
FileFormat = Annotated[
    str | None, typer.Option("--format", help="The input's format. Default: by extension, or text.")
]
Models = Annotated[
    Path | None,
    typer.Option(help="A folder of your own models, which replace the built-in ones."),
]
Preset = Annotated[
    str,
    typer.Option(help="smt, or neural for only what is nearly certain.", rich_help_panel=_RULES),
]
MinConfidence = Annotated[
    float | None,
    typer.Option(
        help="Make no edit less confident than this, from 0 to 1.", rich_help_panel=_RULES
    ),
]
Only = Annotated[
    list[str] | None,
    typer.Option(help="Run just these rules, separated by commas.", rich_help_panel=_RULES),
]
Skip = Annotated[
    list[str] | None, typer.Option(help="Leave out these rules.", rich_help_panel=_RULES)
]
Enable = Annotated[
    list[str] | None,
    typer.Option(help="Also run these rules, which are off by default.", rich_help_panel=_RULES),
]


def input_path(path: Path | None) -> Path | None:
    """Return None for standard input."""
    return None if path is None or str(path) == "-" else path


def read_units(
    registry: Registry, mt: Path | None, source: Path | None, name: str | None = None
) -> Iterator[Unit]:
    mt = input_path(mt)
    if mt is None and sys.stdin.isatty():
        print("depfix: reading from the keyboard; end with Ctrl-D.", file=sys.stderr)
    if name is None:
        suffix = mt.suffix.lower() if mt else ""
        name = next((f.name for f in registry.formats.values() if suffix in f.extensions), "text")
    if name not in registry.formats:
        raise unknown("format", name, registry.formats)
    return registry.formats[name].read(mt, source)


def refuse_overwriting(outputs: list[Path | None], inputs: list[Path | None]) -> None:
    seen = {path.resolve() for path in inputs if path}
    for path in outputs:
        if path and str(path) != "-" and (path.is_file() or not path.exists()):
            if path.resolve() in seen:
                raise DepfixError(f"{path}: this run already uses the file; write to another.")
            seen.add(path.resolve())


def make_editor(
    pair: str,
    preset: str,
    min_confidence: float | None,
    choice: tuple[list[str] | None, list[str] | None, list[str] | None],
    tokenized: bool,
    models: Path | None,
) -> PostEditor:
    """`choice` holds the values of --only, --skip and --enable."""
    only, skip, enable = (
        [name.strip() for value in values or () for name in value.split(",")] for values in choice
    )
    return PostEditor(
        pair,
        preset=preset,
        min_confidence=min_confidence,
        only=only,
        skip=skip,
        enable=enable,
        tokenized=tokenized,
        registry=Registry(models=models),
    )
