"""Czech: the language, its analyser and inflector, and the English-to-Czech pair."""

from collections.abc import Callable
from pathlib import Path

from depfix import Aligner, Analyzer, Features, Language, Morphology, hookimpl
from depfix.core.interfaces import LexiconReader
from depfix.registry.embedded import EmbeddedModels, rules_folder
from depfix.registry.hooks import Register, RegisterRules
from depfix_cs.aspect import is_imperfective
from depfix_cs.morfflex import PREFIXES, read_morfflex
from depfix_cs.morphodita import MorphoditaMorphology
from depfix_cs.rules import RULES

MODELS = EmbeddedModels(Path(__file__).parent / "models")

_DECLENSION = frozenset({"Case", "Number", "Gender", "Animacy"})
CZECH = Language(
    "cs",
    "Czech",
    common_words=frozenset(
        """a i v ve na se si s z ze k o u do od po pro za je jsou byl byla bylo jsem jsme by to
        ten že ale jak tak jako který která které není nebo bez při už také jeho""".split()
    ),
    inflects={
        # A noun's gender is its own, but some plurals have another: "dítě" and "děti".
        "NOUN": _DECLENSION,
        "PROPN": frozenset({"Case"}),
        "PRON": frozenset({"Case"}),
        "ADJ": _DECLENSION,
        "DET": _DECLENSION,
        "NUM": _DECLENSION,
        "VERB": frozenset({"Number", "Person", "Gender", "Animacy"}),
    },
    conjugates=frozenset({"VerbForm", "Mood", "Tense", "Voice", "Variant"}),
    # The accusative of a short adjective or participle, as in "měl ji připravenu".
    archaic=(Features("Case=Acc|Polarity=Pos|Variant=Short"),),
    cases={"nsubj": "Nom", "obj": "Acc", "nmod": "Gen"},
    is_imperfective=is_imperfective,
)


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


@hookimpl
def register_translations(register: Register[Path]) -> None:
    register(*MODELS.translations("en-cs"))


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-cs", rules_folder("en-cs"), *RULES)


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("morfflex", LexiconReader(read_morfflex, PREFIXES))


@hookimpl
def register_morphology_files(
    register: Callable[[str, Callable[[Path], Morphology]], None],
) -> None:
    register(".dict", MorphoditaMorphology)
