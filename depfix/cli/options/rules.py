"""The options that say how to edit."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from depfix.cli.options.common import Wordnets, in_panel
from depfix.cli.options.plugins import Plugins
from depfix.cli.options.reading import Reading
from depfix.core.directions import Directions
from depfix.editor import DEFAULT_PRESET
from depfix.jobs.recipe import Recipe

_rules, _terms, _people = (
    in_panel("Choice of rules"),
    in_panel("Terms"),
    in_panel("Address and gender"),
)


_checks = in_panel("Choice of checks")


def _names(values: list[str] | None) -> tuple[str, ...]:
    return tuple(name.strip() for value in values or () for name in value.split(","))


@dataclass
class Rules:
    preset: Annotated[str, _rules("smt, or neural for only what is nearly certain.")] = (
        DEFAULT_PRESET
    )
    min_confidence: Annotated[float | None, _rules("The least confidence, from 0 to 1.")] = None
    only: Annotated[list[str] | None, _rules("Run just these rules, separated by commas.")] = None
    skip: Annotated[list[str] | None, _rules("Leave out these rules.")] = None
    enable: Annotated[list[str] | None, _rules("Also run these, which are off by default.")] = None
    scheme: Annotated[str | None, _rules("Transliterate by this table, such as official.")] = None

    lowercased: Annotated[
        bool | None,
        _rules("Add no capitals. Default: if the file has none.", "--lowercased/--cased"),
    ] = None
    glossary: Annotated[list[Path] | None, _terms("Terms to enforce: TSV, CSV, XLSX or TBX.")] = (
        None
    )
    wordnet: Wordnets = None
    formality: Annotated[str | None, _people("Address the reader as formal or informal.")] = None
    speaker: Annotated[str | None, _people("Who speaks: female or male.")] = None
    addressee: Annotated[str | None, _people("Who is addressed: female or male.")] = None
    accurate: Annotated[
        bool, _rules("Also use the pretrained encoder: better, and slower.", "--accurate")
    ] = False
    encoder: Annotated[
        Path | None, _rules("A folder with the encoder's files, in place of a download.")
    ] = None

    def recipe(self, pair: str, plugins: Plugins, reading: Reading, lowercased: bool) -> Recipe:
        only, skip, enable = map(_names, (self.only, self.skip, self.enable))
        return Recipe(
            *(pair, self.preset, self.min_confidence, only, skip, enable),
            tokenized=reading.tokenized,
            scheme=self.scheme,
            lowercased=lowercased,
            glossaries=tuple(self.glossary or ()),
            encoding=reading.encoding,
            wordnets=tuple(self.wordnet or ()),
            plugins=tuple(plugins.plugin_files or ()),
            rule_files=tuple(plugins.rule_files or ()),
            models=plugins.models,
            analyzer=plugins.analyzer,
            morphology=plugins.morphology,
            directions=Directions(
                formality=self.formality, speaker=self.speaker, addressee=self.addressee
            ),
            accurate=self.accurate,
            encoder=self.encoder,
        )


@dataclass
class RulesAndChecks(Rules):
    """For the commands that also find faults."""

    checks: Annotated[list[str] | None, _checks("Find just these kinds, separated by commas.")] = (
        None
    )
    skip_checks: Annotated[list[str] | None, _checks("Leave out these kinds.")] = None

    def recipe(self, pair: str, plugins: Plugins, reading: Reading, lowercased: bool) -> Recipe:
        return replace(
            super().recipe(pair, plugins, reading, lowercased),
            checks=_names(self.checks),
            skip_checks=_names(self.skip_checks),
            checked=True,
        )
