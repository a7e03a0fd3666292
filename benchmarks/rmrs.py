"""What the Bulgarian rules gain that read the source's predicates and arguments (shallow RMRS).

In each line of a human translation, one verb or adjective is put in a wrong number or gender. It is
chosen among those whose first argument in the source is a noun.
"""

import random
from collections.abc import Iterator

from benchmarks.data import command_line, print_header, print_row, read_mt
from depfix import Edit, PostEditor, Registry, Selection, Text, Word, apply_edits
from depfix.core.interfaces import Morphology
from depfix.core.spelling import copy_case

_RULES = ("argument-verb", "argument-adjective")
_FREE = frozenset({"Gender", "Number"})


def wrong_forms(word: Word, morphology: Morphology) -> list[str]:
    nouns = [w for role, w in word.projected_arguments if role == "ARG1" and w.upos == "NOUN"]
    if len(nouns) != 1 or (reading := word.reading) is None:
        return []
    cells = morphology.paradigm(word.form, reading, Selection.around(reading.feats, _FREE))
    right = {cell.form for cell in cells if cell.feats.agrees(nouns[0].feats.only(_FREE))}
    return sorted({cell.form for cell in cells} - right) if word.form.lower() in right else []


def broken(text: Text, upos: str, morphology: Morphology, chance: random.Random) -> Iterator[str]:
    options = [(w, form) for w in text if w.upos == upos for form in wrong_forms(w, morphology)]
    for word, form in [chance.choice(options)] if options else ():
        edit = Edit("", word.start, word.end, word.form, copy_case(word.form, form), "", 1)
        yield apply_edits(text.line, [edit])


def report(sources: list[str], references: list[str]) -> None:
    registry, chance = Registry(), random.Random(1)
    editors = [PostEditor("en-bg", skip=skip, registry=registry) for skip in (_RULES, ())]
    morphology = editors[0].setting.morphology
    assert morphology is not None
    analyses = editors[0].pipeline.analyze(references, sources)
    sets = {
        name: [
            (source, line, analysis.target.line)
            for source, analysis in zip(sources, analyses, strict=True)
            for line in broken(analysis.target, upos, morphology, chance)
        ]
        for name, upos in (("a wrong verb", "VERB"), ("a wrong adjective", "ADJ"))
    }
    sets["no fault"] = list(zip(sources, references, references, strict=True))
    print_header("Lines with", "Count", "Right without the rules, %", "With them, %")
    for name, rows in filter(lambda item: item[1], sets.items()):
        english, lines, right = zip(*rows, strict=True)
        texts = ([result.text for result in editor.fix_all(lines, english)] for editor in editors)
        shares = (100 * sum(map(str.__eq__, edited, right)) / len(rows) for edited in texts)
        print_row(name, len(rows), *(f"{share:.1f}" for share in shares))


def main() -> None:
    command_line(__doc__).parse_args()
    sources, _, references = read_mt("en-bg/test/flores-dev", "reference")
    report(sources, references)


if __name__ == "__main__":
    main()
