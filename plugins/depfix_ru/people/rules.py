"""The Russian rules on people, with their examples."""

from depfix import Directions, Example, Segment
from depfix_ru.people.grammar import RussianGrammar
from depfix_slavic.people import Shown, find_shown, people_rules

_GRAMMAR = RussianGrammar()
_FORMAL, _INFORMAL = Directions(formality="formal"), Directions(formality="informal")
_SHE_SPEAKS, _TO_HER = Directions(speaker="female"), Directions(addressee="female")

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["preposition-form"],
    formality=[
        Example("Ты видел свою сестру?", "Вы видели свою сестру?", directions=_FORMAL),
        Example("Введите ваш пароль.", "Введи твой пароль.", directions=_INFORMAL),
        Example("Вы готовы?", source="Are you guys ready?", directions=_INFORMAL),
    ],
    speaker=[
        Example("Я был очень рад.", "Я была очень рада.", directions=_SHE_SPEAKS),
        Example("Я знаю, что он устал.", directions=_SHE_SPEAKS),
    ],
    addressee=[
        Example("Ты сам это сказал.", "Ты сама это сказала.", directions=_TO_HER),
        Example("Вы это сказали.", directions=_TO_HER),
    ],
)


def people_shown(segment: Segment) -> Shown:
    """Tell which form of address and which gender of speaker a segment shows."""
    return find_shown(segment, _GRAMMAR)
