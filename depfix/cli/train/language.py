"""The `depfix train` commands for a language's analysis, its links and its words."""

import shutil
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import options
from depfix.cli.train.common import (
    Dictionaries,
    Epochs,
    Folder,
    PairsPerFile,
    Parallel,
    Rate,
    StartFrom,
    Treebanks,
    app,
    workshop,
)
from depfix.core.errors import DepfixError
from depfix.core.spelling import letters
from depfix.formats.files import read_texts
from depfix.formats.lexicons.full_forms import read_lexicon
from depfix.formats.tables import read_gold_alignments

_JUDGED_LINES = 3000


@app.command()
def tokenizer(lang: options.Lang, models: Folder, treebanks: Treebanks) -> None:
    """Learn where words and sentences end, from treebanks that keep their spacing.

    Example: depfix train tokenizer -l es --models mine es.conllu
    """
    workshop(models, lang, data=treebanks).tokenizer(lang, treebanks)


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
    shop = workshop(models, lang, data=[lexicon, *(words or ())])
    shop.inflector(lang, lexicon, lexicon_format, words or [])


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
    shop = workshop(models, lang, neural=True, data=[*treebanks, *(parallel or ())])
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
    data = [*parallel, *(dictionary or ()), *(gold or ())]
    shop = workshop(models, pair, neural=bool(gold), data=data)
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
    usual: Annotated[
        list[Path] | None,
        typer.Option(help="Whole names TAB their usual translations, such as Greece. Repeatable."),
    ] = None,
) -> None:
    """Learn to spell names in another script. The model serves the opposite pair too.

    Example: depfix train transliterator -p uk-en --models mine names.tsv
    """
    workshop(models, data=[*names, *(usual or ())]).transliterator(pair, names, usual or [])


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
    shop = workshop(models, pair, data=[*parallel, *(dictionary or ())])
    shop.translations(pair, shop.parsed(pair, parallel, pairs_per_file), dictionary or [])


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
    data = [*treebank, *(parallel or ()), *([lexicon] if lexicon else [])]
    shop = workshop(models, pair, language, neural=True, data=data)
    from depfix.train.analysis.analyzer import AnalyzerRecipe
    from depfix.train.jobs import read_trees
    from depfix.train.loop import Schedule
    from depfix.train.neural_jobs import analyzer_job
    from depfix.train.selection.course import Course
    from depfix.train.selection.jobs import selector_job
    from depfix.train.selection.material import Gatherer

    shop.registry.languages_of(pair)
    if lexicon:
        shop.table(language, read_lexicon(lexicon))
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
        gatherer = Gatherer()
        for path in parallel:
            gatherer.add(pair, path, judged=_JUDGED_LINES)
        Course(shop, pair).write(gatherer.pairs[pair])
        selector_job(shop, pair, schedule)
        shutil.rmtree(models / pair / "lessons")
    for scope, name in ((language, "analyzer"), (pair, "selector")):
        shop.path(scope, name, "checkpoint").unlink(missing_ok=True)
    print(
        f"The models are in {models}. They have no rules yet: depfix train pair learns those too."
    )
