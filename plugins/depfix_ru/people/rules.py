"""The Russian rules on people, with their examples."""

from functools import partial

from depfix import Example
from depfix_ru.people.grammar import RussianGrammar
from depfix_slavic.people import find_shown, people_rules
from depfix_slavic.people.rules import FORMAL, INFORMAL, SHE_SPEAKS, TO_HER

_GRAMMAR = RussianGrammar()

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["preposition-form"],
    formality=[
        Example("Ты видел свою сестру?", "Вы видели свою сестру?", directions=FORMAL),
        Example("Введите ваш пароль.", "Введи твой пароль.", directions=INFORMAL),
        Example("Вы готовы?", source="Are you guys ready?", directions=INFORMAL),
    ],
    speaker=[
        Example("Я был очень рад.", "Я была очень рада.", directions=SHE_SPEAKS),
        Example("Я знаю, что он устал.", directions=SHE_SPEAKS),
    ],
    addressee=[
        Example("Ты сам это сказал.", "Ты сама это сказала.", directions=TO_HER),
        Example("Вы это сказали.", directions=TO_HER),
    ],
)

people_shown = partial(find_shown, grammar=_GRAMMAR)
