"""Line formats: one file for each side, as plain lines or CoNLL-U, and `source ||| mt`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from depfix.core.edits import Edit, apply_edits
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Document, Part, Request, Unit
from depfix.formats.documents.analysed import Side, is_conllu, read_conllu
from depfix.formats.documents.fields import Field, Slot, parts, refuse_source
from depfix.formats.documents.sgml import is_sgml, read_texts_of
from depfix.formats.files import Line, in_step, read_lines

_BARS = "|||"

_SideReader = Callable[[Path | None, str | None], Iterator[Side]]


def _render(line: Line, edits: Sequence[Edit]) -> bytes:
    return line.with_text(apply_edits(line.text, edits))


def read_plain(path: Path | None, encoding: str | None) -> Iterator[Side]:
    return (Side(line.text, partial(_render, line)) for line in read_lines(path, encoding))


def _read_source(path: Path, encoding: str | None) -> Iterator[Side]:
    if is_sgml(path):
        return (Side(text, lambda _: b"") for text in read_texts_of(path, encoding))
    return (read_conllu if is_conllu(path) else read_plain)(path, encoding)


def read_parallel(read_target: _SideReader, request: Request) -> Document:
    files = [(request.mt, read_target(request.mt, request.encoding))]
    if request.source:
        files.append((request.source, _read_source(request.source, request.encoding)))
    rows = in_step(files)
    return Document(Unit(others[0].content if others else None, *mt) for mt, *others in rows)


def read_bars(request: Request) -> Document:
    refuse_source(request, f"a file of 'source {_BARS} mt'")

    def each() -> Iterator[Part]:
        for number, line in enumerate(read_lines(request.mt, request.encoding), 1):
            source, bars, rest = line.text.partition(_BARS)
            if line.text.strip() and not bars:
                raise DepfixError(f"{request.name}:{number}: expected 'source {_BARS} mt'.")
            translation = rest.partition(_BARS)[0]
            start = len(line.prefix + source + bars + translation) - len(translation.lstrip(" "))
            slot = Slot(start, Field(translation.strip(" ")), source.strip(" "))
            yield from parts(line.prefix + line.text + line.ending, line.encoding, [slot])

    return Document(each())
