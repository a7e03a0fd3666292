"""Russian: the language, its analyser and morphology, and its pairs with English."""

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
from depfix.toolkit import Register, RegisterCheckExamples, RegisterRules, rules_folder
from depfix_en.rules import RULES as INTO_ENGLISH
from depfix_ru.check_examples import FROM_ENGLISH_EXAMPLES, INTO_ENGLISH_EXAMPLES
from depfix_ru.language import RUSSIAN
from depfix_ru.morphology import RussianMorphology
from depfix_ru.people import PEOPLE_RULES
from depfix_ru.rules import FROM_ENGLISH, NAMES_INTO_ENGLISH
from depfix_ru.wording import WORDING
from depfix_slavic import SHARED_MODELS
from depfix_slavic.names import register_cyrillic

__all__ = ["MODELS", "RUSSIAN"]

MODELS = EmbeddedModels(Path(__file__).parent / "models")


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(RUSSIAN)


@hookimpl
def register_morphologies(register: Register[Morphology]) -> None:
    register("ru", lambda found: RussianMorphology(), "pymorphy3")


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(*MODELS.analyzer("ru"))


@hookimpl
def register_aligners(register: Register[Aligner]) -> None:
    register(*MODELS.aligner("en-ru"))
    register(*MODELS.reversed_aligner("ru-en"))


@hookimpl
def register_selectors(register: Register[Path]) -> None:
    register(*MODELS.selector("en-ru"))
    register(*SHARED_MODELS.adapters("en-ru"))


@hookimpl
def register_transliterators(register: Register[Transliterator]) -> None:
    register_cyrillic(register, "ru", MODELS.folder, native="press")


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-ru", rules_folder("en-ru"), *FROM_ENGLISH, *PEOPLE_RULES)
    register("ru-en", rules_folder("ru-en"), NAMES_INTO_ENGLISH, *INTO_ENGLISH)


@hookimpl
def register_wordings(register: Callable[[Wording], None]) -> None:
    register(WORDING)


@hookimpl
def register_check_examples(register: RegisterCheckExamples) -> None:
    register("en-ru", FROM_ENGLISH_EXAMPLES)
    register("ru-en", INTO_ENGLISH_EXAMPLES)
