"""A rule that needs Python: it must look at more nouns than a pattern can name."""

from depfix import Example, Segment, rule

NEW_CHAIRS = """
sillas silla NOUN Gender=Fem|Number=Plur  0 root
nuevo  nuevo ADJ  Gender=Masc|Number=Sing 1 amod
"""
LEATHER_CHAIRS = """
sillas silla NOUN Gender=Fem|Number=Plur  0 root
de     de    ADP  _                       3 case
cuero  cuero NOUN Gender=Masc|Number=Sing 1 nmod
nuevas nuevo ADJ  Gender=Fem|Number=Plur  3 amod
"""


@rule(
    "adjective-noun",
    examples=[
        Example("sillas nuevo", "sillas nuevas", analysis=NEW_CHAIRS),
        Example("sillas de cuero nuevas", analysis=LEATHER_CHAIRS),
    ],
)
def adjective_noun(segment: Segment) -> None:
    """An adjective beside its noun takes that noun's gender and number."""
    for word in segment.target:
        noun = word.head
        if word.upos != "ADJ" or word.relation != "amod" or noun is None or noun.upos != "NOUN":
            continue
        if abs(word.index - noun.index) > 1 or noun.relation == "conj" or word.dependents("conj"):
            continue
        # In "sillas de cuero nuevas" a parser may well pick the wrong noun.
        earlier = segment.target.words[max(0, noun.index - 4) : noun.index]
        rivals = [w for w in earlier if w.upos == "NOUN"] if word.index > noun.index else []
        readings = [r.feats for r in word.readings if r.upos == "ADJ"]
        if any(feats.agrees(other.feats) for feats in readings for other in (noun, *rivals)):
            continue
        with segment.change(f"“{word.form}” agrees with “{noun.form}”") as change:
            change.inflect(word, noun.feats.only(["Gender", "Number"]))
