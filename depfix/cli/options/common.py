"""Single options that several commands share, and the way to group them."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from depfix.cli.consent import allowed_plugins
from depfix.core.errors import DepfixError
from depfix.core.language import language_code, normal_pair
from depfix.formats.encodings import expecting
from depfix.formats.outputs import open_descriptor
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
Encoder = Annotated[
    Path | None, typer.Option(help="A folder with the encoder's files, in place of a download.")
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
    """Let a command take a dataclass of options as one parameter, by spreading its fields out."""
    groups: dict[str, Any] = {}
    spread = [
        inspect.Parameter("_context", inspect.Parameter.KEYWORD_ONLY, annotation=typer.Context)
    ]
    for parameter in inspect.signature(command).parameters.values():
        if isinstance(parameter.annotation, type) and is_dataclass(parameter.annotation):
            groups[parameter.name] = parameter.annotation
            spread += inspect.signature(parameter.annotation).parameters.values()
        else:
            spread.append(parameter)

    @wraps(command)
    def run(_context: typer.Context, **values: Any) -> None:
        origin = _context.get_parameter_source("plugin_files")
        if origin and origin.name == "DEFAULT_MAP" and values["plugin_files"]:
            called = _context.command_path.removeprefix(_context.find_root().command_path).strip()
            values["plugin_files"] = allowed_plugins(values["plugin_files"], called)
        for name, group in groups.items():
            values[name] = group(
                **{key: values.pop(key) for key in inspect.signature(group).parameters}
            )
        if values.get("pair"):
            values["pair"] = normal_pair(values["pair"])
            values["plugins"].use_pair(values["pair"])
        languages = (values.get("pair") or values.get("lang") or "").split("-")
        with expecting(filter(None, map(language_code, languages))):
            command(**values)

    spread = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in spread]
    run.__signature__ = inspect.Signature(spread)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in spread}
    return run


def in_panel(panel: str) -> Callable[..., Any]:
    return lambda help, *names: typer.Option(*names, help=help, rich_help_panel=panel)


Encoding = Annotated[
    str | None, in_panel("Reading")("Such as cp1250. Default: UTF-8, or as the file says.")
]
Wordnets = Annotated[
    list[Path] | None,
    in_panel("Terms")("A wordnet of the source or target, or a folder of them.", "--wordnet"),
]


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
            if open_descriptor(path) is None:  # Two streams may be sent to one log.
                seen.add(path.resolve())
