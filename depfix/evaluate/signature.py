"""A line that names everything a run's output depends on."""

from collections.abc import Iterable
from hashlib import sha256

from depfix.core.version import VERSION
from depfix.editor import PostEditor


def _digest(parts: Iterable[bytes]) -> str:
    return sha256(b"\0".join(parts)).hexdigest()[:8]


def signature(editor: PostEditor) -> str:
    """Describe an editor, with the models that it has loaded so far."""
    pipeline = editor.pipeline
    models = sorted(pipeline.registry.model_files.items())
    rules = [f"{rule.id} {rule.confidence}".encode() for rule in editor.rules]
    files = [path.read_bytes() for path in pipeline.rule_set.files]
    fields = {
        "pair": pipeline.pair,
        "min-confidence": editor.min_confidence,
        "tokenized": "yes" if pipeline.tokenized else "no",
        "rules": f"{len(rules)}-{_digest([*rules, *files])}",
        "models": _digest(path.read_bytes() for _, path in models),
        "version": VERSION,
    }
    return "|".join(f"{key}:{value}" for key, value in fields.items())
