"""The end of the verbal bracket. It stands far from its verb, so MT often loses it."""

from collections.abc import Iterator, Sequence

from depfix import Example, Segment, Word, rule
from depfix_de.rules.punctuation import QUOTES

# Without its particle, the German verb does not have the sense of these English ones.
_PARTICLES = {
    "fügen": {"hinzu": "add", "ein": "insert paste"},
    "führen": {"aus": "execute run perform", "ein": "introduce"},
    "geben": {"an": "specify indicate", "ein": "enter type", "bekannt": "announce", "zu": "admit"},
    "hängen": {"ab": "depend"},
    "kündigen": {"an": "announce"},
    "legen": {"fest": "set specify determine define"},
    "lehnen": {"ab": "reject refuse"},
    "nehmen": {"teil": "participate attend"},
    "passen": {"an": "adjust adapt customize"},
    "rufen": {"ab": "retrieve", "auf": "invoke"},
    "schlagen": {"vor": "propose suggest"},
    "stellen": {"dar": "represent", "sicher": "ensure"},
    "weisen": {"zu": "assign"},
    "wenden": {"an": "apply"},
}
_SEPARABLE = (
    *("ab", "an", "auf", "aus", "bei", "bereit", "dar", "ein", "fest", "fort", "frei", "her"),
    *("hervor", "hin", "hinzu", "los", "mit", "nach", "sicher", "teil", "vor", "weg", "weiter"),
    *("zu", "zurück", "zusammen"),
)
_SOMETIMES_SEPARABLE = ("durch", "über", "um", "unter", "wieder")
_STOPS = (".", "!", "?", ";", ":")
_OPENS_A_CLAUSE = ("um", "und", "oder", "dass", "wenn", "indem", "damit", "bevor", "ob", "sodass")


def _clauses(segment: Segment) -> Iterator[tuple[list[Word], Word]]:
    """Yield each run of words with no comma or stop in it, and the mark that ends it."""
    run: list[Word] = []
    for word in list(segment.target):
        if word.form not in (",", *_STOPS):
            run.append(word)
            continue
        if run and _is_closed(run):
            yield run, word
        run = []


def _is_closed(words: Sequence[Word]) -> bool:
    """Tell whether every bracket and quotation among some words also ends among them."""
    forms = [word.form for word in words]
    quotes = sum(form in QUOTES for form in forms)
    return forms.count("(") == forms.count(")") and not quotes % 2


def _is_verb(word: Word) -> bool:
    return word.upos in ("VERB", "AUX")


def _is_infinitive(form: str, segment: Segment) -> bool:
    readings = segment.setting.morphology.readings(form) if segment.setting.morphology else ()
    return any(r.lemma == form and r.upos in ("VERB", "AUX") and not r.guessed for r in readings)


def _lost_particle(verb: Word) -> str | None:
    english = {link.lemma.lower() for link in verb.links}
    for lemma in {reading.lemma for reading in verb.readings} & _PARTICLES.keys():
        for particle, senses in _PARTICLES[lemma].items():
            if not english.isdisjoint(senses.split()):
                return particle
    return None


def _may_be_particle(word: Word, segment: Segment) -> bool:
    """A preposition has its noun after it, and a particle ends its clause."""
    if word.form not in (*_SEPARABLE, *_SOMETIMES_SEPARABLE, "bekannt"):
        return False
    following = segment.target.after(word)
    is_last = following is None or following.upos in ("CCONJ", "SCONJ", "ADP")
    return (
        is_last
        or word.upos not in ("ADP", "DET")
        or following.form in (",", "(", ")", *QUOTES, *_STOPS)
    )


@rule(
    "lost-particle",
    stage="surface",
    needs=["source"],
    confidence=0.85,
    examples=[
        Example(
            "Die Regierung lehnt den Plan.",
            "Die Regierung lehnt den Plan ab.",
            "The government rejects the plan.",
        ),
        Example("Die Regierung lehnt den Plan ab.", source="The government rejects the plan."),
        Example("Er legt das Buch auf den Tisch.", source="He puts the book on the table."),
    ],
)
def lost_particle(segment: Segment) -> None:
    """A separable verb gets back the particle that its English verb calls for."""
    for words, mark in _clauses(segment):
        verbs = list(filter(_is_verb, words))
        if not verbs or not (particle := _lost_particle(verb := verbs[-1])):
            continue
        rest, later = words[words.index(verb) + 1 :], segment.target.words[verb.index + 1 :]
        if len(rest) < 2 or rest[-1].upos in ("ADP", "DET", "CCONJ", "SCONJ", "PART"):
            continue
        # After a comma, more of the same clause may follow: a list, or a relative clause's rest.
        following = segment.target.after(mark)
        if mark.form == "," and not (following and following.form in _OPENS_A_CLAUSE):
            continue
        is_governed = any(w.upos in ("AUX", "SCONJ") or w.form == "zu" for w in words[: -len(rest)])
        if not is_governed and not any(_may_be_particle(word, segment) for word in later):
            with segment.change(f"“{verb.form}” needs “{particle}” in this sense") as change:
                change.insert(particle, mark, verb, "compound:prt", "ADP")


def _with_zu(verb: str, segment: Segment) -> str | None:
    """Give "anzuzeigen" for "anzeigen", or the verb itself if "zu" stands before it."""
    for particle in sorted((*_SEPARABLE, *_SOMETIMES_SEPARABLE), key=len, reverse=True):
        if verb.startswith(particle) and _is_infinitive(base := verb[len(particle) :], segment):
            return f"{particle}zu{base}" if particle in _SEPARABLE else None
    return verb


@rule(
    "um-zu",
    stage="surface",
    needs=["source"],
    confidence=0.85,
    examples=[
        Example(
            "Er kam, um das Haus kaufen.",
            "Er kam, um das Haus zu kaufen.",
            "He came to buy the house.",
        ),
        Example(
            "Klicken Sie hier, um die Liste anzeigen.",
            "Klicken Sie hier, um die Liste anzuzeigen.",
            "Click here to display the list.",
        ),
        Example("Um das Geld streiten sie.", source="They argue about the money."),
    ],
)
def um_zu(segment: Segment) -> None:
    """The infinitive that closes a clause with "um" has "zu"."""
    for (opener, *rest), _ in _clauses(segment):
        if opener.form.lower() != "um" or len(rest) < 2 or any(w.form == "zu" for w in rest):
            continue
        *between, verb = rest
        is_purpose = any(link.dependents("mark") for link in verb.links)
        if any(_is_verb(word) or word.upos == "SCONJ" for word in between) or not is_purpose:
            continue
        if _is_infinitive(verb.form, segment) and (form := _with_zu(verb.form, segment)):
            with segment.change(f"“{verb.form}” needs “zu” after “{opener.form}”") as change:
                if form == verb.form:
                    change.insert("zu", verb, verb, "mark", "PART")
                else:
                    change.replace(verb, form)
