"""Analyse the text that trainers learn from."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar
from zlib import crc32

from depfix.analysis.align.monolingual import align_monolingual
from depfix.core.errors import DepfixError
from depfix.core.spelling import letters
from depfix.core.words import Text, Word
from depfix.formats.files import read_in_step
from depfix.pipeline import Analysis, Pipeline

log = logging.getLogger("depfix.train")

LONGEST_LINE = 80
_BATCH_LINES = 64

Item = TypeVar("Item")


class MtSet(NamedTuple):
    """A source file, its reference or post-edit, and MT outputs of it."""

    source: Path
    reference: Path
    outputs: Sequence[Path]

    @classmethod
    def from_folder(cls, folder: Path) -> "MtSet":
        outputs = sorted((folder / "systems").glob("*.txt"))
        if not outputs:
            raise DepfixError(f"{folder}: expected source.txt, reference.txt and systems/*.txt.")
        return cls(folder / "source.txt", folder / "reference.txt", outputs)


class Row(NamedTuple):
    source: str
    reference: str
    outputs: list[str]
    """Each different one once."""


@dataclass(slots=True)
class Sample:
    """One source line, analysed with its reference and with each different MT output."""

    reference: Analysis
    outputs: list[Analysis]
    held_out: bool

    @property
    def row(self) -> Row:
        source, reference = str(self.reference.source), self.reference.target.line
        return Row(source, reference, [output.target.line for output in self.outputs])


def is_held_out(source: str, one_in: int = 5) -> bool:
    """Set sentences aside by their letters alone, so that every run and every set agrees."""
    return crc32(letters(source).encode()) % one_in == 0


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


def read_set(files: MtSet) -> Iterator[Row]:
    for source, reference, *outputs in read_in_step(
        [files.source, files.reference, *files.outputs]
    ):
        yield Row(source.text, reference.text, list(dict.fromkeys(line.text for line in outputs)))


def analyze_set(pipeline: Pipeline, files: MtSet) -> Iterator[Sample]:
    log.info("analysing %d outputs of %s", len(files.outputs), files.source)
    for row in read_set(files):
        (source,) = pipeline.read_sources([row.source])
        lines = [row.reference, *row.outputs]
        reference, *outputs = pipeline.read_targets(lines)
        if source and is_usable(source, reference):
            targets = [reference, *filter(is_usable, outputs)]
            analyses = pipeline.link([source.copy() for _ in targets], targets)
            pipeline.parse_targets(targets)
            yield Sample(analyses[0], analyses[1:], is_held_out(source.line))


def corrections(output: Text, reference: Text) -> dict[Word, Word]:
    """Pair words of an MT output with the reference's forms of the same lemma."""
    pairs = ((output.words[i], reference.words[j]) for i, j in align_monolingual(output, reference))
    return {
        word: right
        for word, right in pairs
        if word.lemma.lower() == right.lemma.lower() or word.form.lower() == right.form.lower()
    }
