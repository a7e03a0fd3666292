"""YAML locale files. Every scalar value that is a string is a segment."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import yaml

from depfix.core.errors import DepfixError, display_name
from depfix.core.interfaces import Document, Request
from depfix.formats.documents.fields import Field, Kind, LineFinder, Span
from depfix.formats.documents.resources.escapes import escapes_letters, in_ascii
from depfix.formats.documents.resources.keys import Entry, read_resources
from depfix.formats.encodings import BOM
from depfix.formats.files import LONGEST_LINE
from depfix.formats.xml_tree import DEEPEST

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_RESOLVER = yaml.resolver.Resolver()
_STRING_TAG = "tag:yaml.org,2002:str"
_ANCHOR_AND_TAG = re.compile(r"(?:[&!]\S*\s+(?:#[^\n]*\s+)*)*")
_FOLD = r"(?P<fold>(?<![ \t])(?>[ \t]*)\r?\n[ \t\r\n]*)"
_ESCAPES = {
    "": re.compile(_FOLD),
    "'": re.compile(rf"''|{_FOLD}"),
    '"': re.compile(rf"\\\r?\n[ \t]*|\\(?:x\w{{2}}|u\w{{4}}|U\w{{8}}|.)|{_FOLD}"),
}
_WHITE_SPACE = re.compile(r"[ \t\r\n]+")


def _scalars(document: str) -> list[yaml.ScalarEvent]:
    return [e for e in yaml.parse(document, _LOADER) if isinstance(e, yaml.ScalarEvent)]


def _is_string(scalar: yaml.ScalarEvent) -> bool:
    """Numbers, dates, `no`, Ruby's `:symbols` and values with a tag of their own are not text."""
    if scalar.tag is not None or scalar.style:
        return scalar.tag in (None, "!", _STRING_TAG)
    kind = _RESOLVER.resolve(yaml.ScalarNode, scalar.value, (True, False))  # type: ignore[no-untyped-call]
    return kind == _STRING_TAG and not re.fullmatch(r":\S+", scalar.value)


class _Scalar(Field):
    """`before` and `after` make a small document of the raw string, in which it is read back."""

    def __init__(self, raw: str, style: str, value: str, before: str, after: str) -> None:
        self._style, self._around = style, (before, after)
        if style in _ESCAPES:
            self.lay_out(raw, map(self._escape, _ESCAPES[style].finditer(raw)))
        else:
            # A block has the same words as its value, so only the white space needs matching.
            runs = zip(_WHITE_SPACE.finditer(raw), _WHITE_SPACE.findall(value), strict=False)
            self.lay_out(raw, (_break(run, read) for run, read in runs if run[0] != read))

    @staticmethod
    def _escape(match: re.Match[str]) -> Span:
        if match["fold"]:
            return _break(match, "\n" * (match[0].count("\n") - 1) or " ")
        return Span(*match.span(), "'" if match[0] == "''" else _scalars(f'"{match[0]}"')[0].value)

    def spell(self, new: str, before: str, old: str) -> str:
        if self._style != '"':
            return new.replace("'", "''") if self._style == "'" else new
        new = json.dumps(new, ensure_ascii=False)[1:-1]
        return in_ascii(new, self.raw) if escapes_letters(self.raw) else new

    def reads_back(self, raw: str, text: str) -> bool:
        try:
            _, *read = _scalars(raw.join(self._around))
        except yaml.YAMLError:
            return False
        values = [s.value if self._style in _ESCAPES else s.value.strip(" \t\n") for s in read]
        return values == [text] and _is_string(read[0]) and (read[0].style or "") == self._style


def _break(run: re.Match[str], letters: str) -> Span:
    return Span(*run.span(), letters, Kind.WRAP if letters == " " else Kind.CODE)


def _field(text: str, scalar: yaml.ScalarEvent, in_flow: bool) -> tuple[int, _Scalar] | None:
    """Find a scalar's content in the file. It is None if our reading differs from the parser's."""
    assert scalar.start_mark and scalar.end_mark
    style, value, end = scalar.style or "", scalar.value, scalar.end_mark.index
    properties = _ANCHOR_AND_TAG.match(text, scalar.start_mark.index, end)
    start = properties.end() if properties else scalar.start_mark.index
    if style in _ESCAPES:
        start, end = start + len(style), end - len(style)
        before, after = (f"{{key: {style}", f"{style}}}") if in_flow else (f"key: {style}", style)
    else:
        body = text[start:end].partition("\n")[2]
        content, value = body.lstrip(" \t\r\n"), value.strip(" \t\n")
        start = end - len(content)
        end = start + len(content.rstrip(" \t\r\n"))
        indentation = body[: len(body) - len(content)].rpartition("\n")[2]
        before, after = f"key: {style}\n{indentation}", "\n"
    field = _Scalar(text[start:end], style, value, before, after)
    return (start, field) if field.text == value or end - start > LONGEST_LINE else None


@dataclass
class _Level:
    """A mapping or a sequence that is being read."""

    name: str | int | None
    """The place in a sequence, or the key in a mapping. None while the next key is awaited."""
    in_flow: bool


def _values(text: str) -> Iterator[tuple[list[_Level], yaml.ScalarEvent]]:
    levels: list[_Level] = []
    for event in yaml.parse(text, _LOADER):
        if isinstance(event, yaml.CollectionStartEvent):
            is_mapping = isinstance(event, yaml.MappingStartEvent)
            levels.append(_Level(None if is_mapping else 0, bool(event.flow_style)))
            if len(levels) > DEEPEST:
                problem = f"nested more than {DEEPEST} deep"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=event.start_mark)  # type: ignore[arg-type]
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            levels.pop()
        elif not isinstance(event, yaml.NodeEvent):
            continue
        if isinstance(event, yaml.ScalarEvent) and all(level.name is not None for level in levels):
            yield levels, event
        if levels:
            level = levels[-1]
            if level.name is None:
                level.name = getattr(event, "value", "?")
            else:
                level.name = level.name + 1 if isinstance(level.name, int) else None


def yaml_entries(text: str, path: Path | None) -> list[Entry]:
    shift, entries = int(text.startswith(BOM)), []
    text = text[shift:]
    try:
        for levels, scalar in _values(text):
            # A document that is one scalar is no file of resources.
            found = levels and scalar.value and _is_string(scalar)
            if found and (place := _field(text, scalar, levels[-1].in_flow)):
                key = tuple(level.name for level in levels if level.name is not None)
                entries.append(Entry(key, place[0] + shift, place[1]))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise DepfixError(
            f"{display_name(path)}:{line}: not valid YAML: {error.problem}."
        ) from error
    except (yaml.YAMLError, ValueError) as error:
        control = yaml.reader.Reader.NON_PRINTABLE.search(text)
        line = LineFinder(text)(control.start() if control else 0)
        cause = getattr(error, "reason", error)
        raise DepfixError(f"{display_name(path)}:{line}: not valid YAML: {cause}.") from error
    return entries


def read_yaml(request: Request) -> Document:
    return read_resources(request, lambda text, encoding, path: yaml_entries(text, path))
