"""Gather the findings of a file, and write them for people, as JSON Lines, or as SARIF 2.1.0."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from depfix.checking.check import Check
from depfix.checking.checker import file_findings
from depfix.core.edits import Result
from depfix.core.findings import Finding
from depfix.core.version import VERSION

FORMAT_VERSION = 1
_LONGEST_QUOTE = 80
_FOUND_IN_CODE = ("markup", "number")
_SARIF_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"


class Placed(NamedTuple):
    """A finding with its place in a file."""

    finding: Finding
    file: str
    line: int
    """The line of the file, or the number of the segment where the format does not tell it."""


def findings_of(results: Iterable[Result]) -> list[Finding]:
    return file_findings(map(_outside_code, results))


def _outside_code(result: Result) -> Result:
    """Drop what is said about the language inside `<code>`, `translate="no"` and the like."""
    if not result.findings or "</" not in result.original:
        return result
    from depfix.formats.documents.prose.html_tree import protected_spans  # Few files need it.

    spans = list(protected_spans(result.original))

    def is_kept(finding: Finding) -> bool:
        if finding.span is None or finding.kind in _FOUND_IN_CODE:
            return True
        return not any(start <= finding.span[0] and finding.span[1] <= end for start, end in spans)

    return replace(result, findings=tuple(filter(is_kept, result.findings)))


def _quoted(text: str) -> str:
    text = " ".join(text.split())
    half = _LONGEST_QUOTE // 2
    return f"“{text}”" if len(text) <= _LONGEST_QUOTE else f"“{text[:half]} … {text[-half:]}”"


def describe(finding: Finding) -> str:
    """Give the words concerned, what to write instead, and the reason."""
    words = _quoted(finding.text) if finding.text else ""
    if finding.suggestion is not None:
        words += f" → {_quoted(finding.suggestion)}"
    if finding.source_text and finding.source_text not in finding.message:
        words += f" (source: {_quoted(finding.source_text)})"
    return f"{finding.message}: {words.strip()}" if words else finding.message


def as_text(placed: Placed) -> str:
    finding, file, line = placed
    told = " ".join(describe(finding).splitlines())
    return f"{file}:{line}: {finding.severity}: {told} [{finding.kind}]"


def as_record(placed: Placed) -> dict[str, Any]:
    finding = placed.finding
    names = ("kind", "severity", "message", "span", "text", "source_span", "source_text")
    record = {"file": placed.file, "line": placed.line, "segment": finding.line}
    record |= {name: getattr(finding, name) for name in (*names, "suggestion")}
    return record | {"version": FORMAT_VERSION}


def as_sarif(found: Iterable[Placed], checks: Sequence[Check], errors: Sequence[str]) -> str:
    """`errors` are the messages about the files that could not be checked."""
    kinds = {check.kind: check for check in reversed(checks)}
    rules = [
        {
            "id": kind,
            "shortDescription": {"text": kinds[kind].description},
            "defaultConfiguration": {"level": kinds[kind].severity},
        }
        for kind in sorted(kinds)
    ]
    notifications = [{"level": "error", "message": _message(error)} for error in errors]
    run = {
        "tool": {"driver": {"name": "Depfix", "version": VERSION, "rules": rules}},
        "invocations": [
            {"executionSuccessful": not errors, "toolExecutionNotifications": notifications}
        ],
        "results": list(map(_sarif_result, found)),
    }
    log = {"$schema": _SARIF_SCHEMA, "version": "2.1.0", "runs": [run]}
    return json.dumps(log, indent=2) + "\n"


def _message(text: str) -> dict[str, str]:
    """SARIF reads braces as placeholders and square brackets as links, unless they are escaped."""
    escapes = {"{": "{{", "}": "}}", "[": "\\[", "]": "\\]"}
    return {"text": "".join(escapes.get(letter, letter) for letter in text)}


def _uri(file: str) -> str:
    """Code-scanning services find a file by its path from the root of the repository."""
    path = Path(file)
    if path.is_absolute() and path.is_relative_to(Path.cwd()):
        path = path.relative_to(Path.cwd())
    return path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")


def _sarif_result(placed: Placed) -> dict[str, Any]:
    finding = placed.finding
    # A span counts letters of the segment, which are not columns of the file.
    place = {"artifactLocation": {"uri": _uri(placed.file)}, "region": {"startLine": placed.line}}
    record = as_record(placed)
    names = ("segment", "span", "text", "source_span", "source_text", "suggestion")
    return {
        "ruleId": finding.kind,
        "level": finding.severity,
        "message": _message(describe(finding)),
        "locations": [{"physicalLocation": place}],
        "properties": {name: record[name] for name in names if record[name] is not None},
    }
