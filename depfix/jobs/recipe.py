"""All that it takes to build the same post-editor in another process."""

from dataclasses import dataclass, replace
from pathlib import Path

from depfix.core.directions import NO_DIRECTIONS, Directions
from depfix.core.errors import DepfixError
from depfix.editor import DEFAULT_PRESET, PostEditor
from depfix.formats.glossaries.reader import read_glossary
from depfix.formats.lexicons.wordnets import read_wordnet
from depfix.registry.registry import Registry


@dataclass(frozen=True)
class Recipe:
    pair: str
    preset: str = DEFAULT_PRESET
    min_confidence: float | None = None
    only: tuple[str, ...] = ()
    skip: tuple[str, ...] = ()
    enable: tuple[str, ...] = ()
    tokenized: bool = False
    scheme: str | None = None
    lowercased: bool = False
    glossaries: tuple[Path, ...] = ()
    encoding: str | None = None
    """Of the glossaries."""
    wordnets: tuple[Path, ...] = ()
    plugins: tuple[Path, ...] = ()
    rule_files: tuple[Path, ...] = ()
    models: Path | None = None
    analyzer: str | None = None
    morphology: Path | None = None
    directions: Directions = NO_DIRECTIONS
    accurate: bool = False
    encoder: Path | None = None
    checks: tuple[str, ...] = ()
    skip_checks: tuple[str, ...] = ()
    checked: bool = False
    """Whether each result is to have the segment's findings."""

    def absolute(self) -> "Recipe":
        """Workers have working directories of their own."""
        for path in (*self.glossaries, *self.wordnets, *self.rule_files):
            if path.is_fifo():
                raise DepfixError(f"{path}: each worker reads this again, so it cannot be a pipe.")
        return replace(
            self,
            glossaries=tuple(map(Path.absolute, self.glossaries)),
            wordnets=tuple(map(Path.absolute, self.wordnets)),
            plugins=tuple(map(Path.absolute, self.plugins)),
            rule_files=tuple(map(Path.absolute, self.rule_files)),
            encoder=self.encoder and self.encoder.absolute(),
            models=self.models and self.models.absolute(),
            morphology=self.morphology and self.morphology.absolute(),
        )

    def editor(self, registry: Registry | None = None) -> PostEditor:
        """Give `registry` if it has been built already."""
        registry = registry or Registry(
            self.plugins,
            models=self.models,
            analyzer=self.analyzer,
            pair=self.pair,
            rules=self.rule_files,
            morphology=self.morphology,
        )
        languages, files = registry.languages_of(self.pair), self.glossaries
        editor = PostEditor(
            self.pair,
            preset=self.preset,
            min_confidence=self.min_confidence,
            only=self.only,
            skip=self.skip,
            enable=self.enable,
            tokenized=self.tokenized,
            scheme=self.scheme,
            lowercased=self.lowercased,
            glossary=read_glossary(files, self.pair, self.encoding, languages) if files else None,
            wordnet=read_wordnet(self.wordnets, self.pair) if self.wordnets else None,
            formality=self.directions.formality,
            speaker=self.directions.speaker,
            addressee=self.directions.addressee,
            accurate=self.accurate,
            encoder=self.encoder,
            checks=self.checks,
            skip_checks=self.skip_checks,
            registry=registry,
        )
        editor.keep_findings = self.checked
        return editor
