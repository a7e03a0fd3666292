"""A line that names everything a run's output depends on."""

import inspect
from collections.abc import Iterable, Iterator
from hashlib import sha256
from pathlib import Path

from depfix.core.version import VERSION
from depfix.editor import PostEditor
from depfix.registry.hooks import ANY


def _digest(parts: Iterable[bytes]) -> str:
    return sha256(b"\0".join(parts)).hexdigest()[:8]


def _code(function: object) -> str:
    """Give the digest of the file in which a Python rule or a check is written."""
    file = getattr(inspect.getmodule(function), "__file__", None)
    return _digest([Path(file).read_bytes()]) if file else ""


def _plugins(editor: PostEditor) -> Iterator[bytes]:
    """Yield the source files of the plugins that serve the pair, to be digested."""
    pair = editor.pipeline.pair
    for plugin in editor.pipeline.registry.plugins:
        if any(offer.scope in (pair, *pair.split("-"), ANY) for offer in plugin.offers):
            yield Path(plugin.file).read_bytes() if plugin.file else plugin.name.encode()


def _checks(editor: PostEditor) -> str:
    checks = [f"{check.kind} {_code(check.find)}".encode() for check in editor.checker.checks]
    return f"{len(checks)}-{_digest(checks)}"


def signature(editor: PostEditor) -> str:
    pipeline = editor.pipeline
    pipeline.load()
    pipeline.registry.translation_model(pipeline.pair)
    pipeline.registry.translator(pipeline.pair)
    pipeline.registry.subtree_rules(pipeline.pair)
    pipeline.registry.transliterator(pipeline.pair, editor.scheme)
    if editor.accurate:
        pipeline.registry.adapters(pipeline.pair)
    # Another editor of the same registry may have loaded the adapters.
    loaded = pipeline.registry.model_files.items()
    models = sorted(item for item in loaded if editor.accurate or "/adapters" not in item[0])
    rules = [f"{rule.id} {rule.confidence} {_code(rule.apply)}".encode() for rule in editor.rules]
    files = [path.read_bytes() for path in pipeline.rule_set.files]
    fields = {
        "pair": pipeline.pair,
        "min-confidence": editor.min_confidence,
        "tokenized": "yes" if pipeline.tokenized else "no",
        "scheme": editor.scheme or "learned",
        "analyzer": pipeline.registry.analyzer_name or "embedded",
        "rules": f"{len(rules)}-{_digest([*rules, *files])}",
        "plugins": _digest(_plugins(editor)),
        "models": _digest(path.read_bytes() for _, path in models),
        **({"glossary": editor.glossary.digest} if editor.glossary else {}),
        **({"wordnet": editor.wordnet.digest} if editor.wordnet else {}),
        **{
            name: value
            for name in ("formality", "speaker", "addressee")
            if (value := getattr(editor.directions, name))
        },
        **({"accurate": "yes"} if editor.accurate else {}),
        **({"checks": _checks(editor)} if editor.keep_findings else {}),
        "version": VERSION,
    }
    return "|".join(f"{key}:{value}" for key, value in fields.items())
