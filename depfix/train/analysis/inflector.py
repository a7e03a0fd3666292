"""Learn inflection classes from a full-form lexicon, and which lemma endings take which."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from os.path import commonprefix
from typing import Any, TypeVar

from depfix.analysis.morphology.classes import Tag, ending_key
from depfix.analysis.morphology.wordlist import WordList
from depfix.core.interfaces import Paradigm, Prefix
from depfix.networks.archive import Archive

_LISTED_CLASSES = 6
_LONGEST_FRAGMENT = 2
_PRODUCTIVE_LEMMAS = 12

Key = TypeVar("Key", bound=Hashable)
_Labelled = list[tuple[str, tuple[int, ...]]]


def _number(table: dict[Key, int], key: Key) -> int:
    return table.setdefault(key, len(table))


class _Classes:
    def __init__(self) -> None:
        self.tags: dict[Tag, int] = {}
        self.groups: dict[tuple[tuple[int, int], ...], int] = {}
        self.classes: dict[str, int] = {}

    def add(self, paradigm: Paradigm) -> int:
        stem = len(commonprefix([paradigm.lemma, *(cell.form for cell, _ in paradigm.cells)]))
        endings: dict[str, dict[int, int]] = defaultdict(dict)
        for cell, rank in sorted(paradigm.cells, key=lambda item: -item[1]):
            endings[cell.form[stem:]][_number(self.tags, (cell.upos, cell.feats))] = rank
        fields = [paradigm.lemma[stem:]]
        for ending, ranks in sorted(endings.items()):
            fields += [ending, str(_number(self.groups, tuple(sorted(ranks.items()))))]
        return _number(self.classes, "\t".join(fields))

    def lemma_endings(self, numbers: Iterable[int]) -> dict[str, str]:
        """Map each ending to the lemma endings that it can replace."""
        packed, found = list(self.classes), defaultdict(set)
        for number in numbers:
            lemma_ending, *fields = packed[number].split("\t")
            for ending in fields[::2]:
                found[ending].add(lemma_ending)
        return {ending: "\t".join(sorted(found[ending])) for ending in sorted(found)}


def _grow(items: _Labelled, length: int, inherited: object) -> Iterator[tuple[str, list[Any]]]:
    """Keep a longer ending only where it changes what a shorter one predicts."""
    branches: dict[str, _Labelled] = defaultdict(list)
    for key, label in items:
        if len(key) >= length:
            branches[key[-length:]].append((key, label))
    for ending, branch in sorted(branches.items()):
        labels = Counter(label for _, label in branch)
        best = labels.most_common(1)[0][0]
        if len(labels) == 1 and best == inherited and len(branch) < _PRODUCTIVE_LEMMAS:
            continue
        classes = Counter(number for _, label in branch for number in label)
        shares = [(n, round(c / len(branch), 2)) for n, c in classes.most_common(_LISTED_CLASSES)]
        yield ending, [len(branch), best, shares]
        if len(labels) > 1:
            yield from _grow(branch, length + 1, best)


def train_inflector(
    language: str, paradigms: Iterable[Paradigm], prefixes: Sequence[Prefix], words: WordList
) -> Archive:
    """`words` is the word list that the inflector will run with."""
    nonwords = {lemma for lemma in words.values() if len(lemma) <= _LONGEST_FRAGMENT}
    classes, closed = _Classes(), set()
    labels: dict[str, set[int]] = defaultdict(set)
    for paradigm in paradigms:
        if paradigm.closed:
            closed.add((paradigm.lemma, classes.add(paradigm)))
        else:
            labels[paradigm.lemma].add(classes.add(paradigm))
    # Function words and fragments are in the word list too. An empty label keeps their endings from
    # being taken for those of nouns or verbs.
    for lemma in {lemma for lemma, _ in closed} | nonwords:
        labels.setdefault(lemma, set())
    sizes = Counter(number for label in labels.values() for number in label)
    items = [(ending_key(lemma), tuple(sorted(label))) for lemma, label in sorted(labels.items())]
    productive = (number for number, size in sizes.items() if size >= _PRODUCTIVE_LEMMAS)
    settings = {
        "language": language,
        "prefixes": [(prefix.text, str(prefix.needs), str(prefix.gives)) for prefix in prefixes],
        "tags": [(upos, str(feats)) for upos, feats in classes.tags],
        "tag_groups": list(classes.groups),
        "classes": list(classes.classes),
        "closed": sorted(closed),
        "tree": dict(_grow(items, 1, None)),
        "lemma_endings": classes.lemma_endings(sizes),
        "productive_endings": classes.lemma_endings(productive),
    }
    return Archive("inflector", settings)
