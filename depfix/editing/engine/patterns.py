"""Patterns: named words, tests of each, and relations between them."""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from depfix.core.constraints import WORD_KEYS, Test, compile_tests
from depfix.core.errors import unknown
from depfix.core.rmrs import ROLES
from depfix.core.tables import Table
from depfix.core.words import Text, Word

Match = dict[str, Word]
_Finder = Callable[[Word, Text], Iterable[Word | None]]

_CLAUSE_BREAKS = frozenset({"PUNCT", "CCONJ", "SCONJ"})


def same_clause(first: Word, second: Word, text: Text) -> bool:
    """Tell whether no punctuation and no conjunction lies between two words."""
    low, high = sorted((first.index, second.index))
    return not any(word.upos in _CLAUSE_BREAKS for word in text.words[low + 1 : high])


def verbs_of(predicate: Word) -> list[Word]:
    """Return a predicate with its copula and auxiliaries."""
    return [predicate, *predicate.dependents("aux", "cop")]


def predicate_of(word: Word) -> Word:
    """Return the head of the verb group that a word belongs to."""
    return word.head if word.head and word.relation in ("aux", "cop") else word


def _noun_of(word: Word) -> Word:
    return word.head if word.head and word.relation in ("amod", "det", "nummod") else word


class _Relation(NamedTuple):
    """`a = { relation = "b" }`: how to test it, and how to find either word from the other."""

    holds: Callable[[Word, Word, Text], bool]
    first: _Finder | None = None
    second: _Finder | None = None


def _argument(role: str) -> _Relation:
    return _Relation(
        lambda a, b, _: (role, a) in b.projected_arguments,
        lambda b, _: [word for name, word in b.projected_arguments if name == role],
    )


_RELATIONS = {
    "head": _Relation(lambda a, b, _: a.head is b, lambda b, _: b.children, lambda a, _: [a.head]),
    "counterpart": _Relation(
        lambda a, b, _: a.counterpart is b,
        lambda b, _: [b.counterpart],
        lambda a, _: [a.counterpart],
    ),
    "subtree_of": _Relation(
        lambda a, b, _: b.aligned_subtree is a, lambda b, _: [b.aligned_subtree]
    ),
    "projected_head": _Relation(
        lambda a, b, _: a.projected_head is b, None, lambda a, _: [a.projected_head]
    ),
    "verb_of": _Relation(
        lambda a, b, _: a in verbs_of(b), lambda b, _: verbs_of(b), lambda a, _: [predicate_of(a)]
    ),
    "part_of": _Relation(
        lambda a, b, _: _noun_of(a) is b,
        lambda b, _: [b, *b.children],
        lambda a, _: [_noun_of(a)],
    ),
    "before": _Relation(lambda a, b, _: a.index < b.index),
    "after": _Relation(lambda a, b, _: a.index > b.index),
    "just_before": _Relation(
        lambda a, b, _: a.index + 1 == b.index,
        lambda b, text: [text.before(b)],
        lambda a, text: [text.after(a)],
    ),
    "same_clause": _Relation(same_clause),
    **{f"{role.lower()}_of": _argument(role) for role in ROLES},
}


# These hold between a word and itself, so two names may stand for one word.
_REFLEXIVE = (_RELATIONS["verb_of"], _RELATIONS["part_of"])


class _Step(NamedTuple):
    name: str
    test: Test
    find: Callable[[Match, Text], Iterable[Word | None]]
    checks: list[tuple[str, _Relation, str]]
    distinct: bool


class Pattern:
    """Finds the groups of words that fit a rule's pattern, in the order that it names them.

    In a guard, the names in `bound` already stand for words of the rule's own match.
    """

    def __init__(self, table: Table, bound: Collection[str] = ()) -> None:
        if not table.values:
            raise table.error('name at least one word, as in noun = { upos = "NOUN" }')
        self.names = list(dict.fromkeys([*bound, *table.values]))
        relations = []
        for name in table.values:
            node = table.table(name)
            for key in filter(_RELATIONS.__contains__, node.values):
                if (other := node.get(key, str)) not in self.names:
                    raise unknown("pattern name", other, self.names, node.place)
                relations.append((name, _RELATIONS[key], other))
        self.needs_subtrees = any(r is _RELATIONS["subtree_of"] for _, r, _ in relations)
        self._steps: list[_Step] = []
        known = set(bound)
        for name in table.values:
            node, fresh = table.table(name), name not in known
            known.add(name)
            checks = [r for r in relations if r[0] in known and r[2] in known]
            relations = [r for r in relations if r not in checks]
            test = compile_tests(node, WORD_KEYS, _RELATIONS)
            find = _finder(name, checks, node) if fresh else _bound_finder(name)
            distinct = fresh and not any(relation in _REFLEXIVE for _, relation, _ in checks)
            self._steps.append(_Step(name, test, find, checks, distinct))

    def test_of(self, name: str) -> Test:
        """Return the test that a word must pass by itself, to be bound to a name."""
        return next(step.test for step in self._steps if step.name == name)

    def first_unmatched(self, text: Text) -> str:
        """Name the word at which a pattern that has no match fails."""
        counts = range(1, len(self._steps) + 1)
        return next((self._steps[n - 1].name for n in counts if not self.matches(text, {}, n)), "")

    def matches(
        self, text: Text, bound: Match | None = None, depth: int | None = None
    ) -> list[Match]:
        """With `depth`, bind only that many of the words."""
        found = [bound or {}]
        for name, test, find, checks, distinct in self._steps[:depth]:
            shorter, found = found, []
            for match in shorter:
                for word in find(match, text):
                    if word is None or not test(word) or (distinct and word in match.values()):
                        continue
                    longer = {**match, name: word}
                    for a, relation, b in checks:
                        if not relation[0](longer[a], longer[b], text):
                            break
                    else:
                        found.append(longer)
            if not found:
                break
        return found


def _bound_finder(name: str) -> Callable[[Match, Text], Iterable[Word | None]]:
    return lambda match, text: [match[name]]


def _finder(
    name: str, checks: list[tuple[str, _Relation, str]], node: Table
) -> Callable[[Match, Text], Iterable[Word | None]]:
    """Reach a word through a relation if one leads there, and else try the whole translation."""
    ways = [(r.first, b) if a == name else (r.second, a) for a, r, b in checks if name in (a, b)]
    find, origin = next(((f, other) for f, other in ways if f and other != name), (None, ""))
    if find is not None:
        return lambda match, text: find(match[origin], text)
    # Most words fail on relation or part of speech, and a comprehension tests that the fastest.
    deprel, upos = (node.get(key, str, "!") for key in ("deprel", "upos"))
    if deprel[:1] != "!":
        relations = {value.partition(":")[0] for value in deprel.split("|")}
        return lambda match, text: [word for word in text.words if word.relation in relations]
    if upos[:1] != "!":
        tags = set(upos.split("|"))
        return lambda match, text: [word for word in text.words if word.upos in tags]
    return lambda match, text: text.words
