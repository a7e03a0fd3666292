"""Whose words are these? In a quotation, "I" and "you" are other people."""

from depfix.core.words import Text, Word
from depfix.editing.engine.segment import Segment

_DOUBLE, _SINGLE = '"„“”«»', "'‚‘’"
_DASHES = frozenset("-–—")


def quoted_words(segment: Segment) -> set[Word]:
    """Find the words of the translation that quote someone else, or name a title or a button."""
    quoted = _in_quotes(segment.target) | _before_reporting_dash(segment.target)
    if not quoted and segment.source and (in_source := _in_quotes(segment.source)):
        # The translation has dropped the marks, so its quotation is found through the links.
        linked = [w.index for w in segment.target if w.links and in_source.issuperset(w.links)]
        if linked and not any(word.form in _DOUBLE for word in segment.target):
            quoted = set(segment.target.words[linked[0] : linked[-1] + 1])
    return quoted


def _in_quotes(text: Text) -> set[Word]:
    spans = _spans(text, _DOUBLE) + _spans(text, _SINGLE)
    spoken = [word.index for word in text if word.form[0].isalnum()]
    # Marks around the whole line set nothing apart: all of it is one person's speech.
    whole = [span for span in spans if spoken and span[0] < spoken[0] and spoken[-1] < span[1]]
    return {word for span in spans if span not in whole for word in text.words[span[0] : span[1]]}


def _spans(text: Text, marks: str) -> list[tuple[int, int]]:
    """Pair quotation marks. Languages use the same shapes differently, so spacing decides."""
    spans: list[tuple[int, int]] = []
    opened: list[int] = []
    for word in text:
        if word.form.strip(marks):
            continue
        left = text.line[: word.start].rstrip(marks)[-1:].strip()
        right = text.line[word.end :].lstrip(marks)[:1].strip()
        if word.form[0] in "„‚" or (right.isalnum() and not left.isalnum()):
            opens = True
        elif not left:
            opens = bool(right) or not opened
        else:
            opens = False
        if opens:
            opened += [word.index] * len(word.form)
        elif opened:
            spans += [(opened.pop(), word.index) for _ in word.form if opened]
        elif marks == _DOUBLE and not left.isdigit():  # After a digit, it stands for inches.
            spans.append((-1 if _ends_line(text, word) else 0, word.index))
    # A lone single mark is an apostrophe. A lone double one quotes up to the end of the line.
    return spans + [(start, len(text)) for start in opened if marks == _DOUBLE]


def _ends_line(text: Text, word: Word) -> bool:
    return not any(other.form[0].isalnum() for other in text.words[word.index :])


def _before_reporting_dash(text: Text) -> set[Word]:
    """Find speech that dashes set off from its reporting verb: "— I am late, — said Tom"."""
    if not text.words or text.words[0].form not in _DASHES:
        return set()
    for stop, dash, verb in zip(text.words, text.words[1:], text.words[2:], strict=False):
        is_reporting = verb.upos == "VERB" and verb.form.islower()
        if stop.form[-1] in ",?!…" and dash.form in _DASHES and is_reporting:
            resumes = next((w for w in text.words[verb.index :] if w.form in _DASHES), None)
            return {*text.words[: dash.index], *(text.words[resumes.index :] if resumes else ())}
    return set()


def has_several_turns(text: Text) -> bool:
    """Tell whether more than one person speaks, as in "- Hi. - Hello." or "Ann: Hi. Tom: Hi."."""
    dashes, names = 0, set()
    for word in text:
        before, after = text.before(word), text.after(word)
        if after and (before is None or before.form[-1] in ".?!…" or "\n" in word.gap):
            dashes += word.form in _DASHES and after.form[0].isupper()
            if after.form == ":" and word.upos in ("NOUN", "PROPN"):
                names.add(word.form)
    return dashes > 1 or len(names) > 1
