"""Each trainer from files to a model file. A job also uses the models that earlier jobs left."""

import logging
import random
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path

from depfix.core.errors import DepfixError, unknown
from depfix.core.words import Text
from depfix.formats.conllu import Tree, read_treebank
from depfix.formats.files import read_texts, write_atomically
from depfix.formats.tables import read_pairs
from depfix.learned.archive import Archive
from depfix.morphology.wordlist import load_word_list
from depfix.pipeline import Pipeline
from depfix.registry.registry import Registry
from depfix.train.corpora import MtSet, Sample, analyze_parallel, analyze_set
from depfix.train.inflector import train_inflector
from depfix.train.tokenizer import train_tokenizer
from depfix.train.worsening import Worsener, estimate_errors, load_worsener

log = logging.getLogger("depfix.train")


class Workshop:
    """A folder of models, laid out as `--models` expects it."""

    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise DepfixError(f"{folder}: cannot make the folder: {error.strerror}.") from error
        self.folder = folder
        self.registry = Registry(models=folder)

    def path(self, scope: str, name: str, suffix: str = "model") -> Path:
        (self.folder / scope).mkdir(exist_ok=True)
        return self.folder / scope / f"{name}.{suffix}"

    def save(self, scope: str, name: str, archive: Archive) -> None:
        with write_atomically(self.path(scope, name)) as file:
            file.write(archive.to_bytes())
        log.info("wrote %s", self.path(scope, name))

    def worsener(self, language: str, errors: Path | Archive) -> Worsener:
        return load_worsener(self.registry, language, errors)

    def samples(self, pair: str, sets: Sequence[MtSet]) -> list[Sample]:
        pipeline = Pipeline(self.registry, pair)
        return [sample for files in sets for sample in analyze_set(pipeline, files)]

    def parsed(self, pair: str, files: Sequence[Path], limit: int | None) -> Iterator[Text]:
        """Analyse parallel text, at most `limit` pairs of each file."""
        pipeline = Pipeline(self.registry, pair)
        for path in files:
            log.info("analysing %s", path)
            pairs = list(dict.fromkeys(read_pairs(path)))
            if limit is not None and len(pairs) > limit:
                pairs = random.Random(1).sample(pairs, limit)
            yield from (analysis.target for analysis in analyze_parallel(pipeline, pairs))

    def tokenizer(self, language: str, treebanks: Sequence[Path]) -> None:
        self.save(language, "tokenizer", train_tokenizer(read_trees(treebanks)))

    def inflector(self, language: str, lexicon: Path, kind: str, lists: Sequence[Path]) -> None:
        self.save(
            language, "inflector", build_inflector(self.registry, language, lexicon, kind, lists)
        )

    def error_model(self, pair: str, samples: Sequence[Sample]) -> Archive:
        pairs = (
            (output.target, sample.reference.target)
            for sample in samples
            if not sample.held_out
            for output in sample.outputs
        )
        model = estimate_errors(self.registry.languages_of(pair)[1], pairs)
        self.save(pair, "errors", model)
        return model


def read_trees(paths: Sequence[Path]) -> list[Tree]:
    trees = list(chain.from_iterable(map(read_treebank, paths)))
    if not trees:
        raise DepfixError(f"{', '.join(map(str, paths))}: no sentence to learn from.")
    return trees


def build_inflector(
    registry: Registry,
    language: str,
    lexicon: Path,
    kind: str,
    lists: Sequence[Path],
    held_out: frozenset[str] = frozenset(),
) -> Archive:
    """Learn from the lemmas that are in use: those of the word list and of the given lists."""
    if kind not in registry.lexicon_readers:
        raise unknown("lexicon format", kind, registry.lexicon_readers)
    reader, words = registry.lexicon_readers[kind], load_word_list(language)
    lemmas = {*words, *words.values()}
    lemmas.update(row[0] for path in lists for row in map(str.split, read_texts(path)) if row)
    paradigms = (p for p in reader.read(lexicon, lemmas) if p.closed or p.lemma not in held_out)
    return train_inflector(language, paradigms, reader.prefixes, words)
