"""Limits that a file sets on the size of a translation."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from depfix.formats.documents.fields import without_stand_ins
from depfix.formats.documents.guard import Unwritable

_NUMBER = re.compile(r"\s*\d{1,9}\s*")


@dataclass
class Width:
    """A limit on the total size of one or more segments."""

    least: int = 0
    most: int | None = None
    encoding: str | None = None
    """The size is in bytes of this encoding, or without one in characters."""
    used: int = 0

    def size(self, text: str) -> int:
        text = without_stand_ins(text)
        return len(text.encode(self.encoding)) if self.encoding else len(text)

    def refuse_growth(self, growth: int) -> None:
        """A text that is beyond its limit already may change, as long as it gets no further."""
        unit = "bytes" if self.encoding else "characters"
        if self.most is not None and growth > 0 and self.used + growth > self.most:
            raise Unwritable(
                f"the translation would be longer than its limit of {self.most} {unit}"
            )
        if growth < 0 and self.used + growth < self.least:
            raise Unwritable(f"the translation would be shorter than {self.least} {unit}")


def within(widths: Sequence[Width], text: str) -> Callable[[str], None] | None:
    """Count a segment's text towards each width, and return the check for its later texts."""
    for width in widths:
        width.used += width.size(text)

    def admit(new: str) -> None:
        nonlocal text
        growths = [(width, width.size(new) - width.size(text)) for width in widths]
        for width, growth in growths if new != original else ():
            width.refuse_growth(growth)
        for width, growth in growths:
            width.used += growth
        text = new

    original = text
    return admit if widths else None


def _width(least: str | None, most: str | None, encoding: str | None = None) -> Iterator[Width]:
    low, high = (int(n) if n and _NUMBER.fullmatch(n) else None for n in (least, most))
    if low or high:
        yield Width(low or 0, high or None, encoding)


def xliff_1_widths(marks: Mapping[str, str], encoding: str) -> Iterator[Width]:
    """Read a unit's limits. A width on the screen, such as one in `em`, cannot be measured."""
    if (unit := marks.get("size-unit")) in (None, "pixel"):
        # With no unit, the standard means pixels and many tools mean characters. No character is
        # narrower than a pixel, so a limit in characters is right for both.
        yield from _width(None, marks.get("maxwidth"))
    elif unit in ("char", "byte", "glyph", "col"):
        counted = encoding if unit == "byte" else None
        yield from _width(marks.get("minwidth"), marks.get("maxwidth"), counted)
    yield from _width(marks.get("minbytes"), marks.get("maxbytes"), encoding)
    yield from _width(None, marks.get("maxlengthchars"))  # memoQ's.


def xliff_2_widths(marks: Mapping[str, str], profiles: Mapping[str, str]) -> Iterator[Width]:
    """Read the limits of the size and length module, which are written `MOST` or `LEAST,MOST`."""
    encodings = {"xliff:utf8": "utf-8", "xliff:utf16": "utf-16-le", "xliff:utf32": "utf-32-le"}
    if profiles.get("generalProfile", "xliff:codepoints") == "xliff:codepoints":
        yield from _width(*marks.get("sizeRestriction", "").rpartition(",")[::2])
    if encoding := encodings.get(profiles.get("storageProfile", "")):
        least, _, most = marks.get("storageRestriction", "").rpartition(",")
        yield from _width(least, most, encoding)
