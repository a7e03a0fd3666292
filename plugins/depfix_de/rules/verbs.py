"""A verb's particle and an infinitive's "zu". They stand late in the clause, and MT loses them."""

from collections.abc import Iterator, Sequence

from depfix import Example, Segment, Word, rule
from depfix_de.rules.punctuation import QUOTES

# For each verb: the particle that it needs to translate some English verbs.
_PARTICLES = {
    "fügen": {"hinzu": "add", "ein": "insert paste"},
    "führen": {"aus": "execute perform"},
    "geben": {"an": "specify", "ein": "enter type", "bekannt": "announce"},
    "hängen": {"ab": "depend"},
    "kündigen": {"an": "announce"},
    "legen": {"fest": "set specify determine define"},
    "lehnen": {"ab": "reject refuse"},
    "nehmen": {"teil": "participate"},
    "passen": {"an": "adjust customize"},
    "rufen": {"ab": "retrieve"},
    "schlagen": {"vor": "propose suggest"},
    "stellen": {"sicher": "ensure"},
    "weisen": {"zu": "assign"},
    "wenden": {"an": "apply"},
}
# With one of these words the verb is whole as it is: "sich wenden", "Wert legen", "hängen an".
_WHOLE_WITH = {
    "führen": ("zu", "zum", "zur", "durch", "nach", "Regie"),
    "geben": ("es", "Auskunft", "Aufschluss"),
    "hängen": ("an", "am", "daran"),
    "legen": (
        *("auf", "aufs", "darauf", "an", "in", "ins", "neben", "unter", "über", "sich"),
        *("Wert", "Feuer", "Grundstein", "Grundlage", "Grundlagen", "Fundament", "Basis"),
    ),
    "wenden": ("sich", "mich", "dich", "uns", "euch"),
}
_SEPARABLE = (
    *("ab", "an", "auf", "aus", "bei", "bekannt", "bereit", "dar", "dazu", "ein", "fest", "fort"),
    *("frei", "her", "heran", "heraus", "herunter", "hervor", "hin", "hinzu", "hoch", "los", "mit"),
    *(
        "nach",
        "nahe",
        "offen",
        "sicher",
        "teil",
        "vor",
        "weg",
        "weiter",
        "zu",
        "zurück",
        "zusammen",
    ),
)
_SOMETIMES_SEPARABLE = ("durch", "über", "um", "unter", "wieder")
_INSEPARABLE = ("be", "emp", "ent", "er", "ge", "miss", "ver", "zer")
_ENDS_A_PHRASE = ("NOUN", "PROPN", "NUM", "PRON", "PUNCT", "X")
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


def _lost_particle(verb: Word, clause: Sequence[Word]) -> str | None:
    english = {link.lemma.lower() for link in verb.links}
    for lemma in {reading.lemma for reading in verb.readings} & _PARTICLES.keys():
        if any(word.form in _WHOLE_WITH.get(lemma, ()) for word in clause):
            continue
        for particle, senses in _PARTICLES[lemma].items():
            if not english.isdisjoint(senses.split()):
                return particle
    return None


def _may_be_particle(word: Word, segment: Segment) -> bool:
    """A preposition has its noun after it, and a particle ends its clause."""
    if word.form not in (*_SEPARABLE, *_SOMETIMES_SEPARABLE):
        return False
    following = segment.target.after(word)
    if following is None or word.upos not in ("ADP", "DET"):
        return True
    is_before_a_mark = following.form in (",", "(", ")", *QUOTES, *_STOPS)
    return is_before_a_mark or following.upos in ("CCONJ", "SCONJ", "ADP")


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
        Example("Sie legen Wert auf Qualität.", source="They set store by quality."),
        Example("Er wendet sich an das Amt.", source="He applies to the office."),
        Example("Sie führt ein kleines Hotel.", source="She runs a small hotel."),
        Example("Fügen Sie den Zucker dazu.", source="Add the sugar."),
    ],
)
def lost_particle(segment: Segment) -> None:
    """A separable verb gets back the particle that its English verb calls for."""
    for words, mark in _clauses(segment):
        verbs = list(filter(_is_verb, words))
        if not verbs or not (particle := _lost_particle(verb := verbs[-1], words)):
            continue
        rest, later = words[words.index(verb) + 1 :], segment.target.words[verb.index + 1 :]
        # An adverb or an adjective at the end may be a particle that we do not know.
        if len(rest) < 2 or rest[-1].upos not in _ENDS_A_PHRASE:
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
    """Give "anzuzeigen" for "anzeigen", the verb itself if "zu" stands before it, or else None."""
    for cut in range(len(verb) - len("gehen"), 1, -1):
        prefix, base = verb[:cut], verb[cut:]
        if set(prefix) & set("aeiouäöü") and _is_infinitive(base, segment):
            if prefix in _SEPARABLE:
                return f"{prefix}zu{base}"
            return verb if prefix in _INSEPARABLE else None
    return verb


def _is_purpose(um: Word, verb: Word, segment: Segment) -> bool:
    """Tell "um" as in "in order to" from the preposition, as in "um acht" and "um Hilfe"."""
    if any(link.upos == "ADP" and link.lemma not in ("to", "in") for link in um.links):
        return False
    if any(word.form == "Uhr" for word in segment.target.words[um.index : verb.index]):
        return False
    has_main_clause = any(_is_verb(word) and word is not verb for word in segment.target)
    return has_main_clause and any(map(_says_why, verb.links))


def _says_why(english: Word) -> bool:
    """The parser takes "came to buy" for the same construction as "wanted to buy"."""
    after_motion = english.head is not None and english.head.lemma in ("come", "go")
    is_free = english.relation in ("advcl", "acl") or after_motion
    return is_free and bool(english.dependents("mark"))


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
        Example(
            "Klicken Sie hier, um die Datei herunterladen.",
            "Klicken Sie hier, um die Datei herunterzuladen.",
            "Click here to download the file.",
        ),
        Example("Um das Geld streiten sie.", source="They argue about the money."),
        Example("Um 8 Uhr anrufen!", source="Remember to call at 8."),
    ],
)
def um_zu(segment: Segment) -> None:
    """The infinitive that closes a clause with "um" has "zu"."""
    for (opener, *rest), _ in _clauses(segment):
        if opener.form.lower() != "um" or len(rest) < 2 or any(w.form == "zu" for w in rest):
            continue
        *between, verb = rest
        is_purpose = _is_purpose(opener, verb, segment)
        if any(_is_verb(word) or word.upos == "SCONJ" for word in between) or not is_purpose:
            continue
        if _is_infinitive(verb.form, segment) and (form := _with_zu(verb.form, segment)):
            with segment.change(f"“{verb.form}” needs “zu” after “{opener.form}”") as change:
                if form == verb.form:
                    change.insert("zu", verb, verb, "mark", "PART")
                else:
                    change.replace(verb, form)
