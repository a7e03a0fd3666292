"""Break one agreement in each treebank sentence, and count the sentences restored exactly."""

import random
from collections.abc import Callable, Iterable

from depfix import Edit, PostEditor, Selection, Text, Word, apply_edits
from depfix.analysis.parse.adopt import adopt_readings
from depfix.core.spelling import copy_case
from depfix.formats.trees.conllu import Tree
from depfix.train.analysis.tokenizer import spaced
from depfix.train.analysis.treebanks import with_surface_tokens

Pick = Callable[[Word], Word | None]
"""Gives the word that a word must agree with, if it is of the kind under test."""


def attribute(word: Word) -> Word | None:
    agrees = word.relation in ("amod", "det") and word.upos in ("ADJ", "DET")
    return word.head if agrees and word.head and word.head.upos == "NOUN" else None


def finite_verb(word: Word) -> Word | None:
    predicate = word.head if word.head and word.relation in ("aux", "cop") else word
    subjects = predicate.dependents("nsubj") if word.feats.get("VerbForm") == "Fin" else []
    return subjects[0] if subjects and subjects[0].upos in ("NOUN", "PROPN", "PRON") else None


def _broken(
    editor: PostEditor, text: Text, line: Text, pick: Pick, rng: random.Random
) -> str | None:
    morphology, free = editor.setting.morphology, frozenset({"Gender", "Number"})
    assert morphology is not None
    # The treebank's features decide what agrees, so that no gap in our morphology can hide a case.
    gold = {word: word.feats.only(free) for word in text}
    adopt_readings(text, morphology)
    options = []
    for word, written in zip(text, line, strict=True):
        if (controller := pick(word)) and (reading := word.reading):
            cells = morphology.paradigm(word.form, reading, Selection.around(reading.feats, free))
            right = {cell.form for cell in cells if cell.feats.agrees(gold[controller])}
            if word.form.lower() in right:
                options += [(written, form) for form in sorted({c.form for c in cells} - right)]
    if not options:
        return None
    word, form = rng.choice(options)
    edit = Edit("", word.start, word.end, word.form, copy_case(word.form, form), "", 1)
    return apply_edits(line.line, [edit])


def repaired(editor: PostEditor, trees: Iterable[Tree], pick: Pick) -> tuple[int, float]:
    """Return how many sentences were broken, and the percentage restored."""
    rng, restored = random.Random(1), []
    for tree in trees:
        text = with_surface_tokens(tree)
        line = spaced(text)
        if broken := _broken(editor, text, line, pick, rng):
            restored.append(editor.fix(broken).text == line.line)
    return len(restored), round(100 * sum(restored) / len(restored), 1)


def changed(editor: PostEditor, trees: Iterable[Tree]) -> float:
    """Return the percentage of clean sentences that are changed."""
    lines = [spaced(with_surface_tokens(tree)).line for tree in trees]
    return round(100 * sum(bool(result.edits) for result in editor.fix_all(lines)) / len(lines), 1)
