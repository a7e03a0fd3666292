"""One file for each side, as plain lines or as CoNLL-U. These register like any plugin's formats."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from depfix.core.interfaces import Format, Unit
from depfix.formats.files import in_step, read_lines
from depfix.formats.ready import Side, is_conllu, read_conllu
from depfix.registry.hooks import hookimpl


def _read_plain(path: Path | None) -> Iterator[Side]:
    return (Side(line.text, line.with_text) for line in read_lines(path))


def _read(
    read_target: Callable[[Path | None], Iterator[Side]], mt: Path | None, source: Path | None
) -> Iterator[Unit]:
    files = [(mt, read_target(mt))]
    if source:
        files.append((source, (read_conllu if is_conllu(source) else _read_plain)(source)))
    for target, *others in in_step(files):
        yield Unit(others[0].content if others else None, *target)


@hookimpl
def register_formats(register: Callable[[Format], None]) -> None:
    register(Format("text", [".txt"], partial(_read, _read_plain)))
    register(Format("conllu", [".conllu"], partial(_read, read_conllu)))
