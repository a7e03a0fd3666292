"""The Bulgarian rules on people, with their examples."""

from depfix import Directions, Example, Segment
from depfix_bg.people.grammar import BulgarianGrammar
from depfix_slavic.people import Shown, find_shown, people_rules

_GRAMMAR = BulgarianGrammar()
_FORMAL, _INFORMAL = Directions(formality="formal"), Directions(formality="informal")
_SHE_SPEAKS, _TO_HER = Directions(speaker="female"), Directions(addressee="female")

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["preposition-form"],
    formality=[
        Example("Къде си бил?", "Къде сте били?", directions=_FORMAL),
        Example("Моля Ви, седнете.", "Моля те, седни.", directions=_INFORMAL),
        Example("Готови ли сте?", source="Are you all ready?", directions=_INFORMAL),
    ],
    speaker=[
        Example("Аз съм много уморен.", "Аз съм много уморена.", directions=_SHE_SPEAKS),
        Example("Знам, че той е уморен.", directions=_SHE_SPEAKS),
    ],
    addressee=[
        Example("Сигурен ли си?", "Сигурна ли си?", directions=_TO_HER),
        Example("Къде сте били?", directions=_TO_HER),
    ],
)


def people_shown(segment: Segment) -> Shown:
    """Tell which form of address and which gender of speaker a segment shows."""
    return find_shown(segment, _GRAMMAR)
