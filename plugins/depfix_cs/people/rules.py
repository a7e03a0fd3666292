"""The Czech rules on people, with their examples."""

from depfix import Directions, Example, Segment
from depfix_cs.people.dropped_subject import dropped_subject_gender
from depfix_cs.people.grammar import CzechGrammar
from depfix_slavic.people import Shown, find_shown, people_rules

_GRAMMAR = CzechGrammar()
_FORMAL, _INFORMAL = Directions(formality="formal"), Directions(formality="informal")
_SHE_SPEAKS, _TO_HER = Directions(speaker="female"), Directions(addressee="female")

PEOPLE_RULES = people_rules(
    _GRAMMAR,
    before=["vocalization"],
    formality=[
        Example("Proč ses nezeptal?", "Proč jste se nezeptal?", directions=_FORMAL),
        Example("Zadejte své heslo.", "Zadej své heslo.", directions=_INFORMAL),
        Example("Máte hlad?", source="Are you two hungry?", directions=_INFORMAL),
    ],
    speaker=[
        Example("Byl jsem unavený.", "Byla jsem unavená.", directions=_SHE_SPEAKS),
        Example("Vím, že byl unavený.", directions=_SHE_SPEAKS),
    ],
    addressee=[
        Example("Byl jste tam sám?", "Byla jste tam sama?", directions=_TO_HER),
        Example("Viděl jsem tě.", directions=_TO_HER),
    ],
)
PEOPLE_RULES.append(dropped_subject_gender)


def people_shown(segment: Segment) -> Shown:
    """Tell which form of address and which gender of speaker a segment shows."""
    return find_shown(segment, _GRAMMAR)
