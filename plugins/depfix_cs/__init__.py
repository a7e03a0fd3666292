"""Czech: the language, its analyser and inflector, and the English-to-Czech pair."""

from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from depfix import Aligner, Analyzer, Language, Morphology, hookimpl
from depfix.align.aligner import EmbeddedAligner
from depfix.analyze.analyzer import EmbeddedAnalyzer
from depfix.core.interfaces import LexiconReader
from depfix.learned.archive import Archive
from depfix.morphology.inflector import Inflector
from depfix.registry.hooks import Register, RegisterRules, Resources
from depfix_cs.morfflex import PREFIXES, read_morfflex
from depfix_cs.rules import RULES

MODELS = Path(__file__).parent / "models"

_DECLENSION = frozenset({"Case", "Number", "Gender", "Animacy"})
CZECH = Language(
    "cs",
    "Czech",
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
)


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(CZECH)


@hookimpl
def register_morphologies(register: Register[Morphology]) -> None:
    def build(resources: Resources) -> Morphology:
        return Inflector(Archive.load(resources.model("cs", "inflector", MODELS), "inflector"))

    register("cs", build)


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    def build(resources: Resources) -> Analyzer:
        tokenizer, analyzer = (resources.model("cs", n, MODELS) for n in ("tokenizer", "analyzer"))
        return EmbeddedAnalyzer(tokenizer, analyzer, resources.morphology("cs"))

    register("cs", build)


@hookimpl
def register_aligners(register: Register[Aligner]) -> None:
    register("en-cs", lambda found: EmbeddedAligner(found.model("en-cs", "aligner", MODELS)))


@hookimpl
def register_selectors(register: Register[Path]) -> None:
    register("en-cs", lambda found: found.model("en-cs", "selector", MODELS))


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register("en-cs", Path(str(files("depfix_rules"))) / "en-cs", *RULES)


@hookimpl
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    register("morfflex", LexiconReader(read_morfflex, PREFIXES))
