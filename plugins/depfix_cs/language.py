"""What the core needs to be told about Czech."""

from depfix import Features, Language
from depfix_cs.aspect import is_imperfective
from depfix_cs.grammar import CzechGrammar

_DECLENSION = frozenset({"Case", "Number", "Gender", "Animacy"})
CZECH = Language(
    "cs",
    "Czech",
    common_words=frozenset(
        """a i v ve na se si s z ze k o u do od po pro za je jsou byl byla bylo jsem jsme by to
        ten že ale jak tak jako který která které není nebo bez při už také jeho""".split()
    ),
    grammar=CzechGrammar(),
    own_features=("Variant",),
    inflects={
        # A noun's gender is its own, but some plurals have another: "dítě" and "děti".
        "NOUN": _DECLENSION,
        "PROPN": frozenset({"Case"}),
        "PRON": frozenset({"Case"}),
        "ADJ": _DECLENSION,
        "DET": _DECLENSION,
        "NUM": _DECLENSION,
        "VERB": frozenset({"Number", "Person", "Gender", "Animacy"}),
    },
    conjugates=frozenset({"VerbForm", "Mood", "Tense", "Voice", "Variant"}),
    # The accusative of a short adjective or participle, as in "měl ji připravenu".
    archaic=(Features("Case=Acc|Polarity=Pos|Variant=Short"),),
    cases={"nsubj": "Nom", "obj": "Acc", "nmod": "Gen"},
    is_imperfective=is_imperfective,
)
