"""The commands of `depfix train` that learn from linked or merged trees."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from depfix.analysis.align import repair, subtrees
from depfix.cli import options
from depfix.cli.merge import Method, MethodOption, Seed, Sweeps
from depfix.cli.train.common import Epochs, Folder, PairsPerFile, Parallel, workshop
from depfix.cli.tree_links import Start, read_tree_pairs, with_similarities
from depfix.core.errors import DepfixError, unknown
from depfix.core.words import Text
from depfix.formats.tables import read_gold_alignments
from depfix.registry.registry import SUBTREE_RULES
from depfix.train.trees.merged import read_tagged

if TYPE_CHECKING:
    from depfix.train.jobs import Workshop

Target = Annotated[Path | None, typer.Option("--target", "-t", help="Its translation, likewise.")]
TaggedSource = Annotated[
    Path | None, typer.Option("--source", "-s", help="Text, or tagged CoNLL-U.")
]


def links(
    pair: options.Pair,
    models: Folder,
    gold: Annotated[
        Path, typer.Option(help="Source TAB translation TAB links, or Stockholm TreeAligner XML.")
    ],
    source: Annotated[
        Path | None, typer.Option("--source", "-s", help="For links between phrases: a treebank.")
    ] = None,
    target: Target = None,
    bottom_up: Annotated[
        Start | None,
        typer.Option(help="Start from these bottom-up links, not from learned scores."),
    ] = None,
    skip_feature: Annotated[
        list[str] | None, typer.Option(help="A feature that no rule may test. Repeatable.")
    ] = None,
    accurate: Annotated[
        bool, typer.Option("--accurate", help="For phrases: also test what the encoder finds.")
    ] = False,
    encoder: options.Encoder = None,
) -> None:
    """Learn rules that add and remove links: between words or, given treebanks, between phrases.

    Example: depfix train links -p nl-en --models mine --gold nl-en.xml -s nl.tiger -t en.tiger
    """
    from depfix.train.alignment.gold_links import learn_subtree_rules

    features = (*subtrees.NUMERIC, *subtrees.NAMED) if source else (*repair.NUMERIC, *repair.NAMED)
    for name in sorted(set(skip_feature or ()).difference(features)):
        raise unknown("feature", name, features)
    if (source is None) != (target is None):
        raise DepfixError("give --source and --target together, or neither.")
    shop = workshop(models, pair)
    if source is None:
        shop.word_links(pair, list(read_gold_alignments(gold)), skip_feature or ())
        return
    pairs = read_tree_pairs(options.Input(source, mt=target, alignment=gold), options.Plugins())
    if not any(each.phrase_links for each in pairs):
        raise DepfixError(f"{gold}: has no link between two phrases to learn from.")
    pairs = with_similarities(pairs, options.Plugins(), encoder) if accurate else pairs
    rules = learn_subtree_rules(pairs, bottom_up or "scored", skip_feature or ())
    shop.link_rules(pair, SUBTREE_RULES, rules)


def _tagged(
    shop: "Workshop",
    pair: str,
    files: tuple[Path | None, Path | None],
    parallel: list[Path] | None,
    limit: int | None,
    method: Method,
) -> list[tuple[Text, Text]]:
    source, target = files
    if (source is None) != (target is None) or not (source or parallel):
        raise DepfixError("give --source and --target together, or --parallel.")
    pairs = shop.tagged(pair, parallel, limit) if parallel else []
    if source and target:
        languages = options.languages_in(pair)
        pairs += read_tagged(shop.registry, languages, source, target, method is Method.SOURCE)
    return pairs


def parser(
    pair: options.Pair,
    models: Folder,
    source: TaggedSource = None,
    target: Target = None,
    parallel: Parallel = None,
    pairs_per_file: PairsPerFile = None,
    method: MethodOption = Method.SOURCE,
    sweeps: Sweeps = 20,
    seed: Seed = 1,
    epochs: Epochs = 5,
) -> None:
    """Build the target's analyser from tagged parallel text, with no treebank of that language.

    Example: depfix train parser -p en-sk --models mine -s en.txt -t sk.conllu
    """
    shop = workshop(models, pair, options.languages_in(pair)[1], neural=True)
    from depfix.train.loop import Schedule
    from depfix.train.neural_jobs import parser_job

    pairs = _tagged(shop, pair, (source, target), parallel, pairs_per_file, method)
    parser_job(
        shop, pair, shop.merged(pair, pairs, method, sweeps, seed), Schedule(epochs, seed=seed)
    )


def translator(
    pair: options.Pair,
    models: Folder,
    source: TaggedSource = None,
    target: Target = None,
    parallel: Parallel = None,
    pairs_per_file: PairsPerFile = None,
    method: MethodOption = Method.SOURCE,
) -> None:
    """Count the tree-n-grams of merged trees, for `depfix translate` and for untranslated words.

    Example: depfix train translator -p en-cs --models mine --parallel en-cs.tsv
    """
    from depfix.train.trees.translator import train_translator

    shop = workshop(models, pair)
    pairs = _tagged(shop, pair, (source, target), parallel, pairs_per_file, method)
    shop.save(pair, "translator", train_translator(shop.merged(pair, pairs, method)))
