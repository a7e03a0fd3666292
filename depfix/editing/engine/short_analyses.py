"""The short form in which a rule's example carries its analysis, so that it needs no parser.

    nová/ADJ,Nom,@2/2/amod kniha/NOUN,@3/0/root

Each word is its form, its tags, the number of its head, and its relation. The tags are the part of
speech, and as many feature values as it takes to pick one of the morphology's readings. `@2` links
the word to the second word of the source's analysis. Punctuation may be left out.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from depfix.analysis.parse.adopt import matching_readings
from depfix.core.errors import DepfixError
from depfix.core.features import UPOS, Features
from depfix.core.words import Text, Word

# These values need no name before them. Any other is written in full, as in `Definite=Def`.
_VALUES = {
    "Case": "Nom Gen Dat Acc Voc Loc Ins",
    "Number": "Sing Plur",
    "Gender": "Masc Fem Neut",
    "Animacy": "Anim Inan",
    "Person": "1 2 3",
    "Tense": "Past Pres Fut",
    "VerbForm": "Fin Inf Part Ger Conv",
    "Mood": "Ind Imp Cnd",
    "Voice": "Act Pass",
}
_FEATURE_OF = {value: name for name, values in _VALUES.items() for value in values.split()}
_ITEM = re.compile(r"(.+)/([A-Z]+)((?:,[^/]+)?)/(\d+)/([a-z:]+)")
_OPAQUE, _LEMMA = "opaque", "lemma"


class ShortAnalysis(NamedTuple):
    text: Text
    listed: list[Word]
    """The words that were written out. Heads and links count these alone, from 1."""
    links: list[tuple[int, Word]]
    """The number of a word in the other side's analysis, and the word that is linked to it."""


def is_short(analysis: str) -> bool:
    return analysis.strip() != "" and analysis.split()[0].count("/") >= 3


def read_short(line: str, analysis: str) -> ShortAnalysis:
    items = [_checked(item) for item in analysis.split()]
    spans, position = [], 0
    for item in items:
        if (start := line.find(item[1], position)) < 0:
            raise DepfixError(
                f"the analysis has '{item[1]}', which does not come next in the text."
            )
        position = start + len(item[1])
        spans.append((start, position))
    text = Text.from_spans(line, sorted([*spans, *_punctuation(line, spans)]))
    listed = [word for word in text if (word.start, word.end) in spans]
    found = ShortAnalysis(text, listed, [])
    for word, item in zip(listed, items, strict=True):
        word.upos = item[2]
        found.links.extend((number, word) for number in _tag(word, item[3].split(",")[1:]))
        if int(item[4]) > len(listed):
            raise DepfixError(f"the head of '{item[0]}' should be from 0 to {len(listed)}.")
        head = listed[int(item[4]) - 1] if int(item[4]) else None
        if head in word.subtree():
            raise DepfixError(f"the head of '{word.form}' makes a cycle.")
        word.attach(head, item[5])
    roots = [word for word in listed if word.head is None]
    for root in roots[1:]:
        root.subtree()[0].starts_sentence = True
    for sentence in text.sentences():
        for word in (word for word in sentence if word not in listed):
            word.lemma, word.upos = word.form, "PUNCT"
            word.attach(next((root for root in roots if root in sentence), roots[0]), "punct")
    return found


def _checked(item: str) -> re.Match[str]:
    match = _ITEM.fullmatch(item)
    if match is None or match[2] not in UPOS:
        raise DepfixError(
            f"'{item}' should be form/tags/head/relation, such as kniha/NOUN,Nom/0/root, "
            "with the part of speech as the first tag."
        )
    return match


def _punctuation(line: str, spans: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """Find the marks between the listed words. Markup there stays in the gap, as in a real run."""
    edges = [0, *(edge for span in spans for edge in span), len(line)]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        marks = [n for n in range(start, end) if not line[n].isspace()]
        if all(unicodedata.category(line[n])[0] == "P" for n in marks):
            yield from ((n, n + 1) for n in marks)


def _tag(word: Word, tags: list[str]) -> list[int]:
    """Set the lemma and features, and return the numbers of the words that this is linked to."""
    feats: dict[str, str] = {}
    for tag in (tag for tag in tags if tag != _OPAQUE and not re.fullmatch(r"@\d+", tag)):
        name, _, value = tag.rpartition("=")
        if not (name := name or _FEATURE_OF.get(value, "")):
            raise DepfixError(f"'{word.form}' has the tag '{tag}'; name its feature: Name={tag}.")
        feats[name] = f"{feats[name]},{value}" if name in feats else value
    word.lemma, word.opaque = feats.pop(_LEMMA, word.form.lower()), _OPAQUE in tags
    word.feats = Features(feats)
    return [int(tag[1:]) for tag in tags if tag.startswith("@")]


def write_short(text: Text, source: Text | None = None) -> str:
    """Spell an analysed text in the short form, with its links into `source`."""
    numbers = {
        word: number
        for side in (text, source or ())
        for number, word in enumerate(filter(_must_be_listed, side), 1)
    }
    items = []
    for word in filter(_must_be_listed, text):
        links = [f"@{numbers[other]}" for other in word.links if source and other in numbers]
        tags = [word.upos, *_telling_tags(word), *[_OPAQUE] * word.opaque, *links]
        head = numbers[word.head] if word.head else 0
        items.append(f"{word.form}/{','.join(tags)}/{head}/{word.deprel}")
    return " ".join(items)


def _must_be_listed(word: Word) -> bool:
    is_mark = len(word.form) == 1 and unicodedata.category(word.form)[0] == "P"
    hangs_on_root = word.deprel == "punct" and word.head is not None and word.head.head is None
    return not (is_mark and word.upos == "PUNCT" and hangs_on_root and not word.children)


def _telling_tags(word: Word) -> list[str]:
    """Leave out whatever the morphology will supply."""
    wanted = {_LEMMA: word.lemma, **word.feats}
    if word.lemma == word.form.lower():
        del wanted[_LEMMA]

    def picks_reading(tags: dict[str, str]) -> bool:
        feats = Features({name: value for name, value in tags.items() if name != _LEMMA})
        probe = Word(word.form, lemma=tags.get(_LEMMA, word.form), upos=word.upos, feats=feats)
        return matching_readings(probe, word.readings) == [word.reading]

    for name in list(wanted)[::-1] if word.reading else ():
        if picks_reading(fewer := {n: value for n, value in wanted.items() if n != name}):
            wanted = fewer
    return [
        value if _FEATURE_OF.get(value) == name else f"{name}={value}"
        for name, values in wanted.items()
        for value in values.split(",")
        if value
    ]
