"""TermBase eXchange, in its 2008 and 2019 spellings."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from xml.sax.saxutils import quoteattr

from depfix.core.errors import DepfixError
from depfix.core.language import language_code
from depfix.editing.glossary.glossary import Term
from depfix.formats.glossaries.entries import Entry
from depfix.formats.glossaries.marks import PARTS_OF_SPEECH, Marks, Status, squeezed, upos_of
from depfix.formats.xml_tree import Element, XmlFile, xml_text

_LANGUAGES = ("langSet", "langSec")
_TERMS = ("tig", "ntig", "termSec")
_Fields = list[tuple[str, str]]


def read_tbx(
    path: Path, source: str, target: str, encoding: str | None, problems: list[str]
) -> Iterator[Entry]:
    """Yield the entries for a pair. Those that cannot be used are added to `problems`."""
    file = XmlFile(path, encoding)
    if file.root.tag not in ("martif", "tbx"):
        raise DepfixError(
            f"{path}:{file.root.line}: the root is <{file.root.tag}>, not <tbx> or <martif>."
        )
    for concept in (*file.root.walk("termEntry"), *file.root.walk("conceptEntry")):
        sources, targets = (list(_terms(file, concept, code)) for code in (source, target))
        written = [(text, _marks(fields).status) for text, fields, _ in targets if text]
        usable = sorted((t for t in written if t[1] is not Status.REFUSED), key=lambda t: t[1])
        for text, fields, line in sources:
            place = f"{path}:{line}"
            kinds = (upos_of(v) for name, v in fields if squeezed(name) in ("partofspeech", "pos"))
            upos = next(filter(None, kinds), "")
            marks = _marks([*fields, *(field for _, own, _ in targets for field in own)])
            if not text:
                if written:
                    problems.append(f"{place}: no source for “{written[0][0]}”. It is passed over.")
            elif marks.keeps_source(bool(written)):
                yield Entry(Term(text, text, upos, (), place, verbatim=True))
                continue
            elif usable:
                first, *admitted = (target for target, _ in usable)
                # A status ranks the terms of one concept. Another concept is another meaning.
                status = Status.PREFERRED if usable[0][1] is Status.PREFERRED else Status.UNMARKED
                yield Entry(Term(text, first, upos, tuple(admitted), place), status, concept=True)
            # A termbase of many languages need not have every entry in ours, so only an empty
            # term is odd.
            elif targets and not written:
                problems.append(f"{place}: no translation of “{text}”. It is passed over.")
            for refused, status in written if text else ():
                if status is Status.REFUSED:
                    yield Entry(Term(text, refused, upos, (), place), status)


def _terms(file: XmlFile, concept: Element, language: str) -> Iterator[tuple[str, _Fields, int]]:
    """Yield each term of a language with its line, and with its own fields and those above it."""
    shared = list(_fields(file, concept))
    for side in (child for child in concept.children if child.tag in _LANGUAGES):
        if language_code(side.attributes.get("lang")) == language:
            above = [*_fields(file, side), *shared]
            for group in (child for child in side.children if child.tag in _TERMS):
                term = next(group.walk("term"), None)
                text = file.plain_text(term).strip() if term else ""
                yield text, [*_fields(file, group), *above], group.line


def _fields(file: XmlFile, element: Element) -> Iterator[tuple[str, str]]:
    """Yield the names and values that describe an element, without those of the levels below."""
    yield from element.attributes.items()
    for child in element.children:
        if child.tag.endswith("Grp") or child.tag == "term":
            # A group of a definition or a transaction may have a status of its own.
            is_aside = child.tag == "transacGrp" or any(
                note.attributes.get("type") in ("definition", "context") for note in child.children
            )
            yield from () if is_aside else _fields(file, child)
        elif child.tag not in (*_LANGUAGES, *_TERMS):
            yield child.attributes.get("type", child.tag), file.plain_text(child)


def _marks(fields: _Fields) -> Marks:
    marks = Marks()
    for name, value in fields:
        marks.read(name, value)
    return marks


def format_tbx(
    languages: Sequence[str], entries: Iterable[tuple[str, str, Sequence[Sequence[str]]]]
) -> str:
    """Each entry is a part of speech, a note, and the terms of each language, the best first."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<martif type="TBX-Basic" xml:lang={quoteattr(languages[0])}>',
        "<martifHeader><fileDesc><sourceDesc>"
        "<p>Extracted by Depfix</p></sourceDesc></fileDesc></martifHeader>",
        "<text><body>",
    ]
    for number, (upos, note, sides) in enumerate(entries, 1):
        kind = PARTS_OF_SPEECH.get(upos, "other")
        lines.append(f'<termEntry id="c{number}"><note>{xml_text(note)}</note>')
        for language, terms in zip(languages, sides, strict=True):
            lines.append(f"  <langSet xml:lang={quoteattr(language)}>")
            for rank, term in enumerate(terms):
                status = "admittedTerm-admn-sts" if rank else "preferredTerm-admn-sts"
                lines.append(
                    f"    <tig><term>{xml_text(term)}</term>"
                    f'<termNote type="partOfSpeech">{kind}</termNote>'
                    f'<termNote type="administrativeStatus">{status}</termNote></tig>'
                )
            lines.append("  </langSet>")
        lines.append("</termEntry>")
    return "\n".join([*lines, "</body></text>", "</martif>", ""])
