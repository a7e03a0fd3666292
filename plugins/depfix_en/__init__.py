"""English: the language and its analyser."""

from collections.abc import Callable
from pathlib import Path

from depfix import Analyzer, Language, hookimpl
from depfix.registry.embedded import EmbeddedModels
from depfix.registry.hooks import Register

MODELS = EmbeddedModels(Path(__file__).parent / "models")


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(Language("en", "English", inflects={}))


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(*MODELS.analyzer("en"))
