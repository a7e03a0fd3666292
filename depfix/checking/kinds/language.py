"""Text that is not in the target language: copied from the source, or in a third language."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from depfix.checking.check import CheckExample, Fault, check
from depfix.checking.comparison import Comparison, prose, span_of
from depfix.checking.kinds.edits import edit_faults
from depfix.checking.kinds.script import script_of
from depfix.checking.passages import sentences
from depfix.core.findings import Span
from depfix.core.words import Text, Word

_SHORTEST_COPY = 4
"""In words. A shorter stretch that both sides share is most often a name or a term."""
_QUOTED = re.compile(r"""["„“«‘‚(*_]\s?\Z""")
# The blocks from Armenian to Khmer, then those of Chinese, Japanese and Korean.
_FAR_LETTER = "[\u0530-\u17ff\u3040-\u9fff\uac00-\ud7af]"
_FAR_SCRIPT = re.compile(rf"{_FAR_LETTER}(?:\W{{0,2}}{_FAR_LETTER})*")
_LEAST_WORDS = 3
_LEAST_FOREIGN_SHARE = 0.5
_FUNCTION_WORDS_EXPECTED = 10
"""A sentence of so many words has a function word of its language."""
_HIDDEN = ["addition", "grammar", "negation", "omission", "term"]


def _plain(words: Text | Sequence[Word]) -> list[Word]:
    return [word for word in words if word.form.isalpha() and not word.opaque]


def _is_foreign(pair: Comparison, word: Word) -> bool:
    """Tell an ordinary word that the target language does not have."""
    form, language = word.form.lower(), pair.setting.source_language
    if form in pair.setting.language.common_words:
        return False
    if language and form in language.common_words and len(form) > 2:
        return True
    if _has_foreign_letter(pair, form):
        return True
    is_read = word.form == form and word.readings
    return all(reading.guessed for reading in word.readings) if is_read else not pair.is_known(form)


def _has_foreign_letter(pair: Comparison, form: str) -> bool:
    return bool(pair.wording.letters and form.strip(pair.wording.letters))


def _copied_runs(pair: Comparison) -> Iterator[list[Word]]:
    """Yield the stretches in which every two neighbours are neighbours in the source too."""
    theirs = set(pairwise(word.form.lower() for word in _plain(pair.source)))
    neighbours = pairwise(_plain(pair.target))
    for is_copied, run in groupby(
        neighbours, lambda n: (n[0].form.lower(), n[1].form.lower()) in theirs
    ):
        if is_copied:
            both = list(run)
            yield [both[0][0], *(second for _, second in both)]


def _is_whole_copy(pair: Comparison) -> bool:
    ours, theirs = _plain(pair.target), _plain(pair.source)
    if not ours or [w.form.lower() for w in ours] != [w.form.lower() for w in theirs]:
        return False
    # Names, titles and labels in capitals are often the same in both languages.
    ordinary = [
        own
        for own, word in zip(ours, theirs, strict=True)
        if word.form.islower() or (word.upos == "VERB" and word is theirs[0])
    ]
    foreign = sum(_is_foreign(pair, word) and len(word.form) > 2 for word in ordinary)
    if pair.setting.morphology is None and not pair.wording.letters:
        return foreign >= 2
    return foreign >= (2 if len(ours) == 1 and theirs[0].upos != "VERB" else 1)


@check(
    "untranslated",
    severity="error",
    needs=["source"],
    rules=["untranslated-word"],
    explains=_HIDDEN,
    examples=[
        CheckExample("lorem ipsum dolor", "lorem ipsum dolor", found="lorem ipsum dolor"),
        CheckExample("Lorem Ipsum", "Lorem Ipsum"),
    ],
)
def untranslated(pair: Comparison) -> Iterator[Fault]:
    """The source, or a stretch of its ordinary words, is copied and not translated."""
    if _is_whole_copy(pair):
        spans = span_of(pair.target.words), span_of(pair.source.words)
        yield Fault("the translation is a copy of the source", *spans)
        return
    found: list[Word] = []
    for run in _copied_runs(pair):
        foreign = [word for word in run if word.form.islower() and _is_foreign(pair, word)]
        is_quoted = _QUOTED.search(pair.target.line, 0, run[0].start) and run[0].index > 1
        if len(run) >= _SHORTEST_COPY and len(foreign) >= max(3, len(run) / 2) and not is_quoted:
            found += run
            yield Fault(f"{len(run)} words are copied from the source", span_of(run))
    # Text in other scripts often cites a Latin word, but Latin text seldom cites another script.
    if pair.wording.letters and script_of(pair.wording.letters) == "Latin":
        copied = {word.form for word in pair.source}
        for word in _plain(pair.target) if script_of(pair.source.line) != "Latin" else ():
            if word.form in copied and script_of(word.form) != "Latin" and word not in found:
                yield Fault("this word is copied from the source", span_of([word]))
    for fault in edit_faults(pair):
        if not any(fault.span and word.start == fault.span[0] for word in found):
            yield fault._replace(severity="warning")


def _is_in_other_language(pair: Comparison, words: Sequence[Word]) -> bool:
    forms = [word.form.lower() for word in words]
    if script_of("".join(forms)) != script_of(pair.wording.letters) and pair.wording.letters:
        return len(forms) >= 2
    ordinary = [word for word in words if word.form.islower() or word is words[0]]
    ordinary = [word for word in ordinary if len(word.form) > 2]
    if len(ordinary) < _LEAST_WORDS:
        return False
    if pair.setting.morphology is None:
        common = pair.setting.language.common_words
        lacks_common = bool(common) and common.isdisjoint(word.form.lower() for word in words)
        is_odd = any(_has_foreign_letter(pair, word.form) for word in ordinary[1:])
        different = len({word.form for word in ordinary})
        return lacks_common and (is_odd or different >= _FUNCTION_WORDS_EXPECTED)
    foreign = [word for word in ordinary if _is_foreign(pair, word)]
    # A neighbouring language shares many words, but has some letters of its own.
    odd = sum(_has_foreign_letter(pair, word.form.lower()) for word in foreign)
    return len(foreign) + odd >= _LEAST_WORDS and (
        len(foreign) + odd > _LEAST_FOREIGN_SHARE * len(ordinary)
    )


def _in_far_script(pair: Comparison) -> Iterator[Span]:
    """Find the stretches in a script, such as Chinese, of which neither language makes any use."""
    if pair.wording.letters and not _FAR_SCRIPT.search(pair.wording.letters + pair.source.line):
        yield from (match.span() for match in _FAR_SCRIPT.finditer(prose(pair.target.line)))


@check("wrong-language", severity="error", explains=_HIDDEN)
def wrong_language(pair: Comparison) -> Iterator[Fault]:
    """A sentence is in a third language, or a word is in a script that neither language uses."""
    copied = {word.form.lower() for word in pair.source}

    def is_wrong(words: Sequence[Word]) -> bool:
        own = [word for word in _plain(words) if word.form.lower() not in copied]
        return bool(own) and _is_in_other_language(pair, own)

    message = f"this does not look like {pair.setting.language.name}"
    if is_wrong(pair.target.words):
        yield Fault(
            message, span_of(pair.target.words), span_of(pair.source.words) if copied else None
        )
        return
    if len(parts := sentences(pair.target)) > 1:
        # Among sentences in the right language, a short odd one is more likely slang.
        long = (words for words in parts if len(_plain(words)) >= 2 * _LEAST_WORDS)
        yield from (Fault(message, span_of(words)) for words in long if is_wrong(words))
    yield from (Fault(message, span) for span in _in_far_script(pair))
