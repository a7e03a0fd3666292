"""Just enough Spanish morphology for agreement: determiners, and endings."""

import re

from simplemma import is_known

from depfix import Cell, Features, Reading, Selection

SLOTS = [Features({"Gender": g, "Number": n}) for n in ("Sing", "Plur") for g in ("Masc", "Fem")]
DETERMINERS = [
    "el la los las",
    "un una unos unas",
    "este esta estos estas",
    "ese esa esos esas",
    "aquel aquella aquellos aquellas",
    "algún alguna algunos algunas",
    "su su sus sus",
    "mi mi mis mis",
    *(f"{s}o {s}a {s}os {s}as" for s in ("otr", "tod", "much", "poc", "nuestr")),
]
# Either article can stand before these: "el agua", "el problema", "la mano", "el artista".
EITHER_GENDER = re.compile(
    r"(ma|ista|ta|ía|ida|ega|apa|ano|oto|adio|delo|tigo|embro)$|^(h?[aá][^aeiou]{1,2}u?e?a)$"
)
FEMININE = re.compile(r"(a|[cs]ión|[dt]ad|tud|umbre|ez)$")
MASCULINE = re.compile(r"(o|aje|or|[^i]ón|ís)$")


def plural(word: str) -> str:
    if word[-1] in "aeioué":
        return word + "s"
    unstressed = word[:-2] + word[-2:].translate(str.maketrans("áéó", "aeo"))
    return re.sub("z$", "c", unstressed) + "es"


def singulars(word: str) -> list[str]:
    """Return the singulars of which a word is the plural."""
    guesses = [word[:-1], word[:-2], word[:-3] + "z", word[:-4] + "ón", word[:-4] + "és"]
    return [
        g for g in dict.fromkeys(guesses) if len(g) > 2 and plural(g) == word and is_known(g, "es")
    ]


def adjective_forms(word: str) -> list[str]:
    """Return the four forms of an adjective, given a singular one."""
    pair = word[:-1] + "o", word[:-1] + "a"
    if word[-1] not in "oa" or word.endswith("ista") or not all(is_known(f, "es") for f in pair):
        pair = word, word
    return [*pair, *map(plural, pair)]


def noun_features(singular: str, number: str) -> Features:
    for gender, ending in (("", EITHER_GENDER), ("Fem", FEMININE), ("Masc", MASCULINE)):
        if ending.search(singular):
            return Features(f"Gender={gender}|Number={number}")
    return Features({"Number": number})


class SpanishMorphology:
    def readings(self, form: str) -> tuple[Reading, ...]:
        word = form.lower()
        for row in map(str.split, DETERMINERS):
            if word in row:
                return tuple(
                    Reading(row[0], "DET", s) for f, s in zip(row, SLOTS, strict=True) if f == word
                )
        if len(word) < 3 or not word.isalpha():
            return ()
        found = []
        stems = [(singular, "Plur") for singular in singulars(word)]
        for singular, number in stems or [(word, "Sing")] * (word[-1] != "s" or word[-2] in "éí"):
            forms = adjective_forms(singular)
            found.append(Reading(singular, "NOUN", noun_features(singular, number)))
            found += [
                Reading(forms[0], "ADJ", s) for f, s in zip(forms, SLOTS, strict=True) if f == word
            ]
        return tuple(found)

    def paradigm(self, form: str, reading: Reading, selection: Selection) -> tuple[Cell, ...]:
        if reading.upos == "NOUN":
            return ()
        rows = (row for row in map(str.split, DETERMINERS) if row[0] == reading.lemma)
        forms = next(rows, None) or adjective_forms(reading.lemma)
        cells = (Cell(f, reading.upos, slot) for f, slot in zip(forms, SLOTS, strict=True))
        return tuple(cell for cell in cells if selection.accepts(cell.feats))
