"""Load plugins, and gather what they offer."""

import importlib.util
import logging
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import Any, NamedTuple

import pluggy

from depfix.checking.check import Check, CheckExample
from depfix.checking.wording import Wording
from depfix.core.errors import DepfixError
from depfix.editing.engine.rule import Rule
from depfix.registry import hooks
from depfix.registry.embedded import stored_models
from depfix.tree_research.concepts.criteria import Criterion

log = logging.getLogger("depfix")

DEFAULT_BACK_END = "embedded"
REPLACEMENT = "replacement of rules"
BACK_ENDS = {
    "analyzer": "register_analyzers",
    "morphology": "register_morphologies",
    "aligner": "register_aligners",
    "selector": "register_selectors",
    "translations": "register_translations",
    "translator": "register_translators",
    "subtree aligner": "register_subtree_rules",
    "transliterator": "register_transliterators",
}


class Offer(NamedTuple):
    kind: str
    scope: str
    """A language, a pair, or the name of a format."""
    name: str
    value: Any


@dataclass
class Plugin:
    name: str
    offers: list[Offer] = field(default_factory=list)
    error: str | None = None
    file: str | None = None


def load_plugins(extra: Iterable[object] = (), pair: str | None = None) -> list[Plugin]:
    """Load the installed plugins by name, then `extra`: modules, objects or Python files.

    Rules and checks that stand loose in a Python file belong to `pair`.
    """
    points = sorted(entry_points(group=hooks.PROJECT), key=_loading_order)
    loaders: list[tuple[str, Callable[[], object]]] = [(p.name, p.load) for p in points]
    for item in extra:
        if isinstance(item, Path | str):
            if not Path(item).is_file():
                raise DepfixError(f"{item}: no such plugin file.")
            loaders.append((str(item), partial(_import_file, Path(item))))
        else:
            loaders.append(
                (getattr(item, "__name__", type(item).__name__), partial(lambda x: x, item))
            )
    plugins = []
    for name, load in loaders:
        try:
            loaded = load()
            loose = _loose(loaded, pair) if name.endswith(".py") else []
            plugins.append(
                Plugin(name, _offers(loaded) or loose, file=getattr(loaded, "__file__", None))
            )
        except (Exception, SystemExit) as error:
            plugins.append(Plugin(name, error=_describe(error)))
            log.warning("plugin '%s' is skipped, as it failed to load: %s", name, plugins[-1].error)
    return plugins


def _loading_order(point: EntryPoint) -> tuple[bool, str]:
    """The built-in plugins come first, so that any other can override them."""
    return point.dist is None or point.dist.name != "depfix-mt", point.name


def _offered(plugins: Iterable[Plugin], kind: str, *scopes: str) -> list[Any]:
    offers = (offer for plugin in plugins for offer in plugin.offers)
    return [offer.value for offer in offers if offer.kind == kind and offer.scope in scopes]


def checks_for(plugins: Iterable[Plugin], pair: str) -> list[Check]:
    return _offered(plugins, "check", pair, hooks.ANY)


def check_examples_for(plugins: Iterable[Plugin], pair: str, kind: str) -> list[CheckExample]:
    by_kind = _offered(plugins, "check examples", pair)
    return [example for examples in by_kind for example in examples.get(kind, ())]


def wording_for(plugins: Iterable[Plugin], language: str) -> Wording:
    """Return the wording that was registered last, or an empty one."""
    wordings: list[Wording] = [Wording(language), *_offered(plugins, "wording", language)]
    return wordings[-1]


def _describe(error: BaseException) -> str:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.name == "<module>"]
    place = f" ({frames[-1].filename}:{frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"


def _import_file(path: Path) -> object:
    spec = importlib.util.spec_from_file_location(f"depfix_file_{path.stem}", path)
    if spec is None or spec.loader is None:
        raise DepfixError("a plugin file must end in .py")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    if path.suffix == ".py":
        # The loader would prefer what lies in __pycache__, which is not what the user agreed to.
        exec(compile(path.read_bytes(), path.absolute(), "exec", dont_inherit=True), vars(module))
    else:
        spec.loader.exec_module(module)
    return module


def _loose(module: object, pair: str | None) -> list[Offer]:
    values = list(vars(module).values())
    rules = [Offer("rules", pair, v.id, v) for v in values if pair and isinstance(v, Rule)]
    checks = [Offer("check", pair or hooks.ANY, v.kind, v) for v in values if isinstance(v, Check)]
    return rules + checks


def _offers(plugin: object) -> list[Offer]:
    # A manager for each plugin, so that a broken one leaves nothing behind.
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    manager.register(plugin)
    manager.check_pending()
    offers: list[Offer] = []

    def add(kind: str, scope: str, value: Any, name: str = "") -> None:
        offers.append(Offer(kind, scope, name, value))

    def add_back_end(kind: str, scope: str, build: Any, name: str = DEFAULT_BACK_END) -> None:
        add(kind, scope, build, name)

    def add_models(folder: Path) -> None:
        for kind, offered in stored_models(Path(folder)):
            add_back_end(kind, *offered)

    def add_rules(pair: str, *rules: Rule | Path, replacing: bool = False) -> None:
        if replacing:
            add(REPLACEMENT, pair, None)
        for item in rules:
            add("rules", pair, item, item.id if isinstance(item, Rule) else Path(item).name)

    def add_criteria(pair: str, *criteria: Criterion) -> None:
        for criterion in criteria:
            add("criterion", pair, criterion, criterion.name)

    def add_checks(pair: str, *checks: Check) -> None:
        for check in checks:
            add("check", pair, check, check.kind)

    def add_check_examples(pair: str, examples: Mapping[str, Sequence[CheckExample]]) -> None:
        add("check examples", pair, examples)

    call = manager.hook
    call.register_checks(register=add_checks)
    call.register_check_examples(register=add_check_examples)
    call.register_wordings(register=lambda wording: add("wording", wording.code, wording))
    call.register_criteria(register=add_criteria)
    call.register_languages(register=lambda language: add("language", language.code, language))
    call.register_formats(register=lambda item: add("format", item.name, item))
    call.register_lexicon_readers(register=partial(add, "lexicon reader"))
    call.register_morphology_files(register=partial(add, "morphology file"))
    call.register_rules(register=add_rules)
    call.register_models(register=add_models)
    for kind, hook in BACK_ENDS.items():
        getattr(call, hook)(register=partial(add_back_end, kind))
    return offers
