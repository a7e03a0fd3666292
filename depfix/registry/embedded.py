"""Builders of the embedded back ends, for plugins that ship models from `depfix train`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from depfix.analysis.align.aligner import EmbeddedAligner, ReversedAligner
from depfix.analysis.align.repair import RepairedAligner
from depfix.analysis.morphology.inflector import Inflector
from depfix.analysis.parse.analyzer import EmbeddedAnalyzer
from depfix.core.interfaces import Aligner, Analyzer, Morphology
from depfix.networks.archive import Archive
from depfix.registry.hooks import Resources

ADAPTERS = "adapters"
LEXICON = "lexicon.tsv.gz"
WORD_RULES = "word-links.toml"


def rules_folder(pair: str) -> Path:
    """Return where the TOML files of a built-in pair are installed."""
    return Path(str(files("depfix_rules"))) / pair


@dataclass(frozen=True)
class EmbeddedModels:
    """A folder of model files. Each method gives a language or pair, and its builder."""

    folder: Path

    def analyzer(self, language: str) -> tuple[str, Callable[[Resources], Analyzer]]:
        def build(found: Resources) -> Analyzer:
            tokenizer = found.model(language, "tokenizer", self.folder)
            analyzer = found.model(language, "analyzer", self.folder)
            return EmbeddedAnalyzer(tokenizer, analyzer, found.morphology(language))

        return language, build

    def inflector(self, language: str) -> tuple[str, Callable[[Resources], Morphology]]:
        def build(found: Resources) -> Morphology:
            path = found.model(language, "inflector", self.folder)
            return Inflector(Archive.load(path, "inflector"))

        return language, build

    def aligner(self, pair: str) -> tuple[str, Callable[[Resources], Aligner]]:
        """The rules of a `word-links.toml`, if there is one, mend the aligner's links."""

        def build(found: Resources) -> Aligner:
            aligner = EmbeddedAligner(found.model(pair, "aligner", self.folder))
            rules = found.model(pair, WORD_RULES, self.folder)
            return RepairedAligner(aligner, rules) if rules.exists() else aligner

        return pair, build

    def reversed_aligner(self, pair: str) -> tuple[str, Callable[[Resources], Aligner]]:
        """Serve a pair with the aligner of the opposite direction."""
        source, _, target = pair.partition("-")
        build = self.aligner(f"{target}-{source}")[1]
        return pair, lambda found: ReversedAligner(build(found), found.analyzer(target))

    def selector(self, pair: str) -> tuple[str, Callable[[Resources], Path]]:
        return pair, lambda found: found.model(pair, "selector", self.folder)

    def adapters(self, pair: str) -> tuple[str, Callable[[Resources], Path], str]:
        """The adapters of the pretrained encoder, which `--accurate` adds to the selector."""
        return pair, lambda found: found.model(pair, "adapters", self.folder), ADAPTERS

    def translations(self, pair: str) -> tuple[str, Callable[[Resources], Path]]:
        return pair, lambda found: found.model(pair, "translations", self.folder)

    def translator(self, pair: str) -> tuple[str, Callable[[Resources], Path]]:
        return pair, lambda found: found.model(pair, "translator", self.folder)

    def lexicon(self, language: str) -> tuple[str, Callable[[Resources], Path]]:
        """A table of forms, which is laid over the language's morphology or stands for one."""
        return language, lambda found: self.folder / LEXICON


# For each file that a trainer writes: the kind of back end that it makes, and our method for it.
_STORED = {
    "analyzer.model": ("analyzer", EmbeddedModels.analyzer),
    "inflector.model": ("morphology", EmbeddedModels.inflector),
    LEXICON: ("lexicon", EmbeddedModels.lexicon),
    "aligner.model": ("aligner", EmbeddedModels.aligner),
    "selector.model": ("selector", EmbeddedModels.selector),
    "adapters.model": ("selector", EmbeddedModels.adapters),
    "translations.model": ("translations", EmbeddedModels.translations),
    "translator.model": ("translator", EmbeddedModels.translator),
}


def stored_models(folder: Path) -> Iterator[tuple[str, tuple[Any, ...]]]:
    """Find the models under folders such as `de` and `en-de`, each with its kind of back end."""
    for path in sorted(folder.glob("*/*")):
        if path.name in _STORED:
            kind, offer = _STORED[path.name]
            yield kind, offer(EmbeddedModels(path.parent), path.parent.name)
