"""The commands, grouped by task."""

from typing import Annotated

import typer

from depfix.cli import evaluate, fix, inspect, rules, train
from depfix.core.version import VERSION

app = typer.Typer(no_args_is_help=True, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"depfix {VERSION}")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Post-edit machine translation with small, explained, repeatable edits."""


app.command(rich_help_panel="Post-edit")(fix.fix)
app.command(rich_help_panel="Post-edit")(evaluate.evaluate)
app.command(rich_help_panel="Look inside")(inspect.analyze)
app.command(rich_help_panel="Look inside")(inspect.align)
app.add_typer(rules.app, name="rules", rich_help_panel="Look inside")
app.add_typer(train.app, name="train", rich_help_panel="Build models")
