"""Choose the lines that a selector learns from, and those that are held out for its judge."""

import csv
import random
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.spelling import letters
from depfix.core.tables import read_toml
from depfix.formats.files import read_in_step, read_texts
from depfix.formats.tables import read_pairs
from depfix.formats.trees.conllu import read_treebank
from depfix.train.analysis.tokenizer import spaced
from depfix.train.analysis.treebanks import with_surface_tokens
from depfix.train.corpora import MtSet

# Neighbouring lines share a document and its words, so lines are held out in runs.
_RUN_LINES, _ONE_RUN_IN = 50, 6
_SHORTEST, _LONGEST = 2, 50
_TREEBANK_TEXT = "# text ="


class Exercise(NamedTuple):
    """A correct translation. With no MT `outputs`, errors will be planted in it."""

    source: str | None
    correct: str
    outputs: Sequence[str] = ()


@dataclass
class Material:
    """All that one pair's selector is made from."""

    training: list[Exercise] = field(default_factory=list)
    held_out: list[Exercise] = field(default_factory=list)
    """In the order of their files, so that neighbours can be joined into paragraphs."""
    files: list[Path] = field(default_factory=list)


def is_held_out(line_number: int) -> bool:
    """Lines are numbered from 0."""
    return line_number // _RUN_LINES % _ONE_RUN_IN == 2


class Gatherer:
    """Sends each sentence to training or to the held-out part, in whichever corpus it turns up."""

    def __init__(self, banned: Collection[str] = ()) -> None:
        """`banned` holds the `letters` of test sentences, which go to neither part."""
        self._banned = banned
        self._held_out: dict[str, bool] = {}
        self.pairs: dict[str, Material] = {}

    def add(
        self, pair: str, corpus: MtSet | Path, limit: int | None = None, judged: int | None = None
    ) -> None:
        """Take at most `limit` lines of a corpus for training, and `judged` for the judge."""
        material = self.pairs.setdefault(pair, Material())
        training, held_out = self._split(read_exercises(corpus))
        training = list(filter(_has_usual_length, training))
        count = min(len(training), limit or len(training))
        material.training += random.Random(1).sample(training, count)
        material.held_out += list(filter(_has_usual_length, held_out))[:judged]
        material.files += [corpus] if isinstance(corpus, Path) else corpus.files

    def _split(self, exercises: Iterable[Exercise]) -> tuple[list[Exercise], list[Exercise]]:
        parts: tuple[list[Exercise], list[Exercise]] = [], []
        for number, exercise in enumerate(exercises):
            keys = [
                letters(text) for text in (exercise.source, exercise.correct) if text is not None
            ]
            if any(not key or key in self._banned for key in keys):
                continue
            # A human translation that an earlier corpus has teaches nothing new.
            if keys[-1] in self._held_out and not exercise.outputs:
                continue
            known = [self._held_out[key] for key in keys if key in self._held_out]
            held_out = any(known) if known else is_held_out(number)
            for key in keys:
                self._held_out.setdefault(key, held_out)
            parts[held_out].append(exercise)
        return parts


def _has_usual_length(exercise: Exercise) -> bool:
    return bool(exercise.outputs) or _SHORTEST <= len(exercise.correct.split()) <= _LONGEST


def read_exercises(corpus: MtSet | Path) -> Iterator[Exercise]:
    """Read MT outputs with their references, or a treebank, running text or parallel text."""
    if isinstance(corpus, MtSet):
        for source, reference, *outputs in read_in_step(corpus.files):
            different = list(dict.fromkeys(line.text for line in outputs))
            yield Exercise(source.text, reference.text, different)
    elif ".conllu" in corpus.suffixes:
        marked = (line for line in read_texts(corpus) if line.startswith(_TREEBANK_TEXT))
        lines = [line.removeprefix(_TREEBANK_TEXT).strip() for line in marked]
        lines = lines or [spaced(with_surface_tokens(tree)).line for tree in read_treebank(corpus)]
        yield from (Exercise(None, line) for line in lines)
    elif ".tsv" not in corpus.suffixes and not _has_tabs(corpus):
        yield from (Exercise(None, line) for line in read_texts(corpus))
    else:
        yield from (Exercise(*row) for row in read_pairs(corpus))


def _has_tabs(path: Path) -> bool:
    return "\t" in next(filter(str.strip, read_texts(path)), "")


def read_plan(path: Path, data: Path) -> dict[str, Material]:
    """Read a TOML file that lists corpora, and the test files whose sentences must stay unseen."""
    plan = read_toml(path, ("exclude", "corpus"))
    banned: set[str] = set()
    for pattern in plan.strings("exclude"):
        if not (files := sorted(data.glob(pattern))):
            raise plan.error(f"no file in {data} matches '{pattern}'")
        banned.update(letters(line) for file in files for line in sentences_in(file))
    gatherer = Gatherer(banned)
    for table in plan.tables("corpus"):
        table.allow(("pair", "path", "lines", "judged"))
        place = data / table.get("path", str)
        if not place.exists():
            raise DepfixError(f"{table.place}: {place} does not exist.")
        limit, judged = (
            table.get(k, int) if k in table.values else None for k in ("lines", "judged")
        )
        corpus = MtSet.from_folder(place) if place.is_dir() else place
        gatherer.add(table.get("pair", str), corpus, limit, judged)
    return gatherer.pairs


def sentences_in(path: Path) -> Iterator[str]:
    """Give whatever may be a sentence in a test file: its lines, or the cells of a table."""
    if ".conllu" in path.suffixes:
        yield from (exercise.correct for exercise in read_exercises(path))
    elif ".csv" in path.suffixes:
        yield from (cell for row in csv.reader(read_texts(path)) for cell in row if " " in cell)
    elif ".tsv" in path.suffixes:
        yield from (line.partition("\t")[0] for line in read_texts(path))
    else:
        yield from read_texts(path)
