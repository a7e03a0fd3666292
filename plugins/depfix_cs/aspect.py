"""Guess the aspect of a Czech verb, which the inflector's lexicon does not record."""

import re

from depfix import Morphology

_IMPERFECTIVE = re.compile("být|mít|moci|muset|chtít|vědět|patřit|znamenat|.{3,}[áí]vat")
# An imperfective ending, and what stands in its place in a word that proves it: the present
# participle, or the perfective verb that it is made from.
_WITNESSES = (
    *(("ovat", ending) for ending in ("ující", "it", "nout")),
    *(("at", "ající"), ("et", "ející"), ("ět", "ějící"), ("it", "ící")),
    *(("ádat", "ožit"), ("írat", "řít"), ("ílat", "lat"), ("ouštět", "ustit")),
)


def is_imperfective(lemma: str, morphology: Morphology | None) -> bool:
    """False means only that nothing shows it."""
    witnesses = (lemma.removesuffix(old) + new for old, new in _WITNESSES if lemma.endswith(old))
    return bool(_IMPERFECTIVE.fullmatch(lemma)) or any(
        reading.lemma == witness and not reading.guessed
        for witness in witnesses
        for reading in (morphology.readings(witness) if morphology else ())
    )
