"""Bulgarian: the language, its analyser and inflector, and its pairs with English."""

from collections.abc import Callable
from pathlib import Path

from depfix import (
    Aligner,
    Analyzer,
    EmbeddedModels,
    Language,
    Morphology,
    Transliterator,
    Wording,
    hookimpl,
)
from depfix.toolkit import (
    Layered,
    LexiconReader,
    Register,
    RegisterCheckExamples,
    RegisterRules,
    TableMorphology,
    rules_folder,
)
from depfix_bg.bgoffice import PREFIXES, read_bgoffice
from depfix_bg.check_examples import EXAMPLES
from depfix_bg.function_words import function_words
from depfix_bg.language import BULGARIAN
from depfix_bg.people import PEOPLE_RULES
from depfix_bg.rules import FROM_ENGLISH, NAMES_INTO_ENGLISH
from depfix_bg.wording import WORDING
from depfix_en.rules import RULES as INTO_ENGLISH
from depfix_slavic import SHARED_MODELS
from depfix_slavic.names import register_cyrillic

__all__ = ["BULGARIAN", "MODELS"]

MODELS = EmbeddedModels(Path(__file__).parent / "models")


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(BULGARIAN)


@hookimpl
def register_morphologies(register: Register[Morphology]) -> None:
    inflector = MODELS.inflector("bg")[1]
    register("bg", lambda found: Layered(TableMorphology(function_words()), inflector(found)))


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(*MODELS.analyzer("bg"))


@hookimpl
def register_aligners(register: Register[Aligner]) -> None:
    register(*MODELS.aligner("en-bg"))
    register(*MODELS.reversed_aligner("bg-en"))


@hookimpl
def register_selectors(register: Register[Path]) -> None:
    register(*MODELS.selector("en-bg"))
    register(*SHARED_MODELS.adapters("en-bg"))


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("bgoffice", LexiconReader(read_bgoffice, PREFIXES))


@hookimpl
def register_transliterators(register: Register[Transliterator]) -> None:
    register_cyrillic(register, "bg", MODELS.folder)


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-bg", rules_folder("en-bg"), *FROM_ENGLISH, *PEOPLE_RULES)
    register("bg-en", rules_folder("bg-en"), NAMES_INTO_ENGLISH, *INTO_ENGLISH)


@hookimpl
def register_wordings(register: Callable[[Wording], None]) -> None:
    register(WORDING)


@hookimpl
def register_check_examples(register: RegisterCheckExamples) -> None:
    register("en-bg", EXAMPLES)
