"""Edit the branches of an ICU plural message, such as `{n, plural, one {# file} other {# files}}`.

To the parser the message is one opaque word. Here the line is read once for each branch, as a
user would see it, and edited as a plural slot by the readings of its words alone.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from depfix.analysis.tokenize.tokenizer import split_by_rule
from depfix.core.features import Reading
from depfix.core.words import Text, Word
from depfix.editing.engine.segment import Segment
from depfix.editing.splice import splice

_OPENING = re.compile(r"\{\s*(\w+)\s*,\s*plural\s*,\s*(?:offset:\s*\d+)?")
_BRANCH = re.compile(r"\s*(=\d+|\w+)\s*\{((?:[^{}]|\{[^{}]*\})*+)\}")
_NUMBERS = range(1, 26)


class Message(NamedTuple):
    word: Word
    variable: str
    branches: dict[str, re.Match[str]]
    """By keyword. The second group of a match is the branch's text."""


class _Editing(NamedTuple):
    """Stands for the running rule in a branch's own segment."""

    apply: Callable[[Segment], None]
    id: str = ""
    confidence: float = 1.0


def plural_messages(text: Text | None) -> Iterator[Message]:
    for word in text if text and "plural" in text.line else ():
        if text and word.opaque and (opening := _OPENING.match(text.line, word.start, word.end)):
            branches, position = {}, opening.end()
            while branch := _BRANCH.match(text.line, position, word.end):
                branches[branch[1]], position = branch, branch.end()
            yield Message(word, opening[1], branches)


def edit_branches(segment: Segment, message: Message, edit: Callable[[Segment], None]) -> bool:
    """Apply `edit` to each branch. Tell whether all of its changes could be made.

    They cannot if they reach into the text that the branches share, or meet an earlier edit.
    """
    category, is_complete = segment.setting.language.grammar.plural_category, True
    taken = [record.span for record in segment.records if record.span]
    # A number goes to its own branch, or else to its category's, or else to "other".
    keys = {
        n: next((key for key in (f"={n}", category(n)) if key in message.branches), "other")
        for n in _NUMBERS
    }
    for key, match in message.branches.items():
        numbers = tuple(n for n in _NUMBERS if keys[n] == key)
        directions = replace(segment.directions, counts=numbers)
        text = _shown(segment, message.word, match[2])
        branch = Segment(text, None, (), segment.setting, directions)
        branch.run(_Editing(edit))
        shift = match.start(2) - message.word.start
        edits = [(e.start + shift, e.end + shift, e) for e in splice(text, branch.records)]
        if all(
            match.start(2) <= start
            and end <= match.end(2)
            and not any(start < span[1] and span[0] < end for span in taken)
            for start, end, _ in edits
        ):
            for start, end, made in edits:
                segment.restore(start, end, made.new, made.reason)
        else:
            is_complete = False
    return is_complete


def _shown(segment: Segment, message: Word, branch: str) -> Text:
    """Make the line as it reads with one branch in place of the message."""
    line, morphology = segment.target.line, segment.setting.morphology
    text = split_by_rule(line[: message.start] + branch + line[message.end :])
    earlier = {word.start: word for word in segment.target if 0 <= word.start < message.start}
    is_counted = False
    for word in text:
        word.opaque |= word.form == "#"
        word.readings = morphology.readings(word.form) if morphology and not word.opaque else ()
        if (parsed := earlier.get(word.start)) and parsed.form == word.form:
            word.lemma, word.upos, word.feats = parsed.lemma, parsed.upos, parsed.feats
        elif word.readings:
            word.lemma, word.upos, word.feats, _ = _likeliest(word.readings, is_counted)
        elif not word.opaque and not word.form[0].isalnum():
            word.upos = "PUNCT"
        is_counted = word.opaque or (is_counted and word.upos == "ADJ")
    return text


def _likeliest(readings: tuple[Reading, ...], is_counted: bool) -> Reading:
    order = ("ADP", "ADJ", "NOUN") if is_counted else ("ADP", "AUX", "VERB", "ADJ")
    return min(readings, key=lambda r: order.index(r.upos) if r.upos in order else len(order))
