"""SubRip and WebVTT. A cue is one segment, however it wraps."""

import html
import logging
import re
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from depfix.core.errors import DepfixError, display_name
from depfix.core.interfaces import Document, Request
from depfix.formats.documents.fields import (
    TAG_STAND_IN,
    WORD_STAND_IN,
    Field,
    Kind,
    Slot,
    Span,
    parts,
)
from depfix.formats.documents.pairing import warn_unpaired
from depfix.formats.encodings import BOM
from depfix.formats.files import read_whole

log = logging.getLogger("depfix")

_TIME = r"(?:\d{1,4}:)?[0-5]\d:[0-5]\d"
_TIMING = {
    False: re.compile(rf"\s*{_TIME}[,.]\d{{1,3}}\s*-->\s*{_TIME}[,.]\d{{1,3}}(?:\s.*)?"),
    True: re.compile(rf"\s*{_TIME}\.\d{{3}}[ \t]+-->[ \t]+{_TIME}\.\d{{3}}(?:\s.*)?"),
}
"""By whether the file is WebVTT."""
# MT systems shorten the arrow, scatter spaces and translate the punctuation.
_LOOSE_TIME = r"\d{1,4}(?: ?[:：,，.] ?\d{1,3}){2,3}"
_LOOSE_TIMING = re.compile(rf"(?>\s*)({_LOOSE_TIME})[^\w:]{{1,12}}({_LOOSE_TIME})(?: +\S+:\S+)*\s*")
_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
_BREAK = r"(?<![ \t])(?>[ \t]*)(?:\r\n?|\n|\\[Nn])[ \t]*"
_TAG = r"</?[A-Za-z\d][^<>\r\n]*>|\{\\[^{}\r\n]*\}|\{[yY]:\w\}"
_SPECIAL = re.compile(
    rf"(?P<break>{_BREAK})|(?P<foreign><lang [^<>\r\n]*>[^<]*</lang>)|(?P<tag>{_TAG})"
    r"|(?P<hard_space>\\h)|&(?:#\d{1,7}|#[xX]?\w{1,6}|\w{2,30});"
)
_NEW_SPEAKER = re.compile(rf"(?:{_TAG})*[-–—]|<v[ .]")
_NOT_A_CUE = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")


class _Text(Field):
    def __init__(self, raw: str, is_vtt: bool) -> None:
        self._is_vtt = is_vtt
        self.lay_out(raw, self._spans(raw))

    def _spans(self, raw: str) -> Iterator[Span]:
        for match in _SPECIAL.finditer(raw):
            if match["break"] and _NEW_SPEAKER.match(raw, match.end()):
                yield Span(*match.span(), "\n", Kind.CODE)
            elif match["break"]:
                yield Span(*match.span(), " ", Kind.WRAP)
            elif match["foreign"]:
                yield Span(*match.span(), WORD_STAND_IN, Kind.CODE)
            elif match["tag"]:
                yield Span(*match.span(), TAG_STAND_IN, Kind.CODE)
            elif match["hard_space"]:
                yield Span(*match.span(), "\u00a0")
            elif self._is_vtt and (letters := html.unescape(match[0])) != match[0]:
                yield Span(*match.span(), letters)

    def spell(self, new: str, before: str, old: str) -> str:
        return html.escape(new, quote=False) if self._is_vtt else new

    def reads_back(self, raw: str, text: str) -> bool:
        read = _cues(f"00:00:00.000 --> 00:00:01.000\n{raw}\n", self._is_vtt, None)
        return len(read) == 1 and read[0].text.raw == raw and self.is_edited_as(read[0].text, text)


class _Cue(NamedTuple):
    name: str
    times: tuple[tuple[int, ...], ...]
    line: int
    start: int
    text: _Text


class _Line(NamedTuple):
    number: int
    start: int
    text: str


def _is_timing(line: _Line) -> bool:
    return "-->" in line.text or _LOOSE_TIMING.fullmatch(line.text) is not None


