"""What a language model says around its translation."""

import re
from collections.abc import Iterator
from functools import cache

from depfix.checking.check import CheckExample, Fault, check
from depfix.checking.comparison import Comparison
from depfix.checking.wording import Wording

_FENCE = re.compile(r"\A\s*```\w*\s*|\s*```\s*\Z")
_REASONING = re.compile(r"<think(?:ing)?>.*?</think(?:ing)?>\s*|<\|[\w-]{2,20}\|>", re.DOTALL)


@cache
def _patterns(*wordings: Wording) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A model may speak in either language of the pair."""
    prefaces = "|".join(p for wording in wordings for p in wording.prefaces) or "(?!)"
    notes = "|".join(note for wording in wordings for note in wording.notes) or "(?!)"
    return (
        re.compile(rf"\A[\s*#]*(?:{prefaces})[\s*]*", re.IGNORECASE),
        re.compile(rf"(?:(?<=[.!?…\"“”»)\n])\s*|\s*(?=[(\[]))[(\[*]*(?:{notes}).*", re.I | re.S),
    )


@check(
    "preface",
    severity="error",
    explains=["addition", "grammar", "markup", "negation", "wrong-language"],
    examples=[CheckExample("```\n1", "1", found="```\n"), CheckExample("```\n1", "```\n1")],
)
def preface(pair: Comparison) -> Iterator[Fault]:
    """A language model's preface, refusal, note or code fence stands around the translation."""
    line, source = pair.target.line, pair.source.line
    before, after = _patterns(pair.source_wording, pair.wording)
    for pattern, what in (before, "preface"), (after, "note"), (_FENCE, "code fence"):
        # A source that has the like is merely translated.
        if not (matches := list(pattern.finditer(line))) or pattern.search(source):
            continue
        if pattern is _FENCE or not _is_translated(pair, matches[0]):
            message = f"this looks like a language model's {what}"
            yield from (Fault(message, match.span(), None, "") for match in matches)
    if "<" in line and not _REASONING.search(source):
        for match in _REASONING.finditer(line):
            yield Fault("this looks like a language model's own markup", match.span(), None, "")


def _is_translated(pair: Comparison, match: re.Match[str]) -> bool:
    words = [w for w in pair.target if match.start() <= w.start < match.end() and len(w.form) > 3]
    return 2 * sum(bool(word.links) for word in words) > len(words)
