"""What the formats of lines do with a line that they cannot read.

In a file, a malformed line is an error, because the user can mend it and run again. Behind a
decoder (`--line-buffered`) nobody can, so the line is answered with itself and the run goes on.
A line that is too long is copied in both cases.
"""

import logging
from collections.abc import Callable, Iterable, Iterator

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Request, Unit
from depfix.formats.files import Line, read_all_lines, refuse_bare_returns

log = logging.getLogger("depfix")


def copied(content: bytes, number: int, problem: str) -> list[Part]:
    """Warn of a line. It counts as an empty segment, so that later ones keep their numbers."""
    log.warning("%s The line is copied as it is.", problem)
    return [Unit(None, "", lambda _: b"", line=number), content]


def parts_by_line(request: Request, read: Callable[[Line, str], Iterable[Part]]) -> Iterator[Part]:
    """Read a file with a function that takes one line and its place, such as `mt.jsonl:3`."""
    lines = read_all_lines(request.mt, request.encoding, request.line_buffered)
    for number, line in enumerate(lines, 1):
        place = f"{request.name}:{number}"
        if line.problem:
            yield from copied(line.with_text(line.text), number, f"{place}: {line.problem}.")
            continue
        try:
            if number == 1:
                refuse_bare_returns(line, request.name)
            found = [
                p._replace(line=number) if isinstance(p, Unit) else p for p in read(line, place)
            ]
        except DepfixError as error:
            if not request.line_buffered:
                raise
            found = copied(line.with_text(line.text), number, str(error))
        yield from found
