"""What serves any language. It registers like any plugin's."""

from depfix.analyze.stanza import StanzaAnalyzer
from depfix.core.interfaces import Analyzer
from depfix.registry.hooks import ANY, Register, RegisterRules, hookimpl
from depfix.universal.markup import restore_markup
from depfix.universal.terms import glossary_term


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(ANY, lambda found: StanzaAnalyzer(found.scope), "stanza")


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register(ANY, restore_markup, glossary_term)
