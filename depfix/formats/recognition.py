"""Tell a file's format from its name and its first bytes."""

import codecs
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from depfix.core.errors import DepfixError
from depfix.core.interfaces import Format, Request
from depfix.formats.builtin import FORMATS
from depfix.formats.documents.columns import find_columns
from depfix.formats.peeking import HEAD_BYTES, peek

_PACKED = (".gz", ".xz")
# Files of many kinds have the extensions of these formats, so the content decides.
_OF_SHARED_EXTENSIONS = ("xml", "qt", "json", "text")
_PAIRED_IN_KIND = ("yaml", "properties", "markdown", "html", "srt", "vtt")
_ROOTS = {
    "xliff": "xliff",
    "tmx": "tmx",
    "dataset": "xml",
    "TS": "qt",
    "resources": "android",
    "html": "html",
    **dict.fromkeys(("tstset", "refset", "srcset", "mteval"), "sgml"),
}
_UNREADABLE_SUFFIXES = {
    suffix: kind
    for kind, suffixes in {
        "a .NET resource file": ".resx .resw .xaml",
        "an Apple strings file": ".strings .stringsdict .xcstrings .plist",
        "a Fluent file": ".ftl",
        "a settings file": ".toml .ini .cfg .conf .desktop",
        "a subtitle file": ".ass .ssa .sbv .ttml .dfxp",
        "a marked-up document": ".rst .adoc .asciidoc .tex .rtf .dita .svg .ipynb .json5",
        "program code": ".ts .tsx .js .jsx .mjs .vue .php .py .rb .java .c .h .cpp .css .rc .lua",
    }.items()
    for suffix in suffixes.split()
}
_UNREADABLE_STARTS = {
    b"PK\x03\x04": "a ZIP archive, as Office files and CAT packages are",
    b"%PDF-": "a PDF file",
    b"\xd0\xcf\x11\xe0": "an old Office file",
    b"\xde\x12\x04\x95": "a compiled gettext catalogue",
    b"\x95\x04\x12\xde": "a compiled gettext catalogue",
    b"\x3c\xb8\x64\x18": "a compiled Qt catalogue",
}

_STRING = r'"(?>(?:[^"\\\n]+|\\.)*)"'
_COMMENTS = r"(?>(?:\s+|#[^\n]*)*)"
_C_COMMENTS = r"(?>(?:\s+|//[^\n]*|/\*(?s:.*?)\*/)*)"
_ROOT = re.compile(
    r"(?>(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*)<(?:\w+:)?([\w.-]+)(?=[\s>])",
    re.DOTALL | re.IGNORECASE,
)
# A start tag alone on its line, with another tag at the start of the next.
_XML_WITHOUT_DECLARATION = re.compile(r"\s*<[A-Za-z][^<>]*(?<!/)>[ \t]*\r?\n\s*<[A-Za-z!]")
# No line of prose starts so.
_SIGNATURES = {
    "html": r"(?i)\s*(?:<!doctype\s+html|<(?:html|head|body)[\s>])",
    "vtt": r"WEBVTT(?:\s|$)",
    "srt": r"\s*\d+[ \t]*\r?\n ?\d+: ?\d\d: ?\d\d[,.] ?\d+\W+\d+:",
    "po": rf'{_COMMENTS}(?:domain\s*{_STRING}{_COMMENTS})?msg(?:id|ctxt)\s*"(?s:.*)\n\s*msgstr',
    "conllu": r"(?:#[^\n]*\n)*1(?:-\d+)?(?:\t[^\t\n]+){9}\r?\n",
    # A line that goes on in words after its last bracket is a sentence about JSON.
    "json": r"(?![^\n]*[]}],? +[^\W\d_][^\n\"{}\[\]]*\n)"
    rf"(?:{_C_COMMENTS}(?:\[\s*)?\{{{_C_COMMENTS}{_STRING}\s*:"
    rf"|\s*\[\s*{_STRING}\s*(?:,\s*\"|\]\s*\Z))",
}
_UNREADABLE_SIGNATURES = {
    "an Apple strings file": rf"{_C_COMMENTS}{_STRING}\s*=\s*{_STRING}\s*;",
    "a subtitle file": r"\[Script Info\]",
    "a marked-up document": r"\{\\rtf|\s*\\documentclass\b",
    "program code": rf"<\?php|#!/|{_C_COMMENTS}"
    r"(?:(?:export default|module\.exports *=|(?:export )?const \w+ *=) *\{|\{\s*\n\s*\w+ *:)",
    "a settings file": rf"(?>(?:\s+|[#;][^\n]*)*)\[[A-Za-z][\w .-]*\]\r?\n{_COMMENTS}[\w.-]+ *=",
}
_NAME = r"""(?a:["']?[A-Za-z_][\w.-]*["']?)"""
_BLOCK_TAG = r"(?:p|div|h[1-6]|ul|ol|table|section|article|main|nav|header|pre|script|style)"
# Prose could start so, though it seldom does. These count only if the name says nothing.
_HINTS = {
    "markdown": r"(?m)---\r?\n[\w-]+:(?s:.*?)^---\s*\n(?![\w-]+:)\S"
    r"|#{1,3} \S.*\n\r?\n(?![\w.-]+ *[:=]|#)"
    r"|(?s:.*?)^```\w*\r?\n(?s:.*?)^```",
    "yaml": rf"{_COMMENTS}(?:%YAML|(?:---{_COMMENTS})?(?=[\"'a-z]){_NAME}:[ \t]*\r?\n"
    rf"{_COMMENTS}(?<= )(?:[^\s:][^\n:]*:\s|- )|---{_COMMENTS}{_NAME}: )",
    "html": rf"(?im)\s*<{_BLOCK_TAG}[\s>](?s:.*?)"
    rf"(?:^\s*</{_BLOCK_TAG}>|<(?:pre|script|style)[\s>])",
}
_PROPERTY = re.compile(r"(?a)[A-Za-z_][\w.-]*[ \t]*=")
_FLAT_YAML = re.compile(r"(?a)([a-z_][\w.-]*):(?:\s*$| +(?:[\"'|>\[]|(?!.*: )))")
_COULD_OPEN_A_STRUCTURE = re.compile(
    rb"\xef\xbb\xbf|\xff\xfe|\xfe\xff|\x1f|\xfd"
    rb"|[\s#<{\[\"/%!-]|\d+\s*$|\d+\r?\n|msg|WEBVTT|[\w.-]+ ?[:=]"
)


