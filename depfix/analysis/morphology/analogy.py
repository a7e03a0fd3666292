"""Decline a noun that no lexicon has like one that ends as it does."""

from depfix.analysis.morphology.table import Layered, TableMorphology
from depfix.core.features import Cell, Selection
from depfix.core.interfaces import Morphology
from depfix.core.language import Language


def is_compound_noun(lemma: str, morphology: Morphology) -> bool:
    """Tell a word such as "бизнес-план", which declines like its last part."""
    last = lemma.lower().rpartition("-")[2]
    readings = morphology.readings(last) if "-" in lemma and last else ()
    return any(r.lemma == last and r.upos == "NOUN" and not r.guessed for r in readings)


def with_coined_noun(
    morphology: Morphology, language: Language, lemma: str, animate: bool
) -> Morphology:
    """Add a noun to a morphology, if the language has a model for its ending."""
    last = lemma.rpartition("-")[2]
    is_compound = is_compound_noun(lemma, morphology)
    found = (last, len(last)) if is_compound else language.grammar.model_noun(lemma, animate)
    if found is None:
        return morphology
    model, length = found
    readings = [r for r in morphology.readings(model) if r.lemma == model and r.upos == "NOUN"]
    # The model may itself be both a thing and a being, as a "server" is.
    readings.sort(key=lambda reading: (reading.feats.get("Animacy") == "Anim") != animate)
    if not readings:
        return morphology
    free = language.varying("NOUN") - {"Gender", "Animacy"}
    cells = morphology.paradigm(model, readings[0], Selection.around(readings[0].feats, free))
    old, new = (word[: len(word) - length] for word in (model, lemma))
    rows = [
        (lemma, Cell(new + cell.form.removeprefix(old), "NOUN", cell.feats))
        for cell in cells
        if cell.form.startswith(old)
    ]
    return Layered(TableMorphology(rows), morphology)
