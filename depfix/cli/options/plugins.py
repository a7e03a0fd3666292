"""The options that add plugins and replace models."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Annotated

from depfix.cli.options.common import in_panel
from depfix.registry.registry import Registry

_back_end = in_panel("Plugins and models")


@dataclass
class Plugins:
    models: Annotated[Path | None, _back_end("A folder of models to use in place of ours.")] = None
    analyzer: Annotated[
        str | None, _back_end("embedded, stanza, or projection to do without a target parser.")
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

    def use_pair(self, pair: str) -> None:
        if pair != self.pair and (self.rule_files or self.plugin_files or self.morphology):
            vars(self).pop("registry", None)
        self.pair = pair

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
