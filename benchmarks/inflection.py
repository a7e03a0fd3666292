"""How often generated Czech forms are right, for lemmas that the inflector never saw.

Trains an inflector without PUD's lemmas. Then, from each different noun, adjective and verb form
in PUD, with its right lemma and tag, generates the word's paradigm and checks it against MorfFlex.
"""

from collections import Counter, defaultdict

from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import Features, Reading, Registry
from depfix.analysis.morphology.classes import RARE
from depfix.analysis.morphology.inflector import Inflector
from depfix.analysis.parse.adopt import matching_readings
from depfix.core.features import family
from depfix.formats.trees.conllu import read_treebank
from depfix.train.jobs import build_inflector
from depfix_cs import CZECH
from depfix_cs.morfflex import read_morfflex

KINDS = ("NOUN", "ADJ", "VERB")


def main() -> None:
    command_line(__doc__).parse_args()
    lexicon = data_path("morphology/cs/morfflex-161115-lemmas.tsv.xz")
    words = [w for t in read_treebank(data_path("treebanks/cs/pud-test.conllu.gz")) for w in t.text]
    lemmas = frozenset(word.lemma for word in words)
    lists = [data_path("morphology/cs/frequency-50k.txt")]
    inflector = Inflector(build_inflector(Registry(), "cs", lexicon, "morfflex", lists, lemmas))
    truth: dict[str, dict[Features, set[str]]] = defaultdict(lambda: defaultdict(set))
    wanted: dict[str, set[Features]] = defaultdict(set)
    for paradigm in read_morfflex(lexicon, lemmas):
        for cell, rank in paradigm.cells if not paradigm.closed else ():
            truth[paradigm.lemma][cell.feats].add(cell.form)
            wanted[paradigm.lemma].update([cell.feats] * (rank < RARE))

    counts: dict[str, Counter[str]] = {kind: Counter() for kind in KINDS}
    for word in {(w.form.lower(), w.lemma): w for w in words if w.upos in KINDS}.values():
        table, form = truth[word.lemma], word.form.lower()
        listed = [Reading(word.lemma, word.upos, f) for f in table if form in table[f]]
        right = matching_readings(word, listed)
        if not right:  # MorfFlex lacks the word, or lists it under a prefix.
            continue
        selection = CZECH.selection(right[0])
        count = counts[family(word.upos)]
        cells = {feats for feats in wanted[word.lemma] if selection.accepts(feats)}
        count["cells"] += len(cells)
        for reading in inflector.readings(form):
            if (reading.lemma, reading.feats) == (word.lemma, right[0].feats):
                generated = inflector.paradigm(form, reading, selection)
                count["forms"] += len(generated)
                count["right"] += sum(cell.form in table.get(cell.feats, ()) for cell in generated)
                count["covered"] += len(cells & {cell.feats for cell in generated})
                break

    print_header("Words", "Generated forms", "Right, %", "Cells covered, %")
    for kind, count in {**counts, "all": sum(counts.values(), Counter[str]())}.items():
        right_share, covered = count["right"] / count["forms"], count["covered"] / count["cells"]
        print_row(kind, count["forms"], f"{100 * right_share:.2f}", f"{100 * covered:.1f}")


if __name__ == "__main__":
    main()
