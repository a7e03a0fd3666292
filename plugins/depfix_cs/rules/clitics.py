"""The short unstressed words that cluster in the second place of a Czech clause."""

from depfix import Example, Segment, rule
from depfix.toolkit import copy_case

_CONDITIONAL_ENDINGS = {"jsem": "ch", "jsi": "s", "jsme": "chom", "jste": "ste"}
_AUXILIARIES = frozenset({*_CONDITIONAL_ENDINGS, "bych", "bys", "by", "bychom", "byste"})
_PRONOUNS = frozenset({"se", "si", "mi", "mu", "ho", "tě"})


@rule(
    "conditional-person",
    stage="words",
    confidence=0.95,
    examples=[
        Example("Šli by jsme domů.", "Šli bychom domů.", "We would go home."),
        Example("Volám, aby jste přišli.", "Volám, abyste přišli.", "I am calling you to come."),
        Example("Šli by domů.", source="They would go home."),
        Example("Píseň Stand by jsme neznali.", source="We did not know the song Stand by."),
    ],
)
def conditional_person(segment: Segment) -> None:
    """The conditional shows its person by an ending: "bychom", and never "by jsme"."""
    for word in segment.target:
        if word.form.lower() not in ("by", "aby", "kdyby") or word.opaque:
            continue
        auxiliary = segment.target.after(word)
        if auxiliary is None or auxiliary.form not in _CONDITIONAL_ENDINGS or auxiliary.gap != " ":
            continue
        # The English preposition is spelt the same, and may end a title that was not translated.
        before = segment.target.before(word)
        if word.form == "by" and before and before.form.istitle() and not before.starts_sentence:
            continue
        form = copy_case(word.form, word.form + _CONDITIONAL_ENDINGS[auxiliary.form])
        with segment.change(f"“{word.form} {auxiliary.form}” is one word, “{form}”") as change:
            change.replace(word, form)
            change.delete(auxiliary)


@rule(
    "clitic-order",
    stage="words",
    after=["conditional-person"],
    confidence=0.9,
    examples=[
        Example("Včera si jsme koupili auto.", "Včera jsme si koupili auto.", "We bought a car."),
        Example("To mu bych neřekl.", "To bych mu neřekl.", "I would not tell him that."),
        Example("Včera jsme si koupili auto.", source="We bought a car yesterday."),
        Example("Tím si jsem jistý.", source="I am sure of that."),
        Example("Vrátit se jsem nechtěl.", source="I did not want to return."),
    ],
)
def clitic_order(segment: Segment) -> None:
    """An auxiliary comes before a short pronoun of the same verb: "jsem se", not "se jsem"."""
    for auxiliary in segment.target:
        if auxiliary.form not in _AUXILIARIES or auxiliary.relation != "aux":
            continue
        pronoun, verb = segment.target.before(auxiliary), auxiliary.head
        if pronoun is None or pronoun.form not in _PRONOUNS or verb is None:
            continue
        # After an infinitive the pronoun is that verb's own, and the two are one phrase.
        earlier = segment.target.before(pronoun)
        if earlier is None or earlier.feats.get("VerbForm") == "Inf":
            continue
        if pronoun.head is verb and verb.feats.get("Tense") == "Past":
            reason = f"the auxiliary “{auxiliary.form}” comes before “{pronoun.form}”"
            with segment.change(reason) as change:
                change.move([auxiliary], pronoun)
