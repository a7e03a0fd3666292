"""Make clean text err as MT output does (Rosa et al. 2012, section 4)."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from operator import itemgetter
from pathlib import Path

from depfix.core.edits import apply_edits
from depfix.core.errors import DepfixError
from depfix.core.features import Cell, Features, Reading, Selection, family, feature_mask
from depfix.core.interfaces import Morphology
from depfix.core.language import Language
from depfix.core.spelling import copy_case
from depfix.core.words import Text, Word
from depfix.editing.selection.inputs import paradigm_finder, selector_features
from depfix.editing.splice import Record, splice
from depfix.networks.archive import Archive
from depfix.registry.registry import Registry
from depfix.train.corpora import corrections

ERROR_MODEL = "error model"

# Phrase-based systems often get a whole phrase wrong in one way, not each word in its own.
_ATTRIBUTES_FOLLOW = 0.75
_ATTRIBUTES_FOLLOW_SLIP = 0.25
_UNSEEN_ERROR = 0.0005
_SMOOTHING = 5
_REMEMBERED_WORDS = 30_000
_BLIND_ERROR_RATE = 0.2


def _tag(upos: str, feats: Features, varied: frozenset[str]) -> str:
    return f"{family(upos)} {feats.only(varied)}"


def estimate_errors(language: Language, pairs: Iterable[tuple[Text, Text]]) -> Archive:
    """Count which tags MT outputs have in place of which, given (output, reference) pairs."""
    varied = selector_features(language)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for output, reference in pairs:
        for word, right in corrections(output, reference).items():
            if right.reading and word.reading and language.varying(right.reading.upos):
                wrote = right if word.form.lower() == right.form.lower() else word
                counts[_tag(right.upos, right.feats, varied)][
                    _tag(wrote.upos, wrote.feats, varied)
                ] += 1
    if not counts:
        raise DepfixError("the MT outputs share no inflected word with their references.")
    errors = {
        right: {
            wrong: round(count / (seen.total() + _SMOOTHING), 5)
            for wrong, count in seen.most_common()
            if wrong != right
        }
        for right, seen in sorted(counts.items())
    }
    return Archive(ERROR_MODEL, {"language": language.code, "errors": errors})


def blind_errors(language: str) -> Archive:
    """Make the error model for a language of which there is no MT output to learn from."""
    return Archive(ERROR_MODEL, {"language": language, "errors": {}})


def _spelt(cells: dict[Word, Cell]) -> dict[Word, Cell]:
    """Give new forms the capitals of the old, and drop those that change nothing."""
    return {
        word: cell._replace(form=copy_case(word.form, cell.form))
        for word, cell in cells.items()
        if cell.form != word.form.lower()
    }


def respelt(text: Text, cells: Mapping[Word, Cell]) -> str:
    """Write a line with some words in other forms. The text itself is left as it is."""
    forms = {word: word.form for word in cells}
    for word, cell in cells.items():
        word.form = cell.form
    edits = splice(text, [Record("", "", 1, rewritten=set(cells))])
    for word, form in forms.items():
        word.form = form
    return apply_edits(text.line, edits)


class Worsener:
    def __init__(self, model: Archive, language: Language, morphology: Morphology) -> None:
        self.morphology = morphology
        self._errors: dict[str, dict[str, float]] = model.settings["errors"]
        self._varied = selector_features(language)
        self._agreement = feature_mask(language.varying("ADJ"))
        self._tag = cache(_tag)
        # With no bound, these would take gigabytes for a large corpus.
        remembered = lru_cache(maxsize=_REMEMBERED_WORDS)
        self.paradigm = remembered(paradigm_finder(language, morphology))
        self._mistakes = remembered(self._list_mistakes)
        self._slips = remembered(self._list_slips)
        self._language = language

    def _list_mistakes(self, form: str, reading: Reading) -> tuple[list[Cell], list[float]]:
        cells = self.paradigm(form, reading)
        # Another spelling of the right tag is no mistake, and one tag counts once.
        wrong = {c.feats: c for c in reversed(cells) if c.feats is not reading.feats}
        right = {cell.form for cell in cells if cell.feats is reading.feats}
        mistakes = [cell for cell in wrong.values() if cell.form not in right]
        if not self._errors:
            # The fewer features a mistake gets wrong, the likelier it is.
            weights = [0.25 ** len(reading.feats.items() - c.feats.items()) for c in mistakes]
            return mistakes, list(accumulate(_BLIND_ERROR_RATE * w / sum(weights) for w in weights))
        errors = self._errors.get(self._tag(reading.upos, reading.feats, self._varied), {})
        tags = (self._tag(cell.upos, cell.feats, self._varied) for cell in mistakes)
        return mistakes, list(accumulate(errors.get(tag, 0) + _UNSEEN_ERROR for tag in tags))

    def __call__(
        self, words: Sequence[Word], rng: random.Random, rate: float = 1.0
    ) -> dict[Word, Cell]:
        """Pick wrong forms for some words. `rate` scales the model's error probabilities."""
        wrong: dict[Word, Cell] = {}
        following: dict[Word, Cell] = {}
        for word in words if rate else ():
            if (reading := word.reading) is None:
                continue
            cells, weights = self._mistakes(word.form, reading)
            if cells and rng.random() < rate * weights[-1]:
                (wrong[word],) = rng.choices(cells, cum_weights=weights)
                if family(word.upos) == "NOUN" and rng.random() < _ATTRIBUTES_FOLLOW:
                    following |= self.agreeing_attributes(word, wrong[word].feats)
        return _spelt(wrong | following)

    def slips(self, words: Sequence[Word], rng: random.Random, count: int) -> dict[Word, Cell]:
        """Plant up to `count` plain faults of agreement or case, of any kind, seen in MT or not."""
        possible = [
            (word, found)
            for word in words
            if word.reading and word.is_known and (found := self._slips(word.form, word.reading))[0]
        ]
        wrong: dict[Word, Cell] = {}
        for word, (cells, weights) in rng.sample(possible, min(count, len(possible))):
            (wrong[word],) = rng.choices(cells, weights)
            if family(word.upos) == "NOUN" and rng.random() < _ATTRIBUTES_FOLLOW_SLIP:
                wrong |= self.agreeing_attributes(word, wrong[word].feats)
        return _spelt(wrong)

    def _list_slips(self, form: str, reading: Reading) -> tuple[list[Cell], list[float]]:
        free = self._language.varying(reading.upos)
        accepts = Selection.around(reading.feats, free).accepts
        weights: dict[str, tuple[float, Cell]] = {}
        for cell in filter(lambda cell: accepts(cell.feats), self._mistakes(form, reading)[0]):
            weight = 0.25 ** len(reading.feats.items() - cell.feats.items())
            # A form that fills many cells is still one slip.
            weights[cell.form] = max(
                weights.get(cell.form, (0.0, cell)), (weight, cell), key=itemgetter(0)
            )
        return [cell for _, cell in weights.values()], [weight for weight, _ in weights.values()]

    def agreeing_attributes(self, noun: Word, feats: Features) -> dict[Word, Cell]:
        found = {}
        for child in noun.dependents("amod", "det"):
            cells = self.paradigm(child.form, child.reading) if child.reading else ()
            if cell := next((c for c in cells if c.feats.agrees(feats, self._agreement)), None):
                found[child] = cell
        return found


def load_worsener(registry: Registry, code: str, errors: Path | Archive) -> Worsener:
    language, morphology = registry.language(code), registry.morphology(code)
    if morphology is None:
        raise DepfixError(f"no plugin has a morphology for '{code}'.")
    model = Archive.load(errors, ERROR_MODEL) if isinstance(errors, Path) else errors
    if model.settings["language"] != code:
        raise DepfixError(
            f"{errors}: models errors in '{model.settings['language']}', not '{code}'."
        )
    return Worsener(model, language, morphology)
