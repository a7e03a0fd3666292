"""Line formats: one file for each side, as plain lines or CoNLL-U, and `source ||| mt`."""

import logging
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from depfix.core.edits import Edit, apply_edits
from depfix.core.errors import DepfixError, display_name
from depfix.core.interfaces import Document, Part, Request, Unit
from depfix.formats.documents.analysed import Side, is_conllu, read_conllu
from depfix.formats.documents.bad_lines import parts_by_line
from depfix.formats.documents.fields import Field, Slot, parts, refuse_source
from depfix.formats.documents.guard import Unwritable
from depfix.formats.documents.sgml import is_sgml, read_texts_of
from depfix.formats.files import Line, in_step_padded, read_all_lines

log = logging.getLogger("depfix")

_BARS = "|||"

_SideReader = Callable[[Path | None, str | None], Iterator[Side]]


def _edited(text: str, edits: Sequence[Edit], *separators: str) -> str:
    """Apply edits, unless they would cut the line where it was not cut before."""
    edited = apply_edits(text, edits)
    for separator in separators if edits else ():
        if edited.count(separator) > text.count(separator):
            raise Unwritable(f"it would put {separator!r} into the line")
    return edited


def _render(line: Line, edits: Sequence[Edit]) -> bytes:
    return line.with_text(_edited(line.text, edits, "\n", "\r"))


def read_plain(
    path: Path | None, encoding: str | None, keep_undecodable: bool = False
) -> Iterator[Side]:
    """Of a line that is too long, the text is its start, which is itself too long to be edited."""
    for number, line in enumerate(read_all_lines(path, encoding, keep_undecodable), 1):
        if line.problem and not line.text:
            log.warning("%s:%d: %s. It is passed over.", display_name(path), number, line.problem)
        elif number == 1 and line.has_bare_returns:
            log.warning("%s: its lines end in CR alone, so it is one segment.", display_name(path))
        yield Side(line.text, partial(_render, line))


def _read_source(path: Path, encoding: str | None, keep_undecodable: bool) -> Iterator[Side]:
    if is_sgml(path):
        return (Side(text, lambda _: b"") for text in read_texts_of(path, encoding))
    if is_conllu(path):
        return read_conllu(path, encoding)
    return read_plain(path, encoding, keep_undecodable)


def _is_blank(side: Side) -> bool:
    return not str(side.content).strip()


def read_parallel(read_target: _SideReader, request: Request) -> Document:
    is_plain = read_target is read_plain
    if is_plain:
        read_target = partial(read_plain, keep_undecodable=request.line_buffered)
    files = [(request.mt, read_target(request.mt, request.encoding))]
    if request.source:
        sources = _read_source(request.source, request.encoding, request.line_buffered)
        files.append((request.source, sources))

    def each() -> Iterator[Part]:
        for number, (mt, *sources) in enumerate(in_step_padded(files, _is_blank), 1):
            if mt is None:
                continue
            if None in sources:  # A blank line after the end of the source.
                yield mt.render([])
            else:
                source = sources[0].content if sources and sources[0] else None
                yield Unit(source, mt.content, mt.render, line=number if is_plain else None)

    return Document(each())


class _BetweenBars(Field):
    def render(self, edits: Sequence[Edit]) -> str:
        return _edited(self.text, edits, "\n", "\r", _BARS)


def _bars_line(line: Line, place: str) -> Iterator[Part]:
    source, bars, rest = line.text.partition(_BARS)
    if line.text.strip() and not bars:
        raise DepfixError(f"{place}: expected 'source {_BARS} mt'.")
    translation = rest.partition(_BARS)[0]
    start = len(line.prefix + source + bars + translation) - len(translation.lstrip(" "))
    slot = Slot(start, _BetweenBars(translation.strip(" ")), source.strip(" "))
    return parts(line.prefix + line.text + line.ending, line.encoding, [slot])


def read_bars(request: Request) -> Document:
    refuse_source(request, f"a file of 'source {_BARS} mt'")
    return Document(parts_by_line(request, _bars_line))
