"""The verb forms that go with du, ihr and Sie."""

import re

from depfix import Features, Morphology, Reading, Selection, Word

DU, IHR = Features("Number=Sing|Person=2"), Features("Number=Plur|Person=2")
SIE, _ICH = Features("Number=Plur|Person=3"), Features("Number=Sing|Person=1")
_ER = Features("Number=Sing|Person=3|Tense=Pres")
_PERSON = frozenset({"Number", "Person"})
_PRESENT = Features("Mood=Ind|Tense=Pres|VerbForm=Fin")
_IRREGULAR_COMMANDS = {"sein": "sei", "werden": "werde", "wissen": "wisse", "tun": "tu"}
_INFINITIVES = {"nimm": "nehmen", "tritt": "treten"} | {
    command: infinitive for infinitive, command in _IRREGULAR_COMMANDS.items()
}


def finite_reading(word: Word, person: Features) -> Reading | None:
    """Read a word as a verb of this person, in the indicative if it can be."""
    found = [r for r in word.readings if r.upos == "VERB" and person.items() <= r.feats.items()]

    def rank(reading: Reading) -> tuple[bool, ...]:
        # A verb that changes its vowel is the commoner: "weißt" is of "wissen", not of "weißen".
        is_regular = word.form.lower().startswith(reading.lemma.removesuffix("en"))
        return reading.guessed, reading.feats["Mood"] != "Ind", is_regular

    return min(found, key=rank, default=None)


def conjugated(morphology: Morphology, form: str, reading: Reading, person: Features) -> str | None:
    cells = morphology.paradigm(form, reading, Selection.around(reading.feats, _PERSON))
    return next((cell.form for cell in cells if person.items() <= cell.feats.items()), None)


def familiar_command(morphology: Morphology, word: Word) -> str | None:
    """Turn the "geben" of "geben Sie" into "gib"."""
    if (reading := finite_reading(word, SIE)) is None:
        return None
    if reading.lemma in _IRREGULAR_COMMANDS:
        return _IRREGULAR_COMMANDS[reading.lemma]
    du, ich = (conjugated(morphology, word.form, reading, person) for person in (DU, _ICH))
    # A verb whose "e" turns into "i" has that in its command too.
    if du and du.count("i") > reading.lemma.count("i"):
        return du[:-1] if re.search("[sßz](?:en)$", reading.lemma) else du.removesuffix("st")
    return ich


def polite_command(morphology: Morphology, word: Word) -> str | None:
    """Turn "gib", "klicke" or "geh" into the form that stands before "Sie"."""
    form = word.form.lower()
    if form == "sei":
        return "seien"
    is_statement = (third := finite_reading(word, _ER)) and third.feats["Mood"] == "Ind"
    if is_statement and form.endswith("t") and not form.endswith(tuple(_INFINITIVES)):
        return None
    guesses = [form + "n", form + "en", re.sub("le$", "eln", form)]
    guesses.append(re.sub("ie?(?=[^aeiou]+$)", "e", form) + "en")
    guesses += [
        form.removesuffix(end) + full for end, full in _INFINITIVES.items() if form.endswith(end)
    ]
    for guess in guesses:
        for reading in morphology.readings(guess):
            if not reading.guessed and reading.feats == {**_PRESENT, **SIE}:
                return guess
    return None
