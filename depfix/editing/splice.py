"""Compare the words that the rules left with the line that they came from."""

import unicodedata
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field

from depfix.core.edits import Edit
from depfix.core.spelling import copy_case
from depfix.core.words import Text, Word


@dataclass(slots=True)
class Record:
    """One change that a rule made, and the words that it touched."""

    rule: str
    reason: str
    confidence: float
    rewritten: set[Word] = field(default_factory=set)
    displaced: set[Word] = field(default_factory=set)
    """Words that were moved, inserted or deleted."""
    respaced: set[Word] = field(default_factory=set)
    span: tuple[int, int, str] | None = None
    """A part of the line that is replaced as it stands, with no regard to words."""


def splice(text: Text, records: Sequence[Record]) -> tuple[Edit, ...]:
    if not records:
        return ()
    found = [item for item in _differences(text, records) if item[3]]
    found += [(*record.span, [n]) for n, record in enumerate(records) if record.span]
    found.sort(key=lambda item: item[:2])
    groups = list(range(len(records)))
    for *_, causes in found:
        joined = {groups[cause] for cause in causes}
        groups = [min(joined) if group in joined else group for group in groups]
    numbers: dict[int, int] = {}
    edits = []
    for start, end, new, causes in found:
        rule, *also = dict.fromkeys(records[cause].rule for cause in causes)
        reason = "; ".join(dict.fromkeys(records[cause].reason for cause in causes))
        confidence = round(min(records[cause].confidence for cause in causes), 3)
        group = numbers.setdefault(groups[causes[0]], len(numbers) + 1)
        old = text.line[start:end]
        edits.append(Edit(rule, start, end, old, new, reason, confidence, group, tuple(also)))
    return tuple(edits)


def _token(text: Text, word: Word) -> list[Word]:
    """Return the words of the token that starts with this word."""
    return text.words[word.index : word.index + word.fused] if word.fused else [word]


def _spelling(text: Text, word: Word, rewritten: Set[Word]) -> str:
    """Spell the token that starts with a word as the line did, decomposed accents included."""
    line, form = text.line, word.form
    written = line[word.start : word.end] if word.start >= 0 else ""
    if word.continues_token or (word.fused and rewritten.isdisjoint(_token(text, word))):
        return written
    if word.fused:
        forms = [part.form for part in _token(text, word)]
        joined = (text.contractions or {}).get(tuple(map(str.lower, forms)))
        form = copy_case(form[0], joined) if joined else " ".join(forms)
    if unicodedata.normalize("NFC", written) == form:
        return written
    if unicodedata.is_normalized("NFD", line) and not unicodedata.is_normalized("NFC", line):
        return unicodedata.normalize("NFD", form)
    return form


def _differences(
    text: Text, records: Sequence[Record]
) -> Iterator[tuple[int, int, str, list[int]]]:
    """Yield each changed span, its new text, and the numbers of the records that caused it."""
    line = text.line
    displaced = set().union(*(record.displaced for record in records))
    rewritten = set().union(*(record.rewritten for record in records))
    last_end = max((word.end for word in (*text, *displaced)), default=0)
    position = 0
    between: list[Word] = []
    for word in (*text, None):
        if word in displaced and word is not None:
            between.append(word)
            continue
        end = word.start if word else last_end
        new = "".join(w.gap + _spelling(text, w, rewritten) for w in between)
        new += word.gap if word else ""
        if new != line[position:end]:
            involved = {*between, *(w for w in displaced if position <= w.start < end)}
            causes = [
                number
                for number, record in enumerate(records)
                if involved & (record.displaced | record.rewritten) or word in record.respaced
            ]
            yield (*_trimmed(line, position, end, new), causes)
        if word is not None:
            if (new := _spelling(text, word, rewritten)) != line[word.start : word.end]:
                token = set(_token(text, word))
                causes = [n for n, record in enumerate(records) if token & record.rewritten]
                yield word.start, word.end, new, causes
            position, between = word.end, []


def _trimmed(line: str, start: int, end: int, new: str) -> tuple[int, int, str]:
    """Leave out the white space that the old and the new text share at either end."""
    while start < end and new and line[start] == new[0] and new[0].isspace():
        start, new = start + 1, new[1:]
    while start < end and new and line[end - 1] == new[-1] and new[-1].isspace():
        end, new = end - 1, new[:-1]
    return start, end, new
