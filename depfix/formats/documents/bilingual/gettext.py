"""gettext PO files, with plurals."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from depfix.core.directions import Directions
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Document, Request
from depfix.core.language import language_code
from depfix.formats.documents.bilingual.po_strings import STRING, FirstPoField, PoField
from depfix.formats.documents.bilingual.widths import Width, within
from depfix.formats.documents.fields import Field, LineFinder, Slot, parts, refuse_source
from depfix.formats.documents.guard import Unwritable
from depfix.formats.documents.plurals import Counts, counts_by_formula, usual_counts
from depfix.formats.encodings import BOM
from depfix.formats.files import decode_whole, read_bytes

log = logging.getLogger("depfix")

_ITEM = re.compile(
    r"(?>\s*)(?:(?P<comment>#[^\n]*)"
    r"|(?P<key>domain|msgctxt|msgid_plural|msgid|msgstr)(?:\s*\[\s*(?P<form>[0-9]{1,4})\s*\])?\s*"
    rf"(?P<value>{STRING}(?>(?:\s*{STRING})*))|\Z)"
)
_HEADER_WITHIN = 1 << 16
_CHARSET = re.compile(rb'(?i)(?:"|\\n)Content-Type:[^"\n]{0,99}?charset=(?!CHARSET)([\w-]+)')
_LOCKED = re.compile(r"\b(read-only|no-translate|approved|locked)\b")
_MAX_LENGTH = re.compile(r"\bmax-length:(\d{1,9})\b")  # Weblate's.
_FORMAT_FLAG = re.compile(r"(?<![\w-])(?!no-)[\w+#-]+-format\b")
_DIRECTIVE = re.compile(r"%(?:\(\w*\))?[-+ #'\d$.*]*[hlLqjzt]*.?|\{[^{}]*\}|[{}]")
# By convention these are "translated" by a list of names and addresses.
_CREDITS = ("translator-credits", "translator_credits", "Your names", "Your emails")


def _declared_encoding(content: bytes) -> str | None:
    """Find the charset in the header, however its lines wrap."""
    joined = re.sub(rb'(?<!\\n)"[ \t\r]*\n\s*"', b"", content[:_HEADER_WITHIN])
    found = _CHARSET.search(joined)
    return found[1].decode() if found else None


@dataclass
class _Entry:
    flags: str = ""
    fields: dict[str, Field] = field(default_factory=dict)
    translations: list[tuple[int | None, int, Field]] = field(default_factory=list)
    """For each msgstr: the number of its plural form if it has one, its start, and its content."""

    def text(self, key: str) -> str:
        return self.fields[key].text if key in self.fields else ""


def _entries(text: str, encoding: str, request: Request) -> Iterator[_Entry]:
    position, entry = int(text.startswith(BOM)), _Entry()
    read = FirstPoField if request.first_numbering else PoField
    while position < len(text):
        match = _ITEM.match(text, position)
        if match is None or (match["key"] == "msgstr" and "msgid" not in entry.fields):
            line = LineFinder(text)(len(text) - len(text[position:].lstrip()))
            raise DepfixError(
                f"{request.name}:{line}: expected a comment, or a keyword and a closed string."
            )
        key, comment = match["key"], match["comment"] or ""
        if entry.translations and key != "msgstr":
            yield entry
            entry = _Entry()
        if key == "msgstr":
            form = int(match["form"]) if match["form"] else None
            content = read(match["value"][1:-1], encoding)
            entry.translations.append((form, match.start("value") + 1, content))
        elif key:
            entry.fields[key] = read(match["value"][1:-1], encoding)
        elif comment.startswith(("#,", "#=")):
            entry.flags += comment
        elif comment.startswith("#~"):  # The flags above belong to this obsolete entry.
            entry.flags = ""
        position = match.end()
    yield entry


def _header_value(header: str, key: str) -> str:
    match = re.search(rf"^{key}:[ \t]*(.*)", header, re.MULTILINE | re.IGNORECASE)
    return match[1].strip() if match else ""


def _plural_counts(header: str, request: Request) -> dict[int, Counts]:
    """Return the numbers of each form. A header with no formula gets its language's usual one."""
    formula = re.search(r"\bplural\s*=([^;]*)", _header_value(header, "Plural-Forms"))
    if formula and formula[1].strip() != "EXPRESSION":  # A template has that word.
        try:
            return counts_by_formula(formula[1])
        except ValueError:
            log.warning("%s: its Plural-Forms cannot be read; the usual ones serve.", request.name)
    asked = (request.pair or "").partition("-")[2]
    return usual_counts(language_code(_header_value(header, "Language")) or asked)


def _slot(entry: _Entry, start: int, content: Field, counts: Counts | None, source: str) -> Slot:
    limit = _MAX_LENGTH.search(entry.flags)
    fits = within([Width(most=int(limit[1]))] if limit else [], content.text)

    def admit(text: str) -> None:
        """Refuse what `msgfmt --check` would."""
        old = content.text
        if (text[:1] == "\n", text[-1:] == "\n") != (old[:1] == "\n", old[-1:] == "\n"):
            raise Unwritable("the text would no longer start and end with the same line breaks")
        if text != old and _FORMAT_FLAG.search(entry.flags):
            new, before, original = (_DIRECTIVE.findall(each) for each in (text, old, source))
            if new not in (before, original):
                raise Unwritable("it would change the format directives")
        if fits:
            fits(text)

    directions = None if counts is None else Directions(counts=counts)
    return Slot(start, content, source, directions=directions, admit=admit)


def read_po(request: Request) -> Document:
    refuse_source(request, "a PO file")
    data = read_bytes(request.mt)
    text, encoding = decode_whole(data, request.mt, request.encoding or _declared_encoding(data))
    slots, headers = [], list[str]()
    plurals: dict[int, Counts] | None = None
    for entry in _entries(text, encoding, request):
        singular = entry.text("msgid")
        if not singular and entry.translations and "msgctxt" not in entry.fields:
            headers.append(entry.translations[0][2].text)  # Each domain has its own.
            plurals = None
        is_credits = singular in _CREDITS and not request.first_numbering
        if not singular or is_credits or _LOCKED.search(entry.flags):
            continue
        for form, start, content in entry.translations:
            counts, source = None, singular
            if form is not None:
                if plurals is None:
                    plurals = _plural_counts(headers[-1] if headers else "", request)
                counts = plurals.get(form, ())
                is_singular = 1 in counts and 2 not in counts if counts else form == 0
                source = singular if is_singular else entry.text("msgid_plural")
            if content.text:
                slots.append(_slot(entry, start, content, counts, source))
    first, second = (
        language_code(_header_value(headers[0] if headers else "", key).partition(" ")[0])
        for key in ("X-Source-Language", "Language")
    )
    return Document(
        parts(text, encoding, slots, 1), f"{first or 'en'}-{second}" if second else None
    )
