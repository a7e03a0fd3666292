"""Checked access to the tables of a TOML file."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from depfix.core.errors import DepfixError, refuse_newer, unknown

FORMAT_VERSION = 1

Value = TypeVar("Value")

_KINDS = {
    str: "a string",
    bool: "true or false",
    float: "a number",
    list: "a list",
    int: "a whole number",
}


@dataclass(frozen=True)
class Table:
    """A table of a TOML file, with checked access to its values.

    Every error names the table's place, such as `file: rule 'x': pattern`.
    """

    values: dict[str, Any]
    place: str

    def error(self, problem: str) -> DepfixError:
        return DepfixError(f"{self.place}: {problem}.")

    def allow(self, keys: Iterable[str]) -> None:
        keys = list(keys)
        for key in self.values:
            if key not in keys:
                raise unknown("key", key, keys, self.place)

    def get(self, key: str, kind: type[Value], default: Value | None = None) -> Value:
        """Return a value of the given kind. Without a default, the key is required."""
        value = self.values.get(key, default)
        if value is None:
            raise self.error(f"the key '{key}' is missing; add {_sample(key, kind)}")
        if kind is float and type(value) is int:
            value = float(value)
        if not isinstance(value, kind):
            wanted = _KINDS.get(kind, "a table")
            raise self.error(f"'{key}' must be {wanted}; write {_sample(key, kind, value)}")
        return value

    def choice(self, key: str, choices: Iterable[str], default: str | None = None) -> str:
        value, choices = self.get(key, str, default), list(choices)
        if value not in choices:
            raise unknown(key, value, choices, self.place)
        return value

    def strings(self, key: str) -> tuple[str, ...]:
        values = self.get(key, list, [])
        if not all(isinstance(value, str) for value in values):
            raise self.error(f"'{key}' must be a list of strings; put each item in quotes")
        return tuple(values)

    def mapping(self, key: str) -> dict[str, str]:
        table = self.table(key)
        return {name: table.get(name, str) for name in table.values}

    def table(self, key: str) -> Table:
        return Table(self.get(key, dict, {}), f"{self.place}: {key}")

    def tables(self, key: str) -> list[Table]:
        items = self.get(key, list, [])
        if not all(isinstance(item, dict) for item in items):
            raise self.error(f"'{key}' must be a list of tables, as in [[{key}]]")
        names = (repr(item.get("id", item.get("base", n))) for n, item in enumerate(items, 1))
        return [Table(i, f"{self.place}: {key} {n}") for i, n in zip(items, names, strict=True)]


def _sample(key: str, kind: type, given: object = None) -> str:
    """Show how the key is written, with the value that the user gave if that can be mended."""
    if kind is list and isinstance(given, str):
        return f"{key} = {json.dumps(re.split(r'[,| ]+', given), ensure_ascii=False)}"
    if kind is str and isinstance(given, list | int | float):
        items = given if isinstance(given, list) else [given]
        return f"{key} = {json.dumps('|'.join(map(str, items)), ensure_ascii=False)}"
    samples = {str: '"…"', bool: "true", float: "0.8", int: "1", list: '["…"]'}
    return f"{key} = {samples.get(kind, '{ … = … }')}"


def read_toml(path: Path, keys: Iterable[str], newest: int = FORMAT_VERSION) -> Table:
    """Read a versioned file that may have these keys."""
    try:
        content = path.read_bytes()
        encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        table = Table(tomllib.loads(content.decode(encoding)), str(path))
    except OSError as error:
        raise DepfixError(f"{path}: cannot read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise DepfixError(f"{path}:{line}: not valid UTF-8; save the file as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise DepfixError(f"{path}: {error}.") from error
    if type(version := table.values.get("version", 1)) not in (int, float):
        raise table.error(f"'version' must be a number; write version = {newest}")
    refuse_newer(path, float(version), newest)
    table.allow(("version", *keys))
    return table
