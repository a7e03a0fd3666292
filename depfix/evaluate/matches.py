"""Judge edits by the words that they gain and lose against a reference."""

import html
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import groupby

from depfix.core.edits import Result, apply_edits

_QUOTES = {ord(mark): '"' for mark in "„“”«»"} | {ord(mark): "'" for mark in "‚‘’"}
_TOKEN = re.compile(r"\w+|[^\w\s]")


def plain_tokens(line: str) -> list[str]:
    """Tokenise so that case, spacing, entities and the style of quotes make no difference."""
    return _TOKEN.findall(html.unescape(line).translate(_QUOTES).lower())


def plain_words(line: str) -> list[str]:
    return [token for token in plain_tokens(line) if token[0].isalnum()]


@dataclass
class Tally:
    fired: int = 0
    better: int = 0
    """Words that came to match the reference."""
    worse: int = 0
    """Words that ceased to."""

    @property
    def precision(self) -> float | None:
        judged = self.better + self.worse
        return round(100 * self.better / judged, 1) if judged else None

    def add(self, reference: str, before: str, after: str) -> None:
        if before != after:
            wanted = Counter(plain_words(reference))
            old, new = (Counter(plain_words(line)) & wanted for line in (before, after))
            self.fired += 1
            self.better += (new - old).total()
            self.worse += (old - new).total()


def changed_words(before: str, after: str) -> int:
    """Count the words that were replaced, added or removed."""
    matcher = SequenceMatcher(None, plain_words(before), plain_words(after), autojunk=False)
    return sum(max(j - i, m - k) for kind, i, j, k, m in matcher.get_opcodes() if kind != "equal")


def tally_rules(results: Iterable[Result], references: Iterable[str]) -> dict[str, Tally]:
    """Judge each group of edits alone, and credit it to the rule that began it."""
    tallies: dict[str, Tally] = {}
    for result, reference in zip(results, references, strict=True):
        in_groups = sorted(result.edits, key=lambda edit: edit.group)
        for _, members in groupby(in_groups, key=lambda edit: edit.group):
            edits = list(members)
            edited = apply_edits(result.original, edits)
            tallies.setdefault(edits[0].rule, Tally()).add(reference, result.original, edited)
    return dict(sorted(tallies.items(), key=lambda item: (-item[1].fired, item[0])))
