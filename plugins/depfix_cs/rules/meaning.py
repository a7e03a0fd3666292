"""What the translation lost or added against the source: negation, tense and pronouns."""

from depfix import Example, Segment, Word, rule, untranslated_word
from depfix.toolkit import predicate_of, same_clause, verbs_of
from depfix_cs.aspect import is_imperfective
from depfix_cs.rules.verbs import CONJUGATION, agreement_of
from depfix_cs.rules.words import has_child, is_tensed, tensed_verb
from depfix_en.people import is_command

_ENGLISH_NEGATIONS = frozenset("not no never nobody nothing none neither nor".split())
_NEGATIVE_PREFIXES = ("ne", "bez", "mimo", "proti", "anti", "dis", "ni", "žádn")
_NEGATIVE_WORDS = frozenset({"ani", "aniž", "stěží", "sotva", "jen", "pouze", "teprve", "až"})
_ONLY_LOOK_NEGATIVE = (
    *("nebo", "nech", "nemoc", "neděl", "nebe", "nerv", "než", "nej", "nehod", "nezávisl"),
    *("bezpeč", "disk", "nik"),
)
_NEGATIVE_VERBS = frozenset(
    "postrádat chybět odmítat odmítnout zakázat zakazovat selhat bránit popřít vadit zbývat".split()
)
# Czech programmers keep these in English, and their everyday translations would be nonsense.
_COMPUTING_TERMS = frozenset(
    """backup batch boot branch breakpoint bridge browser buffer build bundle cache callback
    checkout chunk client cloud cluster commit cookie core crash daemon dashboard debug default
    desktop dock driver dump engine export feed firewall flag fork frame framework gateway handle
    handler handshake hash header heap hook host hub image import inode job journal kernel label
    layout leak link loader lock loop master merge mirror mount namespace node offset overlay
    packet parser patch payload peer ping pipe pipeline plugin pointer pool port prompt proxy pull
    push queue relay release repository root router sandbox scope seed session shell skin slave
    slot snapshot socket spool stack stream string swap switch thread ticket timeout timer token
    toolkit tracker trigger tunnel upload widget wrapper""".split()
)
_REPORTING = frozenset({"ccomp", "advcl", "csubj", "parataxis", "acl", "conj"})


def _is_negative(word: Word) -> bool:
    form = word.form.lower()
    if word.feats.get("Polarity") == "Neg" or word.feats.get("PronType") == "Neg":
        return True
    if (
        form in _NEGATIVE_WORDS
        or word.lemma in _NEGATIVE_VERBS
        or form.startswith(("nikd", "nika"))
    ):
        return True
    return form.startswith(_NEGATIVE_PREFIXES) and not form.startswith(_ONLY_LOOK_NEGATIVE)


def _is_negated_verb(word: Word) -> bool:
    return word.upos in ("VERB", "AUX") and word.feats.get("Polarity") == "Neg"


def _is_literal(segment: Segment, word: Word, english: Word) -> bool:
    """Tell whether a word is a known translation, or a noun, which "není" can always deny."""
    lexicon = segment.setting.lexicon()
    if lexicon is None or segment.source is None or word.upos not in ("VERB", "ADJ", "ADV"):
        return True
    known = {candidate.lemma for candidate in lexicon.candidates(segment.source, english)}
    return any(reading.lemma in known for reading in word.readings)


def _czech_predicate(english: Word) -> Word | None:
    linked = (word.counterpart for word in verbs_of(english))
    return next((predicate_of(word) for word in linked if word), None)


def _prohibitable(segment: Segment, verb: Word) -> Word | None:
    """A prohibition needs an imperfective verb: "nezavírejte". "Nezavřete" means "you will not"."""
    is_order = verb.feats.get("Mood") == "Imp"
    return verb if is_order and is_imperfective(verb.lemma, segment.setting.morphology) else None


