"""Turn the ClearNLP trees of spaCy's English pipelines into Universal Dependencies.

There a preposition heads its noun, a copula its predicate, and each conjunct the next. In UD the
noun, the predicate and the first conjunct are the heads.
"""

from collections.abc import Collection, Sequence

from depfix.core.words import Word

_RENAMED = {
    "acomp": "xcomp",
    "agent": "obl:agent",
    "attr": "nsubj",
    "auxpass": "aux:pass",
    "csubjpass": "csubj:pass",
    "dative": "iobj",
    "dobj": "obj",
    "intj": "discourse",
    "meta": "dep",
    "neg": "advmod",
    "npadvmod": "obl",
    "nsubjpass": "nsubj:pass",
    "oprd": "xcomp",
    "pcomp": "advcl",
    "pobj": "obl",
    "poss": "nmod:poss",
    "preconj": "cc:preconj",
    "predet": "det:predet",
    "prep": "obl",
    "prt": "compound:prt",
    "quantmod": "advmod",
    "relcl": "acl:relcl",
}
_NOMINALS = ("NOUN", "PROPN", "PRON", "NUM")


def is_clear_style(relations: Collection[str]) -> bool:
    return "pobj" in relations and "dobj" in relations


def to_universal(words: Sequence[Word]) -> None:
    for word in words:
        if objects := word.dependents("pobj", "pcomp"):
            _swap(word, objects[0], "case" if objects[0].deprel == "pobj" else "mark")
    for word in words:
        # In "there is a cat", the verb stays the head, and the cat is its subject.
        is_copula = word.upos == "AUX" and not word.dependents("expl")
        if is_copula and (predicates := word.dependents("attr", "acomp")):
            _swap(word, predicates[0], "cop")
    for word in words:
        if word.deprel == "cc" and word.head:
            later = [c for c in word.head.dependents("conj") if c.index > word.index]
            word.attach(later[0] if later else word.head, "cc")
    for word in words:
        while word.deprel == "conj" and word.head and word.head.deprel == "conj":
            word.attach(word.head.head, "conj")
    for word in words:
        word.deprel = _relation(word)


def _swap(head: Word, dependent: Word, relation: str) -> None:
    """Put a dependent in its head's place, with that head and its other dependents under it."""
    dependent.attach(head.head, "prep" if head.deprel == "dative" else head.deprel)
    for child in list(head.children):
        child.attach(dependent, child.deprel)
    head.attach(dependent, relation)


def _relation(word: Word) -> str:
    if word.deprel == "prep" and word.head:
        is_clause, of_noun = bool(word.dependents("mark")), word.head.upos in _NOMINALS
        return (("obl", "nmod"), ("advcl", "acl"))[is_clause][of_noun]
    if word.deprel == "aux" and word.upos == "PART":
        return "mark"  # The "to" of an infinitive.
    return _RENAMED.get(word.deprel, word.deprel)
