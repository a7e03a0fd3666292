"""How words are spelt in their place: vocalised prepositions and capitals."""

import re

from depfix import Example, Segment, Word, rule
from depfix.toolkit import capitalize, copy_case, fold, is_fragment
from depfix_slavic.prepositions import Fit, fit_prepositions

# Before the first of these only the form with -e can be said; before the second it is the usual
# one. Where usage varies more than that, the text is left alone.
_OPENINGS = {
    "k": ("[kg] mně$ vše[mh]?u?$", "vš dv čt st sv šk"),
    "s": ("[sz] mnou$ vš", r"ps v[zs] ct 7\d?$ 17$ 1\d\d$"),
    "v": (
        "[vf] mně$",
        r"dv čt tř s[tvpklmn] srov z[pdvklmntb] š[kpt] hře$ měst[ěes] [234]\d?$ 1[234]$",
    ),
    "z": ("[sz] mě$ mne$ vš", r"[šž] dv čt tř v[zsč] dn[aeu] hry$ dř [47]$ 17$ 1\d\d$"),
}
_CERTAIN, _USUAL = (
    {bare: re.compile("|".join(texts[tier].split())) for bare, texts in _OPENINGS.items()}
    for tier in (0, 1)
)
_USUAL_CONFIDENCE = 0.8
# One consonant before a vowel never needs it, the preposition's own consonant aside.
_PLAIN_START = re.compile(r"(ch|[bcčdďhjklmnňprřtťvfgszšž])?[aáeéěiíoóuúůyý]")
# English capitalises these; Czech does not.
_LOWER_IN_CZECH = frozenset(
    """euro internet internetu hotel president prezident senator ministr minister general islam
    professor profesor doctor doktor kapitan web online email e-mail the van de la von""".split()
)


def _preposition_form(preposition: Word, following: Word) -> Fit | None:
    form, start = preposition.form.lower(), following.form.lower()
    bare, noun = form.removesuffix("e"), preposition.head
    # A stray preposition, with no noun of its own, is not made better by another spelling.
    if bare not in _OPENINGS or noun is None or noun.index < preposition.index:
        return None
    # "S sebou" (along) and "se sebou" (with oneself) are both right.
    if bare == "s" and start == "sebou":
        return None
    if _CERTAIN[bare].match(start):
        return Fit(bare + "e")
    if _USUAL[bare].match(start):
        return None if following.form[0].isupper() else Fit(bare + "e", _USUAL_CONFIDENCE)
    # "Se" is nearly always the reflexive, so only the source can vouch for it as a preposition.
    vouched = any(link.upos == "ADP" for link in preposition.links)
    if form == "se" and not (vouched and following.feats.get("Case") == "Ins"):
        return None
    # A foreign word is not said as it is spelt: "ke Comcastu".
    if not following.is_known and (not following.form.islower() or start.startswith(("c", "ph"))):
        return None
    plain = _PLAIN_START.match(start) or (bare != "k" and re.match("p[rl][aá]", start))
    return Fit(bare) if plain and not (bare in "sz" and start[0] in "šž") else None


@rule(
    "vocalization",
    origin="F1",
    stage="surface",
    confidence=0.95,
    examples=[
        Example("Plave v vodě.", "Plave ve vodě.", "She swims in the water."),
        Example("S sestrou mluvil.", "Se sestrou mluvil."),
        Example("Bydlí ve Praze.", "Bydlí v Praze."),
        Example("Přijel v srpnu s šesti přáteli."),
        Example("Vzal si s sebou psa."),
        Example("Přešel ke Comcastu."),
        Example("Platí ode dne podpisu ve městě."),
        Example("Odnes to z stolu.", "Odnes to ze stolu."),
    ],
)
def vocalization(segment: Segment) -> None:
    """The prepositions k, s, v and z gain or lose their -e as the next word needs."""
    fit_prepositions(segment, _preposition_form)


def _is_lowercased(segment: Segment) -> bool:
    """Tell a line that is both tokenised and without capitals, as a decoder writes it."""
    last = segment.target.words[-1]
    return segment.target.line.islower() and last.upos == "PUNCT" and bool(last.gap)


def _is_headline(words: list[Word]) -> bool:
    long = [word for word in words if len(word.form) > 3 and word.form.isalpha()]
    return len(long) > 1 and all(word.form[0].isupper() for word in long)


def _first_word(words: list[Word]) -> Word | None:
    return next((w for w in words if w.form[0] != "&" and any(map(str.isalnum, w.form))), None)


def _opens_clause(word: Word, words: list[Word]) -> bool:
    earlier = words[word.index - 1] if word.index else None
    return (
        earlier is None or word.starts_sentence or (earlier.upos == "PUNCT" and earlier.form != "-")
    )


