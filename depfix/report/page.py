"""Put a run's results into one self-contained page. Its script builds all that is shown."""

import json
import re
from base64 import b64encode
from collections.abc import Mapping, Sequence
from hashlib import sha256
from pathlib import Path
from typing import Any

from depfix.core.edits import Result
from depfix.core.words import Text
from depfix.formats.review.edit_log import records

_ASSETS = Path(__file__).parent / "assets"


def _tree(text: Text | None) -> list[list[Any]]:
    return [
        [w.form, w.head.index if w.head else -1, w.deprel, f"{w.lemma} {w.upos} {w.feats}"]
        for w in text or ()
    ]


def _segment(number: int, result: Result, reference: str | None) -> dict[str, Any]:
    source, target, links = result.trees or (None, None, ())
    return {
        "line": number,
        "source": source and source.line,
        "mt": result.original,
        "reference": reference,
        "edits": records(number, result),
        "trees": {"source": _tree(source), "target": _tree(target), "links": links},
    }


def render_page(
    name: str,
    signature: str,
    results: Sequence[Result],
    references: Sequence[str] | None,
    scores: Mapping[str, Any],
) -> str:
    segments = [
        _segment(number, result, references[number - 1] if references else None)
        for number, result in enumerate(results, 1)
        if result.edits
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
