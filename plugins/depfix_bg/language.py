"""What the core needs to be told about Bulgarian."""

from depfix import Features, Language
from depfix_bg.grammar import BulgarianGrammar

_DECLENSION = frozenset({"Number", "Gender", "Definite", "Article"})
BULGARIAN = Language(
    "bg",
    "Bulgarian",
    common_words=frozenset(
        """и в на за от да се си с по е са че не ще това този тази като но или който която
        които беше бе към при след ако той тя те ние има само""".split()
    ),
    on_first_word=frozenset({"Definite", "Article"}),
    marks={
        **dict.fromkeys(("nsubj", "root"), Features("Article=Full")),
        "": Features("Article=Short"),
    },
    negators=BulgarianGrammar.negators,
    # The third conjugation is all but wholly imperfective.
    is_imperfective=lambda lemma, _: lemma.endswith(("ам", "ям")),
    grammar=BulgarianGrammar(),
    own_features=("Article",),
    inflects={
        "NOUN": _DECLENSION - {"Gender"},
        "ADJ": _DECLENSION,
        "DET": _DECLENSION,
        "NUM": _DECLENSION,
        "VERB": frozenset({"Number", "Person", "Gender"}),
    },
)
