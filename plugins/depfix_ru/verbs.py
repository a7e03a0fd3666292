"""Guess the words that are made from a Russian verb. The lexicon then says which of them exist."""

import re
from collections.abc import Iterator

# How the stem's last sound changes before an imperfective or a noun suffix: отразить, отражать.
_ALTERNATIONS = {"ст": "щ", "з": "ж", "с": "ш", "т": "ч щ", "д": "ж жд"} | {
    labial: labial + "л" for labial in "бвмпф"
}
_PERFECTIVE_AND_IMPERFECTIVE = (
    *(("дать", "давать"), ("брать", "бирать"), ("звать", "зывать"), ("слать", "сылать")),
    *(("ыть", "ывать"), ("вести", "водить"), ("нести", "носить"), ("нять", "нимать")),
    *(("вернуть", "вертывать"), ("работать", "рабатывать"), ("смотреть", "сматривать")),
    *(("азать", "азывать"), ("исать", "исывать"), ("итать", "итывать"), ("зовать", "зовывать")),
)
_PREFIXED_LOAN = re.compile("(?:про|от|за|с)(.{4,}ировать)")
_REFLEXIVE = re.compile("с[яь]$")


def is_reflexive(form: str) -> bool:
    return _REFLEXIVE.search(form) is not None


def _stems(lemma: str) -> list[str]:
    """Give the stems that a verb in -ить has before a suffix."""
    stem = lemma.removesuffix("ить")
    for old, new in _ALTERNATIONS.items():
        if stem.endswith(old):
            return [stem.removesuffix(old) + sound for sound in new.split()]
    return [stem]


def _imperfectives(lemma: str) -> Iterator[str]:
    for perfective, imperfective in _PERFECTIVE_AND_IMPERFECTIVE:
        if lemma.endswith(perfective):
            yield lemma.removesuffix(perfective) + imperfective
    for stem in _stems(lemma) if lemma.endswith("ить") else ():
        lengthened = re.sub("о([^аеиоуыэюя]*)$", r"а\1", stem)  # настроить, настраивать
        yield from (stem + "ять", stem + "ать", lengthened + "ивать", stem + "ивать")
    if loan := _PREFIXED_LOAN.fullmatch(lemma):
        yield loan[1]


def _perfectives(lemma: str) -> Iterator[str]:
    stem = re.sub("(?:ива|а|я)ть$", "", lemma)
    stems = [stem, re.sub("а([^аеиоуыэюя]*)$", r"о\1", stem)]
    stems += [
        stem.removesuffix(sound) + old
        for stem in stems
        for old, new in _ALTERNATIONS.items()
        for sound in new.split()
        if stem.endswith(sound)
    ]
    guesses = [stem + "ить" for stem in stems]
    guesses += [
        lemma.removesuffix(imperfective) + perfective
        for perfective, imperfective in _PERFECTIVE_AND_IMPERFECTIVE
    ]
    return (guess for guess in guesses if lemma in _imperfectives(guess))


def kindred_words(lemma: str) -> Iterator[str]:
    """Yield guesses at the verb of the other aspect, and then at the noun for the action."""
    bare = _REFLEXIVE.sub("", lemma)
    partners = [*_imperfectives(bare), *_perfectives(bare)]
    yield from (partner + lemma[len(bare) :] for partner in partners)
    for verb in (bare, *partners):
        if verb.endswith("ить"):
            yield from (stem + "ение" for stem in _stems(verb))
    for verb in (bare, *partners):
        if verb.endswith(("ать", "ыть", "ять")):
            yield verb[:-2] + ("ние" if verb.endswith("ать") else "тие")
