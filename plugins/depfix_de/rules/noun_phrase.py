"""The noun phrase as a whole.

German forms are so ambiguous that every two words of a wrong phrase may fit. In "mit der Zug",
"mit der" is a right dative and "der Zug" a right nominative. Only all three show the fault.
"""

from depfix import Example, Features, Segment, Word, rule

_SHARED = ("Case", "Number", "Gender")


def _fits(word: Word, feats: Features, segment: Segment) -> bool:
    wanted = feats.only(_SHARED)
    return any(map(wanted.agrees, segment.forms.present_features(word)))


def _governed_cases(noun: Word) -> set[str]:
    prepositions = [word for word in noun.dependents("case") if word.upos == "ADP"]
    if len(prepositions) != 1 or prepositions[0].index > noun.index:
        return set()
    readings = (reading for reading in prepositions[0].readings if reading.upos == "ADP")
    return {reading.feats["Case"] for reading in readings if "Case" in reading.feats}


@rule(
    "noun-phrase",
    stage="case",
    examples=[
        Example("Er kam mit der Zug.", "Er kam mit dem Zug.", "He came by train."),
        Example("Er kam mit der Bahn.", source="He came by train."),
    ],
)
def noun_phrase(segment: Segment) -> None:
    """A noun, its article and its adjectives stand in one case that their preposition governs."""
    for noun in segment.target:
        if noun.upos != "NOUN" or not (cases := _governed_cases(noun)):
            continue
        attributes = [word for word in noun.dependents("det", "amod") if "Case" in word.feats]
        is_right = any(
            feats.get("Case") in cases and all(_fits(word, feats, segment) for word in attributes)
            for feats in segment.forms.present_features(noun)
        )
        if not is_right:
            preposition = noun.dependents("case")[0]
            reason = f"“{preposition.form}” governs the case of “{noun.form}” and its attributes"
            with segment.change(reason) as change:
                change.inflect(noun, {"Case": ",".join(sorted(cases))}, alone=True)
