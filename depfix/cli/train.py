"""`depfix train`. Trainers are imported only when they run, since they are slow to load."""

from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from depfix.cli import console, options
from depfix.core.errors import DepfixError
from depfix.core.spelling import letters
from depfix.formats.files import read_texts
from depfix.formats.tables import read_gold_alignments

if TYPE_CHECKING:
    from depfix.train.corpora import MtSet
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
Epochs = Annotated[int, typer.Option(min=1, help="Passes over the data.")]
Rate = Annotated[float, typer.Option(min=0, help="The highest learning rate.")]
StartFrom = Annotated[
    Path | None, typer.Option(help="The checkpoint of an analyser or selector to start from.")
]


def workshop(folder: Path, *scopes: str, neural: bool = False) -> "Workshop":
    if neural and not (find_spec("torch") and find_spec("onnx")):
        raise DepfixError("this trainer needs PyTorch: install Depfix with its 'train' extra.")
    from depfix.train.jobs import Workshop

    return Workshop(folder, *scopes)


def _sets(
    folders: list[Path] | None, source: Path | None, reference: Path | None, mt: list[Path] | None
) -> "list[MtSet]":
    from depfix.train.corpora import MtSet

    sets = [MtSet.from_folder(folder) for folder in folders or ()]
    if source and reference and mt:
        sets.append(MtSet(source, reference, mt))
    elif source or reference or mt or not sets:
        raise DepfixError("give --source, --mt and --reference together, or --set.")
    return sets


@app.command()
def tokenizer(lang: options.Lang, models: Folder, treebanks: Treebanks) -> None:
    """Learn where words and sentences end, from treebanks that keep their spacing.

    Example: depfix train tokenizer -l es --models mine es.conllu
    """
    workshop(models, lang).tokenizer(lang, treebanks)


@app.command()
def inflector(
    lang: options.Lang,
    models: Folder,
    lexicon: Annotated[Path, typer.Argument(help="A full-form lexicon.")],
    lexicon_format: Annotated[str, typer.Option(help="table, morfflex or bgoffice.")] = "table",
    words: Annotated[
        list[Path] | None, typer.Option(help="More words in use, first on each line. Repeatable.")
    ] = None,
) -> None:
    """Learn inflection classes from a lexicon.

    Example: depfix train inflector -l es --models mine unimorph.tsv
    """
    workshop(models, lang).inflector(lang, lexicon, lexicon_format, words or [])


@app.command()
def analyzer(
    lang: options.Lang,
    models: Folder,
    treebanks: Treebanks,
    pair: Annotated[str | None, typer.Option(help="The pair of the parallel text.")] = None,
    parallel: Parallel = None,
    pairs_per_file: PairsPerFile = None,
    parallel_features: Annotated[
        bool, typer.Option("--parallel-features", help="Let the analyser see the aligned source.")
    ] = False,
    errors: Annotated[
        Path | None, typer.Option(help="Worsen the text by this error model.")
    ] = None,
    worsen: Annotated[
        bool, typer.Option("--worsen", help="Worsen the text at random, with no error model.")
    ] = False,
    epochs: Epochs = 24,
    rate: Rate = 3e-3,
    width: Annotated[int, typer.Option(min=1, help="The size of an embedding.")] = 64,
    hidden: Annotated[int, typer.Option(min=1, help="The size of an LSTM state.")] = 176,
    start_from: StartFrom = None,
) -> None:
    """Train the tagger, lemmatiser and parser. Parallel text is parsed by the present models.

    Example: depfix train analyzer -l es --models mine --worsen es.conllu
    """
    if (parallel and not pair) or (parallel_features and not parallel):
        raise DepfixError("--parallel needs --pair, and --parallel-features needs both.")
    shop = workshop(models, lang, neural=True)
    from depfix.train.analysis.analyzer import AnalyzerRecipe
    from depfix.train.jobs import read_trees
    from depfix.train.loop import Schedule
    from depfix.train.neural_jobs import analyzer_job

    recipe = AnalyzerRecipe(
        Schedule(epochs, rate, start_from=start_from),
        width,
        hidden,
        parallel_features=parallel_features,
        worsener=shop.worsener(lang, errors) if errors or worsen else None,
    )
    parsed = (
        [a.target for a in shop.parsed(pair, parallel, pairs_per_file)] if pair and parallel else []
    )
    analyzer_job(shop, lang, read_trees(treebanks), parsed, recipe)


