"""Depfix: an automatic post-editor for machine translation.

>>> from depfix import PostEditor
>>> editor = PostEditor("en-cs")
>>> editor.fix("Odešla bez deštník.", source="She left without an umbrella.").text
'Odešla bez deštníku.'
"""

from depfix.core import startup as _startup  # noqa: F401

# isort: split
from depfix.analysis.align.monolingual import align_monolingual
from depfix.checking.check import Check, CheckExample, Fault, check
from depfix.checking.comparison import Comparison
from depfix.checking.wording import Wording
from depfix.core.choices import Choices
from depfix.core.directions import Directions
from depfix.core.edits import Edit, Result, apply_edits
from depfix.core.errors import DepfixError
from depfix.core.features import Cell, Features, Reading, Selection, feature_mask
from depfix.core.findings import Finding, Usage
from depfix.core.interfaces import (
    Aligner,
    Analyzer,
    Document,
    Format,
    Morphology,
    Request,
    Transliterator,
    Unit,
)
from depfix.core.language import Language
from depfix.core.language_file import read_language
from depfix.core.version import VERSION as __version__
from depfix.core.words import Text, Word
from depfix.editing.engine.agreement import Agreement
from depfix.editing.engine.change import Change
from depfix.editing.engine.rule import Example, Rule, rule
from depfix.editing.engine.segment import Segment
from depfix.editing.engine.verdict import Judge
from depfix.editing.glossary.glossary import Glossary, Term
from depfix.editing.selection.judge import PlainJudge
from depfix.editing.selection.selector import Selector
from depfix.editing.shared_rules.untranslated import untranslated_word
from depfix.editor import PostEditor
from depfix.formats.glossaries.reader import read_glossary
from depfix.formats.lexicons.wordnets import read_wordnet
from depfix.registry.embedded import EmbeddedModels
from depfix.registry.hooks import hookimpl
from depfix.registry.registry import Registry
from depfix.tree_research.concepts.criteria import Criterion

__all__ = [
    "Agreement",
    "Aligner",
    "Analyzer",
    "Cell",
    "Change",
    "Check",
    "CheckExample",
    "Choices",
    "Comparison",
    "Criterion",
    "DepfixError",
    "Directions",
    "Document",
    "Edit",
    "EmbeddedModels",
    "Example",
    "Fault",
    "Features",
    "Finding",
    "Format",
    "Glossary",
    "Judge",
    "Language",
    "Morphology",
    "PlainJudge",
    "PostEditor",
    "Reading",
    "Registry",
    "Request",
    "Result",
    "Rule",
    "Segment",
    "Selection",
    "Selector",
    "Term",
    "Text",
    "Transliterator",
    "Unit",
    "Usage",
    "Word",
    "Wording",
    "__version__",
    "align_monolingual",
    "apply_edits",
    "check",
    "feature_mask",
    "hookimpl",
    "read_glossary",
    "read_language",
    "read_wordnet",
    "rule",
    "untranslated_word",
]
