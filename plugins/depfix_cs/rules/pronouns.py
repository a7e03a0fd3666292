"""What Czech asks of negative pronouns, possessives and the name of a person who is called."""

from depfix import Example, Segment, Selection, Word, rule
from depfix.toolkit import copy_case, verbs_of
from depfix_cs.rules.verbs import agreement_of
from depfix_cs.rules.words import prepositions, tensed_verb

_NEGATIVE_WORDS = {
    "nikdo": ("nobody", "no", "none"),
    "nic": ("nothing",),
    "nikdy": ("never",),
    "nikde": ("nowhere",),
}
_PERSON_OF_POSSESSIVE = {"můj": "1", "tvůj": "2"}
_CASE = frozenset({"Case"})


def _is_negated(word: Word) -> bool:
    return word.feats.get("Polarity") == "Neg" or word.form.lower().startswith("ne")


@rule(
    "negative-concord",
    stage="meaning",
    before=["lost-negation"],
    needs=["source"],
    confidence=0.9,
    examples=[
        Example("Nikdy kouří.", "Nikdy nekouří.", "He never smokes."),
        Example("Nic se stalo.", "Nic se nestalo.", "Nothing happened."),
        Example("Nikdo nechtěl odejít.", source="Nobody wanted to leave."),
        Example("Hádají se kvůli ničemu.", source="They argue over nothing."),
        Example("Je to lepší než nic.", source="It is better than nothing."),
    ],
)
def negative_concord(segment: Segment) -> None:
    """A verb is negated too when "nikdo", "nic", "nikdy" or "nikde" stands before it."""
    for word in segment.target:
        predicate = word.head
        if word.lemma not in _NEGATIVE_WORDS or predicate is None or predicate.index < word.index:
            continue
        if not any(link.lemma.lower() in _NEGATIVE_WORDS[word.lemma] for link in word.links):
            continue
        verb = tensed_verb(predicate)
        if verb is None or prepositions(word):
            continue
        between = segment.target.words[word.index + 1 : verb.index]
        group = [*verbs_of(predicate), *predicate.dependents("xcomp"), *between]
        if any(_is_negated(other) or other.upos in ("PUNCT", "CCONJ", "SCONJ") for other in group):
            continue
        with segment.change(f"“{word.form}” needs a negated verb") as change:
            change.inflect(verb, agreement_of(verb) | {"Polarity": "Neg"}, ask_selector=False)


@rule(
    "reflexive-possessive",
    stage="meaning",
    confidence=0.8,
    examples=[
        Example(
            "Mluvím o moje práce.",
            "Mluvím o své práci.",
            "I am talking about my work.",
            after=["preposition-meaning"],
        ),
        Example("Mluví o mé práci.", source="She is talking about my work."),
        Example("Mluvím o mé práci.", source="I am talking about my work."),
    ],
)
def reflexive_possessive(segment: Segment) -> None:
    """A "můj" or "tvůj" that had to be inflected becomes "svůj" if the subject is the owner.

    People often write "můj" there themselves, so one that is otherwise right stays.
    """
    rewritten = {word for record in segment.records for word in record.rewritten}
    for word in sorted(rewritten, key=lambda word: word.index):
        noun = word.head
        if word.lemma not in _PERSON_OF_POSSESSIVE or noun is None or noun.head is None:
            continue
        owner = {("Person", _PERSON_OF_POSSESSIVE[word.lemma]), ("Number", "Sing")}
        if noun.relation in ("obj", "iobj", "obl") and any(
            owner <= verb.feats.items() for verb in verbs_of(noun.head)
        ):
            form = word.form.lower().removeprefix("tv").removeprefix("m")
            with segment.change(f"the subject owns “{noun.form}”, so it is “svůj”") as change:
                change.replace(word, copy_case(word.form[0], "sv" + form))


@rule(
    "vocative",
    stage="meaning",
    needs=["source"],
    confidence=0.85,
    examples=[
        Example("Pavel, zavři dveře!", "Pavle, zavři dveře!", "Paul, close the door!"),
        Example("Počkej, Jana.", "Počkej, Jano.", "Wait, Jana."),
        Example("Pavel, můj bratr, spí.", source="Paul, my brother, is asleep."),
        Example("Zavolej mi, Mary.", source="Call me, Mary."),
    ],
)
def vocative(segment: Segment) -> None:
    """A person's name that is set off by a comma, next to a command, is in the vocative."""
    morphology = segment.setting.morphology
    for sentence in segment.target.sentences() if morphology else ():
        if len(sentence) < 4 or not any(w.feats.get("Mood") == "Imp" for w in sentence):
            continue
        for name, comma in ((sentence[0], sentence[1]), (sentence[-2], sentence[-3])):
            is_called = any(link.relation in ("vocative", "nsubj") for link in name.links)
            if comma.form == "," and name.upos == "PROPN" and is_called and not name.opaque:
                _call(segment, name)


def _call(segment: Segment, name: Word) -> None:
    readings = [r for r in name.readings if not r.guessed and r.feats.get("Number") == "Sing"]
    plain = next((r for r in readings if r.feats.get("Case") == "Nom"), None)
    if plain is None or any(r.feats.get("Case") == "Voc" for r in readings):
        return
    assert segment.setting.morphology is not None
    cells = segment.setting.morphology.paradigm(
        name.form, plain, Selection.around(plain.feats, _CASE)
    )
    if form := next((cell.form for cell in cells if cell.feats.get("Case") == "Voc"), None):
        with segment.change(f"“{name.form}” is being called, which takes the vocative") as change:
            change.replace(name, copy_case(name.form, form))
