"""`depfix align --trees`, and the linked trees that rules for it are learned from."""

from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path

from depfix.analysis.align.phrases import PhraseTree
from depfix.analysis.align.subtrees import TreePair, dependency_pair
from depfix.cli import options
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Unit
from depfix.formats.files import read_texts
from depfix.formats.tables import parse_links
from depfix.formats.trees.phrase_trees import read_phrase_trees
from depfix.formats.trees.stockholm import Treebank, paired, read_stockholm
from depfix.pipeline import Pipeline, fits, warn_too_long


class Start(StrEnum):
    NONE = "none"
    FORWARD = "forward"
    BACKWARD = "backward"
    INTERSECTION = "intersection"
    UNION = "union"


def read_tree_pairs(files: options.Input, plugins: options.Plugins) -> list[TreePair]:
    """Read two treebanks and their links, or parse and align two texts."""
    path = options.input_path(files.mt)
    sides = [
        read_phrase_trees(p, files.encoding) if p and p.is_file() else None
        for p in (files.source, path)
    ]
    if sides == [None, None]:
        return list(_from_text(files, plugins))
    if not (files.source and path and sides[0] and sides[1]):
        raise DepfixError(
            f"{files.name if sides[0] else files.source or '--source'}: expected a treebank, "
            "as on the other side: TIGER-XML, Penn brackets or CoNLL-U."
        )
    source, target = Treebank(files.source, sides[0]), Treebank(path, sides[1])
    if files.alignment is None:
        return list(_aligned(paired(source, target), plugins))
    if ".xml" in map(str.lower, files.alignment.suffixes):
        return read_stockholm(files.alignment, source, target, files.encoding)
    pairs, lines = paired(source, target), list(read_texts(files.alignment))
    if len(lines) != len(pairs):
        raise DepfixError(f"{files.alignment}: has {len(lines)} lines, for {len(pairs)} sentences.")
    linked = []
    for number, (pair, line) in enumerate(zip(pairs, lines, strict=True), 1):
        place = f"{files.alignment}:{number}: sentence {pair.source.id}"
        good, possible = parse_links(line, len(pair.source.text), len(pair.target.text), place)
        linked.append(pair._replace(good=good, fuzzy=possible - good))
    return linked


def with_similarities(
    pairs: list[TreePair], plugins: options.Plugins, encoder: Path | None
) -> list[TreePair]:
    """Have the pretrained encoder compare the words of each pair."""
    aligner = plugins.registry.encoder_aligner(encoder)
    return [
        pair._replace(similarities=aligner.scores(pair.source.text, pair.target.text))
        if pair.source.phrases and pair.target.phrases
        else pair
        for pair in pairs
    ]


def _aligned(pairs: list[TreePair], plugins: options.Plugins) -> Iterator[TreePair]:
    if plugins.pair is None:
        raise DepfixError("give the links between words as --alignment, or a --pair to find them.")
    pipeline = Pipeline(plugins.registry, plugins.pair)
    for pair in pairs:
        source, target = pair.source.text.copy(), pair.target.text.copy()
        if not any(word.head for word in source):  # Our aligner goes by the source's dependencies.
            plugins.registry.analyzer(pipeline.source_language.code).analyze(
                [source] * fits(source)
            )
        pipeline.link([source], pipeline.read_targets([target]))
        yield dependency_pair(source, target)._replace(source=pair.source, target=pair.target)


def _from_text(files: options.Input, plugins: options.Plugins) -> Iterator[TreePair]:
    pair, parts = files.open(plugins)
    pipeline = Pipeline(plugins.registry, pair, files.tokenized, keep_tags=True)
    for number, unit in enumerate((part for part in parts if isinstance(part, Unit)), 1):
        ((target, source, *_),) = pipeline.analyze(
            [unit.translation], [unit.source], [unit.alignment]
        )
        if source is None:
            raise DepfixError("there is nothing to align with; give --source.")
        if not fits(source, target):
            warn_too_long(number)
        yield dependency_pair(source, target, f"s{number}")


def describe(pair: TreePair) -> Iterator[str]:
    for (i, j), is_good in sorted(pair.phrase_links.items()):
        yield f"  {_shown(pair.source, i)} {'=' if is_good else '≈'} {_shown(pair.target, j)}"


def _shown(tree: PhraseTree, number: int) -> str:
    phrase = tree.phrases[number]
    return f"[{phrase.category} {' '.join(word.form for word in phrase.words())}]"
