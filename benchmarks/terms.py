"""How well a glossary is enforced on neural output, beside pasting in the lemma.

The glossary is made from the reference: each English noun that is linked to Czech nouns, and to one
lemma in at least nine cases of ten. A term counts as missed where the reference line has that
lemma more often than the MT line has it or, linked to the term, a word that is derived from it.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from benchmarks.data import command_line, print_header, print_row, read_mt
from depfix import Edit, PostEditor, Registry, Text, apply_edits
from depfix.core.spelling import copy_case
from depfix.editing.glossary.expressions import Expression
from depfix.editing.shared_rules.terms.present import is_derived
from depfix.evaluate.metrics import compare
from depfix.pipeline import Analysis, Pipeline

_LEAST_SHARE = 0.9


def make_glossary(references: Sequence[Analysis]) -> dict[str, str]:
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for word in (word for analysis in references for word in analysis.target):
        source = word.counterpart
        if source and source.upos == word.upos == "NOUN" and source.lemma.islower():
            known = word.is_known and word.lemma.islower()
            seen[source.lemma][word.lemma if known else ""] += 1
    best = {source: (*counts.most_common(1)[0], counts.total()) for source, counts in seen.items()}
    return {
        s: lemma for s, (lemma, n, total) in best.items() if lemma and n >= _LEAST_SHARE * total
    }


def forms_of(lemma: str, text: Text) -> Counter[str]:
    return Counter(w.form.lower() for w in text if any(r.lemma == lemma for r in w.readings))


def pasted(analysis: Analysis, glossary: dict[str, str]) -> str:
    """The baseline: write the lemma over the word that is linked to a term, unless it is there."""
    edits = []
    for word in analysis.target:
        source = word.counterpart
        term = glossary.get(source.lemma) if source and source.upos == "NOUN" else None
        if term and not forms_of(term, analysis.target):
            edits.append(
                Edit("", word.start, word.end, word.form, copy_case(word.form, term), "", 1)
            )
    return apply_edits(analysis.target.line, edits)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--set", default="test/wmt22")
    parser.add_argument("--system", default="CUNI-Bergamot")
    parser.add_argument("--show", action="store_true", help="print each term that went wrong")
    arguments = parser.parse_args()
    source, mt, reference = read_mt(f"en-cs/{arguments.set}", arguments.system)
    registry = Registry()
    pipeline = Pipeline(registry, "en-cs")
    references, outputs = (pipeline.analyze(lines, source) for lines in (reference, mt))
    glossary = make_glossary(references)
    editor = PostEditor("en-cs", preset="neural", glossary=glossary, registry=registry)
    results = list(editor.fix_all(mt, source))
    fixed = [result.text for result in results]
    missed = derived = placed = exact = 0
    morphology = registry.morphology("cs")
    for right, before, after, result in zip(
        references, outputs, pipeline.read_targets(fixed), results, strict=True
    ):
        linked = ((word.counterpart.lemma, word.lemma) for word in right.target if word.counterpart)
        uses = Counter(lemma for english, lemma in linked if glossary.get(english) == lemma)
        for lemma, count in uses.items():
            wanted, had, has = (forms_of(lemma, t) for t in (right.target, before.target, after))
            term = Expression.read(lemma, "NOUN", pipeline.target_language, morphology)
            linked_words = (
                w for w in before.target if lemma in map(glossary.get, (x.lemma for x in w.links))
            )
            unmatched = max(count - had.total(), 0)
            lacking = max(unmatched - sum(is_derived(word, term) for word in linked_words), 0)
            derived += unmatched - lacking
            added = min(lacking, (has - had).total())
            matching = min(added, ((has - had) & wanted).total())
            missed, placed, exact = missed + lacking, placed + added, exact + matching
            if arguments.show and matching < lacking:
                print(
                    added, *wanted, right.source, before.target, after, *result.warnings, sep=" | "
                )
    print_header(
        "Terms", "Derived", "Missed", "Placed, %", "Of those exact, %", "BLEU", "Pasted", "Depfix"
    )
    baseline = [pasted(analysis, glossary) for analysis in outputs]
    scores = [compare("bleu", reference, mt, lines, 0) for lines in (baseline, fixed)]
    shares = (f"{100 * placed / missed:.1f}", f"{100 * exact / placed:.1f}")
    bleu = (f"{score:.2f}" for score in (scores[0].before, scores[0].after, scores[1].after))
    print_row(len(glossary), derived, missed, *shares, *bleu)


if __name__ == "__main__":
    main()
