"""Notice what is wrong with a file as a whole."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from depfix.analysis.markup.marks import subword_spans
from depfix.core.interfaces import Part, Unit
from depfix.core.language import Language
from depfix.editor import PostEditor
from depfix.jobs.chunks import weight
from depfix.pipeline import Pipeline, is_readable

log = logging.getLogger("depfix")

_SAMPLE = 50
_LEAST_LOWERCASE_LINES = 5
_SHARED_WORDS = 0.08
_FARTHEST_LOOK = 1_000_000
"""In the units of `weight`."""
_WORD = re.compile(r"(?<![\w/:.{<%])[^\W\d_]++(?![\w/]|\.\w)")
"""Not a part of a path, a tag or a placeholder."""


def peek_lowercased(parts: Iterable[Part]) -> tuple[bool, Iterator[Part]]:
    """Tell whether a file was lower-cased. In any other, the first capital ends the look ahead."""
    parts, seen, lines, load = iter(parts), [], 0, 0
    for part in parts:
        seen.append(part)
        text = str(part.translation) if isinstance(part, Unit) else ""
        load += weight(part)
        if load > _FARTHEST_LOOK:
            break
        lines += text.islower() and text[0].isalpha()  # "%d files" needs no capital.
        if text != text.lower():
            return False, chain(seen, parts)
        if lines == _SAMPLE:
            break
    return lines >= _LEAST_LOWERCASE_LINES, chain(seen, parts)


def with_checks(parts: Iterable[Part], editor: PostEditor, name: str) -> Iterator[Part]:
    sample: list[Unit] = []
    warned = False
    for part in parts:
        if isinstance(part, Unit) and _is_readable(part):
            if not warned and subword_spans(str(part.translation)):
                warned = True
                log.warning(
                    "%s has subword marks; words in pieces are left alone. Join them first.", name
                )
            if len(sample) < _SAMPLE:
                sample.append(part)
                if len(sample) == _SAMPLE:
                    _check_sample(sample, editor, name)
        yield part
    if len(sample) < _SAMPLE:
        _check_sample(sample, editor, name)


def _check_sample(units: Sequence[Unit], editor: PostEditor, name: str) -> None:
    if editor.glossary and units and all(unit.source is None for unit in units):
        log.warning("%s has no source, so the glossary's terms cannot be found.", name)
    _check_languages(units, editor.pipeline, name)


def _is_readable(unit: Unit) -> bool:
    return is_readable(str(unit.translation)) and is_readable(str(unit.source or ""))


def _hits(words: Sequence[str], language: Language, other: Language) -> int:
    telling = language.common_words - other.common_words
    hits = [word for word in words if word.lower() in telling]
    if other.common_words:
        return len(hits)
    # Languages share short words, such as "in" or "was", and this one does not say which it has.
    return max(sum(len(word) > 2 for word in hits) - int(_SHARED_WORDS * len(words)) - 1, 0)


def _is_foreign(
    words: Sequence[str], language: Language, pipeline: Pipeline, by_lexicon: bool
) -> bool:
    morphology = pipeline.registry.morphology(language.code) if by_lexicon else None
    plain = [word for word in words if word.islower() and len(word) > 3]
    if morphology and language.common_words and len(plain) >= 6:
        known = sum(any(not r.guessed for r in morphology.readings(word)) for word in plain)
        return known < 0.45 * len(plain)
    common = sum(word.lower() in language.common_words for word in words)
    return bool(language.common_words) and len(words) >= 20 and common < 0.06 * len(words)


def _check_languages(units: Sequence[Unit], pipeline: Pipeline, name: str) -> None:
    first, second = pipeline.source_language, pipeline.target_language
    lines = [
        (str(u.source or ""), str(u.translation))
        for u in units
        if not subword_spans(str(u.translation))
    ]
    sources, targets = ([w for pair in lines for w in _WORD.findall(pair[side])] for side in (0, 1))
    target_lean = _hits(targets, first, second) - _hits(targets, second, first)
    source_lean = _hits(sources, second, first) - _hits(sources, first, second)
    if sources and target_lean > 0 and source_lean >= 0:
        log.warning(
            "%s looks like %s, not %s. Are source and MT swapped?", name, first.name, second.name
        )
    elif target_lean > 1 or _is_foreign(targets, second, pipeline, by_lexicon=True):
        log.warning("%s does not look like %s. Check the pair and the encoding.", name, second.name)
    elif source_lean > 1 or _is_foreign(sources, first, pipeline, by_lexicon=False):
        log.warning("the source of %s does not look like %s. Check the pair.", name, first.name)
