"""What post-editing a line gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from depfix.core.findings import Finding, Usage
from depfix.core.words import Text


@dataclass(frozen=True, slots=True)
class Edit:
    """One replacement in the original line: `line[start:end]` is `old`. Edits never overlap."""

    rule: str
    start: int
    end: int
    old: str
    new: str
    reason: str
    confidence: float
    group: int = 1
    """Edits of a line that share this number are right only together."""
    also: tuple[str, ...] = ()
    """Later rules that changed the same words."""


@dataclass(frozen=True, slots=True)
class Result:
    text: str
    original: str
    edits: tuple[Edit, ...] = ()
    warnings: tuple[str, ...] = ()
    """What is wrong with the segment but could not be mended."""
    trees: tuple[Text | None, Text, Sequence[tuple[int, int]]] | None = field(
        default=None, compare=False, repr=False
    )
    """Source, unedited translation and links, for an edited line, if the editor keeps trees."""
    findings: tuple[Finding, ...] = ()
    """The faults of the unedited translation, if the editor was asked to check it."""
    usages: tuple[Usage, ...] = ()
    """What a checked segment chose, where the rest of its file should choose alike."""

    def __str__(self) -> str:
        return self.text


def apply_edits(line: str, edits: Iterable[Edit]) -> str:
    """Splice edits into the line that they were made for."""
    parts, position = [], 0
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        parts += [line[position : edit.start], edit.new]
        position = edit.end
    return "".join(parts) + line[position:]
