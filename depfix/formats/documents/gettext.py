"""gettext PO files, with plurals."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Document, Request
from depfix.core.language import language_code
from depfix.formats.documents.fields import Escaping, Field, Slot, parts, refuse_source
from depfix.formats.encodings import BOM
from depfix.formats.files import read_whole

_STRING = r'"(?>(?:[^"\\\n]+|\\.)*)"'
_ITEM = re.compile(
    rf"\s*(?:(?P<comment>#[^\n]*)|(?P<key>msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?)\s*"
    rf"(?P<value>{_STRING}(?>(?:\s*{_STRING})*))|\Z)"
)
_CHARSET = re.compile(rb'"Content-Type:[^"\n]*charset=(?!CHARSET)([\w-]+)', re.IGNORECASE)
_LOCKED = re.compile(r"#,.*\b(read-only|no-translate|approved|locked)\b")
_CONTROLS = {"n": "\n", "t": "\t", "r": "\r"}


def _escape(new: str, before: str, old: str) -> str:
    return re.sub(r'["\\]', r"\\\g<0>", new).replace("\n", "\\n").replace("\t", "\\t")


_ESCAPING = Escaping(
    re.compile(r'\\.|"\s*"').finditer,
    lambda escape: "" if escape[0] == '"' else _CONTROLS.get(escape[1], escape[1]),
    _escape,
)


@dataclass
class _Entry:
    locked: bool = False
    fields: dict[str, tuple[int, Field]] = field(default_factory=dict)

    def text(self, key: str) -> str:
        return self.fields[key][1].text if key in self.fields else ""


def _entries(text: str, name: str) -> Iterator[_Entry]:
    position, entry = int(text.startswith(BOM)), _Entry()
    while position < len(text):
        match = _ITEM.match(text, position)
        is_translation = match is not None and (match["key"] or "").startswith("msgstr")
        if match is None or (is_translation and "msgid" not in entry.fields):
            line = text.count("\n", 0, len(text) - len(text[position:].lstrip())) + 1
            raise DepfixError(
                f"{name}:{line}: expected a comment, or a keyword and a closed string."
            )
        if not is_translation and any(key.startswith("msgstr") for key in entry.fields):
            yield entry
            entry = _Entry()
        if match["key"]:
            entry.fields[match["key"]] = (
                match.start("value") + 1,
                Field(match["value"][1:-1], _ESCAPING),
            )
        elif match["comment"]:
            entry.locked = not match["comment"].startswith("#~") and (
                entry.locked or bool(_LOCKED.match(match["comment"]))
            )
        position = match.end()
    yield entry


def _declared_pair(header: str) -> str | None:
    found = (
        re.search(rf"^{key}: *(\S+)", header, re.MULTILINE)
        for key in ("X-Source-Language", "Language")
    )
    source, target = (language_code(match[1]) if match else None for match in found)
    return f"{source or 'en'}-{target}" if target else None


def read_po(request: Request) -> Document:
    refuse_source(request, "a PO file")
    text, encoding = read_whole(request.mt, request.encoding, _CHARSET)
    entries = list(_entries(text, request.name))
    slots = [
        Slot(
            start, value, entry.text("msgid" if key in ("msgstr", "msgstr[0]") else "msgid_plural")
        )
        for entry in entries
        if entry.text("msgid") and not entry.locked
        for key, (start, value) in entry.fields.items()
        if key.startswith("msgstr") and value.text
    ]
    header = "" if entries[0].text("msgid") else entries[0].text("msgstr")
    return Document(parts(text, encoding, slots), _declared_pair(header))
