"""Plant one fault in a right Czech translation. Each planter gives None where it finds no place."""

import random
import re
from collections.abc import Callable

from depfix import Morphology

Planter = Callable[[str, str, random.Random], str | None]

_DIGITS = re.compile(r"\d+")
_NEGATED = re.compile(r"\b[Nn]e(\w{2,})")
_ENGLISH_NEGATION = re.compile(r"(?i)\b(?:not|never|no|cannot|nobody|nothing|none)\b|n['’]t\b")
_SENTENCE_GAP = re.compile(r"(?:(?<=\w\w\w[.!?])|(?<=\w[.!?]“))\s+(?=„?[A-ZÁČĎÉÍŇÓŘŠŤÚŽ])")


def _with_other_digit(line: str, numbers: list[re.Match[str]], rng: random.Random) -> str | None:
    if not numbers:
        return None
    place = rng.randrange(*rng.choice(numbers).span())
    return line[:place] + rng.choice("123456789".replace(line[place], "")) + line[place + 1 :]


def change_copied_number(source: str, line: str, rng: random.Random) -> str | None:
    """Change one digit of a number that the source has in the same digits."""
    theirs = _DIGITS.findall(source)
    return _with_other_digit(line, [n for n in _DIGITS.finditer(line) if n[0] in theirs], rng)


def change_any_number(source: str, line: str, rng: random.Random) -> str | None:
    """Change any digit, even of a number that the translator converted or wrote out."""
    return _with_other_digit(line, list(_DIGITS.finditer(line)), rng)


def negation_dropper(morphology: Morphology) -> Planter:
    def is_negated_verb(form: str) -> bool:
        readings = morphology.readings(form.lower())
        return bool(readings) and all(
            r.upos in ("VERB", "AUX") and r.feats.get("Polarity") == "Neg" and not r.guessed
            for r in readings
        )

    def drop_negation(source: str, line: str, rng: random.Random) -> str | None:
        """Make any negated verb positive, if the source has a negation anywhere."""
        verbs = [verb for verb in _NEGATED.finditer(line) if is_negated_verb(verb[0])]
        if not (verbs and _ENGLISH_NEGATION.search(source)):
            return None
        verb = rng.choice(verbs)
        positive = "je" if verb[1] == "ní" else verb[1]
        positive = positive.capitalize() if verb[0][0] == "N" else positive
        return line[: verb.start()] + positive + line[verb.end() :]

    return drop_negation


def drop_sentence(source: str, line: str, rng: random.Random) -> str | None:
    """Drop any one sentence of several, however short."""
    sentences = _SENTENCE_GAP.split(line)
    if len(sentences) < 2:
        return None
    del sentences[rng.randrange(len(sentences))]
    return " ".join(sentences)
