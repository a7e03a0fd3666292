"""Russian: the language, its analyser and morphology, and its pairs with English."""

from collections.abc import Callable
from pathlib import Path

from depfix import Aligner, Analyzer, Language, Morphology, Transliterator, hookimpl
from depfix.registry.embedded import EmbeddedModels, rules_folder
from depfix.registry.hooks import Register, RegisterRules
from depfix_en.rules import RULES as INTO_ENGLISH
from depfix_ru.morphology import RussianMorphology, has_present_tense
from depfix_ru.rules import FROM_ENGLISH, NAMES_INTO_ENGLISH
from depfix_slavic.names import register_cyrillic

MODELS = EmbeddedModels(Path(__file__).parent / "models")

_DECLENSION = frozenset({"Case", "Number", "Gender", "Animacy"})
RUSSIAN = Language(
    "ru",
    "Russian",
    common_words=frozenset(
        """и в на за от с по к о у из не что это как но или он она они мы я вы был была было
        были который для при после если его ее их так уже только""".split()
    ),
    cases={"nsubj": "Nom", "obj": "Acc", "nmod": "Gen"},
    negators=frozenset({"не", "ни"}),
    is_imperfective=has_present_tense,
    inflects={
        "NOUN": frozenset({"Case", "Number"}),
        "PROPN": frozenset({"Case"}),
        "PRON": frozenset({"Case"}),
        "ADJ": _DECLENSION,
        "DET": _DECLENSION,
        "NUM": _DECLENSION,
        # Participles are verbs, and decline.
        "VERB": _DECLENSION | {"Person"},
    },
)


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


@hookimpl
def register_transliterators(register: Register[Transliterator]) -> None:
    register_cyrillic(register, "ru", MODELS.folder)


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-ru", rules_folder("en-ru"), *FROM_ENGLISH)
    register("ru-en", rules_folder("ru-en"), NAMES_INTO_ENGLISH, *INTO_ENGLISH)