@rule(
    "lost-negation",
    origin="D1",
    stage="meaning",
    needs=["source"],
    # A good translation may say the same by other words, so this is not for the neural preset.
    confidence=0.75,
    examples=[
        Example("Výtah funguje.", "Výtah nefunguje.", "The lift does not work."),
        Example("Viděl jsem ho.", "Neviděl jsem ho.", "I did not see him."),
        Example("Otevírejte dveře.", "Neotevírejte dveře.", "Do not open the door."),
        Example("Zavřete toto okno.", source="Do not close this window."),
        Example("Je to nemožné.", source="It is not possible."),
        Example("Toto pole je volitelné.", source="This field is not required."),
        Example("Je běžné, že ceny klesají.", source="It is not unusual for prices to fall."),
        Example("Pokud nevíte, co děláte, počkejte.", source="Do not do it unless you know how."),
        Example("Přišel až večer.", source="He did not come until the evening."),
    ],
)
def lost_negation(segment: Segment) -> None:
    """A verb that is negated in the source is negated, unless its clause is negative already."""
    negations = [word for word in segment.source or () if word.lemma in _ENGLISH_NEGATIONS]
    # The links may be at fault: a line that has as many negations as its source has lost none.
    if not negations or len(negations) <= sum(map(_is_negated_verb, segment.target)):
        return
    for negation in negations:
        english = negation.head
        if negation.lemma != "not" or english is None or negation.relation != "advmod":
            continue
        auxiliaries = english.dependents("aux", "cop")
        if not any(0 < negation.index - word.index <= 1 for word in auxiliaries):
            continue
        clause = english.subtree()
        if any(w.lemma in ("until", "till", "only", "just", "but", "?", "no") for w in clause):
            continue
        predicate = _czech_predicate(english)
        if predicate is None or any(map(_is_negative, negation.links)):
            continue
        rendering = predicate
        while predicate.relation == "xcomp" and predicate.head:
            predicate = predicate.head
        verb = _prohibitable(segment, predicate) if is_command(english) else tensed_verb(predicate)
        # MT output is too disordered to trust its clauses: any negation nearby will do.
        nearby = [w for w in segment.target if same_clause(w, predicate, segment.target)]
        if verb is None or any(map(_is_negative, (*nearby, *predicate.subtree()))):
            continue
        with segment.change(f"“{english.form}” is negated in the source") as change:
            if not _is_literal(segment, rendering, english):
                change.abandon(f"“{rendering.form}” may say the same by an opposite word")
            wanted = agreement_of(verb) | {"Polarity": "Neg"}
            if verb.lemma == "muset" and has_child(english, "must"):
                change.abandon()  # "Nemuset" means "need not": another verb is called for.
            change.inflect(verb, wanted, ask_selector=False)


@rule(
    "tense",
    enabled=False,
    origin="D2",
    confidence=0.7,
    stage="meaning",
    needs=["source"],
    examples=[
        Example("Pekař pracuje v noci.", "Pekař pracoval v noci.", "The baker worked at night."),
        Example("Řekl, že pracuje v noci.", source="He said that he worked at night."),
        Example("Vláda oznámila reformu.", source="The government announces a reform."),
        Example("Pokud prší, zůstanu.", source="If it rained, I would stay."),
    ],
)
def tense(segment: Segment) -> None:
    """The verb of a main clause is past or present as the English one is."""
    for verb in segment.target:
        english = verb.counterpart
        if english is None or not is_tensed(verb) or verb.relation == "aux":
            continue
        predicate, clause = predicate_of(verb), predicate_of(english)
        wanted, present = verb.projected_feats.get("Tense"), verb.feats["Tense"]
        if {wanted, present} != {"Past", "Pres"} or verb.projected_feats.get("Mood") != "Ind":
            continue
        # Czech does not shift tenses back in reported speech, and has its own in conditions.
        if clause.relation in _REPORTING or clause.dependents("aux") or verb.lemma == "stát":
            continue
        if any(w.lemma in ("aby", "kdyby") or w.relation == "aux" for w in predicate.children):
            continue
        # The present form of a perfective verb means the future, and the lexicon has no aspect.
        if wanted == "Pres" and not is_imperfective(verb.lemma, segment.setting.morphology):
            continue
        person = verb.feats.get("Person", "3"), verb.feats.get("Number", "Sing")
        subjects = clause.dependents("nsubj")
        if person[0] != "3" or not subjects or subjects[0].feats.get("Person", "3") != "3":
            continue
        feats = {"Tense": wanted, "Number": person[1], "Person": "3", "Voice": "Act"}
        if wanted == "Past":  # A participle needs a gender, which only the Czech subject can give.
            own = [w for w in predicate.dependents("nsubj") if w.counterpart is subjects[0]]
            if not own or "Gender" not in own[0].feats or own[0].dependents("conj", "nummod:gov"):
                continue
            feats |= own[0].feats.only(("Gender", "Animacy"))
        feats["VerbForm"] = "Part" if wanted == "Past" else "Fin"
        name = "past" if wanted == "Past" else "present"
        with segment.change(f"“{english.form}” is in the {name} tense") as change:
            change.inflect(verb, feats, free=CONJUGATION, ask_selector=False)


