"""The Czech rules on people, with their examples."""

from functools import partial

from depfix import Example
from depfix_cs.people.dropped_subject import dropped_subject_gender
from depfix_cs.people.grammar import CzechGrammar
from depfix_slavic.people import find_shown, people_rules
from depfix_slavic.people.rules import FORMAL, INFORMAL, SHE_SPEAKS, TO_HER

_GRAMMAR = CzechGrammar()

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["vocalization"],
    formality=[
        Example("Proč ses nezeptal?", "Proč jste se nezeptal?", directions=FORMAL),
        Example("Zadejte své heslo.", "Zadej své heslo.", directions=INFORMAL),
        Example("Máte hlad?", source="Are you two hungry?", directions=INFORMAL),
    ],
    speaker=[
        Example("Byl jsem unavený.", "Byla jsem unavená.", directions=SHE_SPEAKS),
        Example("Vím, že byl unavený.", directions=SHE_SPEAKS),
    ],
    addressee=[
        Example("Byl jste tam sám?", "Byla jste tam sama?", directions=TO_HER),
        Example("Viděl jsem tě.", directions=TO_HER),
    ],
)
PEOPLE_RULES.append(dropped_subject_gender)

people_shown = partial(find_shown, grammar=_GRAMMAR)
