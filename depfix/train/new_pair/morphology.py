"""Give a new language its morphology: from a lexicon, with the treebank filling the gaps."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from depfix.analysis.morphology.wordlist import load_word_list
from depfix.analysis.parse.adopt import GRAMMATICAL
from depfix.core.errors import unknown
from depfix.core.features import Cell, family
from depfix.core.interfaces import Paradigm
from depfix.formats.trees.conllu import Tree
from depfix.train.analysis.inflector import train_inflector
from depfix.train.jobs import Workshop
from depfix.train.new_pair.inputs import Inputs
from depfix.train.new_pair.language import words_of

_CLOSED = ("ADP", "ADV", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ")
_KEPT = (*GRAMMATICAL, "Poss", "PronType", "Reflex")
# Treebanks have slips too, and one would make a wrong form pass for right.
_LEAST_SHARE_OF_FORM = 0.02


def build_morphology(shop: Workshop, inputs: Inputs, trees: Sequence[Tree]) -> None:
    """With a word list of the language, learn inflection classes. Otherwise keep a plain table."""
    code, words = inputs.language, load_word_list(inputs.language)
    readers = shop.registry.lexicon_readers
    if inputs.lexicon_format not in readers:
        raise unknown("lexicon format", inputs.lexicon_format, readers)
    reader = readers[inputs.lexicon_format]
    in_use = {*words, *words.values(), *(word.lemma for word in words_of(trees))}
    listed = list(reader.read(inputs.lexicon, in_use)) if inputs.lexicon else []
    known = {(cell.form.lower(), family(cell.upos)) for p in listed for cell, _ in p.cells}
    seen = [p for p in _treebank_paradigms(trees) if not _is_covered(p, known)]
    if words and listed:
        closed = (paradigm for paradigm in seen if paradigm.closed)
        model = train_inflector(code, [*listed, *closed], reader.prefixes, words)
        # Few lexicons have every kind of form, and a guess at the others would be wrong.
        model.settings["wary"] = True
        shop.save(code, "inflector", model)
    else:
        shop.table(code, ((p.lemma, cell) for p in (*listed, *seen) for cell, _ in p.cells))


def _is_covered(paradigm: Paradigm, known: set[tuple[str, str]]) -> bool:
    return any((cell.form.lower(), family(cell.upos)) in known for cell, _ in paradigm.cells)


def _treebank_paradigms(trees: Iterable[Tree]) -> Iterator[Paradigm]:
    counts: dict[tuple[str, str], Counter[Cell]] = defaultdict(Counter)
    for word in words_of(trees):
        if word.form.isalpha() and word.lemma != "_":
            is_capital = word.upos in ("NOUN", "PROPN") and word.lemma[0].isupper()
            form = word.form if is_capital else word.form.lower()
            counts[word.lemma, word.upos][Cell(form, word.upos, word.feats.only(_KEPT))] += 1
    for (lemma, upos), seen in sorted(counts.items()):
        # Some treebanks leave the features out, and a bare tag would agree with everything.
        fullest: dict[str, int] = defaultdict(int)
        totals: Counter[str] = Counter()
        for cell, count in seen.items():
            fullest[cell.form] = max(fullest[cell.form], len(cell.feats))
            totals[cell.form] += count * (len(cell.feats) > 0)
        cells = [
            (cell, 0)
            for cell, count in seen.items()
            if 2 * len(cell.feats) >= fullest[cell.form]
            and count >= _LEAST_SHARE_OF_FORM * totals[cell.form]
        ]
        if cells:
            yield Paradigm(lemma, cells, upos in _CLOSED)
