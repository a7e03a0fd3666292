"""Put a run's results into one self-contained page. Its script builds all that is shown."""

import json
import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from itertools import groupby
from pathlib import Path
from typing import Any

from depfix.core.edits import Result
from depfix.core.findings import Finding
from depfix.core.words import Text
from depfix.formats.review.edit_log import records
from depfix.report.findings import describe, findings_of

_ASSETS = Path(__file__).parent / "assets"

Place = tuple[str | None, int]
"""A segment's file, if the page is of a folder, and its number in that file."""


def _tree(text: Text | None) -> list[list[Any]]:
    return [
        [w.form, w.head.index if w.head else -1, w.deprel, f"{w.lemma} {w.upos} {w.feats}"]
        for w in text or ()
    ]


def _findings(places: Sequence[Place], results: Sequence[Result]) -> dict[Place, list[Finding]]:
    """Group the findings by segment. A fault of grammar that has a repair is shown as a change."""
    found: dict[Place, list[Finding]] = {}
    for file, rows in groupby(zip(places, results, strict=True), lambda row: row[0][0]):
        for finding in findings_of(result for _, result in rows):
            if finding.kind != "grammar" or finding.suggestion is None:
                found.setdefault((file, finding.line), []).append(finding)
    return found


def _segment(
    place: Place, result: Result, reference: str | None, findings: Sequence[Finding]
) -> dict[str, Any]:
    file, number = place
    source, target, links = result.trees or (None, None, ())
    return {
        "file": file,
        "line": number,
        "source": source and source.line,
        "mt": result.original,
        "reference": reference,
        "edits": records(number, result, file),
        "findings": [
            {"kind": f.kind, "severity": f.severity, "reason": describe(f)}
            | {"span": f.span, "sourceSpan": f.source_span}
            for f in findings
        ],
        "trees": {"source": _tree(source), "target": _tree(target), "links": links},
    }


def render_page(
    name: str,
    signature: str,
    results: Sequence[Result],
    references: Sequence[str] | None,
    scores: Mapping[str, Any],
    places: Sequence[Place] = (),
) -> str:
    places = places or [(None, number) for number in range(1, len(results) + 1)]
    found = _findings(places, results)
    segments = [
        _segment(place, result, references[n] if references else None, found.get(place, ()))
        for n, (place, result) in enumerate(zip(places, results, strict=True))
        if result.edits or place in found
    ]
    data = {
        "name": name,
        "signature": signature,
        "lines": len(results),
        "segments": segments,
        **scores,
    }
    page, style, script = (
        (_ASSETS / f"report.{kind}").read_text(encoding="utf-8") for kind in ("html", "css", "js")
    )
    values = {
        "STYLE": style,
        "SCRIPT": script,
        "SCRIPT_HASH": b64encode(sha256(script.encode()).digest()).decode(),
        # With no "<" in it, users' text cannot close the element that holds it.
        "DATA": json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
    }
    return re.sub(r"@([A-Z_]+)@", lambda match: values[match[1]], page)
