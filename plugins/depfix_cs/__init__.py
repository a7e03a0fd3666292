"""Czech: the language, its analyser and inflector, and the English-to-Czech pair."""

from collections.abc import Callable
from pathlib import Path

from depfix import Aligner, Analyzer, EmbeddedModels, Language, Morphology, Wording, hookimpl
from depfix.toolkit import (
    LexiconReader,
    Register,
    RegisterCheckExamples,
    RegisterRules,
    rules_folder,
)
from depfix_cs.check_examples import EXAMPLES
from depfix_cs.language import CZECH
from depfix_cs.morfflex import PREFIXES, read_morfflex
from depfix_cs.morphodita import MorphoditaMorphology
from depfix_cs.people import PEOPLE_RULES
from depfix_cs.rules import RULES
from depfix_cs.wording import WORDING
from depfix_slavic import SHARED_MODELS

__all__ = ["CZECH", "MODELS"]

MODELS = EmbeddedModels(Path(__file__).parent / "models")


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(CZECH)


@hookimpl
def register_morphologies(register: Register[Morphology]) -> None:
    register(*MODELS.inflector("cs"))


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(*MODELS.analyzer("cs"))


@hookimpl
def register_aligners(register: Register[Aligner]) -> None:
    register(*MODELS.aligner("en-cs"))


@hookimpl
def register_selectors(register: Register[Path]) -> None:
    register(*MODELS.selector("en-cs"))
    register(*SHARED_MODELS.adapters("en-cs"))


@hookimpl
def register_translations(register: Register[Path]) -> None:
    register(*MODELS.translations("en-cs"))


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-cs", rules_folder("en-cs"), *RULES, *PEOPLE_RULES)


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("morfflex", LexiconReader(read_morfflex, PREFIXES))


@hookimpl
def register_morphology_files(
    register: Callable[[str, Callable[[Path], Morphology]], None],
) -> None:
    register(".dict", MorphoditaMorphology)


@hookimpl
def register_wordings(register: Callable[[Wording], None]) -> None:
    register(WORDING)


@hookimpl
def register_check_examples(register: RegisterCheckExamples) -> None:
    register("en-cs", EXAMPLES)
