"""The options that add plugins and replace models."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Annotated

from depfix.cli.options.common import in_panel
from depfix.editor import PostEditor
from depfix.jobs.recipe import Recipe
from depfix.registry.registry import Registry

_back_end = in_panel("Plugins and models")


@dataclass
class Plugins:
    models: Annotated[Path | None, _back_end("A folder of models to use in place of ours.")] = None
    analyzer: Annotated[
        str | None,
        _back_end("embedded, stanza, spacy, udpipe, or projection for no target parser."),
    ] = None
    rule_files: Annotated[list[Path] | None, _back_end("A TOML file of more rules.", "--rules")] = (
        None
    )
    plugin_files: Annotated[
        list[Path] | None, _back_end("A plugin in one .py file.", "--plugin")
    ] = None
    morphology: Annotated[Path | None, _back_end("A lexicon of the target language.")] = None
    pair: str | None = field(default=None, init=False)
    """The command's own --pair, to which these files are added."""
    _registries: dict[str, Registry] = field(default_factory=dict, init=False)
    _editors: dict[Recipe, PostEditor] = field(default_factory=dict, init=False)

    def use_pair(self, pair: str) -> None:
        """Turn to a pair, as each file of a folder may name its own.

        Each pair has a registry to itself. A run's signature covers every model that its registry
        has loaded, and must be the same as that of a worker which has seen no other pair.
        """
        has_files = self.rule_files or self.plugin_files or self.morphology
        if self._registries or (has_files and pair != self.pair):
            vars(self).pop("registry", None)
        self.pair = pair
        if pair not in self._registries:
            self._registries[pair] = self.registry
        self.registry = self._registries[pair]

    def editor(self, recipe: Recipe) -> PostEditor:
        """Build an editor once for all the files of a run, and so read its glossary once."""
        if recipe not in self._editors:
            self._editors[recipe] = recipe.editor(self.registry)
        return self._editors[recipe]

    @cached_property
    def registry(self) -> Registry:
        return Registry(
            self.plugin_files or (),
            models=self.models,
            analyzer=self.analyzer,
            pair=self.pair,
            rules=self.rule_files or () if self.pair else (),
            morphology=self.morphology,
        )
