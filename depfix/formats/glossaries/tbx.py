"""TermBase eXchange, in its 2008 and 2019 spellings."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from xml.sax.saxutils import quoteattr

from depfix.core.errors import DepfixError
from depfix.core.features import UPOS
from depfix.core.language import language_code
from depfix.editing.glossary.glossary import Term
from depfix.formats.xml_tree import Element, XmlFile, xml_text

PARTS_OF_SPEECH = {
    "NOUN": "noun",
    "PROPN": "properNoun",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
}
_ABBREVIATIONS = {"n": "NOUN", "v": "VERB", "a": "ADJ", "name": "PROPN", "other": ""}
_REJECTED = re.compile("deprecated|superseded|notRecommended|obsolete|forbidden", re.IGNORECASE)


def upos_of(written: str) -> str:
    """Read a part of speech as glossaries spell it. What is not understood comes back as it is."""
    name = re.sub(r"[\s.]", "", written).lower()
    known = {word.lower(): upos for upos, word in PARTS_OF_SPEECH.items()} | _ABBREVIATIONS
    return known.get(name, name.upper())


def read_tbx(path: Path, source: str, target: str, encoding: str | None) -> Iterator[Term]:
    file = XmlFile(path, encoding)
    if file.root.tag not in ("martif", "tbx"):
        raise DepfixError(
            f"{path}:{file.root.line}: the root is <{file.root.tag}>, not <tbx> or <martif>."
        )
    for entry in (*file.root.walk("termEntry"), *file.root.walk("conceptEntry")):
        sides: dict[str | None, list[Element]] = {}
        for side in (*entry.named("langSet"), *entry.named("langSec")):
            groups = (*side.named("tig"), *side.named("ntig"), *side.named("termSec"))
            sides.setdefault(language_code(side.attributes.get("lang")), []).extend(groups)
        verbatim = re.search(
            "translatable (no|false)|doNotTranslate (yes|true)", _notes(file, entry)
        )
        usable = [g for g in sides.get(target, ()) if not _REJECTED.search(_notes(file, g))]
        usable.sort(key=lambda group: "preferred" not in _notes(file, group))
        # A termbase of many languages need not have every entry in ours.
        for group in sides.get(source, ()) if usable or verbatim else ():
            written = _term(file, group)
            first, *admitted = [written] if verbatim else [_term(file, g) for g in usable]
            kind = re.search(r"(?:partOfSpeech|pos) (\w+)", _notes(file, group))
            upos = upos_of(kind[1]) if kind and upos_of(kind[1]) in UPOS else ""
            yield Term(
                written, first, upos, tuple(admitted), f"{path}:{group.line}", bool(verbatim)
            )


def _term(file: XmlFile, group: Element) -> str:
    return "".join(file.plain_text(term) for term in list(group.walk("term"))[:1])


def _notes(file: XmlFile, element: Element) -> str:
    """List the data categories below an element, each as its name and its value."""
    tags = ("termNote", "descrip", "partOfSpeech", "administrativeStatus")
    notes = (note for tag in tags for note in element.walk(tag))
    return "; ".join(
        f"{n.attributes.get('type', n.tag)} {file.plain_text(n).strip()}" for n in notes
    )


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
