"""Groups of options that several commands share.

A command takes a group as one parameter; `with_groups` spreads its fields out for Typer.
"""

from depfix.cli.options.common import (
    AnyPair,
    Encoder,
    Encoding,
    FilePair,
    Lang,
    Output,
    Pair,
    Reference,
    Source,
    TextFile,
    Tokenized,
    Wordnets,
    in_panel,
    input_path,
    languages_in,
    refuse_overwriting,
    with_groups,
)
from depfix.cli.options.plugins import Plugins
from depfix.cli.options.reading import Input, Reading
from depfix.cli.options.rules import Rules
from depfix.cli.options.workers import Workers

__all__ = [
    "AnyPair",
    "Encoder",
    "Encoding",
    "FilePair",
    "Input",
    "Lang",
    "Output",
    "Pair",
    "Plugins",
    "Reading",
    "Reference",
    "Rules",
    "Source",
    "TextFile",
    "Tokenized",
    "Wordnets",
    "Workers",
    "in_panel",
    "input_path",
    "languages_in",
    "refuse_overwriting",
    "with_groups",
]
