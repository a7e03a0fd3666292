"""Bulgarian: the language, its analyser and inflector, and its pairs with English."""

from collections.abc import Callable
from pathlib import Path

from depfix import Aligner, Analyzer, Features, Language, Morphology, Transliterator, hookimpl
from depfix.analysis.morphology.table import Layered, TableMorphology
from depfix.core.interfaces import LexiconReader
from depfix.registry.embedded import EmbeddedModels, rules_folder
from depfix.registry.hooks import Register, RegisterRules
from depfix_bg.bgoffice import PREFIXES, read_bgoffice
from depfix_bg.function_words import function_words
from depfix_bg.rules import FROM_ENGLISH, NAMES_INTO_ENGLISH
from depfix_en.rules import RULES as INTO_ENGLISH
from depfix_slavic.names import register_cyrillic

MODELS = EmbeddedModels(Path(__file__).parent / "models")

_DECLENSION = frozenset({"Number", "Gender", "Definite", "Article"})
BULGARIAN = Language(
    "bg",
    "Bulgarian",
    common_words=frozenset(
        """и в на за от да се си с по е са че не ще това този тази като но или който която
        които беше бе към при след ако той тя те ние има само""".split()
    ),
    on_first_word=frozenset({"Definite", "Article"}),
    marks={
        **dict.fromkeys(("nsubj", "root"), Features("Article=Full")),
        "": Features("Article=Short"),
    },
    negators=frozenset({"не", "нито", "няма"}),
    # The third conjugation is all but wholly imperfective.
    is_imperfective=lambda lemma, _: lemma.endswith(("ам", "ям")),
    inflects={
        "NOUN": _DECLENSION - {"Gender"},
        "ADJ": _DECLENSION,
        "DET": _DECLENSION,
        "NUM": _DECLENSION,
        "VERB": frozenset({"Number", "Person", "Gender"}),
    },
)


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


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("bgoffice", LexiconReader(read_bgoffice, PREFIXES))


@hookimpl
def register_transliterators(register: Register[Transliterator]) -> None:
    register_cyrillic(register, "bg", MODELS.folder)


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-bg", rules_folder("en-bg"), *FROM_ENGLISH)
    register("bg-en", rules_folder("bg-en"), NAMES_INTO_ENGLISH, *INTO_ENGLISH)
