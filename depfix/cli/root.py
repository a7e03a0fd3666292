"""What all the commands have in common: `--no-config`, and help that names values plainly."""

from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin

import typer
from typer.core import TyperGroup

from depfix.cli.config import use_config
from depfix.core.version import VERSION

_BY_TYPE = {Path: "PATH", int: "N", float: "NUMBER", bool: ""}
_BY_NAME = {
    **dict.fromkeys(("pair", "known_pair"), "PAIR"),
    **dict.fromkeys(("only", "skip", "enable"), "RULES"),
    **dict.fromkeys(("checks", "skip_checks"), "KINDS"),
    **dict.fromkeys(("text", "source_text"), "TEXT"),
    **dict.fromkeys(("speaker", "addressee"), "female|male"),
    "formality": "formal|informal",
    "cluster": "ADDRESS",
    "columns": "NAMES",
    "lang": "CODE",
}


def empty_app() -> typer.Typer:
    """Make the `depfix` command, with no commands under it yet."""
    return typer.Typer(
        cls=Root, callback=_main, no_args_is_help=True, pretty_exceptions_enable=False
    )


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"depfix {VERSION}")
        raise typer.Exit


def _main(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
    no_config: Annotated[
        bool,
        typer.Option(
            "--no-config",
            help="Ignore the depfix.toml of the working folder.",
            callback=use_config,
            is_eager=True,
            expose_value=False,
        ),
    ] = False,
) -> None:
    """Post-edit machine translation with small, explained, repeatable edits."""


class Root(TyperGroup):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        (no_config,) = (option for option in self.params if "--no-config" in option.opts)
        for command in _commands(self):
            if command is not self:
                command.params.append(no_config)
                _name_values(command)

    def format_help(self, *arguments: Any, **options: Any) -> None:
        _name_values(self)  # Only now does it have the options for shell completion.
        super().format_help(*arguments, **options)


def _commands(command: Any) -> Iterator[Any]:
    yield command
    for child in getattr(command, "commands", {}).values():
        yield from _commands(child)


def _name_values(command: Any) -> None:
    """Typer would show Python's types, such as `<list[Path]>`, and `<bool>` beside a flag."""
    annotations = getattr(command.callback, "__annotations__", {})
    get_help_option = command.get_help_option

    def plain_help_option(context: Any) -> Any:
        if option := get_help_option(context):
            option.metavar = ""
        return option

    command.get_help_option = plain_help_option
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            # Typer adds the brackets of an optional argument itself. Its name says enough.
            parameter.metavar = (parameter.metavar or parameter.name.upper()).strip("[]")
            parameter.display_type_rich = lambda ctx: None
        elif parameter.metavar is None:
            kind = bool if parameter.is_flag else _innermost(annotations.get(parameter.name, str))
            parameter.metavar = _metavar(parameter.name, kind)


def _innermost(annotation: Any) -> Any:
    """Find `Path` in `Annotated[list[Path] | None, ...]`."""
    while get_origin(annotation) is Annotated or any(
        isinstance(inner, type) or get_origin(inner) for inner in get_args(annotation)
    ):
        annotation = get_args(annotation)[0]
    return annotation


def _metavar(name: str, kind: Any) -> str:
    if isinstance(kind, type) and issubclass(kind, Enum):
        return "|".join(str(choice.value) for choice in kind)
    return _BY_TYPE.get(kind, "|".join(map(str, get_args(kind))) or _BY_NAME.get(name, "NAME"))