def _blocks(text: str) -> Iterator[list[_Line]]:
    """A blank line ends a block, and so does the next cue's timing where that line is missing."""
    block: list[_Line] = []
    has_timing = False
    for number, match in enumerate(_LINE.finditer(text), 1):
        content = match[1].removeprefix(BOM)
        line = _Line(number, match.end(1) - len(content), content)
        is_timing = _is_timing(line)
        if not content.strip() or (is_timing and (has_timing or len(block) > 1)):
            named = [block.pop()] if is_timing and block[-1].text.strip().isdecimal() else []
            yield from [block] if block else []
            block, has_timing = named, False
        if content.strip():
            block.append(line)
            has_timing |= is_timing
    yield from [block] if block else []


def _cues(text: str, is_vtt: bool, name: str | None) -> list[_Cue]:
    """Trouble is reported under `name`, if there is one."""
    cues = []

    def warn(line: _Line, problem: str) -> None:
        if name:
            log.warning("%s:%d: %s.", name, line.number, problem.format(line.text.strip()[:80]))

    for block in _blocks(text):
        at = next((index for index, line in enumerate(block[:2]) if _is_timing(line)), None)
        is_aside = is_vtt and _NOT_A_CUE.match(block[0].text)
        if at is None or (is_aside and not block[0].text.startswith("WEBVTT")):
            if not is_aside:
                broken = block[len(block) > 1 and block[0].text.strip().isdecimal()]
                warn(broken, "expected a timing line, not '{}'; the block is left as it is")
            continue
        timing, lines = block[at], block[at + 1 :]
        if not _TIMING[is_vtt].fullmatch(timing.text):
            warn(timing, "the timing line '{}' is broken; players may skip the cue")
        stamps = re.findall(_LOOSE_TIME, timing.text)[:2]
        times = tuple((0, *map(int, re.findall(r"\d+", stamp)))[-4:] for stamp in stamps)
        start = lines[0].start if lines else timing.start + len(timing.text)
        raw = text[start : lines[-1].start + len(lines[-1].text)] if lines else ""
        cue_name = block[0].text.strip() if at else ""
        cues.append(_Cue(cue_name, times, timing.number, start, _Text(raw, is_vtt)))
    return cues


def _partners(cues: Sequence[_Cue], originals: Sequence[_Cue]) -> list[_Cue | None]:
    """Pair by time. Cues that were retimed pair by place if none is missing, or else by name."""
    by_time: dict[object, deque[int]] = defaultdict(deque)
    for index, original in enumerate(originals):
        by_time[original.times].append(index)
    found = [by_time[cue.times].popleft() if by_time[cue.times] else None for cue in cues]
    taken = set(found) - {None}
    if len(cues) == len(originals) and 2 * len(taken) < len(cues):
        return list(originals)  # A few equal times in a retimed file are chance.
    by_name = {cue.name: index for index, cue in enumerate(originals) if cue.name}
    for index, cue in enumerate(cues):
        if found[index] is None:
            # Tools renumber cues, so a number is no name while times still match.
            named = None if taken and cue.name.isdecimal() else by_name.get(cue.name)
            guess = index if len(cues) == len(originals) else named
            found[index] = None if guess in taken else guess
    return [None if index is None else originals[index] for index in found]


def _read_cues(
    path: Path | None, encoding: str | None, is_vtt: bool
) -> tuple[str, str, list[_Cue]]:
    text, used = read_whole(path, encoding)
    name, body = display_name(path), text.removeprefix(BOM)
    has_header = body.startswith("WEBVTT")
    if body.strip() and not has_header and not any(_is_timing(x) for b in _blocks(text) for x in b):
        raise DepfixError(f"{name}:1: has no cue. To edit it as plain text, give --format text.")
    if is_vtt and body.strip() and not has_header:
        log.warning("%s:1: lacks the line WEBVTT; players will refuse it.", name)
    return text, used, _cues(text, is_vtt or has_header, name)


def _read(is_vtt: bool, request: Request) -> Document:
    text, encoding, cues = _read_cues(request.mt, request.encoding, is_vtt)
    partners: list[_Cue | None] = [None] * len(cues)
    if request.source:
        partners = _partners(cues, _read_cues(request.source, request.encoding, False)[2])
    slots = []
    for cue, partner in zip(cues, partners, strict=True):
        if request.source and partner is None:
            warn_unpaired(request, cue.line, f"cue {cue.name}" if cue.name else "this cue")
        slots.append(Slot(cue.start, cue.text, partner.text.text if partner else None))
    return Document(parts(text, encoding, slots, 1))


read_srt, read_vtt = partial(_read, False), partial(_read, True)
