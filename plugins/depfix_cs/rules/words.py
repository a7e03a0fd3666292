"""Tests of words that several rules share."""

from depfix import Word

NOUNS = ("NOUN", "PROPN")
VERBS = ("VERB", "AUX")

_TIME_WORDS = frozenset(
    """monday tuesday wednesday thursday friday saturday sunday january february march april
    may june july august september october november december second minute hour day week
    month year decade century morning noon afternoon evening night midnight spring summer
    autumn winter season beginning end time today tomorrow""".split()
)


def is_name(word: Word) -> bool:
    return word.upos == "PROPN" or (word.form[0].isupper() and not word.starts_sentence)


def is_time_word(english: Word) -> bool:
    return english.lemma.lower() in _TIME_WORDS


def is_counted(word: Word) -> bool:
    return any(c.upos == "NUM" or c.deprel.startswith("det:num") for c in word.children)


def prepositions(word: Word) -> list[Word]:
    return [child for child in word.dependents("case") if child.upos == "ADP"]


def has_child(word: Word, *lemmas: str) -> bool:
    return any(child.lemma.lower() in lemmas for child in word.children)


def is_passive_participle(word: Word) -> bool:
    # The lexicon lists some participles as the short forms of adjectives.
    deverbal = "Voice" in word.feats or word.lemma.endswith(("ný", "tý"))
    return word.feats.get("Variant") == "Short" and word.upos == "ADJ" and deverbal


def is_tensed(word: Word) -> bool:
    """Tell whether a word is an indicative verb or a past participle."""
    return word.upos in VERBS and "Tense" in word.feats


def tensed_verb(predicate: Word) -> Word | None:
    """Return the word of a verb group that carries its tense and its negation."""
    group = [predicate, *predicate.dependents("aux", "cop")]
    tensed = [word for word in group if is_tensed(word)]
    participles = [word for word in tensed if word.feats.get("VerbForm") == "Part"]
    return next(iter(participles or tensed), None)
