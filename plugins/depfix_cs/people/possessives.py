"""The possessives "tvůj" and "váš", in every case, gender and number."""

from depfix import Features, Word
from depfix_slavic.people import Clause, Mark
from depfix_slavic.people.words import is_verb, lower

# Each row has features, then the forms of "tvůj", the preferred one first, then that of "váš".
_POSSESSIVES = [
    (Features(row[0]), row[1:-1], row[-1])
    for row in map(
        str.split,
        (
            "Case=Nom,Acc,Voc|Gender=Masc|Number=Sing tvůj váš",
            "Case=Nom,Acc,Voc|Gender=Neut|Number=Sing tvé tvoje vaše",
            "Case=Nom,Voc|Gender=Fem|Number=Sing tvá tvoje vaše",
            "Case=Acc|Gender=Fem|Number=Sing tvou tvoji vaši",
            "Case=Gen,Dat,Loc|Gender=Fem|Number=Sing tvé tvojí vaší",
            "Case=Ins|Gender=Fem|Number=Sing tvou tvojí vaší",
            "Case=Gen,Acc|Gender=Masc,Neut|Number=Sing tvého vašeho",
            "Case=Dat|Gender=Masc,Neut|Number=Sing tvému vašemu",
            "Case=Loc|Gender=Masc,Neut|Number=Sing tvém vašem",
            "Case=Ins|Gender=Masc,Neut|Number=Sing tvým vaším",
            "Animacy=Anim|Case=Nom,Voc|Gender=Masc|Number=Plur tví tvoji vaši",
            "Case=Nom,Acc,Voc|Gender=Masc,Fem|Number=Plur tvé tvoje vaše",
            "Case=Nom,Acc,Voc|Gender=Neut|Number=Plur tvá tvoje vaše",
            "Case=Gen,Loc|Number=Plur tvých vašich",
            "Case=Dat|Number=Plur tvým vašim",
            "Case=Ins|Number=Plur tvými vašimi",
            "Case=Ins|Number=Dual tvýma vašima",
        ),
    )
]
POSSESSIVE_FORMS = {form for _, forms, formal in _POSSESSIVES for form in (*forms, formal)}


def possessive_mark(clause: Clause, word: Word, is_own: bool) -> Mark:
    """Swap "tvůj" and "váš". What belongs to the subject (`is_own`) is "svůj" to anyone."""
    form = lower(word)
    is_formal = form.startswith("v")
    rows = [row for row in _POSSESSIVES if form in (*row[1], row[2])]
    noun = clause.noun_after(word)
    preposition = clause.preposition(word)
    # Each piece of evidence narrows the rows, unless it would leave none.
    for evidence in (
        [reading.feats for reading in noun.readings] if noun else [],
        [r.feats.only(["Case"]) for r in preposition.readings if "Case" in r.feats]
        if preposition
        else [],
        [noun.feats] if noun else [],
        [word.feats],
    ):
        rows = [row for row in rows if any(map(row[0].agrees, evidence))] or rows
    _, informal, formal = rows[0]
    verbs = [other for other in clause.words if is_verb(other) and other.relation != "aux"]
    # In "let me see your ticket" and "you are your own boss", the reflexive would be wrong.
    has_other_doer = any(v.feats.get("VerbForm") == "Inf" for v in verbs) and any(
        other.upos == "PRON" and other.lemma not in ("se", "ty", "vy") for other in clause.words
    )
    is_object = noun is not None and noun.feats.get("Case") != "Nom"
    if is_own and is_object and any(v.upos == "VERB" for v in verbs) and not has_other_doer:
        return Mark(word, is_formal, "s" + (informal[0] if is_formal else form)[1:])
    return Mark(word, is_formal, informal[0] if is_formal else formal)
