"""Lexical choice on held-out text, and the compositionality score against people's ratings."""

import csv
from collections.abc import Sequence
from statistics import correlation

import numpy as np

from benchmarks.data import command_line, data_path, print_header, print_row, read_mt
from depfix import PostEditor, read_wordnet
from depfix.editing.word_choice.candidates import Lexicon
from depfix.editing.word_choice.compositionality import compositionality
from depfix.editing.word_choice.negation import dictionary_form
from depfix.editing.word_choice.senses import sense_candidates
from depfix.editing.word_choice.translations import TRANSLATED_KINDS
from depfix.evaluate.metrics import compare, edit_statistics


def held_out_choice() -> None:
    """Hide every linked content word of a reference that has several candidates, and guess it."""
    editor = PostEditor("en-cs")
    wordnet = read_wordnet(data_path("wordnets"), "en-cs")
    model = editor.pipeline.registry.translation_model("en-cs")
    assert editor.lexicon is not None and model is not None
    by_sense = Lexicon(
        [lambda text, word: sense_candidates(wordnet, model.count, text, word)], model
    )
    source, reference, _ = read_mt("en-cs/test/wmt12", "reference")
    analyses = editor.pipeline.analyze(reference, source)
    print_header("Candidates", "Words", "Likeliest lemma, %", "Tree-Viterbi, %")
    for name, lexicon in (("Translation model", editor.lexicon), ("Wordnets", by_sense)):
        outcomes = []
        for target, english, *_ in analyses:
            linked = (w for w in target if w.counterpart and w.counterpart.upos == w.upos)
            offers = {
                word: [
                    c for c in lexicon.candidates(english, word.counterpart) if c.upos == word.upos
                ]
                for word in linked
                if english and word.counterpart and word.upos in TRANSLATED_KINDS
            }
            hidden = {word: found for word, found in offers.items() if len(found) > 1}
            for word, chosen in lexicon.choose(hidden).items():
                right = dictionary_form(word, editor.pipeline.registry.morphology("cs"))
                outcomes.append((hidden[word][0].lemma == right, chosen.lemma == right))
        print_row(name, len(outcomes), *(f"{x:.1f}" for x in 100 * np.mean(outcomes, axis=0)))


def untranslated_words() -> None:
    editors = PostEditor("en-cs", skip=["untranslated-word"]), PostEditor("en-cs")
    print_header("Output", "Lines", "chrF gain without", "With", "Precision without", "With")
    for year in ("wmt12", "wmt14"):
        source, mt, reference = read_mt(f"en-cs/test/{year}", "uedin")
        results = list(editors[1].fix_all(mt, source))
        fixed = [result.text for result in results]
        touched = [
            n
            for n, r in enumerate(results)
            if any("untranslated-word" in (e.rule, *e.also) for e in r.edits)
        ]
        without = list(fixed)
        for n in touched:
            without[n] = editors[0].fix(mt[n], source[n]).text
        gains = (f"{compare('chrf', reference, mt, x, 0).change:+.2f}" for x in (without, fixed))
        precisions = (edit_statistics(reference, mt, x)["precision"] for x in (without, fixed))
        print_row(f"{year} uedin", len(touched), *gains, *precisions)


def _ranks(values: Sequence[float]) -> list[float]:
    ordered = np.sort(values)
    return list((ordered.searchsorted(values) + ordered.searchsorted(values, "right")) / 2)


def against_ratings() -> None:
    wordnet = read_wordnet(data_path("wordnets"), "en")
    print_header("Ratings", "Compounds", "Spearman", "In WordNet", "Spearman on those")
    for name in ("reddy_90", "cordeiro_90"):
        with data_path(f"compositionality/{name}.tsv").open(encoding="utf-8") as file:
            rows = [
                row for row in csv.DictReader(file, delimiter="\t") if row["is_original"] == "True"
            ]
        rated = {row["compound"].replace("_", " "): float(row["compositionality"]) for row in rows}
        cells: list[object] = []
        for compounds in (list(rated), [c for c in rated if wordnet.priors(c, "NOUN")]):
            scores = [compositionality(wordnet, compound) for compound in compounds]
            rho = correlation(_ranks(scores), _ranks([rated[c] for c in compounds]))
            cells += [len(compounds), f"{rho:.2f}"]
        print_row(name, *cells)


if __name__ == "__main__":
    command_line(__doc__).parse_args()
    against_ratings()
    held_out_choice()
    untranslated_words()
