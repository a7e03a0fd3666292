"""Each trainer from files to a model file. A job also uses the models that earlier jobs left."""

import logging
import random
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from depfix.analysis.align.aligner import EmbeddedAligner
from depfix.analysis.align.repair import WORDS, unrepaired
from depfix.analysis.align.transformations import LinkRules
from depfix.analysis.morphology.wordlist import load_word_list
from depfix.analysis.tokenize.tokenizer import split_at_spaces
from depfix.core.errors import DepfixError, unknown
from depfix.core.features import Cell
from depfix.core.spelling import letters
from depfix.core.words import Text
from depfix.formats.files import read_texts
from depfix.formats.outputs import make_folder, write_atomically
from depfix.formats.tables import GoldAlignment, read_pairs
from depfix.formats.trees.conllu import Tree, read_treebank
from depfix.networks.archive import Archive, Array
from depfix.networks.provenance import model_digest, with_provenance
from depfix.pipeline import Analysis, Pipeline
from depfix.registry.embedded import LEXICON, WORD_RULES
from depfix.registry.registry import Registry
from depfix.train.alignment.gold_links import word_lessons
from depfix.train.alignment.probabilities import train_lexicon
from depfix.train.alignment.transformations import learn
from depfix.train.analysis.inflector import train_inflector
from depfix.train.analysis.tokenizer import train_tokenizer
from depfix.train.corpora import analyze_parallel, batched, is_usable
from depfix.train.trees.merged import merge_aligned, parse_merged, tag_lines
from depfix.train.words.translations import train_translations
from depfix.train.words.transliterator import read_names, train_transliterator
from depfix.train.words.usual_spellings import with_usual_spellings
from depfix.train.worsening import Worsener, blind_errors, estimate_errors, load_worsener
from depfix.tree_research.merged_trees.merging import Merged

log = logging.getLogger("depfix.train")

_LEAST_LINK_SCORE = 0.2
_BATCH_LINES = 64
SCOPE = re.compile(r"[a-z]{2,3}(-[a-z]{2,3})?")


