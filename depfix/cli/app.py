"""The commands, grouped by task."""

from typing import Annotated

import typer

from depfix.cli import (
    align,
    analyze,
    batch,
    check,
    compare,
    evaluate,
    fix,
    glossary,
    inspect,
    merge,
    plugins,
    rules,
    train,
    train_trees,
    transliterate,
)
from depfix.cli.config import use_config
from depfix.cli.root import Root
from depfix.core.version import VERSION

app = typer.Typer(cls=Root, no_args_is_help=True, pretty_exceptions_enable=False)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"depfix {VERSION}")
        raise typer.Exit


@app.callback()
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


for panel, commands in {
    "Post-edit": (fix.fix, check.check, batch.batch, fix.apply, transliterate.transliterate),
    "Judge the edits": (evaluate.evaluate, evaluate.report),
    "Look inside": (analyze.analyze, align.align, inspect.inspect),
}.items():
    for command in commands:
        app.command(rich_help_panel=panel)(command)
app.add_typer(glossary.app, name="glossary", rich_help_panel="Post-edit")
app.add_typer(compare.app, name="compare", rich_help_panel="Judge the edits")
app.add_typer(rules.app, name="rules", rich_help_panel="Write rules")
app.add_typer(plugins.app, name="plugins", rich_help_panel="Write rules")
for name, command in {"merge": merge.merge_trees, "translate": merge.translate}.items():
    app.command(name, rich_help_panel="Build models")(command)
for command in (train_trees.links, train_trees.parser, train_trees.translator):
    train.app.command()(command)
app.add_typer(train.app, name="train", rich_help_panel="Build models")
app.add_typer(plugins.models_app, name="models", rich_help_panel="Build models")
