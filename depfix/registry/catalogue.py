"""What the plugins offer: pairs, languages, rules and formats. No model is loaded to find out."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Format, LexiconReader
from depfix.core.language import Language
from depfix.editing.engine.files import RuleSet
from depfix.editing.engine.order import in_order
from depfix.editing.engine.rule import Rule
from depfix.registry.hooks import ANY
from depfix.registry.plugins import REPLACEMENT, Offer, load_plugins
from depfix.tree_research.concepts.criteria import CRITERIA, Criterion

_PAIR = re.compile(r"[a-z]{2,3}-[a-z]{2,3}")


class Catalogue:
    def __init__(
        self, plugins: Iterable[object], pair: str | None, rules: list[Path], models: Path | None
    ) -> None:
        """The user's `rules` belong to `pair`. A folder of `models` such as `en-es` adds a pair."""
        if rules and not (pair and _PAIR.fullmatch(pair)):
            raise DepfixError("rule files need a pair, written like en-es.")
        self.plugins = load_plugins(plugins, pair)
        folders = sorted(models.iterdir()) if models else []
        self._offers: list[Offer] = []
        for plugin in self.plugins:
            replaced = {("rules", o.scope) for o in plugin.offers if o.kind == REPLACEMENT}
            self._offers = [offer for offer in self._offers if offer[:2] not in replaced]
            self._offers += plugin.offers
        self._offers += [
            *(Offer("rules", f.name, "", None) for f in folders if _PAIR.fullmatch(f.name)),
            *(Offer("rules", pair or "", path.name, path) for path in rules),
        ]
        self.formats: dict[str, Format] = self._by_scope("format")
        self.lexicon_readers: dict[str, LexiconReader] = self._by_scope("lexicon reader")
        self.pairs = sorted(self._by_scope("rules").keys() - {ANY})
        codes = (code for known in self.pairs for code in known.split("-"))
        self.languages: dict[str, Language] = {code: Language(code, code) for code in codes}
        self.languages |= self._by_scope("language")

    def _by_scope(self, kind: str) -> dict[str, Any]:
        return {offer.scope: offer.value for offer in self._offers if offer.kind == kind}

    def _for_pair(self, kind: str, pair: str) -> list[Any]:
        return [o.value for o in self._offers if o.kind == kind and o.scope in (pair, ANY)]

    def languages_of(self, pair: str) -> tuple[Language, Language]:
        if pair not in self.pairs:
            raise unknown("pair", pair, self.pairs)
        source, _, target = pair.partition("-")
        return self.languages[source], self.languages[target]

    def rule_set(self, pair: str) -> RuleSet:
        self.languages_of(pair)
        found = RuleSet()
        for offered in filter(None, self._for_pair("rules", pair)):
            if isinstance(offered, Rule):
                found.rules.append(offered)
            else:
                found.read(Path(offered))
        found.rules = in_order(found.rules)
        return found

    def criteria(self, pair: str) -> list[Criterion]:
        """Return the criteria of concept alignment, by priority. Any pair has the built-in ones."""
        by_name = {c.name: c for c in (*CRITERIA, *self._for_pair("criterion", pair))}
        return sorted(by_name.values(), key=lambda c: (-c.priority, c.name))
