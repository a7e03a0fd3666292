"""Write a unit's edits only if its file can hold them. Every format is written through here."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from depfix.core.edits import Edit
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Unit


class Unwritable(DepfixError):
    """Edits would damage the file. With `groups`, only the edits of those groups would."""

    def __init__(self, reason: str, groups: Collection[int] = ()) -> None:
        super().__init__(reason)
        self.groups = groups


class Written(NamedTuple):
    content: bytes
    edits: tuple[Edit, ...]
    """The edits that `content` has."""
    warnings: tuple[str, ...] = ()


def outside_protected_html(text: str, edits: Sequence[Edit]) -> tuple[Edit, ...]:
    """Drop the edits inside `<code>`, `translate="no"` and the like. Any string may hold HTML."""
    if not edits or "</" not in text:
        return tuple(edits)
    from depfix.formats.documents.prose.html_tree import protected_spans  # Few files need it.

    spans = list(protected_spans(text))
    groups = {e.group for e in edits for start, end in spans if start < e.end and e.start < end}
    return tuple(edit for edit in edits if edit.group not in groups)


def write_unit(
    unit: Unit, edits: Sequence[Edit], survive: type[DepfixError] = DepfixError
) -> Written:
    """Render a unit without the edits that its format refuses, and say which those are.

    An error that is not a `survive` is raised.
    """
    kept, warnings = tuple(edits), list[str]()
    while kept:
        try:
            return Written(unit.render(kept), kept, tuple(warnings))
        except survive as error:
            groups = error.groups if isinstance(error, Unwritable) else ()
            refused = [edit for edit in kept if edit.group in groups] or kept
            kept = tuple(edit for edit in kept if edit not in refused)
            told = ", ".join(f"'{edit.old}' → '{edit.new}'" for edit in refused)
            warnings.append(f"{told} is not written: {str(error).rstrip('.')}")
    return Written(unit.render(()), (), tuple(warnings))