@app.command()
def aligner(
    pair: options.Pair,
    models: Folder,
    parallel: Annotated[list[Path], typer.Option(help="Source TAB translation. Repeatable.")],
    gold: Annotated[
        list[Path] | None, typer.Option(help="Source TAB translation TAB links. Repeatable.")
    ] = None,
    dictionary: Dictionaries = None,
    exclude: Annotated[
        list[Path] | None, typer.Option(help="A test file whose sentences must not be learned.")
    ] = None,
    epochs: Epochs = 8,
    start_from: Annotated[
        Path | None, typer.Option(help="The aligner.model of another pair, to adapt.")
    ] = None,
) -> None:
    """Train the word aligner. Gold links, if you have any, make it much better.

    Example: depfix train aligner -p en-es --models mine --parallel en-es.tsv
    """
    shop = workshop(models, pair, neural=bool(gold))
    banned = {
        letters(line.partition("\t")[0]) for path in exclude or () for line in read_texts(path)
    }
    links = [a for path in gold or () for a in read_gold_alignments(path)]
    lexicon = shop.lexicon(pair, parallel, dictionary or [], banned)
    if not gold:
        shop.lexical_aligner(pair, lexicon)
        return
    from depfix.train.neural_jobs import ALIGNER_SCHEDULE, aligner_job

    schedule = replace(ALIGNER_SCHEDULE, epochs=epochs, start_from=start_from)
    aligner_job(
        shop, pair, lexicon, [a for a in links if letters(a.source) not in banned], schedule
    )


@app.command()
def transliterator(
    pair: options.Pair,
    models: Folder,
    names: Annotated[list[Path], typer.Argument(help="Name TAB name, in the pair's order.")],
) -> None:
    """Learn to spell names in another script. The model serves the opposite pair too.

    Example: depfix train transliterator -p uk-en --models mine names.tsv
    """
    workshop(models).transliterator(pair, names)


@app.command()
def translations(
    pair: options.Pair,
    models: Folder,
    parallel: Annotated[list[Path], typer.Option(help="Source TAB translation. Repeatable.")],
    dictionary: Dictionaries = None,
    pairs_per_file: PairsPerFile = None,
) -> None:
    """Learn what untranslated words are translated from, and which lemmas go together.

    Example: depfix train translations -p en-es --models mine --parallel en-es.tsv
    """
    shop = workshop(models, pair)
    shop.translations(pair, shop.parsed(pair, parallel, pairs_per_file), dictionary or [])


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
    shop = workshop(models)
    shop.error_model(pair, shop.samples(pair, _sets(sets, source, reference, mt)))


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
def selector(
    pair: options.Pair,
    models: Folder,
    source: options.Source = None,
    mt: Outputs = None,
    reference: Reference = None,
    sets: Sets = None,
    parallel: Parallel = None,
    pairs_per_file: PairsPerFile = None,
    epochs: Epochs = 10,
    rate: Rate = 3e-3,
    start_from: StartFrom = None,
) -> None:
    """Train the form selector on MT output and its references or post-edits, and calibrate it.

    Example: depfix train selector --pair en-cs --models mine -s src.txt --mt mt.txt -r edited.txt
    """
    files = _sets(sets, source, reference, mt) if sets or source or mt or not parallel else []
    shop = workshop(models, pair, neural=True)
    from depfix.train.loop import Schedule
    from depfix.train.neural_jobs import selector_job

    parsed = list(shop.parsed(pair, parallel or [], pairs_per_file))
    selector_job(shop, pair, files, parsed, Schedule(epochs, rate, start_from=start_from))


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
) -> None:
    """Calibrate the present selector's confidence anew: for your data, or after rules change.

    Example: depfix train confidence -p en-cs --models mine --unseen --set post-edits
    """
    files = _sets(sets, source, reference, mt)
    shop = workshop(models, pair, neural=True)
    from depfix.train.corpora import is_held_out, read_set
    from depfix.train.neural_jobs import calibration_job

    rows = [row for each in files for row in read_set(each) if unseen or is_held_out(row.source)]
    errors = shop.registry.own_file(pair, "errors.model")
    calibration_job(shop, pair, rows, shop.worsener(pair.partition("-")[2], errors))


@app.command("all")
def train_all(
    pair: options.Pair,
    models: Folder,
    treebank: Annotated[list[Path], typer.Option(help="Of the target language. Repeatable.")],
    lexicon: Annotated[
        Path | None, typer.Option(help="A UniMorph or lemma-form-features table, or a treebank.")
    ] = None,
    parallel: Parallel = None,
    epochs: Annotated[int, typer.Option(min=1, help="The analyser's; the selector has half.")] = 24,
) -> None:
    """Build all of a target language's models: tokeniser, analyser, aligner and form selector.

    Example: depfix train all -p en-es --models mine --treebank es.conllu --lexicon es.tsv
    """
    language = pair.partition("-")[2]
    shop = workshop(models, pair, language, neural=True)
    from depfix.train.analysis.analyzer import AnalyzerRecipe
    from depfix.train.jobs import read_trees
    from depfix.train.loop import Schedule
    from depfix.train.neural_jobs import analyzer_job, selector_job

    shop.registry.languages_of(pair)
    if lexicon:
        shop.table(language, lexicon)
    shop.tokenizer(language, treebank)
    inflects = shop.registry.morphology(language) is not None
    recipe = AnalyzerRecipe(
        Schedule(epochs), worsener=shop.worsener(language, None) if inflects else None
    )
    analyzer_job(shop, language, read_trees(treebank), [], recipe)
    if parallel:
        shop.lexical_aligner(pair, shop.lexicon(pair, parallel))
    if parallel and inflects:
        schedule = Schedule(
            -(-epochs // 2), start_from=shop.path(language, "analyzer", "checkpoint")
        )
        selector_job(shop, pair, [], list(shop.parsed(pair, parallel, None)), schedule)