@rule(
    "source-casing",
    origin="F2",
    stage="surface",
    needs=["source", "capitals"],
    confidence=0.85,
    examples=[
        Example("Mám nový ipad.", "Mám nový iPad.", "I have a new iPad."),
        Example(
            "Přijel do londýna s obamou.",
            "Přijel do Londýna s Obamou.",
            "He came to London with Obama.",
        ),
        Example("Koupil nové Auto.", "Koupil nové auto.", "He bought a new car."),
        Example("Otevřete okno Možnosti.", source="Open the preferences window."),
        Example("Používá internet.", source="She uses the Internet."),
        Example("Nový plán pro sport", source="New Plan For Sport"),
    ],
)
def source_casing(segment: Segment) -> None:
    """A name gets the capitals that the source gives it, and a common word loses them."""
    source = segment.source.words if segment.source else []
    if _is_headline(source) or _is_lowercased(segment):
        return
    for word in segment.target:
        english = word.counterpart
        if english is None or word.form == english.form or word.form[1:] != word.form[1:].lower():
            continue
        # In a label, a capital may mark the name of a menu or a key.
        if not word.form.islower() and segment.forms.is_guessed(word):
            continue
        if english.form.islower():
            plain = english.upos == "NOUN" and all(
                w.form.islower() for w in english.children if w.index
            )
            wanted = _lowered(word, segment.target.words) if plain else None
        else:
            wanted = _with_capitals(word, english, source)
        if wanted:
            with segment.change(f"the source spells it “{english.form}”") as change:
                change.replace(word, wanted)


def _lowered(word: Word, words: list[Word]) -> str | None:
    """Lower a common word in mid-sentence that only the MT system took for a name."""
    if not word.form.istitle() or _opens_clause(word, words) or not word.readings:
        return None
    if any(r.guessed or not r.lemma.islower() for r in word.readings):
        return None
    # After a noun it names a thing of that kind, as in "okno Možnosti".
    is_nominative = any(reading.feats.get("Case") == "Nom" for reading in word.readings)
    if is_nominative and words[word.index - 1].upos == "NOUN":
        return None
    # It may open a name of several words, or follow a sentence end that went unnoticed.
    near = words[word.index - 1 : word.index + 2]
    in_name = any(other.form[0].isupper() for other in near if other is not word and other.index)
    return None if in_name or word.upos not in ("NOUN", "VERB") else word.form.lower()


def _with_capitals(word: Word, english: Word, source: list[Word]) -> str | None:
    if not word.form.islower() and word.form.lower() != english.form.lower():
        return None
    if english.upos != "PROPN" or fold(word.lemma) in _LOWER_IN_CZECH:
        return None
    if english.form.istitle() and _opens_clause(english, source):
        return None
    # A title that was translated as a common phrase: "the Health Ombudsman".
    described = (other.counterpart for other in word.dependents("amod") if other.form.islower())
    if any(other and other.form.istitle() and other.head is english for other in described):
        return None
    common = any(not r.guessed and r.lemma.islower() for r in word.readings)
    if word.form.lower() == english.form.lower():
        return None if common and english.form.istitle() else english.form
    known_name = word.is_known and word.lemma.istitle()
    if not common and (known_name or fold(english.form) == fold(word.lemma)):
        return copy_case(word.lemma if known_name else english.form[: len(word.form)], word.form)
    return None


@rule(
    "first-capital",
    origin="F3",
    stage="surface",
    after=["source-casing", "vocalization"],
    needs=["source", "capitals"],
    confidence=0.9,
    examples=[
        Example("prší.", "Prší.", "It rains."),
        Example('"prší," řekl Petr.', '"Prší," řekl Petr.', '"It rains," said Peter.'),
        Example("a pak odešel.", source="and then he left."),
        Example("tmavě šedá", source="Dark Gray"),
        Example("iPad je drahý.", source="The iPad is expensive."),
    ],
)
def first_capital(segment: Segment) -> None:
    """The first word of a sentence is capitalised if the source's first word is."""
    if _is_lowercased(segment):
        return
    word = _first_word(segment.target.words)
    english = _first_word(segment.source.words if segment.source else [])
    if word is None or english is None or not (english.form[0].isupper() and word.form.islower()):
        return
    # English capitalises every label and list item, and Czech need not.
    is_copied = any(other.form == word.form for other in segment.source or ())
    if not (is_copied or is_fragment(segment.target, segment.source)):
        with segment.change("the source starts with a capital") as change:
            change.replace(word, capitalize(word.form))
