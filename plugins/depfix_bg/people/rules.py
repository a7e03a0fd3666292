"""The Bulgarian rules on people, with their examples."""

from functools import partial

from depfix import Example
from depfix_bg.people.grammar import BulgarianGrammar
from depfix_slavic.people import find_shown, people_rules
from depfix_slavic.people.rules import FORMAL, INFORMAL, SHE_SPEAKS, TO_HER

_GRAMMAR = BulgarianGrammar()

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["preposition-form"],
    formality=[
        Example("Къде си бил?", "Къде сте били?", directions=FORMAL),
        Example("Моля Ви, седнете.", "Моля те, седни.", directions=INFORMAL),
        Example("Готови ли сте?", source="Are you all ready?", directions=INFORMAL),
    ],
    speaker=[
        Example("Аз съм много уморен.", "Аз съм много уморена.", directions=SHE_SPEAKS),
        Example("Знам, че той е уморен.", directions=SHE_SPEAKS),
    ],
    addressee=[
        Example("Сигурен ли си?", "Сигурна ли си?", directions=TO_HER),
        Example("Къде сте били?", directions=TO_HER),
    ],
)

people_shown = partial(find_shown, grammar=_GRAMMAR)
