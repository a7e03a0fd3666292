"""English: the language and its analyser."""

from collections.abc import Callable
from pathlib import Path

from depfix import Analyzer, Language, hookimpl
from depfix.analyze.analyzer import EmbeddedAnalyzer
from depfix.registry.hooks import Register, Resources

MODELS = Path(__file__).parent / "models"


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(Language("en", "English"))


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    def build(resources: Resources) -> Analyzer:
        tokenizer, analyzer = (resources.model("en", n, MODELS) for n in ("tokenizer", "analyzer"))
        return EmbeddedAnalyzer(tokenizer, analyzer, None)

    register("en", build)
