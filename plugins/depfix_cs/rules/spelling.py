"""How words are spelt in their place: vocalised prepositions and capitals."""

import re

from depfix import Example, Segment, Word, rule
from depfix.core.spelling import capitalize, copy_case, fold
from depfix_slavic.prepositions import fit_prepositions

# Before these, only the form with -e can be said. Where usage varies, the text is left alone.
_OPENINGS = {
    "k": r"[kg] mně$ vš dv čt s[tvlmn] z[vmdlntpkr] š[kp] v[zs] dn cti",
    "s": r"[szšž] mnou$ vš dv čt tř ps v[zs] ct 7\d{0,2}$ 17$ 1\d\d$",
    "v": r"[vf] mně$ dv čt tř s[tvpklmnrb] z[pdvklmntb] š[kpt] hře$ jménu$ měst[ěes] dne$ "
    r"[234]\d?$ 1[234]$",
    "z": r"[szšž] mě$ mne$ vš dv čt tř v[zsč] dn[aeu] hry$ dř ps [47]$ 17$ 1\d\d$",
}
_NEEDS_VOWEL = {bare: re.compile("|".join(text.split())) for bare, text in _OPENINGS.items()}
# One consonant before a vowel never needs it, the preposition's own consonant aside.
_PLAIN_START = re.compile(r"(ch|[bcčdďhjklmnňprřtťvfgszšž])?[aáeéěiíoóuúůyý]")
# English capitalises these; Czech does not.
_LOWER_IN_CZECH = frozenset(
    """euro internet internetu hotel president prezident senator ministr minister general islam
    professor profesor doctor doktor kapitan web online email e-mail the van de la von""".split()
)


def _preposition_form(preposition: Word, following: Word) -> str | None:
    form, start = preposition.form.lower(), following.form.lower()
    bare = form.removesuffix("e")
    if bare not in _NEEDS_VOWEL:
        return None
    if _NEEDS_VOWEL[bare].match(start):
        return bare + "e"
    # "Se" is nearly always the reflexive, so only the source can vouch for it as a preposition.
    if form == "se" and not any(link.upos == "ADP" for link in preposition.links):
        return None
    return (
        bare
        if _PLAIN_START.match(start) or (re.match("p[rl][aá]", start) and bare != "k")
        else None
    )


@rule(
    "vocalization",
    origin="F1",
    stage="surface",
    confidence=0.95,
    examples=[
        Example("Plave v vodě.", "Plave ve vodě.", "She swims in the water."),
        Example("S sestrou mluvil.", "Se sestrou mluvil."),
        Example("Bydlí ve Praze.", "Bydlí v Praze."),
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
            "Přijel do londýna s Obamou.",
            "He came to London with Obama.",
        ),
        Example("Používá internet.", source="She uses the Internet."),
        Example("Nový plán pro sport", source="New Plan For Sport"),
    ],
)
def source_casing(segment: Segment) -> None:
    """A name that was copied from the source gets the source's capitals."""
    source = segment.source.words if segment.source else []
    if _is_headline(source) or _is_lowercased(segment):
        return
    for word in segment.target:
        english = word.counterpart
        if english is None or english.form.islower() or word.form == english.form:
            continue
        if not word.form.islower() and word.form.lower() != english.form.lower():
            continue
        if english.upos != "PROPN" or fold(word.lemma) in _LOWER_IN_CZECH:
            continue
        if english.form.istitle() and _opens_clause(english, source):
            continue
        common = any(not r.guessed and r.lemma.islower() for r in word.readings)
        if word.form.lower() == english.form.lower() and not (common and english.form.istitle()):
            wanted = english.form
        elif not common and fold(english.form) == fold(word.lemma):
            wanted = copy_case(english.form[: len(word.form)], word.form)
        else:
            continue
        with segment.change(f"the source spells it “{english.form}”") as change:
            change.replace(word, wanted)


@rule(
    "first-capital",
    origin="F3",
    stage="surface",
    after=["source-casing", "vocalization"],
    needs=["source", "capitals"],
    confidence=0.95,
    examples=[
        Example("prší.", "Prší.", "It rains."),
        Example('"prší," řekl Petr.', '"Prší," řekl Petr.', '"It rains," said Peter.'),
        Example("a pak odešel.", source="and then he left."),
        Example("iPad je drahý.", source="The iPad is expensive."),
    ],
)
def first_capital(segment: Segment) -> None:
    """The first word is capitalised if the source's first word is."""
    if _is_lowercased(segment):
        return
    word = _first_word(segment.target.words)
    english = _first_word(segment.source.words if segment.source else [])
    if word and english and english.form[0].isupper() and word.form.islower():
        with segment.change("the source starts with a capital") as change:
            change.replace(word, capitalize(word.form))
