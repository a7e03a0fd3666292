"""Verb groups: voice, and agreement with subjects that only the source shows."""

from depfix import Example, Features, Segment, Word, rule
from depfix.toolkit import predicate_of, verbs_of
from depfix_cs.rules.words import VERBS, has_child, is_passive_participle

CONJUGATION = ("VerbForm", "Mood", "Tense", "Voice", "Variant")
_AGREEMENT = ("Person", "Number", "Gender", "Animacy")
# Their infinitive after "být" has a passive sense: "je to vidět".
_PERCEPTION = ("vidět", "slyšet", "cítit", "znát", "poznat", "rozumět")
_TAKE_A_GERUND = frozenset(
    """step aim goal task job plan idea option alternative solution key trick challenge problem
    priority purpose point part thing way hobby secret answer""".split()
)


def agreement_of(word: Word) -> dict[str, str]:
    return dict(word.feats.only(_AGREEMENT))


def _be_beside(verb: Word) -> Word | None:
    """Return a form of "být" that stands with a verb, whichever the parser made the head."""
    near = (word for word in (*verb.children, verb.head) if word and word.lemma == "být")
    found = [word for word in near if 0 < verb.index - word.index <= 2]
    return found[0] if len(found) == 1 and found[0].feats.get("Mood") != "Cnd" else None


@rule(
    "lost-passive",
    origin="R4",
    stage="words",
    needs=["source"],
    confidence=0.8,
    examples=[
        Example("Most byl uzavřel.", "Most byl uzavřen.", "The bridge was closed."),
        Example("Viděl jsem most.", source="The bridge was seen by me."),
        Example("Most by uzavřel.", source="The bridge would be closed by him."),
        Example("Výbuch byl slyšet daleko.", source="The blast was heard far away."),
    ],
)
def lost_passive(segment: Segment) -> None:
    """An active verb after "být" that translates a passive becomes a passive participle."""
    for verb in segment.target:
        english = verb.counterpart
        if verb.upos != "VERB" or english is None or not english.dependents("aux:pass"):
            continue
        be = _be_beside(verb)
        if be is None or has_child(verb, "se") or be.feats.get("Person") in ("1", "2"):
            continue
        if verb.feats.get("VerbForm") == "Inf" and (
            be.feats.get("Tense") == "Fut" or verb.lemma in _PERCEPTION
        ):
            continue
        if verb.feats.get("Voice") == "Pass" or not verb.form.islower():
            continue
        subjects = [*verb.dependents("nsubj"), *be.dependents("nsubj")]
        model = be if "Gender" in be.feats or not subjects else subjects[0]
        if "Gender" not in model.feats:
            continue
        wanted = agreement_of(model) | {"VerbForm": "Part", "Voice": "Pass"}
        with segment.change(f"“{english.form}” is passive in the source") as change:
            change.inflect(verb, wanted, free=CONJUGATION, ask_selector=False)


@rule(
    "progressive",
    origin="R4",
    stage="words",
    needs=["source"],
    confidence=0.75,
    examples=[
        Example("Děti jsou spát.", "Děti spí.", "The kids are sleeping."),
        Example("Máma bude vařit.", source="Mum will be cooking."),
        Example("Vařil jsem oběd.", source="I was cooking lunch."),
    ],
)
def progressive(segment: Segment) -> None:
    """An English progressive that was translated word for word becomes one Czech verb."""
    for verb in segment.target:
        english = verb.counterpart
        if verb.upos != "VERB" or english is None or not english.form.endswith("ing"):
            continue
        be = _be_beside(verb)
        if be is None or not any(
            a.lemma == "be" and be in a.links for a in english.dependents("aux")
        ):
            continue
        # In "the aim is winning", the -ing form says what the aim is.
        if any(subject.lemma in _TAKE_A_GERUND for subject in english.dependents("nsubj")):
            continue
        if be.feats.get("Tense") not in ("Pres", "Past") or verb.feats.get("VerbForm") == "Part":
            continue
        wanted = agreement_of(be) | dict(be.feats.only(("Tense", "VerbForm", "Voice")))
        if be.feats.get("Polarity") == "Neg":
            wanted["Polarity"] = "Neg"
        with segment.change(f"Czech says “{be.form} {verb.form}” with one verb") as change:
            change.delete(be)
            change.inflect(verb, wanted, free=CONJUGATION)


