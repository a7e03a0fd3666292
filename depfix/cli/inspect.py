"""`depfix analyze` and `depfix align`"""

import logging
from pathlib import Path
from typing import Annotated

import typer

from depfix.align.monolingual import align_monolingual
from depfix.cli import console, options
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Analyzer, Link
from depfix.formats.conllu import format_conllu
from depfix.formats.files import read_texts
from depfix.formats.tables import format_links
from depfix.pipeline import LONGEST_SEGMENT, Pipeline, fits, tokenize
from depfix.registry.registry import Registry

log = logging.getLogger("depfix")


def _warn_too_long(number: int) -> None:
    log.warning("line %d has over %d words and is skipped.", number, LONGEST_SEGMENT)


def analyze(
    lang: options.Lang,
    text: Annotated[
        Path | None, typer.Argument(metavar="[TEXT]", help="Default: standard input.")
    ] = None,
    output: options.Output = None,
    tokenized: options.Tokenized = False,
    models: options.Models = None,
) -> None:
    """Tag, lemmatise and parse text, and write CoNLL-U.

    Example: depfix analyze --lang cs mt.txt
    """
    analyzer = Registry(models=models).analyzer(lang)
    options.refuse_overwriting([output], [text])
    with console.open_output(output) as out:
        lines = console.with_progress(
            read_texts(options.input_path(text)), "Analysing", bool(output)
        )
        for number, line in enumerate(lines, 1):
            words = tokenize(analyzer, line, tokenized)
            if not fits(words):
                _warn_too_long(number)
                continue
            analyzer.analyze([words])
            out.write(format_conllu(words, number).encode())


def align(
    source: Annotated[
        Path,
        typer.Option(
            "--source",
            "-s",
            "--reference",
            help="The source text or, with --monolingual, a reference.",
        ),
    ],
    mt: options.Mt = None,
    pair: Annotated[str | None, typer.Option("--pair", "-p", help="The language pair.")] = None,
    monolingual: Annotated[
        bool, typer.Option("--monolingual", help="Align two texts in the same language.")
    ] = False,
    lang: Annotated[
        str | None, typer.Option("--lang", "-l", help="That language. Default: the pair's target.")
    ] = None,
    output: options.Output = None,
    tokenized: options.Tokenized = False,
    file_format: options.FileFormat = None,
    models: options.Models = None,
) -> None:
    """Align words, and write Pharaoh links: source index first, counted from 0.

    Example: depfix align --pair en-cs --source source.txt mt.txt
    """
    registry = Registry(models=models)
    options.refuse_overwriting([output], [source, mt])
    if monolingual and (pair or lang):
        analyzer = registry.analyzer(lang or registry.languages_of(pair or "")[1].code)
    elif pair:
        pipeline = Pipeline(registry, pair, tokenized)
    else:
        raise DepfixError("give --pair, or --monolingual with --lang.")
    units = options.read_units(registry, mt, source, file_format)
    with console.open_output(output) as out:
        for number, unit in enumerate(console.with_progress(units, "Aligning", bool(output)), 1):
            lines = unit.source or "", unit.translation
            links = (
                _within(analyzer, *lines, tokenized) if monolingual else _across(pipeline, *lines)
            )
            if links is None:
                _warn_too_long(number)
            out.write(f"{format_links(links or [])}\n".encode())


def _across(pipeline: Pipeline, source: str, translation: str) -> list[Link] | None:
    analysis = pipeline.link(pipeline.read_sources([source])[0], pipeline.read_target(translation))
    return analysis.links if fits(analysis.source, analysis.target) else None


def _within(analyzer: Analyzer, first: str, second: str, tokenized: bool) -> list[Link] | None:
    texts = [tokenize(analyzer, line, tokenized) for line in (first, second)]
    if not fits(*texts):
        return None
    analyzer.analyze(texts)
    return align_monolingual(*texts)
