"""The hooks that a plugin may implement. Each only registers things; none runs the pipeline."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

import pluggy

from depfix.checking.check import Check, CheckExample
from depfix.checking.wording import Wording
from depfix.core.interfaces import (
    Aligner,
    Analyzer,
    Format,
    LexiconReader,
    Morphology,
    Transliterator,
)
from depfix.core.language import Language
from depfix.editing.engine.rule import Rule
from depfix.editing.selection.selector import Selector
from depfix.tree_research.concepts.criteria import Criterion

PROJECT = "depfix"
ANY = "*"
"""In place of a language: any language, when the user asks for the back end by name."""

hookimpl = pluggy.HookimplMarker(PROJECT)
hookspec = pluggy.HookspecMarker(PROJECT)

Component = TypeVar("Component", contravariant=True)


class Resources(Protocol):
    """What a back end may ask for while it is being built."""

    @property
    def scope(self) -> str:
        """The language or pair for which the back end is wanted."""

    def model(self, scope: str, name: str, folder: Path) -> Path:
        """Return the user's own `scope/name.model` if there is one, and else that in `folder`."""

    def morphology(self, language: str) -> Morphology | None: ...

    def analyzer(self, language: str) -> Analyzer: ...


class Register(Protocol[Component]):
    def __call__(
        self, scope: str, build: Callable[[Resources], Component], name: str = "embedded"
    ) -> None:
        """Offer a back end for a language or a pair. It is built only when a run needs it."""


class RegisterRules(Protocol):
    def __call__(self, pair: str, *rules: Rule | Path, replacing: bool = False) -> None:
        """Add rules, TOML files or folders of them to a pair, which this makes known.

        With `replacing`, they take the place of the rules that earlier plugins gave the pair.
        """


class RegisterChecks(Protocol):
    def __call__(self, pair: str, *checks: Check) -> None:
        """Add checks to a pair. Several may share a kind."""


class RegisterCheckExamples(Protocol):
    def __call__(self, pair: str, examples: Mapping[str, Sequence[CheckExample]]) -> None:
        """Add examples, by kind, to the checks that the pair has from anywhere."""


class RegisterCriteria(Protocol):
    def __call__(self, pair: str, *criteria: Criterion) -> None:
        """Add criteria to a pair. One with the name of a built-in criterion replaces it."""


@hookspec
def register_languages(register: Callable[[Language], None]) -> None:
    """Register languages."""


@hookspec
def register_models(register: Callable[[Path], None]) -> None:
    """Register every model in a folder that `depfix train` wrote, as `--models` would read it."""


@hookspec
def register_analyzers(register: Register[Analyzer]) -> None:
    """Register analysers, by language."""


@hookspec
def register_morphologies(register: Register[Morphology]) -> None:
    """Register morphologies, by language."""


@hookspec
def register_aligners(register: Register[Aligner]) -> None:
    """Register word aligners, by pair."""


@hookspec
def register_selectors(register: Register[Path | Selector]) -> None:
    """Register form selectors, by pair: the model file of one of ours, or any `Selector`."""


@hookspec
def register_translations(register: Register[Path]) -> None:
    """Register the model files from which untranslated words are translated, by pair."""


@hookspec
def register_translators(register: Register[Path]) -> None:
    """Register the model files of tree-n-gram translators, by pair."""


@hookspec
def register_subtree_rules(register: Register[Path]) -> None:
    """Register the files of learned rules that link phrases, by pair."""


@hookspec
def register_criteria(register: RegisterCriteria) -> None:
    """Register further criteria for concept alignment, by pair."""


@hookspec
def register_transliterators(register: Register[Transliterator]) -> None:
    """Register transliterators, by pair. Their names are the choices of `--scheme`."""


@hookspec
def register_rules(register: RegisterRules) -> None:
    """Register rules, by pair."""


@hookspec
def register_checks(register: RegisterChecks) -> None:
    """Register checks, by pair."""


@hookspec
def register_check_examples(register: RegisterCheckExamples) -> None:
    """Register examples in a pair's own languages for checks that serve every pair."""


@hookspec
def register_wordings(register: Callable[[Wording], None]) -> None:
    """Register the words that the built-in checks need to know of a language."""


@hookspec
def register_formats(register: Callable[[Format], None]) -> None:
    """Register file formats."""


@hookspec
def register_lexicon_readers(register: Callable[[str, LexiconReader], None]) -> None:
    """Register, by name, readers of the lexicons from which an inflector can be trained."""


@hookspec
def register_morphology_files(
    register: Callable[[str, Callable[[Path], Morphology]], None],
) -> None:
    """Register, by file extension, loaders of the lexicons that `--morphology` can name."""
