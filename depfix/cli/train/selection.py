"""The `depfix train` commands for what chooses word forms: lessons, adapters, selector, judge."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from depfix.cli import console, options
from depfix.cli.train.common import (
    Epochs,
    Folder,
    PairsPerFile,
    Parallel,
    Rate,
    StartFrom,
    app,
    workshop,
)
from depfix.core.errors import DepfixError

if TYPE_CHECKING:
    from depfix.train.corpora import MtSet

Sets = Annotated[
    list[Path] | None,
    typer.Option(
        "--set", help="A folder of source.txt, reference.txt and systems/*.txt. Repeatable."
    ),
]
Outputs = Annotated[list[Path] | None, typer.Option("--mt", help="An MT output. Repeatable.")]
Reference = Annotated[
    Path | None, typer.Option("--reference", "-r", help="Its reference, or its post-edit.")
]


def mt_sets(
    folders: list[Path] | None, source: Path | None, reference: Path | None, mt: list[Path] | None
) -> "list[MtSet]":
    from depfix.train.corpora import MtSet

    sets = [MtSet.from_folder(folder) for folder in folders or ()]
    if source and reference and mt:
        sets.append(MtSet(source, reference, mt))
    elif source or reference or mt:
        raise DepfixError("give --source, --mt and --reference together, or --set.")
    return sets


@app.command("error-model")
def error_model(
    pair: options.Pair,
    models: Folder,
    source: options.Source = None,
    mt: Outputs = None,
    reference: Reference = None,
    sets: Sets = None,
) -> None:
    """Estimate which tags real MT output has in place of which, as PAIR/errors.model.

    Example: depfix train error-model -p en-cs --models mine -s src.txt --mt mt.txt -r ref.txt
    """
    from depfix.train.selection.material import read_exercises

    if not (files := mt_sets(sets, source, reference, mt)):
        raise DepfixError("give --source, --mt and --reference together, or --set.")
    shop = workshop(models, data=[path for each in files for path in each.files])
    exercises = (exercise for each in files for exercise in read_exercises(each))
    shop.error_model(pair, [(line, x.correct) for x in exercises for line in x.outputs])


@app.command()
@options.with_groups
def worsen(
    plugins: options.Plugins,
    lang: options.Lang,
    treebank: Annotated[Path, typer.Argument(help="A CoNLL-U file.")],
    errors: Annotated[Path, typer.Option(help="The error model.")],
    output: options.Output = None,
    rate: Annotated[float, typer.Option(min=0, help="Scales the error probabilities.")] = 1.0,
    seed: int = 1,
) -> None:
    """Write a treebank with the inflection errors of an error model, and its trees unchanged.

    Example: depfix train worsen -l cs --errors mine/en-cs/errors.model cs.conllu
    """
    from depfix.train.analysis.worsened_treebank import worsen_treebank
    from depfix.train.worsening import load_worsener

    options.refuse_overwriting([output], [treebank, errors])
    worsener = load_worsener(plugins.registry, lang, errors)
    with console.open_output(output) as out:
        out.writelines(map(str.encode, worsen_treebank(treebank, worsener, rate, seed)))


@app.command()
def lessons(
    plan: Annotated[Path, typer.Argument(help="A TOML file that lists the corpora of each pair.")],
    models: Folder,
    data: Annotated[Path, typer.Option(help="The folder that the plan's paths start from.")],
) -> None:
    """Analyse the lines that adapters and selectors learn from, as PAIR/lessons.

    Example: depfix train lessons plan.toml --data corpora --models mine
    """
    from depfix.train.selection.course import Course
    from depfix.train.selection.material import read_plan

    for pair, material in read_plan(plan, data).items():
        Course(workshop(models, pair), pair).write(material)


@app.command()
def adapters(
    pair: Annotated[
        list[str], typer.Option("--pair", "-p", help="Repeatable: they share the adapters.")
    ],
    models: Folder,
    encoder: options.Encoder = None,
) -> None:
    """Adapt the pretrained encoder of --accurate, on lessons that are in the folder already.

    Example: depfix train adapters -p en-cs -p en-ru --models mine
    """
    shop = workshop(models, *pair, neural=True)
    from depfix.train.selection.jobs import adapters_job

    adapters_job(shop, pair, encoder)


@app.command()
def selector(
    pair: options.Pair,
    models: Folder,
    source: options.Source = None,
    mt: Outputs = None,
    reference: Reference = None,
    sets: Sets = None,
    parallel: Parallel = None,
    text: Annotated[
        list[Path] | None, typer.Option(help="Correct running text, as .txt. Repeatable.")
    ] = None,
    pairs_per_file: PairsPerFile = None,
    epochs: Epochs = 10,
    rate: Rate = 3e-3,
    start_from: StartFrom = None,
    taught: Annotated[
        bool, typer.Option("--taught", help="Also learn from the encoder of --accurate.")
    ] = False,
    encoder: options.Encoder = None,
) -> None:
    """Train the form selector and its judge. With no data named, the folder's lessons are used.

    Example: depfix train selector --pair en-cs --models mine -s src.txt --mt mt.txt -r edited.txt
    """
    files = mt_sets(sets, source, reference, mt)
    shop = workshop(models, pair, neural=True)
    from depfix.train.loop import Schedule
    from depfix.train.selection.course import Course
    from depfix.train.selection.jobs import selector_job
    from depfix.train.selection.material import Gatherer

    gatherer = Gatherer()
    for each in files:
        gatherer.add(pair, each)
    for path in (*(parallel or ()), *(text or ())):
        gatherer.add(pair, path, pairs_per_file, pairs_per_file and pairs_per_file // 5)
    if gatherer.pairs:
        Course(shop, pair).write(gatherer.pairs[pair])
    selector_job(shop, pair, Schedule(epochs, rate, start_from=start_from), taught, encoder)


@app.command()
def confidence(
    pair: options.Pair,
    models: Folder,
    source: options.Source = None,
    mt: Outputs = None,
    reference: Reference = None,
    sets: Sets = None,
    unseen: Annotated[
        bool, typer.Option("--unseen", help="The selector saw none of these lines: use them all.")
    ] = False,
    accurate: Annotated[
        bool, typer.Option("--accurate", help="Also fit the judge that --accurate uses.")
    ] = False,
    encoder: options.Encoder = None,
    like: Annotated[
        str | None,
        typer.Option(metavar="PAIR", help="Stay close to this pair's judge: for little MT output."),
    ] = None,
) -> None:
    """Fit the present selector's judge anew: for your data, or after rules change.

    Example: depfix train confidence -p en-cs --models mine --unseen --set post-edits
    """
    files = mt_sets(sets, source, reference, mt)
    shop = workshop(models, pair, neural=True, data=[p for each in files for p in each.files])
    from depfix.train.selection.course import Course
    from depfix.train.selection.jobs import calibration_job
    from depfix.train.selection.material import is_held_out, read_exercises

    exercises = [
        exercise
        for each in files
        for number, exercise in enumerate(read_exercises(each))
        if unseen or is_held_out(number)
    ]
    exercises = exercises if files else Course(shop, pair).held_out()
    calibration_job(shop, pair, exercises, accurate, encoder, like)
