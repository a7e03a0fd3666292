"""Tell a negation that belongs to the sentence from one that belongs to the word."""

from functools import lru_cache

from depfix.core.features import Selection
from depfix.core.interfaces import Morphology
from depfix.core.words import Word


def is_negative(word: Word) -> bool:
    return "Neg" in (word.feats.get("Polarity"), word.feats.get("PronType"))


def is_denied(word: Word, particles: frozenset[str] = frozenset(), but: Word | None = None) -> bool:
    """Tell whether another word negates this, as "not" and "nobody" do, leaving `but` aside."""
    arguments = word.dependents("nsubj", "obj")
    near = [*word.dependents("advmod", "aux", "cop", "cc"), *arguments]
    near += [determiner for noun in arguments for determiner in noun.dependents("det")]
    return any(
        is_negative(other) or other.form.lower() in particles for other in near if other is not but
    )


def dictionary_form(word: Word, morphology: Morphology | None) -> str:
    """Return the lemma, but "nevinný" rather than "vinný" where it translates "innocent"."""
    source = word.counterpart
    if (
        word.feats.get("Polarity") != "Neg"
        or source is None
        or is_negative(source)
        or is_denied(source)
    ):
        return word.lemma
    return negated(word.lemma, morphology)


@lru_cache(maxsize=4096)
def negated(lemma: str, morphology: Morphology | None) -> str:
    for reading in morphology.readings(lemma) if morphology else ():
        if morphology and reading.lemma == lemma:
            selection = Selection.around(reading.feats, frozenset({"Polarity"}))
            for cell in morphology.paradigm(lemma, reading, selection):
                if cell.feats.get("Polarity") == "Neg":
                    return cell.form
    return lemma