class Workshop:
    """A folder of models, laid out as `--models` expects it."""

    def __init__(
        self, folder: Path, *scopes: str, data: Iterable[Path] = (), plugins: Sequence[object] = ()
    ) -> None:
        """A folder is made for each scope, which makes a new language or pair known."""
        for scope in ("", *scopes):
            if scope and not SCOPE.fullmatch(scope):
                raise DepfixError(f"'{scope}' is neither a language code nor a pair like en-es.")
            make_folder(folder / scope)
        self.folder, self._plugins = folder, plugins
        self.registry = Registry(plugins, models=folder)
        self.data = list(data)
        """The files that the models made here learn from."""
        self.earlier_models: dict[str, str] = {}
        """The digests of models that prepared that data in an earlier run."""

    def models_used(self) -> dict[str, str]:
        """Give the digest of each model that has had a part in the work so far."""
        files = self.registry.model_files.items()
        return {name: model_digest(path) for name, path in files} | self.earlier_models

    def path(self, scope: str, name: str, suffix: str = "model") -> Path:
        (self.folder / scope).mkdir(exist_ok=True)
        return self.folder / scope / f"{name}.{suffix}"

    def save(self, scope: str, name: str, archive: Archive) -> None:
        # An earlier version of the same model may have parsed the text. That is history, no input.
        used = {n: digest for n, digest in self.models_used().items() if n != f"{scope}/{name}"}
        archive = with_provenance(archive, self.data, used)
        with write_atomically(self.path(scope, name)) as file:
            file.write(archive.to_bytes())
        log.info("wrote %s", self.path(scope, name))
        self.reload()

    def worsener(self, language: str, errors: Path | Archive | None) -> Worsener:
        return load_worsener(self.registry, language, errors or blind_errors(language))

    def parsed(self, pair: str, files: Sequence[Path], limit: int | None) -> Iterator[Analysis]:
        """Analyse parallel text, at most `limit` pairs of each file."""
        pipeline = Pipeline(self.registry, pair)
        for path in files:
            log.info("analysing %s", path)
            yield from analyze_parallel(pipeline, _sample(path, limit))

    def lexicon(
        self,
        pair: str,
        parallel: Sequence[Path],
        dictionaries: Sequence[Path] = (),
        banned: Container[str] = (),
    ) -> dict[str, Array]:
        """Learn translation probabilities. `banned` holds the `letters` of test sentences."""
        rows = [row for path in parallel for row in _sample(path) if letters(row[0]) not in banned]
        entries = [row for path in dictionaries for row in _sample(path)]
        return self.lexicon_of(pair, rows, entries)

    def lexicon_of(
        self, pair: str, rows: Sequence[tuple[str, str]], entries: Sequence[tuple[str, str]] = ()
    ) -> dict[str, Array]:
        """Learn translation probabilities from sentence pairs and the entries of dictionaries."""
        raw, cut = Pipeline(self.registry, pair), Pipeline(self.registry, pair, tokenized=True)
        log.info("analysing %d sentence pairs and %d entries", len(rows), len(entries))
        sources = raw.read_sources([row[0] for row in rows])
        sources += [split_at_spaces(row[0]) for row in entries]
        targets = raw.read_targets([row[1] for row in rows])
        targets += cut.read_targets([row[1] for row in entries])
        return train_lexicon((s, t) for s, t in zip(sources, targets, strict=True) if s)

    def lexical_aligner(self, pair: str, lexicon: dict[str, Array]) -> None:
        self.save(pair, "aligner", Archive("aligner", {"least_score": _LEAST_LINK_SCORE}, lexicon))

    def table(self, language: str, entries: Iterable[tuple[str, Cell]]) -> None:
        """Keep a user's lexicon beside their models, which were trained on its readings."""
        rows = dict.fromkeys(entries)
        with write_atomically(self.path(language, *LEXICON.split(".", 1))) as file:
            file.writelines(f"{x}\t{c.form}\t{c.upos}\t{c.feats}\n".encode() for x, c in rows)
        self.reload()

    def reload(self) -> None:
        """Have later jobs use the models that are in the folder now."""
        self.registry = Registry(self._plugins, models=self.folder)

    def tokenizer(self, language: str, treebanks: Sequence[Path]) -> None:
        self.save(language, "tokenizer", train_tokenizer(read_trees(treebanks)))

    def inflector(self, language: str, lexicon: Path, kind: str, lists: Sequence[Path]) -> None:
        self.save(
            language, "inflector", build_inflector(self.registry, language, lexicon, kind, lists)
        )

    def transliterator(self, pair: str, files: Sequence[Path], usual: Sequence[Path]) -> None:
        names = [names for path in files for names in read_names(path)]
        model = train_transliterator(names)
        if usual:
            model = with_usual_spellings(model, pair, [row for f in usual for row in read_pairs(f)])
        self.save(pair, "transliterator", model)

    def translations(
        self, pair: str, parsed: Iterable[Analysis], dictionaries: Sequence[Path]
    ) -> None:
        language = pair.partition("-")[2]
        entries = (row for path in dictionaries for row in _sample(path))
        morphology, words = self.registry.morphology(language), load_word_list(language)
        targets = (analysis.target for analysis in parsed)
        model = train_translations(targets, entries, morphology, words, language)
        self.save(pair, "translations", model)

    def merged(
        self,
        pair: str,
        pairs: Sequence[tuple[Text, Text]],
        method: str,
        sweeps: int = 20,
        seed: int = 1,
    ) -> list[Merged]:
        """Merge and parse tagged text. A pair that has no aligner first gets one from this text."""
        pairs = [sides for sides in pairs if is_usable(*sides)]
        if self.registry.aligner(pair) is None:
            Pipeline(self.registry, pair).read_targets([target for _, target in pairs])
            self.lexical_aligner(pair, train_lexicon(pairs))
        sentences = list(merge_aligned(Pipeline(self.registry, pair), pairs))
        parse_merged(sentences, method, sweeps, seed)
        return sentences

    def tagged(
        self, pair: str, files: Sequence[Path], limit: int | None
    ) -> list[tuple[Text, Text]]:
        """Tag parallel text with the present analysers, each side alone."""
        rows = [row for path in files for row in _sample(path, limit)]
        log.info("tagging %d sentence pairs", len(rows))
        source, target = (
            tag_lines(self.registry, code, [row[side] for row in rows])
            for side, code in enumerate(pair.split("-"))
        )
        return list(zip(source, target, strict=True))

    def link_rules(self, pair: str, name: str, rules: LinkRules) -> None:
        with write_atomically(path := self.path(pair, *name.split("."))) as file:
            file.write(str(rules).encode())
        log.info("wrote %d rules to %s", len(rules.rules), path)
        self.reload()

    def word_links(
        self, pair: str, gold: Sequence[GoldAlignment], skipped: Sequence[str] = ()
    ) -> None:
        pipeline = Pipeline(self.registry, pair, tokenized=True)
        aligner = unrepaired(pipeline.aligner)
        if not isinstance(aligner, EmbeddedAligner):
            raise DepfixError(f"{pair} has no aligner of ours to repair; see depfix train aligner.")
        rules = learn(word_lessons(pipeline, aligner, gold), skipped)
        self.link_rules(pair, WORD_RULES, LinkRules(WORDS, rules))

    def error_model(self, pair: str, rows: Sequence[tuple[str, str]]) -> None:
        """Learn from MT outputs, each given with its reference."""
        pipeline = Pipeline(self.registry, pair)

        def parsed(side: int) -> Iterator[Text]:
            for lines in batched((row[side] for row in rows), _BATCH_LINES):
                yield from (found.target for found in pipeline.analyze(lines, [None] * len(lines)))

        pairs = (texts for texts in zip(parsed(0), parsed(1), strict=True) if is_usable(*texts))
        self.save(pair, "errors", estimate_errors(pipeline.target_language, pairs))


def _sample(path: Path, limit: int | None = None) -> list[tuple[str, str]]:
    pairs = list(dict.fromkeys(read_pairs(path)))
    return random.Random(1).sample(pairs, limit) if limit and len(pairs) > limit else pairs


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
