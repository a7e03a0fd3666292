"""What HTML and Markdown share: a run of inline content, and front matter."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from depfix.core.errors import DepfixError
from depfix.formats.documents.fields import TAG_STAND_IN, WORD_STAND_IN, Kind, Span
from depfix.formats.documents.pairing import Block
from depfix.formats.documents.resources.yaml_file import yaml_entries
from depfix.formats.encodings import BOM

_FRONT_MATTER = re.compile(
    rf"{BOM}?(?:---[ \t]*\r?\n(?!\s)(?P<yaml>.*?\n)(?:---|\.\.\.)|\+\+\+[ \t]*\r?\n.*?\n\+\+\+)"
    r"[ \t]*(?:\r?\n|\Z)",
    re.DOTALL,
)
_SHOWN_KEYS = ("title", "subtitle", "description", "summary")


@dataclass
class Run:
    """The content of one block, gathered piece by piece. Places are those of the whole file."""

    start: int
    end: int
    spans: list[Span] = field(default_factory=list)

    def add_tag(self, end: int, letters: str = TAG_STAND_IN) -> None:
        """Take all up to `end` as an inline code."""
        if end > self.end:
            self.add(Span(self.end, end, letters, Kind.CODE))

    def add_sealed(self, end: int) -> None:
        """Take all up to `end` as protected text. Pieces of it in a row make one word."""
        last = self.spans[-1] if self.spans else None
        if last and (last.end, last.letters) == (self.end, WORD_STAND_IN):
            self.end = self.spans.pop().start
        self.add_tag(end, WORD_STAND_IN)

    def add(self, span: Span) -> None:
        self.spans.append(span)
        self.end = span.end

    def own_spans(self) -> list[Span]:
        return [span.moved(-self.start) for span in self.spans]


def front_matter(text: str, path: Path | None) -> tuple[int, list[Block]]:
    """Return where the body starts, and the values above it that readers of the page see."""
    match = _FRONT_MATTER.match(text)
    if match is None:
        return int(text.startswith(BOM)), []
    try:
        entries = yaml_entries(match["yaml"] or "", path)
    except DepfixError:  # It is the site generator's to judge, and stays as it is.
        entries = []
    return match.end(), [
        Block(match.start("yaml") + start, value, str(key[0]))
        for key, start, value in entries
        if len(key) == 1 and key[0] in _SHOWN_KEYS and value.has_words
    ]
