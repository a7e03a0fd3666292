"""`depfix align`"""

import sys
from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from depfix.analysis.align.monolingual import align_monolingual
from depfix.analysis.align.subtrees import SUBTREES, TreePair, align_subtrees, read_subtree_rules
from depfix.analysis.align.transformations import LinkRules
from depfix.analysis.project.enrich import classify
from depfix.cli import console, options
from depfix.cli.tree_links import Start, describe, read_tree_pairs, with_similarities
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Analyzer, Link, Unit
from depfix.formats.tables import format_links
from depfix.formats.trees.stockholm import format_stockholm
from depfix.pipeline import Analysis, Pipeline, fits, tokenize, warn_too_long


class Stage(StrEnum):
    RAW = "raw"
    TEMPLATES = "templates"
    ONE_TO_ONE = "one-to-one"


@options.with_groups
def align(
    files: options.Input,
    plugins: options.Plugins,
    pair: Annotated[str | None, typer.Option("--pair", "-p", help="The language pair.")] = None,
    stage: Annotated[
        Stage, typer.Option(help="The links as found, as tag templates leave them, or only 1-1.")
    ] = Stage.RAW,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show every stage in words, on standard error.")
    ] = False,
    monolingual: Annotated[
        bool, typer.Option("--monolingual", help="Align two texts in the same language.")
    ] = False,
    lang: Annotated[
        str | None, typer.Option("--lang", "-l", help="That language. Default: the pair's target.")
    ] = None,
    reference: Annotated[
        Path | None, typer.Option("--reference", "-r", help="That other text; same as --source.")
    ] = None,
    trees: Annotated[
        bool, typer.Option("--trees", help="Link phrases too, and write Stockholm TreeAligner XML.")
    ] = False,
    link_rules: Annotated[
        Path | None, typer.Option(help="With --trees: the rules that `depfix train links` learned.")
    ] = None,
    bottom_up: Annotated[
        Start | None, typer.Option(help="With --trees: use no rules, only the bottom-up aligner.")
    ] = None,
    accurate: Annotated[
        bool, typer.Option("--accurate", help="Use the encoder: for --trees, or with no aligner.")
    ] = False,
    encoder: options.Encoder = None,
    output: options.Output = None,
) -> None:
    """Align words, and write Pharaoh links: source index first, counted from 0.

    With --trees, both sides may be TIGER-XML, Penn brackets or CoNLL-U, and --alignment may be
    Stockholm TreeAligner XML.

    Example: depfix align --pair en-cs --source source.txt mt.txt
    """
    registry, files.source = plugins.registry, files.source or reference
    options.refuse_overwriting([output], [files.source, files.mt, files.alignment, link_rules])
    if trees and not monolingual and not (link_rules and bottom_up):
        rules = registry.subtree_rules(pair, accurate)
        rules = read_subtree_rules(link_rules) if link_rules else rules
        rules = LinkRules(SUBTREES, (), bottom_up) if bottom_up else rules
        pairs = read_tree_pairs(files, plugins)
        pairs = with_similarities(pairs, plugins, encoder) if accurate else pairs
        _align_trees(files, pairs, rules, explain, output)
        return
    if trees or link_rules or bottom_up:
        raise DepfixError(
            "--link-rules or --bottom-up goes with --trees, and --monolingual does not."
        )
    link: Callable[[Unit], Analysis]
    if monolingual:
        if not (lang or pair):
            raise DepfixError("--monolingual needs --lang or --pair.")
        analyzer = registry.analyzer(lang or registry.languages_of(pair or "")[1].code)
        link, parts = partial(_within, analyzer, files.tokenized), files.document(plugins).parts
    else:
        pair, parts = files.open(plugins)
        pipeline = Pipeline(plugins.registry, pair, files.tokenized, keep_tags=True)
        if accurate:
            pipeline.spare_aligner = partial(plugins.registry.encoder_aligner, encoder)
        link = partial(_across, pipeline)
    with console.open_output(output) as out:
        units = console.with_progress(
            (p for p in parts if isinstance(p, Unit)), "Aligning", bool(output)
        )
        for number, unit in enumerate(units, 1):
            if unit.source is None:
                raise DepfixError("there is nothing to align with; give --source.")
            analysis = link(unit)
            if not fits(analysis.source, analysis.target):
                warn_too_long(number)
            elif explain:
                _explain(number, analysis)
            out.write(f"{format_links(_links(analysis, stage))}\n".encode())


def _align_trees(
    files: options.Input,
    pairs: Sequence[TreePair],
    rules: LinkRules,
    explain: bool,
    output: Path | None,
) -> None:
    pairs = [pair._replace(phrase_links=align_subtrees(pair, rules)) for pair in pairs]
    for pair in pairs if explain else ():
        print(
            console.printable("\n".join([f"{pair.source.id}:", *describe(pair)])), file=sys.stderr
        )
    source, target = (path or Path("-") for path in (files.source, files.mt))
    with console.open_output(output) as out:
        out.writelines(map(str.encode, format_stockholm(pairs, source, target)))


def _across(pipeline: Pipeline, unit: Unit) -> Analysis:
    sides = pipeline.read_sources([unit.source]), pipeline.read_targets([unit.translation])
    return pipeline.link(*sides, [unit.alignment])[0]


def _within(analyzer: Analyzer, tokenized: bool, unit: Unit) -> Analysis:
    first, second = tokenize(analyzer, [str(unit.source), str(unit.translation)], tokenized)
    if not fits(first, second):
        return Analysis(second, first)
    analyzer.analyze([first, second])
    links = align_monolingual(first, second)
    return Analysis(second, first, links, links)


def _links(analysis: Analysis, stage: Stage) -> Sequence[Link]:
    if stage is Stage.ONE_TO_ONE:
        groups = classify(analysis.surviving, len(analysis.source or ()), len(analysis.target))
        return [(group.sources[0], group.targets[0]) for group in groups if group.kind == "1-1"]
    return analysis.links if stage is Stage.RAW else analysis.surviving


def _explain(number: int, analysis: Analysis) -> None:
    sides = [[word.form for word in text or ()] for text in (analysis.source, analysis.target)]
    lines = [f"{number}:"]
    for stage in Stage:
        groups = classify(_links(analysis, stage), *map(len, sides))
        lines.append(f"  {stage}")
        for group in groups:
            if stage is not Stage.ONE_TO_ONE or group.kind == "1-1":
                words = (
                    " ".join(side[i] for i in part) for side, part in zip(sides, group, strict=True)
                )
                lines.append(f"    {group.kind}  {' = '.join(text or '∅' for text in words)}")
    print(console.printable("\n".join(lines)), file=sys.stderr)
