"""The further parts from which the built-in plugins are made. They are public, as `depfix` is.

A plugin of plain rules needs none of them. They serve one that brings a morphology, a lexicon
format or a transliterator, or whose rules in Python walk the tree. See docs/toolkit.md.
"""

from depfix.analysis.morphology.classes import RARE
from depfix.analysis.morphology.table import Layered, TableMorphology
from depfix.analysis.morphology.wordlist import ListedForms
from depfix.core.features import family
from depfix.core.grammar import CountedForms, Grammar
from depfix.core.interfaces import LexiconReader, Paradigm, Prefix
from depfix.core.spelling import capitalize, copy_case, fold, plain
from depfix.editing.engine.fragments import is_fragment
from depfix.editing.engine.patterns import predicate_of, same_clause, verbs_of
from depfix.editing.people.plan import Plan, set_all_or_none
from depfix.editing.people.speech import has_several_turns, quoted_words
from depfix.editing.people.stops import without_glued_stops
from depfix.editing.shared_rules.plurals import plural_slot
from depfix.editing.transliteration.model import LearnedTransliterator
from depfix.editing.transliteration.names import transliterate_name
from depfix.editing.transliteration.schemes import Scheme
from depfix.formats.files import read_texts
from depfix.registry.embedded import rules_folder
from depfix.registry.hooks import Register, RegisterCheckExamples, RegisterRules, Resources

__all__ = [
    "RARE",
    "CountedForms",
    "Grammar",
    "Layered",
    "LearnedTransliterator",
    "LexiconReader",
    "ListedForms",
    "Paradigm",
    "Plan",
    "Prefix",
    "Register",
    "RegisterCheckExamples",
    "RegisterRules",
    "Resources",
    "Scheme",
    "TableMorphology",
    "capitalize",
    "copy_case",
    "family",
    "fold",
    "has_several_turns",
    "is_fragment",
    "plain",
    "plural_slot",
    "predicate_of",
    "quoted_words",
    "read_texts",
    "rules_folder",
    "same_clause",
    "set_all_or_none",
    "transliterate_name",
    "verbs_of",
    "without_glued_stops",
]
