"""Plain parallel text, one segment a line. It registers like any plugin's format."""

from collections.abc import Callable, Iterator
from pathlib import Path

from depfix.core.interfaces import Format, Unit
from depfix.formats.files import read_in_step
from depfix.registry.hooks import hookimpl


def read_text(translations: Path | None, sources: Path | None) -> Iterator[Unit]:
    for line, *source in read_in_step([translations, sources] if sources else [translations]):
        yield Unit(source[0].text if source else None, line.text, line.with_text)


@hookimpl
def register_formats(register: Callable[[Format], None]) -> None:
    register(Format("text", [".txt"], read_text))
