"""`depfix train pair`"""

from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import options
from depfix.cli.train.common import Parallel, app, require_torch
from depfix.cli.train.selection import Outputs, Reference, Sets, mt_sets
from depfix.core.errors import DepfixError
from depfix.networks.encoder.download import missing_packages


@app.command("pair")
def train_pair(
    pair: options.Pair,
    treebank: Annotated[list[Path], typer.Option(help="Of the target language. Repeatable.")],
    lexicon: Annotated[
        Path | None, typer.Option(help="All forms of many words, such as a UniMorph table.")
    ] = None,
    lexicon_format: Annotated[str, typer.Option(help="table, or a plugin's format.")] = "table",
    parallel: Parallel = None,
    text: Annotated[
        list[Path] | None, typer.Option(help="Correct running text, as .txt. Repeatable.")
    ] = None,
    source: options.Source = None,
    mt: Outputs = None,
    reference: Reference = None,
    sets: Sets = None,
    exclude: Annotated[
        list[Path] | None, typer.Option(help="A test file whose sentences must not be learned.")
    ] = None,
    directory: Annotated[Path, typer.Option(help="Where to make the plugin's folder.")] = Path(),
    epochs: Annotated[int, typer.Option(min=1, help="The analyser's passes over the data.")] = 20,
    accurate: Annotated[
        bool, typer.Option("--accurate", help="Also train for --accurate, which takes longer.")
    ] = False,
    no_encoder: Annotated[
        bool, typer.Option("--no-encoder", help="Do without the pretrained encoder as a teacher.")
    ] = False,
    encoder: options.Encoder = None,
) -> None:
    """Make an installable plugin for a new pair: models, learned rules, thresholds and a report.

    Example: depfix train pair -p en-es --treebank es.conllu --lexicon es.tsv --parallel en-es.tsv
    """
    require_torch()
    from depfix.train.new_pair.builder import Options, PairBuilder
    from depfix.train.new_pair.inputs import Inputs

    if accurate and no_encoder:
        raise DepfixError("--accurate needs the encoder, so it cannot go with --no-encoder.")
    further = parallel or (), text or (), mt_sets(sets, source, reference, mt), exclude or ()
    inputs = Inputs(pair, treebank, lexicon, lexicon_format, *further)
    builder = PairBuilder(inputs, directory, Options(epochs, not no_encoder, accurate, encoder))
    if builder.needs_encoder and (missing := missing_packages()):
        raise DepfixError(
            f"the encoder that teaches the models needs {', '.join(missing)}. Install Depfix with "
            "its 'accurate' extra, or give --no-encoder and accept weaker models."
        )
    print(*builder.build(), sep="\n")
    print(f"Wrote {builder.folder}. Next:\n  pip install {builder.folder.absolute()}")
