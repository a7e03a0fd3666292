"""Analyse the text that trainers learn from."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from depfix.analysis.align.monolingual import align_monolingual
from depfix.core.errors import DepfixError
from depfix.core.words import Text, Word
from depfix.pipeline import Analysis, Pipeline

LONGEST_LINE = 80
_BATCH_LINES = 64

Item = TypeVar("Item")


class MtSet(NamedTuple):
    """A source file, its reference or post-edit, and MT outputs of it."""

    source: Path
    reference: Path
    outputs: Sequence[Path]

    @property
    def files(self) -> list[Path]:
        return [self.source, self.reference, *self.outputs]

    @classmethod
    def from_folder(cls, folder: Path) -> "MtSet":
        outputs = sorted((folder / "systems").glob("*.txt"))
        if not outputs:
            raise DepfixError(f"{folder}: expected source.txt, reference.txt and systems/*.txt.")
        return cls(folder / "source.txt", folder / "reference.txt", outputs)


def is_usable(*texts: Text | None) -> bool:
    return all(text is not None and 0 < len(text) <= LONGEST_LINE for text in texts)


def batched(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """`itertools` has this only from Python 3.12."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def analyze_parallel(pipeline: Pipeline, pairs: Iterable[tuple[str, str]]) -> Iterator[Analysis]:
    for batch in batched(dict.fromkeys(pairs), _BATCH_LINES):
        sources, targets = zip(*batch, strict=True)
        yield from (a for a in pipeline.analyze(targets, sources) if is_usable(a.source, a.target))


def corrections(output: Text, reference: Text) -> dict[Word, Word]:
    """Pair words of an MT output with the reference's forms of the same lemma."""
    pairs = ((output.words[i], reference.words[j]) for i, j in align_monolingual(output, reference))
    return {
        word: right
        for word, right in pairs
        if word.lemma.lower() == right.lemma.lower() or word.form.lower() == right.form.lower()
    }