class Recognised(NamedTuple):
    name: str | None
    """The format. It is None for a file that is not known to be a translation, or unreadable."""
    path: Path | None
    """By which to read the input, now that its start has been looked at."""
    unreadable: str | None = None
    """What the file is, if it plainly has a structure that no format reads."""

    def refusal(self, name: str) -> DepfixError:
        return DepfixError(
            f"{name}: is {self.unreadable}, which Depfix cannot read. "
            "To edit its lines as plain text all the same, give --format text."
        )


def suffix_of(path: Path | None) -> str:
    suffixes = [s for s in map(str.lower, path.suffixes if path else ()) if s not in _PACKED]
    return suffixes[-1] if suffixes else ""


def recognise(request: Request, formats: Mapping[str, Format]) -> Recognised:
    suffix = suffix_of(request.mt)
    claims = [found.name for found in formats.values() if suffix in found.extensions]
    # A plugin that read such files before Depfix did goes on reading them.
    claims.sort(key=lambda name: formats[name] in FORMATS)
    own = [name for name in claims if name not in _OF_SHARED_EXTENSIONS]
    if own or (request.line_buffered and not (request.mt and request.mt.is_file())):
        return Recognised(next(iter(own or claims), None), request.mt)
    data, path = peek(request.mt, lambda head: not _COULD_OPEN_A_STRUCTURE.match(head))
    if not data:  # The reader says so if the file is missing.
        return Recognised(next(iter(claims), None), path)
    for start, kind in _UNREADABLE_STARTS.items():
        if data.startswith(start):
            return Recognised(None, path, kind)
    head = _decoded(data, request.encoding)
    root = _ROOT.match(head)
    is_declared = head.lstrip().startswith(("<?xml", "<!DOCTYPE"))
    if root and root[1] in _ROOTS:
        return Recognised(_ROOTS[root[1]], path)
    if suffix == ".xml":  # Its reader names the root element, or the fault.
        return Recognised("xml", path)
    if suffix in _UNREADABLE_SUFFIXES:
        return Recognised(None, path, _UNREADABLE_SUFFIXES[suffix])
    name = _first_match(_SIGNATURES, head)
    if name == "json" or suffix == ".json":
        return Recognised("jsonl" if _is_json_lines(head, suffix, request) else "json", path)
    if name is None and not claims:
        name = _like_its_source(request, formats) or _first_match(_HINTS, head)
    if name is None and (is_declared or _XML_WITHOUT_DECLARATION.match(head)):
        return Recognised(None, path, f"XML with the root <{root[1]}>" if root else "XML")
    if name is None and (kind := _first_match(_UNREADABLE_SIGNATURES, head) or ""):
        return Recognised(None, path, kind)
    if name is None and not claims:
        name = _table(head, request) or _keyed_lines(head, len(data) >= HEAD_BYTES)
    return Recognised(name or next(iter(claims), None), path)


def _like_its_source(request: Request, formats: Mapping[str, Format]) -> str | None:
    suffix = suffix_of(request.source)
    return next((name for name in _PAIRED_IN_KIND if suffix in formats[name].extensions), None)


def _decoded(data: bytes, named: str | None) -> str:
    """Only the ASCII in the result matters, so any code page may be read as UTF-8."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    return (data.replace(b"\0", b"") if named else data).decode("utf-8-sig", "replace")


def _first_match(patterns: Mapping[str, str], head: str) -> str | None:
    return next((name for name, pattern in patterns.items() if re.match(pattern, head)), None)


def _is_json_lines(head: str, suffix: str, request: Request) -> bool:
    """It is so if a whole object on the first line has another after it, or names its columns."""
    first, _, rest = head.strip().partition("\n")
    try:
        record = json.loads(first, parse_int=str)
    except (ValueError, RecursionError):
        return False
    if not isinstance(record, dict) or rest:
        return rest.lstrip().startswith("{")
    columns = find_columns(list(record), request)
    return suffix != ".json" and not request.source and columns is not None


def _table(head: str, request: Request) -> str | None:
    """Notice a first line that names a column of sources and one of translations."""
    first = head.partition("\n")[0]
    names = [name.strip(' "\r') for name in re.split(r"[\t,;]", first)]
    columns = None if request.source or request.columns else find_columns(names, request)
    if columns is None or None in columns[:2]:
        return None
    return "tsv" if "\t" in first else "csv"


def _keyed_lines(head: str, is_cut: bool) -> str | None:
    """Notice a file in which all the lines, or nearly all, start with a key."""
    lines = re.sub(r"\\\r?\n", "", head).split("\n")[: -1 if is_cut else None]
    lines = [line for line in lines if line.strip() and line[0] not in "#!"]
    if len(lines) > 1 and sum(bool(_PROPERTY.match(x.lstrip())) for x in lines) > 0.9 * len(lines):
        return "properties"
    keys = [_FLAT_YAML.match(line) for line in lines if line[0] != " "]
    is_yaml = len(lines) > 1 and len({key[1] for key in keys if key}) == len(keys) > 1
    return "yaml" if is_yaml else None
