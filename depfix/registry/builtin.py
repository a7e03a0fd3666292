"""Back ends that serve any language. They register like any plugin's."""

from depfix.analyze.stanza import StanzaAnalyzer
from depfix.core.interfaces import Analyzer
from depfix.registry.hooks import ANY, Register, hookimpl


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(ANY, lambda found: StanzaAnalyzer(found.scope), "stanza")
