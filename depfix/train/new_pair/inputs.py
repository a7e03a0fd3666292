"""The data for a new pair, read and checked before any training starts."""

import logging
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from depfix.analysis.morphology.wordlist import load_word_list
from depfix.core.errors import DepfixError
from depfix.core.language import Language
from depfix.evaluate.matches import plain_words
from depfix.formats.files import read_texts
from depfix.formats.lexicons.full_forms import read_lexicon
from depfix.formats.trees.conllu import Tree, read_treebank
from depfix.train.corpora import MtSet
from depfix.train.selection.material import read_exercises

log = logging.getLogger("depfix.train")

_FEWEST_TREES, _FEWEST_LINES = 50, 20
_AMPLE_TREEBANK_WORDS = 20_000
_SAMPLE_LINES = 500
_COMMON_WORDS = 60
# Text has about a third of its words from the commonest of its language, and few from another's.
_LEAST_COMMON_SHARE = 0.06
_LEAST_LISTED_SHARE, _LEAST_LEXICON_SHARE = 0.45, 0.03


@dataclass(frozen=True)
class Inputs:
    pair: str
    treebanks: Sequence[Path]
    lexicon: Path | None = None
    lexicon_format: str = "table"
    parallel: Sequence[Path] = ()
    texts: Sequence[Path] = ()
    sets: Sequence[MtSet] = ()
    excluded: Sequence[Path] = ()
    """Test files, whose sentences nothing may learn from."""

    @property
    def language(self) -> str:
        return self.pair.partition("-")[2]

    @property
    def files(self) -> list[Path]:
        sets = (path for each in self.sets for path in each.files)
        lexicon = [self.lexicon] if self.lexicon else []
        return [*self.treebanks, *lexicon, *self.parallel, *self.texts, *sets, *self.excluded]


def common_words(trees: Iterable[Tree]) -> list[str]:
    """List the commonest function words, by which text in the language can be told."""
    closed = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ")
    words = [word for tree in trees for word in tree.text if word.form.isalpha()]
    chosen = [word for word in words if word.upos in closed] or words
    return [form for form, _ in Counter(w.form.lower() for w in chosen).most_common(_COMMON_WORDS)]


def read_checked(inputs: Inputs, source: Language) -> list[Tree]:
    """Return the treebank, if all the data is large enough and in the right languages."""
    trees = []
    for path in inputs.treebanks:
        own = list(read_treebank(path))
        _check_treebank(path, own, inputs.language, source)
        trees += own
    names, size = ", ".join(map(str, inputs.treebanks)), sum(len(tree.text) for tree in trees)
    if len(trees) < _FEWEST_TREES:
        raise DepfixError(
            f"{names}: too small to learn from, with {len(trees)} sentences. "
            f"A treebank needs {_FEWEST_TREES} at the very least, and works from about 1,000."
        )
    if size < _AMPLE_TREEBANK_WORDS:
        log.warning("%s: small, with %d words; expect a poor parser and few edits.", names, size)
    target = Language(inputs.language, inputs.language)
    judge = _LanguageJudge(source, target, frozenset(common_words(trees)))
    for path in (*inputs.parallel, *inputs.texts):
        rows = list(islice(read_exercises(path), _SAMPLE_LINES))
        if path in inputs.parallel and any(row.source is None for row in rows):
            raise DepfixError(f"{path}: expected a source and its translation, separated by a tab.")
        judge.check(path, [row.correct for row in rows], [row.source for row in rows if row.source])
    for each in inputs.sets:
        sources = list(islice(read_texts(each.source), _SAMPLE_LINES))
        for path in (each.reference, *each.outputs):
            judge.check(path, list(islice(read_texts(path), _SAMPLE_LINES)), sources, each.source)
    if inputs.lexicon and inputs.lexicon_format == "table":
        _check_lexicon(inputs.lexicon, trees)
    return trees


def _share(lines: Iterable[str], words: frozenset[str]) -> float:
    tokens = [token for line in lines for token in plain_words(line)]
    return sum(token in words for token in tokens) / max(len(tokens), 1)


def _check_treebank(path: Path, trees: Sequence[Tree], code: str, source: Language) -> None:
    forms = [
        w.form.lower() for tree in trees[:_SAMPLE_LINES] for w in tree.text if w.form.isalpha()
    ]
    if len(source.common_words.intersection(common_words(trees))) > len(source.common_words) / 2:
        raise DepfixError(
            f"{path}: is in the wrong language. It looks like {source.name}, "
            f"and the treebank must be of the target language, '{code}'."
        )
    listed = load_word_list(code)
    plain = [form for form in forms if len(form) > 3]
    known = sum(form in listed or form.title() in listed for form in plain)
    if listed and len(plain) >= _FEWEST_TREES and known < _LEAST_LISTED_SHARE * len(plain):
        raise DepfixError(
            f"{path}: is in the wrong language: only {100 * known // len(plain)}% of its "
            f"longer words are words of '{code}'."
        )


class _LanguageJudge:
    def __init__(self, source: Language, target: Language, target_words: frozenset[str]) -> None:
        self._source, self._target = source, target
        self._source_words = source.common_words - target_words
        self._target_words = target_words - source.common_words

    def _is_source(self, lines: Sequence[str]) -> bool:
        own = _share(lines, self._source_words)
        return own >= _LEAST_COMMON_SHARE and own > _share(lines, self._target_words)

    def _is_target(self, lines: Sequence[str]) -> bool:
        return _share(lines, self._target_words) >= _LEAST_COMMON_SHARE and not self._is_source(
            lines
        )

    def check(
        self, path: Path, targets: Sequence[str], sources: Sequence[str], other: Path | None = None
    ) -> None:
        """`other` is the file of the sources, if they are not a column of `path`."""
        if len(targets) < _FEWEST_LINES:
            raise DepfixError(f"{path}: too small to learn from, with {len(targets)} lines.")
        source, target = self._source.name, f"'{self._target.code}'"
        if sources and self._is_source(targets) and self._is_target(sources):
            what = f"it and {other} are swapped" if other else "its columns are swapped"
            raise DepfixError(f"{path}: {what}. The source, in {source}, must come first.")
        if not self._is_target(targets):
            raise DepfixError(
                f"{path}: is in the wrong language. Its text is not like the treebank's {target}."
            )
        if sources and self._source_words and not self._is_source(sources):
            raise DepfixError(
                f"{other or path}: its source is in the wrong language, not {source}."
            )


def _check_lexicon(path: Path, trees: Sequence[Tree]) -> None:
    lemmas: set[str] = set()
    forms: set[str] = set()
    for lemma, cell in read_lexicon(path):
        lemmas.add(lemma.lower())
        forms.add(cell.form.lower())
    if len(lemmas) > len(forms):
        raise DepfixError(f"{path}: its columns are swapped. The lemma must come before the form.")
    words = [w for tree in trees for w in tree.text if w.upos in ("NOUN", "ADJ", "VERB")]
    known = sum(word.form.lower() in forms for word in words)
    if known < _LEAST_LEXICON_SHARE * len(words):
        raise DepfixError(
            f"{path}: is too small or in the wrong language: it has only {known} of the "
            f"treebank's {len(words)} nouns, adjectives and verbs."
        )
