"""Letters that look right but are of another script: the check, and the rule that mends them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from depfix.checking.check import CheckExample, Fault, check
from depfix.checking.comparison import LETTERS, Comparison, prose, words_at
from depfix.core.findings import Span
from depfix.editing.engine.rule import rule
from depfix.editing.engine.segment import Segment
from depfix.editing.shared_rules.markup import language_free_example

_SCRIPTS = {
    "Latin": re.compile("[A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f]"),
    "Cyrillic": re.compile("[\u0400-\u052f]"),
    "Greek": re.compile("[\u0370-\u03ff]"),
}
_NOT_LATIN = re.compile("[\u0370-\u052f]")
# The letters in each column look the same. A space stands where a script has no such letter.
_TWINS = {
    "Latin": "ABCEHIJKMNOPSTXYZaceijopsxyëËkv",
    "Cyrillic": "АВСЕНІЈКМ ОРЅТХУ асеіјорѕхуёЁк ",
    "Greek": "ΑΒ ΕΗΙ ΚΜΝΟΡ ΤΧΥΖ     ο       ν",
}
_INTO = {
    script: {
        ord(letter): twin
        for other in _TWINS.values()
        for letter, twin in zip(other, own, strict=True)
        if " " not in (letter, twin)
    }
    for script, own in _TWINS.items()
}


class LookAlike(NamedTuple):
    span: Span
    script: str
    """The script that the word should be in."""
    spelling: str
    is_certain: bool


def script_of(text: str) -> str:
    """Name the script that most of the letters are in."""
    return max(_SCRIPTS, key=lambda name: len(_SCRIPTS[name].findall(text)))


def _is_all(word: str, script: str) -> bool:
    return len(_SCRIPTS[script].findall(word)) == len(word)


def _may_have_look_alikes(line: str) -> bool:
    return bool(_NOT_LATIN.search(line) and _SCRIPTS["Latin"].search(line))


def _look_alikes(pair: Comparison) -> Iterator[LookAlike]:
    line, copied = prose(pair.target.line), set(LETTERS.findall(pair.source.line))
    own = script_of(pair.wording.letters or line)
    for match in LETTERS.finditer(line):
        word = match[0]
        if _is_all(word, own):
            continue
        scripts = [name for name, letters in _SCRIPTS.items() if letters.search(word)]
        if len(scripts) > 1 and word not in copied:
            yield from _mixed(pair, match, sorted(scripts, key=lambda name: name != own), copied)
        elif len(scripts) == 1 and _is_stray(pair, match, own, copied):
            yield LookAlike(match.span(), own, word.translate(_INTO[own]), bool(pair.source))


def _mixed(
    pair: Comparison, match: re.Match[str], scripts: list[str], copied: set[str]
) -> Iterator[LookAlike]:
    """Yield the best spelling of a word in one of its scripts, if it can be spelt in one."""
    word, found, alphabet = match[0], [], pair.wording.letters
    own = script_of(alphabet)
    for script in scripts:
        spelling = word.translate(_INTO[script])
        # Cyrillic has twins of I, J and S, but Russian and Bulgarian do not use them.
        is_foreign = alphabet and set(spelling.lower()) - set(word.lower() + alphabet)
        if _is_all(spelling, script) and not (script == own and is_foreign):
            known = pair.is_known(spelling) if script == own else None
            # With no dictionary, a lone letter among many is the stray one. A foreign name may
            # rightly take an ending in the language's own letters, so the last does not count.
            changed = [n for n, (a, b) in enumerate(zip(word, spelling, strict=True)) if a != b]
            is_lone = len(changed) == 1 and changed[0] < len(word) - 1 and len(word) > 3
            has_ending = spelling[:-1] in copied or spelling[:-2] in copied
            if spelling in copied or known or not has_ending:
                is_certain = spelling in copied or bool(known) or is_lone
                found.append(LookAlike(match.span(), script, spelling, is_certain))
    yield from sorted(found, key=lambda item: not item.is_certain)[:1]


def _is_stray(pair: Comparison, match: re.Match[str], own: str, copied: set[str]) -> bool:
    """Tell a function word that is wholly in look-alikes, between words in the right script."""
    word, line, language = match[0], match.string, pair.setting.source_language
    if word.translate(_INTO[own]).lower() not in pair.setting.language.common_words:
        return False
    # The source's "a" is an article, and not the name of something that was copied.
    if word in copied and not (language and word in language.common_words):
        return False
    before, after = line[: match.start()].split()[-1:], line[match.end() :].split()[:1]
    if line[match.end() : match.end() + 1] != " " or line[: match.start()][-1:].strip():
        return False
    opens = not before or before[0][-1] in ".!?"
    neighbours = LETTERS.findall(" ".join(before + after))
    fits = bool(after) and after[0][0].isalpha() and all(_is_all(n, own) for n in neighbours)
    is_counted = bool(before) and before[0][-1].isdigit()
    return fits and not is_counted and (word.islower() or opens)


@check(
    "script",
    severity="error",
    explains=["grammar"],
    examples=[CheckExample("Lоrem", "Lorem", found="Lоrem"), CheckExample("Lorem", "Lorem")],
)
def script(pair: Comparison) -> Iterator[Fault]:
    """A word has a look-alike letter of another script, which hides it from any search."""
    if _may_have_look_alikes(pair.target.line):
        for span, name, spelling, _ in _look_alikes(pair):
            yield Fault(
                _told(pair.target.line[span[0] : span[1]], spelling, name), span, None, spelling
            )


def _told(word: str, spelling: str, name: str) -> str:
    letter = next(a for a, b in zip(word, spelling, strict=True) if a != b)
    return f"the “{letter}” of “{word}” is {script_of(letter)}, not {name}"


@rule(
    "look-alike",
    stage="markup",
    confidence=0.98,
    examples=[
        language_free_example("Lоrem", "Lorem", "Lorem"),
        language_free_example("Lоrem", None, "Lоrem"),
    ],
)
def look_alike(segment: Segment) -> None:
    """A letter of another script that looks like the right one is replaced by it."""
    if not _may_have_look_alikes(segment.target.line):
        return
    for (start, end), name, spelling, is_certain in list(_look_alikes(Comparison(segment))):
        written = segment.target.line[start:end]
        for word in words_at(segment.target, (start, end)) if is_certain else ():
            with segment.change(_told(written, spelling, name)) as change:
                change.replace(word, word.form.replace(written, spelling))
