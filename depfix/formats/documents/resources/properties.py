"""Java's .properties files, as `java.util.Properties.load` reads them."""

import re
from functools import partial
from pathlib import Path

from depfix.core.interfaces import Document, Request
from depfix.formats.documents.fields import Field, Span
from depfix.formats.documents.resources.escapes import (
    UNICODE_ESCAPE,
    escapes_letters,
    in_ascii,
    unicode_letter,
)
from depfix.formats.documents.resources.keys import Entry, read_resources
from depfix.formats.encodings import BOM

_CONTINUATION = r"\\(?:\r\n?|\n|\Z)[ \t\f]*"
_BLANK = rf"(?>(?:[ \t\f]|{_CONTINUATION})*)"
_LINE = re.compile(
    rf"{BOM}?(?:[ \t\f]*[#!][^\r\n]*|{_BLANK}"
    rf"(?P<key>(?>(?:[^\\=: \t\f\r\n]+|{_CONTINUATION}|\\.)*)){_BLANK}[=:]?{_BLANK}"
    rf"(?P<value>(?>(?:[^\\\r\n]+|{_CONTINUATION}|\\.)*)))(?:\r\n?|\n|\Z)"
)
_ESCAPE = re.compile(rf"(?P<unicode>{UNICODE_ESCAPE})|(?P<continuation>{_CONTINUATION})|\\.")
_CONTROLS = dict(zip("tnrf", "\t\n\r\f", strict=True))
_SPELT = {ord(letter): f"\\{name}" for name, letter in _CONTROLS.items()} | {ord("\\"): "\\\\"}


def _letters(escape: re.Match[str]) -> str:
    if escape["unicode"]:
        return unicode_letter(escape[0])
    return "" if escape["continuation"] else _CONTROLS.get(escape[0][1], escape[0][1])


class _Value(Field):
    def __init__(self, raw: str, encoding: str = "utf-8", file_is_ascii: bool = False) -> None:
        self._encoding = "ascii" if escapes_letters(raw, file_is_ascii) else encoding
        self.lay_out(raw, (Span(*match.span(), _letters(match)) for match in _ESCAPE.finditer(raw)))

    def spell(self, new: str, before: str, old: str) -> str:
        new = new.translate(_SPELT)
        if not before and new[:1] in (" ", "=", ":"):  # It would be taken for the separator.
            new = "\\" + new
        return "".join(
            letter if letter.encode(self._encoding, "ignore") else in_ascii(letter, self.raw)
            for letter in new
        )

    def reads_back(self, raw: str, text: str) -> bool:
        # A space is the weakest separator. It fails only a value that newly starts with = or :.
        separator = "=" if self.raw[:1] in ("=", ":") else " "
        read = _entries(f"key{separator}{raw}", self._encoding, None)
        return [entry.field.text for entry in read] == [text]


def _entries(text: str, encoding: str, path: Path | None) -> list[Entry]:
    # Java before version 9 reads these files as Latin-1, so one in ASCII must stay so.
    value = partial(_Value, encoding=encoding, file_is_ascii=text.removeprefix(BOM).isascii())
    return [
        Entry((_Value(line["key"]).text,), line.start("value"), value(line["value"]))
        for line in _LINE.finditer(text)
        if line["value"]
    ]


def read_properties(request: Request) -> Document:
    return read_resources(request, _entries)
