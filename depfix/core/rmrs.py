"""Shallow Robust Minimal Recursion Semantics, read off a Universal Dependencies tree.

Each word gives one elementary predicate with a main variable. Argument relations follow meaning,
not the tree: they reach through control, relative clauses, passives and coordination.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from depfix.core.words import Word

ROLES = ("ARG1", "ARG2", "ARG3")

_SUFFIXES = {"NOUN": "n", "PROPN": "n", "PRON": "n", "NUM": "n", "VERB": "v", "AUX": "v"}
_SUFFIXES |= {"ADJ": "a", "ADV": "a", "ADP": "p", "DET": "q", "CCONJ": "c", "SCONJ": "c"}
_BY_RELATION = {
    "nsubj": "ARG1",
    "csubj": "ARG1",
    "obl:agent": "ARG1",
    "nsubj:pass": "ARG2",
    "obj": "ARG2",
    "ccomp": "ARG2",
    "xcomp": "ARG2",
    "iobj": "ARG3",
}
_MODIFIERS = frozenset({"amod", "advmod", "det", "nummod", "compound"})


class Predication(NamedTuple):
    predicate: str
    """As in `_open_v`."""
    variable: str
    """`x` for an instance or `e` for an event, and the word's index."""
    arguments: tuple[tuple[str, Word], ...]
    """A role may have several fillers, which are then coordinated."""


def predication(word: Word) -> Predication:
    suffix = _SUFFIXES.get(word.upos, "u")
    variable = f"{'x' if suffix == 'n' else 'e'}{word.index}"
    found = ((role, other) for role, filler in _arguments(word) for other in _referents(filler))
    return Predication(f"_{word.lemma.lower()}_{suffix}", variable, tuple(dict.fromkeys(found)))


def projected_predicate(word: Word) -> str:
    return predication(word.counterpart).predicate if word.counterpart else ""


def projected_arguments(word: Word) -> tuple[tuple[str, Word], ...]:
    """Give the roles of the counterpart's predicate, each with its filler's counterpart."""
    arguments = predication(word.counterpart).arguments if word.counterpart else ()
    return tuple((role, filler.counterpart) for role, filler in arguments if filler.counterpart)


def _arguments(word: Word) -> Iterator[tuple[str, Word]]:
    first = word.head if word.relation == "conj" and word.head else word
    if first.head and first.relation in _MODIFIERS:
        yield "ARG1", first.head
    elif word.head and word.relation == "case":
        if word.head.head:
            yield "ARG1", word.head.head
        yield "ARG2", word.head
    has_object = bool(word.dependents("obj"))
    for child in word.children:
        if role := _BY_RELATION.get(child.deprel):
            yield "ARG3" if child.deprel == "xcomp" and has_object else role, child
    if not word.dependents("nsubj", "csubj"):
        role = "ARG2" if _is_passive(word) else "ARG1"
        yield from ((role, subject) for subject in _unspoken_subjects(word))
    elif word.head and not has_object and _is_contact_clause(word):
        yield "ARG2", word.head


def _is_contact_clause(verb: Word) -> bool:
    """Tell a relative clause with no pronoun, as in "the book I read"."""
    has_pronoun = any(word.feats.get("PronType") == "Rel" for word in verb.subtree())
    return verb.deprel == "acl:relcl" and verb.upos == "VERB" and not has_pronoun


def _is_passive(verb: Word) -> bool:
    if verb.dependents("aux:pass"):
        return True
    # A second verb with no auxiliary has the voice of the first, as in "was seen and heard".
    if verb.relation == "conj" and verb.head and not verb.dependents("aux"):
        return _is_passive(verb.head)
    return bool(verb.feats.get("Voice") == "Pass")


def _unspoken_subjects(word: Word) -> list[Word]:
    head = word.head
    if head is None or word.upos not in ("VERB", "ADJ", "AUX"):
        return []
    if word.relation == "acl":
        return [head]
    if word.relation == "xcomp" and (objects := head.dependents("obj", "iobj")):
        return objects[:1]
    if word.relation in ("xcomp", "conj"):
        return head.dependents("nsubj") or _unspoken_subjects(head)
    return []


def _referents(word: Word) -> list[Word]:
    """Resolve a relative pronoun to its antecedent, and add the conjuncts of a noun."""
    if word.feats.get("PronType") == "Rel":
        clause = word.head
        while clause and clause.relation != "acl":
            clause = clause.head
        word = clause.head if clause and clause.head else word
    return [word, *word.dependents("conj")]