@rule(
    "subject-pronoun",
    origin="D3",
    stage="meaning",
    needs=["source"],
    confidence=0.75,
    examples=[
        Example("On se omluvil.", "Omluvil se.", "He apologised."),
        Example("Vím, že ona přijde.", "Vím, že přijde.", "I know that she will come."),
        Example("Já myslím, že ano.", source="I think so."),
        Example("On sám to opravil.", source="He fixed it himself."),
        Example("Přišel on.", source="He came."),
    ],
)
def subject_pronoun(segment: Segment) -> None:
    """An unstressed subject pronoun is dropped; the verb takes its place before any clitic."""
    text = segment.target
    for pronoun in text:
        predicate, english = pronoun.head, pronoun.counterpart
        if pronoun.lemma not in ("já", "ty", "on") or pronoun.feats.get("Case") != "Nom":
            continue
        if pronoun.relation != "nsubj" or pronoun.children or predicate is None or english is None:
            continue
        verb, previous = tensed_verb(predicate), text.before(pronoun)
        if verb is None or english.children or not 0 < verb.index - pronoun.index <= 3:
            continue
        if previous and previous.upos not in ("PUNCT", "SCONJ", "CCONJ"):
            continue
        # In a line with nothing else wrong, the pronoun is likely there for stress or contrast.
        is_calque = pronoun.form.lower() in ("on", "ona", "oni") and (
            not previous or previous.upos == "SCONJ"
        )
        if not (is_calque or segment.records):
            continue
        between = text.words[pronoun.index + 1 : verb.index]
        group = [word for word in verbs_of(predicate) if is_tensed(word)]
        # The verb must say all that the pronoun did, or dropping it loses the subject.
        person = next((w.feats["Person"] for w in group if "Person" in w.feats), "3")
        if person != pronoun.feats.get("Person") or not all(map(_is_clitic, between)):
            continue
        if (
            not agreement_of(pronoun).items()
            <= (agreement_of(pronoun) | agreement_of(verb)).items()
        ):
            continue
        with segment.change(f"Czech drops the unstressed subject “{pronoun.form}”") as change:
            if between and (previous is None or previous.upos != "SCONJ"):
                change.move([verb], between[0])
            change.delete(pronoun)


untranslated = untranslated_word(
    Example("Nakreslil dva rectangles.", "Nakreslil dva obdélníky.", "He drew two rectangles."),
    Example("Hraje na saxofon jazz.", source="She plays jazz on the saxophone."),
    Example("Pracuje pro Apple.", source="He works for Apple."),
    Example("Spojení používá nový socket.", source="The connection uses a new socket."),
    kept=_COMPUTING_TERMS,
)


def _is_clitic(word: Word) -> bool:
    return word.relation == "aux" or (word.upos == "PRON" and word.feats.get("Variant") == "Short")
