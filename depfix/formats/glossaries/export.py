"""Write concepts as a table, as TBX, or as a lexicon of Grammatical Framework."""

import re
from collections.abc import Iterator, Sequence

from depfix.core.language import library_code
from depfix.core.spelling import fold
from depfix.formats.glossaries.marks import PARTS_OF_SPEECH
from depfix.formats.glossaries.tbx import format_tbx
from depfix.formats.review.sheets import as_text
from depfix.tree_research.concepts.extraction import Concept, Phrase, spelt

# The category and the paradigm of the Resource Grammar Library for a word of each class.
_CATEGORIES = {"NOUN": "N", "PROPN": "PN", "ADJ": "A", "ADV": "Adv", "VERB": "V", "ADP": "Prep"}


def _reasons(concept: Concept) -> str:
    return ", ".join(f"{name} {count}" for name, count in concept.reasons.most_common())


def concepts_as_tsv(concepts: Sequence[Concept], languages: Sequence[str]) -> str:
    rows = [[*languages, "pos", "count", "reasons"]]
    rows += [[*map(spelt, c.phrases), c.upos, str(c.count), _reasons(c)] for c in concepts]
    return "".join("\t".join(map(_cell, row)) + "\n" for row in rows)


def _cell(text: str) -> str:
    text = as_text(" ".join(text.split()))
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def concepts_as_tbx(concepts: Sequence[Concept], languages: Sequence[str]) -> str:
    """Rival translations of one source share an entry, the commonest as the preferred term."""
    rivals: dict[tuple[str, str], list[Concept]] = {}
    for concept in concepts:
        # TBX has no names for closed classes, so two entries for "after" would read as a conflict.
        kind = concept.upos if concept.upos in PARTS_OF_SPEECH else ""
        rivals.setdefault((kind, spelt(concept.phrases[0])), []).append(concept)
    entries = (
        (
            upos,
            "; ".join(f"{spelt(c.phrases[-1])}: {c.count} ({_reasons(c)})" for c in group),
            [
                list(dict.fromkeys(spelt(c.phrases[n]) for c in group))
                for n in range(len(languages))
            ],
        )
        for (upos, _), group in rivals.items()
    )
    return format_tbx(languages, entries)


def concepts_as_gf(
    concepts: Sequence[Concept], languages: Sequence[str], name: str
) -> dict[str, str]:
    """Return the modules by file name. A concept needs one category in all its languages."""
    entries: dict[str, tuple[str, list[str]]] = {}
    for concept in concepts:
        readings = [dict(_linearisations(phrase)) for phrase in concept.phrases]
        if category := next((c for c in readings[0] if all(c in r for r in readings)), None):
            words = (piece.text for piece in concept.phrases[0] if piece.upos)
            stem = re.sub("[^a-z0-9]+", "_", fold(" ".join(words))).strip("_")
            stem = stem if stem[:1].isalpha() else f"c{stem}"
            names = (
                f"{stem}_{n}_{category}" if n > 1 else f"{stem}_{category}"
                for n in range(1, len(entries) + 2)
            )
            entries[next(n for n in names if n not in entries)] = (
                category,
                [r[category] for r in readings],
            )
    functions = "".join(f"  fun {function} : {c} ;\n" for function, (c, _) in entries.items())
    modules = {f"{name}.gf": f"abstract {name} = Cat ** {{\n{functions}}}\n"}
    for index, language in enumerate(languages):
        code = library_code(language).title()
        rules = "".join(f"  lin {f} = {terms[index]} ;\n" for f, (_, terms) in entries.items())
        modules[f"{name}{code}.gf"] = (
            f"concrete {name}{code} of {name} = Cat{code} "
            f"** open Syntax{code}, Paradigms{code} in {{\n"
            f"  flags coding = utf8 ;\n{rules}}}\n"
        )
    return modules


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _linearisations(phrase: Phrase) -> Iterator[tuple[str, str]]:
    """Yield each category that a phrase can have, with the term that builds it."""
    head = next(piece for piece in phrase if piece.is_head)
    others = [piece for piece in phrase if piece is not head]
    category = _CATEGORIES.get(head.upos)
    word = f"mk{category} {_string(head.text)}"
    variables = [
        index for index, piece in enumerate(phrase) if not piece.upos and piece.text.isalpha()
    ]
    if category == "V" and variables and all(p.upos in ("", "ADP") for p in others):
        # The first variable is the subject, which a language may leave unspoken.
        objects = sorted((phrase[index].text, index) for index in variables)[1:]
        marks = [
            phrase[n - 1].text if n and phrase[n - 1].upos == "ADP" else "" for _, n in objects
        ]
        prepositions = "".join(f" (mkPrep {_string(mark)})" for mark in marks)
        if len(marks) <= 2:
            valency = f"V{len(marks) + 1}"
            yield (valency, f"mk{valency} ({word}){prepositions}") if marks else ("V", word)
    elif category and not others:
        yield category, word
        if category == "N":
            yield "CN", f"mkCN ({word})"
    elif category == "N" and all(piece.upos == "ADJ" for piece in others):
        for adjective in reversed(others):
            word = f"mkCN (mkA {_string(adjective.text)}) ({word})"
        yield "CN", word
    elif category in ("N", "PN") and all(piece.upos == head.upos for piece in others):
        whole = f"mk{category} {_string(spelt(phrase))}"
        yield category, whole
        if category == "N":
            yield "CN", f"mkCN ({whole})"
