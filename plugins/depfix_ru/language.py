"""What the core needs to be told about Russian."""

from depfix import Language
from depfix_ru.grammar import RussianGrammar
from depfix_ru.morphology import has_present_tense

_DECLENSION = frozenset({"Case", "Number", "Gender", "Animacy"})
RUSSIAN = Language(
    "ru",
    "Russian",
    common_words=frozenset(
        """и в на за от с по к о у из не что это как но или он она они мы я вы был была было
        были который для при после если его ее их так уже только""".split()
    ),
    cases={"nsubj": "Nom", "obj": "Acc", "nmod": "Gen"},
    negators=RussianGrammar.negators,
    is_imperfective=has_present_tense,
    grammar=RussianGrammar(),
    own_features=("Variant",),
    inflects={
        "NOUN": frozenset({"Case", "Number"}),
        "PROPN": frozenset({"Case"}),
        "PRON": frozenset({"Case"}),
        "ADJ": _DECLENSION,
        "DET": _DECLENSION,
        "NUM": _DECLENSION,
        # Participles are verbs, and decline.
        "VERB": _DECLENSION | {"Person"},
    },
)
