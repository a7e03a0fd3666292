"""German: the language and models that `depfix train pair` made, and rules refined from its own."""

from collections.abc import Callable
from pathlib import Path

from depfix import (
    Aligner,
    Analyzer,
    EmbeddedModels,
    Language,
    Morphology,
    Wording,
    hookimpl,
    read_language,
)
from depfix.toolkit import (
    LexiconReader,
    Register,
    RegisterCheckExamples,
    RegisterRules,
    rules_folder,
)
from depfix_de.check_examples import EXAMPLES
from depfix_de.lexicon import read_german
from depfix_de.people import formality
from depfix_de.rules import RULES
from depfix_de.wording import WORDING

__all__ = ["GERMAN", "MODELS"]

GERMAN = read_language(Path(__file__).parent / "language.toml")
MODELS = EmbeddedModels(Path(__file__).parent / "models")


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(GERMAN)


@hookimpl
def register_morphologies(register: Register[Morphology]) -> None:
    register(*MODELS.inflector("de"))


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(*MODELS.analyzer("de"))


@hookimpl
def register_aligners(register: Register[Aligner]) -> None:
    register(*MODELS.aligner("en-de"))


@hookimpl
def register_selectors(register: Register[Path]) -> None:
    register(*MODELS.selector("en-de"))
    register(*MODELS.adapters("en-de"))


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("german", LexiconReader(read_german))


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-de", rules_folder("en-de"), *RULES, formality)


@hookimpl
def register_wordings(register: Callable[[Wording], None]) -> None:
    register(WORDING)


@hookimpl
def register_check_examples(register: RegisterCheckExamples) -> None:
    register("en-de", EXAMPLES)
