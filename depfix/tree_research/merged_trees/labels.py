"""Relations for a tree that has none, from the tags at both ends of each edge."""

from depfix.core.features import family
from depfix.core.words import Word

_BY_TAG = {
    "ADP": "case",
    "CCONJ": "cc",
    "SCONJ": "mark",
    "PUNCT": "punct",
    "ADV": "advmod",
    "PART": "advmod",
    "INTJ": "discourse",
}
_ATTRIBUTES = {"ADJ": "amod", "DET": "det", "NUM": "nummod"}
_NOMINAL = frozenset({"NOUN", "PROPN", "PRON", "DET", "NUM", "SYM", "X"})
_MODIFIERS = frozenset({"amod", "det", "nummod", "compound", "nmod"})


def relation_by_tags(word: Word, projected: str = "") -> str:
    """Take the `projected` relation, where there is one and the word's own tag allows it."""
    head = word.head
    if head is None:
        return "root"
    under_noun = family(head.upos) == "NOUN"
    if projected.partition(":")[0] in _MODIFIERS and under_noun and word.upos not in _BY_TAG:
        return _ATTRIBUTES.get(word.upos, "nmod")
    if projected and projected != "root":
        return projected
    if word.upos in _BY_TAG:
        return _BY_TAG[word.upos]
    if word.upos == "AUX":
        return "aux" if head.upos == "VERB" else "cop"
    if any(child.upos == "CCONJ" for child in word.children) and head.index < word.index:
        return "conj"
    if under_noun and word.upos in _ATTRIBUTES:
        return _ATTRIBUTES[word.upos]
    if word.upos in _NOMINAL:
        return _nominal_relation(word, head)
    return "acl" if under_noun else "xcomp" if word.feats.get("VerbForm") == "Inf" else "advcl"


def _nominal_relation(word: Word, head: Word) -> str:
    marked = any(child.upos == "ADP" for child in word.children)
    if head.upos in _NOMINAL:
        return "flat" if word.upos == "PROPN" and word.index == head.index + 1 else "nmod"
    if word.feats.get("Reflex"):
        return "expl"
    if marked:
        return "obl"
    case = word.feats.get("Case", "Nom" if word.index < head.index else "Acc")
    return {"Nom": "nsubj", "Acc": "obj"}.get(case, "obl")
