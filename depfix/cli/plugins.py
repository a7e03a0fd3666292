"""`depfix plugins` and `depfix models`"""

from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from depfix.analysis.parse.outside import stanza
from depfix.cli import console, options
from depfix.registry.plugins import Plugin
from depfix.scaffold import write_plugin

app = typer.Typer(no_args_is_help=True, help="List the plugins, or start a new one.")
models_app = typer.Typer(no_args_is_help=True, help="Fetch Stanza's models.")


@app.command()
def new(
    pair: Annotated[str, typer.Argument(metavar="PAIR", help="Such as en-es.")],
    directory: Annotated[Path, typer.Option(help="Where to make its folder.")] = Path(),
) -> None:
    """Write a plugin package that installs and passes its tests as it is.

    Example: depfix plugins new en-es
    """
    folder = write_plugin(pair, directory)
    print(f"Wrote {folder}. Next:\n  pip install --editable {folder.absolute()}")
    print(f"  depfix rules test --pair {pair}")


def _gives(plugin: Plugin) -> str:
    if plugin.error:
        return f"nothing; it failed to load: {plugin.error}"
    lines = []
    for kind, offers in groupby(plugin.offers, key=lambda offer: offer.kind):
        named = (f"{o.scope} ({o.name})" if o.name and kind != "rules" else o.scope for o in offers)
        lines.append(f"{kind}: {', '.join(dict.fromkeys(named))}")
    return "\n".join(lines) or "nothing"


@app.command("list")
@options.with_groups
def list_plugins(plugins: options.Plugins, pair: options.AnyPair = None) -> None:
    """Show what each plugin gives.

    Example: depfix plugins list
    """
    console.print_table(
        ["Plugin", "Gives"], ((p.name, _gives(p)) for p in plugins.registry.plugins)
    )


@models_app.command()
def download(lang: options.Lang) -> None:
    """Download Stanza's models of a language.

    Example: depfix models download --lang cs
    """
    print(f"Stanza's '{lang}' models are in {stanza.download(lang)}.")
