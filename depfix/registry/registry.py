"""Load the plugins, and build the back ends that they offer."""

import logging
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any

import pluggy

from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Aligner, Analyzer, Format, LexiconReader, Morphology
from depfix.core.language import Language
from depfix.registry import hooks
from depfix.rules.files import RuleSet
from depfix.rules.order import in_order
from depfix.rules.rule import Rule

log = logging.getLogger("depfix")

DEFAULT_BACK_END = "embedded"
_BACK_ENDS = {
    "analyzer": "register_analyzers",
    "morphology": "register_morphologies",
    "aligner": "register_aligners",
    "selector": "register_selectors",
}


class Registry:
    """The installed plugins, and any others that are passed in.

    `models` is a folder whose files, such as `cs/analyzer.model`, replace the plugins' own.
    """

    def __init__(self, plugins: Iterable[object] = (), models: Path | str | None = None) -> None:
        self._models = None if models is None else Path(models)
        if self._models is not None and not self._models.is_dir():
            raise DepfixError(f"{models}: no such folder of models.")
        self.languages: dict[str, Language] = {}
        self.formats: dict[str, Format] = {}
        self.lexicon_readers: dict[str, LexiconReader] = {}
        self.model_files: dict[str, Path] = {}
        """The files that back ends have asked for so far."""
        self._rules: dict[str, list[Rule | Path]] = defaultdict(list)
        self._builders: dict[tuple[str, str], dict[str, Callable[..., Any]]] = defaultdict(dict)
        self._built: dict[tuple[str, str], Any] = {}
        for point in sorted(entry_points(group=hooks.PROJECT), key=lambda point: point.name):
            try:
                self._add(point.load())
            except Exception as error:
                log.warning("plugin '%s' failed to load and is skipped: %s", point.name, error)
        for plugin in plugins:
            self._add(plugin)

    def _add(self, plugin: object) -> None:
        # A manager for each plugin, so that an error can be laid at its door.
        manager = pluggy.PluginManager(hooks.PROJECT)
        manager.add_hookspecs(hooks)
        manager.register(plugin)
        manager.check_pending()
        call = manager.hook
        call.register_languages(register=lambda item: self.languages.update({item.code: item}))
        call.register_formats(register=lambda item: self.formats.update({item.name: item}))
        call.register_lexicon_readers(register=self.lexicon_readers.__setitem__)
        call.register_rules(register=lambda pair, *rules: self._rules[pair].extend(rules))
        for kind, hook in _BACK_ENDS.items():
            getattr(call, hook)(register=partial(self._offer, kind))

    def _offer(
        self, kind: str, scope: str, build: Callable[..., Any], name: str = DEFAULT_BACK_END
    ) -> None:
        self._builders[kind, scope][name] = build

    def _build(self, kind: str, scope: str) -> Any:
        if (kind, scope) not in self._built:
            offers = self._builders[kind, scope]
            name = DEFAULT_BACK_END if DEFAULT_BACK_END in offers else min(offers, default="")
            self._built[kind, scope] = offers[name](self) if offers else None
        return self._built[kind, scope]

    @property
    def pairs(self) -> list[str]:
        return sorted(self._rules)

    def language(self, code: str) -> Language:
        if code not in self.languages:
            raise unknown("language", code, self.languages)
        return self.languages[code]

    def languages_of(self, pair: str) -> tuple[Language, Language]:
        if pair not in self._rules:
            raise unknown("pair", pair, self._rules)
        source, _, target = pair.partition("-")
        return self.language(source), self.language(target)

    def rule_set(self, pair: str) -> RuleSet:
        self.languages_of(pair)
        found = RuleSet()
        for item in self._rules[pair]:
            if isinstance(item, Rule):
                found.rules.append(item)
            else:
                found.read(Path(item))
        found.rules = in_order(found.rules)
        return found

    def model(self, scope: str, name: str, folder: Path) -> Path:
        own = self.own_model(scope, name)
        path = own or folder / f"{name}.model"
        self.model_files[f"{scope}/{name}"] = path
        return path

    def own_model(self, scope: str, name: str) -> Path | None:
        path = self._models / scope / f"{name}.model" if self._models else None
        return path if path and path.exists() else None

    def analyzer(self, language: str) -> Analyzer:
        analyzer: Analyzer | None = self._build("analyzer", self.language(language).code)
        if analyzer is None:
            raise DepfixError(f"no plugin has an analyser for '{language}'.")
        return analyzer

    def morphology(self, language: str) -> Morphology | None:
        morphology: Morphology | None = self._build("morphology", language)
        return morphology

    def aligner(self, pair: str) -> Aligner | None:
        aligner: Aligner | None = self._build("aligner", pair)
        return aligner

    def selector_model(self, pair: str) -> Path | None:
        path: Path | None = self._build("selector", pair)
        return path or self.own_model(pair, "selector")
