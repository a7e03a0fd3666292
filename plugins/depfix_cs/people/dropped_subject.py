"""The gender of a third person whom Czech leaves unsaid, and English calls "he" or "she"."""

from depfix import Example, Segment, rule
from depfix.toolkit import copy_case
from depfix_en.people import subject_pronoun
from depfix_slavic.people.grammar import respell
from depfix_slavic.people.words import is_noun, lower, readings_with


@rule(
    "dropped-subject-gender",
    stage="surface",
    needs=["source"],
    confidence=0.9,
    examples=[
        Example("Řekla, že je nemocný.", "Řekla, že je nemocná.", "She said that she was ill."),
        Example("Řekla, že je nemocný.", source="She said that he was ill."),
    ],
)
def dropped_subject_gender(segment: Segment) -> None:
    """An adjective with no subject takes the gender of the clause above, where English has the
    same "he" or "she" in both."""
    for word in segment.target:
        above, reading = word.head, word.reading
        if word.relation != "ccomp" or word.upos != "ADJ" or above is None or reading is None:
            continue
        copulas = [lower(verb) for verb in word.dependents("cop", "aux")]
        if copulas not in (["je"], ["není"], ["bude"]) or word.dependents("nsubj", "csubj"):
            continue
        pronoun = subject_pronoun(word)
        gender = {"he": "Masc", "she": "Fem"}.get(pronoun or "")
        is_shared = pronoun == subject_pronoun(above) and above.feats.get("Gender") == gender
        # A noun of the other gender may be what is meant: "Mám psa. Řekla, že je nemocný."
        is_rivalled = any(
            is_noun(w) and w.feats.get("Gender") == word.feats.get("Gender") for w in segment.target
        )
        if (
            gender
            and is_shared
            and not is_rivalled
            and not readings_with(word, Gender=gender, Number="Sing")
        ):
            form = respell(segment, word.form, reading, f"Gender={gender}|Number=Sing")
            if form and word.feats.get("Gender") != "Neut":
                with segment.change(f"the subject of “{word.form}” is “{pronoun}”") as change:
                    change.replace(word, copy_case(word.form, form))
