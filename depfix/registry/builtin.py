"""What serves any language. It registers like any plugin's."""

from depfix.analysis.parse.outside.spacy import SpacyAnalyzer
from depfix.analysis.parse.outside.stanza import StanzaAnalyzer
from depfix.analysis.parse.outside.udpipe import UdpipeAnalyzer
from depfix.checking.builtin import CHECKS, REPAIRS
from depfix.core.interfaces import Analyzer
from depfix.editing.shared_rules.markup import restore_markup
from depfix.editing.shared_rules.terms import glossary_term
from depfix.registry.hooks import ANY, Register, RegisterChecks, RegisterRules, hookimpl


@hookimpl
def register_analyzers(register: Register[Analyzer]) -> None:
    register(ANY, lambda found: StanzaAnalyzer(found.scope), "stanza")
    register(ANY, lambda found: SpacyAnalyzer(found.scope), "spacy")
    register(ANY, lambda found: UdpipeAnalyzer(found.scope), "udpipe")


@hookimpl
def register_rules(register: RegisterRules) -> None:
    register(ANY, restore_markup, glossary_term, *REPAIRS)


@hookimpl
def register_checks(register: RegisterChecks) -> None:
    register(ANY, *CHECKS)
