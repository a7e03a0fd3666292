"""Give a counted phrase, and its predicate, the forms that another number or noun calls for."""

from collections.abc import Iterable, Sequence
from functools import partial
from os.path import commonprefix

from depfix.core.features import Cell, Features, Reading, Selection, family
from depfix.core.grammar import CountedForms
from depfix.core.spelling import copy_case
from depfix.core.words import Word
from depfix.editing.engine.change import Change
from depfix.editing.engine.counts import (
    CountedPhrase,
    Counting,
    counted_phrases,
    countings,
    fits_whole,
    phrase_from,
    possible_cases,
    predicates,
    shows,
)
from depfix.editing.engine.segment import Segment


def phrases_of(segment: Segment) -> list[CountedPhrase]:
    """Find the counted phrases. In a plural slot, a lone noun is counted by a number elsewhere."""
    text = segment.target
    if segment.directions.counts and len(text) == 1:
        return list(phrase_from(text.words[0], text, None))
    return list(counted_phrases(text))


def explain(
    segment: Segment, phrase: CountedPhrase, numbers: Sequence[int], source: Word | None
) -> Counting | None:
    """Find which of the `numbers`, and which case, the present forms of a phrase suit best."""
    language = segment.setting.language
    cases = possible_cases(phrase, segment.target, language, source)
    found = list(countings(phrase, numbers, cases, language))
    return next((c for c in found if fits_whole(phrase, c)), found[0] if found else None)


def choice(word: Word, old: Sequence[Features], new: Sequence[Features]) -> list[Features]:
    """Order the features that a word may take. Where it had the same choice before, it keeps it."""
    kept = shows(word, old) if tuple(old) == tuple(new) else None
    return [kept, *new] if kept else list(new)


def follow(
    segment: Segment, change: Change, phrase: CountedPhrase, old: Counting, new: CountedForms
) -> None:
    """Give the attributes and the predicate of a phrase the `new` forms. Its noun is left alone."""
    for word in phrase.attributes:
        reinflect(segment, change, word, choice(word, old.forms.attribute, new.attribute))
    for word in agreeing_predicates(segment, phrase, old):
        had_counted_case = any("Case" in feats for feats in old.forms.predicate)
        before = for_predicate(word, old.forms)
        after = for_predicate(word, new, old.case if had_counted_case else None)
        reinflect(segment, change, word, choice(word, before, after))


def agreeing_predicates(segment: Segment, phrase: CountedPhrase, counting: Counting) -> list[Word]:
    """Return the predicates that show a phrase to be their subject, by agreeing with it."""
    text, english = segment.target, phrase.noun.counterpart
    earlier = text.before(phrase.first)
    is_object = counting.case is None and english is not None and english.relation == "obj"
    if counting.case != segment.setting.language.cases.get("nsubj") or is_object:
        return []
    if earlier and earlier.upos == "ADP":
        return []
    return [w for w in predicates(phrase, text) if shows(w, for_predicate(w, counting.forms))]


def for_predicate(word: Word, forms: CountedForms, case: str | None = None) -> list[Features]:
    """Pick the features for a predicate. One that declines takes `case`, or keeps its own."""
    fitting = [feats for feats in forms.predicate if ("Case" in feats) == ("Case" in word.feats)]
    own = {"Case": case} if case and "Case" in word.feats else word.feats.only(["Case"])
    return fitting or [Features({**own, **feats}) for feats in forms.predicate]


def reinflect(
    segment: Segment,
    change: Change,
    word: Word,
    allowed: Iterable[Features],
    reading: Reading | None = None,
) -> None:
    """Give one word the first of the `allowed` features that it has a form for. Nothing follows."""
    language, morphology = segment.setting.language, segment.setting.morphology
    reading = reading or word.reading
    if reading is None or morphology is None:
        change.abandon(f"“{word.form}” has no sure form to follow the count")
    selection = Selection.around(reading.feats, language.varying(reading.upos))
    cells = language.modern(morphology.paradigm(word.form, reading, selection))
    if family(reading.upos) == "NOUN":
        own = reading.feats.only(["Animacy"])
        cells = [cell for cell in cells if own.agrees(cell.feats)]
    present = word.form.lower()

    def distance(cell: Cell, asked: Features) -> tuple[int, bool, int]:
        # Person and the article stay as they are. So does the stem, where there are two.
        kept = (name for name in reading.feats if name not in asked)
        changed = sum(cell.feats.get(name) != reading.feats[name] for name in kept)
        shared = 0 if word.upos == "NOUN" else len(commonprefix([cell.form.lower(), present]))
        return changed, cell.form.lower() != present, -shared

    for feats in allowed:
        if any(map(feats.agrees, segment.forms.present_features(word))) and word.upos != "NOUN":
            return
        if fitting := [cell for cell in cells if feats.agrees(cell.feats)]:
            best = min(fitting, key=partial(distance, asked=feats))
            change.replace(word, copy_case(word.form, best.form))
            segment.retag(word, Reading(reading.lemma, best.upos, best.feats))
            return
    change.abandon(f"“{word.form}” has no sure form to follow the count")
