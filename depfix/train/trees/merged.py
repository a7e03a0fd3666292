"""From tagged parallel text to merged trees."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from depfix.analysis.align.aligner import EmbeddedAligner
from depfix.analysis.align.repair import unrepaired
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.core.words import Text
from depfix.formats.documents.analysed import is_conllu
from depfix.formats.files import in_step, read_texts
from depfix.formats.trees.conllu import Tree, read_treebank
from depfix.pipeline import LONGEST_SEGMENT, Pipeline, fits, tokenize
from depfix.registry.registry import Registry
from depfix.train.corpora import batched
from depfix.tree_research.merged_trees.guided import parse_by_source
from depfix.tree_research.merged_trees.merging import Merged, merge
from depfix.tree_research.merged_trees.sampling import parse_by_sampling

_BATCH = 64
# Words with no partner are attached by a guess, so a parser learns better from sentences that have
# few of them.
_LEAST_PAIRED_SHARE = 0.7


def merge_aligned(pipeline: Pipeline, pairs: Iterable[tuple[Text, Text]]) -> Iterator[Merged]:
    """Align both ways, and merge. The aligner sees the target's forms, and never its tree."""
    aligner = unrepaired(pipeline.aligner)
    for batch in batched(pairs, _BATCH):
        pipeline.read_targets([target for _, target in batch])
        usable = [pair for pair in batch if all(pair)]
        if isinstance(aligner, EmbeddedAligner):
            found = map(aligner.one_way, aligner.scores(usable))
        else:
            found = map(_both_ways, (aligner.align(*pair) for pair in usable))
        yield from (merge(*pair, *(next(found) if all(pair) else ((), ()))) for pair in batch)


def _both_ways(links: list[Link]) -> tuple[list[Link], list[Link]]:
    return links, links


def parse_merged(sentences: Sequence[Merged], method: str, sweeps: int = 20, seed: int = 1) -> None:
    """The method is `sample`, or `source` to follow the source's own trees."""
    if method == "source":
        parse_by_source(sentences)
    else:
        parse_by_sampling(sentences, sweeps, seed)


def read_tagged(
    registry: Registry, languages: tuple[str, str], source: Path, target: Path, parsed: bool
) -> list[tuple[Text, Text]]:
    """Read CoNLL-U, or tag plain text. With `parsed`, CoNLL-U of the source must have trees."""
    sides = (
        _tagged(registry, languages[0], source, parsed),
        _tagged(registry, languages[1], target, parsed=False),
    )
    return [(a, b) for a, b in in_step(list(zip((source, target), sides, strict=True)))]


def _tagged(registry: Registry, code: str, path: Path, parsed: bool) -> Iterator[Text]:
    if is_conllu(path):
        texts: Iterable[Text] = (tree.text for tree in read_treebank(path, parsed=parsed))
    else:
        texts = tag_lines(registry, code, read_texts(path))
    for number, text in enumerate(texts, 1):
        if not fits(text):
            raise DepfixError(f"{path}: sentence {number} has over {LONGEST_SEGMENT} words.")
        yield text


def tag_lines(registry: Registry, code: str, lines: Iterable[str]) -> Iterator[Text]:
    analyzer = registry.analyzer(code)
    for batch in batched(lines, _BATCH):
        texts = tokenize(analyzer, batch, tokenized=False)
        analyzer.analyze(list(filter(fits, texts)))
        yield from texts


def target_trees(sentences: Iterable[Merged]) -> list[Tree]:
    trees = [Tree(m.split()[1], []) for m in sentences if m.paired_share >= _LEAST_PAIRED_SHARE]
    if not trees:
        raise DepfixError("no sentence pair has enough linked words to learn a parser from.")
    return trees
