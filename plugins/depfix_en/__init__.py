"""English: the language and its analyser."""

from collections.abc import Callable
from pathlib import Path

from depfix import Analyzer, EmbeddedModels, Language, Wording, hookimpl
from depfix.toolkit import Register
from depfix_en.wording import WORDING

MODELS = EmbeddedModels(Path(__file__).parent / "models")
_COMMON_WORDS = """the a an of to in on at for with by from and or but is are was were be been it
he she they we you i this that not have has had will would without his her
their"""


@hookimpl
def register_languages(register: Callable[[Language], None]) -> None:
    register(Language("en", "English", inflects={}, common_words=frozenset(_COMMON_WORDS.split())))


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(*MODELS.analyzer("en"))


@hookimpl
def register_wordings(register: Callable[[Wording], None]) -> None:
    register(WORDING)