def _is_we(verb: Word) -> bool:
    return (verb.feats.get("Person"), verb.feats.get("Number")) == ("1", "Plur")


def _is_dative_object(word: Word) -> bool:
    return word.feats.get("Case") == "Dat" and not word.dependents("case")


@rule(
    "source-pronoun",
    origin="R9",
    stage="verbs",
    needs=["source"],
    before=["past-auxiliary", "passive-auxiliary", "coordinated-verb"],
    examples=[
        Example("Znají cestu.", "Známe cestu.", "We know the way."),
        Example("Řekl, že přijde.", "Řekla, že přijde.", "She said that she would come."),
        Example("Líbí se mi hory.", source="I like the mountains."),
        Example("Podařilo se to.", source="We managed it."),
        Example("Líbíš se mé sestře.", source="She likes you."),
        Example("Uvidíme se v pondělí.", source="I will see you on Monday."),
        Example("Propustili mě.", source="I was dismissed."),
    ],
)
def source_pronoun(segment: Segment) -> None:
    """A verb with no subject takes person, number and gender from the English subject pronoun."""
    for verb in segment.target:
        if not (verb.upos in VERBS or is_passive_participle(verb)) or "Number" not in verb.feats:
            continue
        predicate = predicate_of(verb)
        english = predicate.counterpart or verb.counterpart
        subjects = predicate_of(english).dependents("nsubj") if english else []
        if len(subjects) != 1 or subjects[0].feats.get("PronType") != "Prs":
            continue
        pronoun = subjects[0]
        if predicate.dependents("nsubj", "csubj") or pronoun.children or pronoun.lemma == "it":
            continue
        impersonal = verb.feats.get("Gender", "Neut") == "Neut" and verb.feats["Number"] == "Sing"
        if impersonal and verb.feats.get("Person", "3") == "3" and has_child(predicate, "se"):
            continue
        # Czech often says "we" for "I" or "you": "uvidíme se" (I will see you).
        if pronoun.lemma in ("I", "you") and any(map(_is_we, verbs_of(predicate))):
            continue
        # "Zneužívají mě" renders "I am being abused" with an unnamed subject.
        if pronoun.deprel == "nsubj:pass" and not is_passive_participle(predicate):
            continue
        # In "líbí se jim" for "they like it", the English subject is a dative.
        if has_child(predicate, "se") and any(map(_is_dative_object, predicate.children)):
            continue
        wanted = dict(pronoun.feats.only(("Person", "Number", "Gender")))
        if wanted.get("Person") == "2":  # "You" may be one person or several.
            wanted.pop("Number", None)
        if not verb.feats.agrees(Features(wanted)):
            with segment.change(f"the subject of “{verb.form}” is “{pronoun.form}”") as change:
                change.inflect(verb, wanted)


@rule(
    "coordinated-subject",
    enabled=False,
    origin="R11",
    confidence=0.7,
    stage="verbs",
    needs=["source"],
    before=["passive-auxiliary", "coordinated-verb"],
    examples=[
        Example(
            "Otec a syn přišel pozdě.",
            "Otec a syn přišli pozdě.",
            "The father and the son came late.",
        ),
        Example("Přišel otec a syn.", source="The father and the son came."),
    ],
)
def coordinated_subject(segment: Segment) -> None:
    """A verb after subjects that are coordinated in both languages is plural."""
    for subject in segment.target:
        predicate, english = subject.head, subject.counterpart
        if subject.relation != "nsubj" or predicate is None or english is None:
            continue
        conjuncts = [subject, *subject.dependents("conj")]
        joined = any(has_child(word, "a", "i") for word in conjuncts[1:])
        if not joined or english.relation != "nsubj" or not english.dependents("conj"):
            continue
        if any(word.dependents("nummod:gov", "det:numgov") for word in conjuncts):
            continue
        wanted = {"Number": "Plur"}
        if any(word.feats.get("Animacy") == "Anim" for word in conjuncts):
            wanted |= {"Gender": "Masc", "Animacy": "Anim"}
        for verb in (predicate, *predicate.dependents("aux", "cop")):
            conjugated = verb.upos in VERBS or is_passive_participle(verb)
            if (
                conjugated
                and verb.index > subject.index
                and not verb.feats.agrees(Features(wanted))
            ):
                reason = f"“{verb.form}” has several subjects, from “{subject.form}” on"
                with segment.change(reason) as change:
                    change.inflect(verb, wanted, ask_selector=False)
