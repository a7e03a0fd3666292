"""Depfix rules for en-es."""

from pathlib import Path

from depfix import Language, hookimpl
from depfix_en_es.adjectives import adjective_noun
from depfix_en_es.morphology import SpanishMorphology

AGREEMENT = frozenset({"Gender", "Number"})


@hookimpl
def register_languages(register):
    # Nouns are not listed, so they never change: the other words follow them.
    register(Language("es", "Spanish", inflects={"ADJ": AGREEMENT, "DET": AGREEMENT}))


@hookimpl
def register_morphologies(register):
    register("es", lambda resources: SpanishMorphology())


@hookimpl
def register_rules(register):
    register("en-es", Path(__file__).parent / "rules.toml", adjective_noun)
