"""`depfix merge` and `depfix translate`"""

import logging
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.core.words import Text
from depfix.editing.word_choice.translator import LEVELS
from depfix.formats.files import in_step, read_lines, read_texts
from depfix.formats.outputs import write_atomically
from depfix.formats.tables import parse_links
from depfix.formats.trees.conllu import format_conllu
from depfix.pipeline import Pipeline, fits, warn_too_long
from depfix.train.trees.merged import merge_aligned, parse_merged, read_tagged
from depfix.tree_research.merged_trees.merging import Merged, merge

log = logging.getLogger("depfix")


class Method(StrEnum):
    SAMPLE = "sample"
    SOURCE = "source"


MethodOption = Annotated[
    Method, typer.Option(help="Sample trees with no treebank, or follow the source's own parse.")
]
Sweeps = Annotated[int, typer.Option(min=1, help="How often the sampler draws each tree.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same trees.")]


@options.with_groups
def merge_trees(
    pair: options.Pair,
    source: Annotated[Path, typer.Option("--source", "-s", help="Text, or tagged CoNLL-U.")],
    target: Annotated[Path, typer.Argument(help="Its translation, likewise.")],
    source_trees: Annotated[Path, typer.Option(help="Write the source's trees here.")],
    target_trees: Annotated[Path, typer.Option(help="Write the target's trees here.")],
    plugins: options.Plugins,
    forward: Annotated[
        Path | None, typer.Option(help="Pharaoh links with one for each source word at most.")
    ] = None,
    backward: Annotated[
        Path | None, typer.Option(help="The same for target words, also written source first.")
    ] = None,
    method: MethodOption = Method.SAMPLE,
    sweeps: Sweeps = 20,
    seed: Seed = 1,
) -> None:
    """Parse sentence pairs as merged trees, and split each into two trees in CoNLL-U.

    Example: depfix merge -p en-cs -s en.txt cs.txt --source-trees a.conllu --target-trees b.conllu
    """
    if (forward is None) != (backward is None):
        raise DepfixError("give --forward and --backward together, or neither.")
    options.refuse_overwriting([source_trees, target_trees], [source, target, forward, backward])
    languages = options.languages_in(pair)
    pairs = read_tagged(plugins.registry, languages, source, target, method is Method.SOURCE)
    if forward and backward:
        sentences = _merge_given(pairs, source, forward, backward)
    else:
        sentences = list(merge_aligned(Pipeline(plugins.registry, pair), pairs))
    parse_merged(sentences, method, sweeps, seed)
    with write_atomically(source_trees) as left, write_atomically(target_trees) as right:
        for number, merged in enumerate(sentences, 1):
            texts = merged.split()
            if any(texts) and not all(texts):
                log.warning(f"pair {number} is left out, since one of its sides is empty.")
                continue
            for file, text in zip((left, right), texts, strict=True):
                file.write(format_conllu(text, number).encode())


def _merge_given(pairs: list[tuple[Text, Text]], source: Path, *paths: Path) -> list[Merged]:
    lines = list(in_step([(path, read_texts(path)) for path in paths]))
    if len(lines) != len(pairs):
        raise DepfixError(
            f"line counts differ: {source} has {len(pairs)}, {paths[0]} has {len(lines)}."
        )
    sentences = []
    for number, (pair, row) in enumerate(zip(pairs, lines, strict=True), 1):
        found: list[frozenset[Link]] = []
        for side, (path, line) in enumerate(zip(paths, row, strict=True)):
            found.append(parse_links(line, len(pair[0]), len(pair[1]), f"{path}:{number}")[1])
            if len({link[side] for link in found[side]}) < len(found[side]):
                kind = ("source", "target")[side]
                raise DepfixError(
                    f"{path}:{number}: a {kind} word has two links. Are the files swapped?"
                )
        sentences.append(merge(*pair, found[0], found[1]))
    return sentences


@options.with_groups
def translate(
    pair: options.Pair,
    plugins: options.Plugins,
    text: options.TextFile = None,
    output: options.Output = None,
    levels: Annotated[
        int, typer.Option(min=1, max=LEVELS, help="Back-off levels; 1 takes each word alone.")
    ] = LEVELS,
    tokenized: options.Tokenized = False,
    encoding: options.Encoding = None,
) -> None:
    """Translate word by word by tree-n-grams, which `depfix train translator` has counted.

    Example: depfix translate --pair en-cs --models mine source.txt
    """
    options.refuse_overwriting([output], [text])
    pipeline, translator = (
        Pipeline(plugins.registry, pair, tokenized, keep_tags=True),
        plugins.registry.translator(pair),
    )
    if translator is None:
        raise DepfixError(
            f"there is no translator for {pair}. Build one with depfix train translator, "
            "and give its folder as --models."
        )
    with console.open_output(output) as out:
        lines = console.with_progress(
            read_lines(options.input_path(text), encoding), "Translating", bool(output)
        )
        for number, line in enumerate(lines, 1):
            (source,) = pipeline.read_sources([line.text])
            if source is not None and fits(source):
                out.write(line.with_text(translator.translate(source, levels)))
            else:
                warn_too_long(number)
                out.write(line.with_text(line.text))
