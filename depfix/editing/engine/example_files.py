"""Read examples from TOML: those inside a rule, and those that are kept in files of their own."""

from collections.abc import Collection, Iterable
from pathlib import Path

from depfix.core.directions import Directions
from depfix.core.errors import DepfixError
from depfix.core.tables import Table, read_toml
from depfix.editing.engine.rule import Example

_PEOPLE = ("formality", "speaker", "addressee")
_KEYS = (
    *("mt", "fixed", "source", "links", "given", "expect", "analysis", "source_analysis"),
    *("likely", "protects", "after", "glossary", "counts", *_PEOPLE),
)


def read_example(table: Table, further_keys: Collection[str] = ()) -> Example:
    table.allow((*_KEYS, *further_keys))

    def optional(key: str) -> str | None:
        return table.get(key, str) if key in table.values else None

    formality, speaker, addressee = map(optional, _PEOPLE)
    counts = tuple(table.get("counts", list, []))
    if not all(type(count) is int for count in counts):
        raise table.error("'counts' must be a list of whole numbers, as in counts = [2, 3, 4]")
    try:
        directions = Directions(None, formality, speaker, addressee, counts or None)
    except DepfixError as error:
        raise DepfixError(f"{table.place}: {error}") from error
    return Example(
        table.get("mt", str),
        fixed=optional("fixed"),
        source=optional("source"),
        given=table.mapping("given"),
        expect=table.mapping("expect"),
        analysis=table.get("analysis", str, ""),
        source_analysis=table.get("source_analysis", str, ""),
        links=optional("links"),
        glossary=table.mapping("glossary"),
        directions=directions,
        likely=table.mapping("likely"),
        protects=table.get("protects", str, ""),
        after=table.strings("after"),
    )


def read_example_files(paths: Iterable[Path], rules: Collection[str]) -> dict[str, list[Example]]:
    """Read files, or folders of them, in which each `[[example]]` names one of these rules."""
    found: dict[str, list[Example]] = {}
    for path in paths:
        for file in sorted(path.glob("*.toml")) if path.is_dir() else [path]:
            for table in read_toml(file, ["example"]).tables("example"):
                example = read_example(table, ["rule"])
                found.setdefault(table.choice("rule", rules), []).append(example)
    return found
