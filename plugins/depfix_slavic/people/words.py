"""Small questions about a word that the tagger may have got wrong."""

from depfix import Reading, Word, feature_mask

_IN_PHRASE = feature_mask(["Gender", "Number", "Case"])


def lower(word: Word | None) -> str:
    return word.form.lower() if word else ""


def readings_with(word: Word, **features: str) -> list[Reading]:
    """Return the readings that have these features, the tagger's choice first."""
    found = [r for r in word.readings if all(r.feats.get(k) == v for k, v in features.items())]
    return sorted(found, key=lambda r: (r.feats is not word.feats, r.lemma != word.lemma))


def is_verb(word: Word) -> bool:
    return word.upos in ("VERB", "AUX")


def is_noun(word: Word) -> bool:
    return word.upos in ("NOUN", "PROPN")


def can_agree(first: Word, second: Word) -> bool:
    """Tell whether two words could be of one noun phrase. An unknown word could be of any."""
    ours, theirs = ([r.feats for r in word.readings if _is_nominal(r)] for word in (first, second))
    is_unknown = any(all(r.guessed for r in w.readings) and not is_verb(w) for w in (first, second))
    return is_unknown or any(a.agrees(b, _IN_PHRASE) for a in ours for b in theirs)


def can_govern(preposition: Word, word: Word) -> bool:
    """Tell whether a word can be in a case that a preposition takes, as far as both are known."""
    taken, own = (
        {r.feats["Case"] for r in w.readings if "Case" in r.feats and not r.guessed}
        for w in (preposition, word)
    )
    return not (taken and own) or bool(taken & own)


def _is_nominal(reading: Reading) -> bool:
    """Bulgarian has no cases, and its demonstratives take no article either."""
    return "Case" in reading.feats or "Definite" in reading.feats or reading.upos == "DET"
