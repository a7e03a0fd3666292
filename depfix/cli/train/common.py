"""What the `depfix train` commands share."""

from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from depfix.core.errors import DepfixError

if TYPE_CHECKING:
    from depfix.train.jobs import Workshop

app = typer.Typer(
    no_args_is_help=True,
    help="Train models into a folder. Any command uses them when given that folder as --models.",
)


Folder = Annotated[
    Path,
    typer.Option("--models", help="Where the model goes. Models already there are used."),
]
Treebanks = Annotated[list[Path], typer.Argument(metavar="TREEBANK...", help="CoNLL-U files.")]
Parallel = Annotated[
    list[Path] | None, typer.Option(help="Parallel text: source TAB translation. Repeatable.")
]
Dictionaries = Annotated[list[Path] | None, typer.Option(help="Word TAB translation. Repeatable.")]
PairsPerFile = Annotated[
    int | None, typer.Option(min=1, help="Sample at most this many pairs of each parallel file.")
]
Epochs = Annotated[int, typer.Option(min=1, help="Passes over the data.")]
Rate = Annotated[float, typer.Option(min=0, help="The highest learning rate.")]
StartFrom = Annotated[
    Path | None, typer.Option(help="The checkpoint of an analyser or selector to start from.")
]


def require_torch() -> None:
    if not find_spec("torch"):
        raise DepfixError("this trainer needs PyTorch: install Depfix with its 'train' extra.")


def workshop(
    folder: Path, *scopes: str, neural: bool = False, data: Iterable[Path] = ()
) -> "Workshop":
    """`data` names the files that the models will record as what they learned from."""
    if neural:
        require_torch()
    from depfix.train.jobs import Workshop

    return Workshop(folder, *scopes, data=data)
