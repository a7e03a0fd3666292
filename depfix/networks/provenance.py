"""What a model was made from: its data files, and the models that analysed them for it.

A model is *stale* when one of those models has been replaced since. It then sees other input than
it was trained on, and quietly gets worse.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from depfix.networks.archive import Archive

_KEY = "provenance"
_DIGITS = 12


def model_digest(path: Path) -> str:
    """Name what a model computes. Its own provenance is left out, as that changes no result."""
    if path.suffix != ".model":
        return data_digest(path)
    model = Archive.load(path)
    settings = {name: value for name, value in model.settings.items() if name != _KEY}
    digest = hashlib.sha256(json.dumps(settings, sort_keys=True).encode() + model.graph)
    for name in sorted(model.arrays):
        digest.update(model.arrays[name].tobytes())
    return digest.hexdigest()[:_DIGITS]


def data_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:_DIGITS]


def with_provenance(model: Archive, data: Iterable[Path], models: Mapping[str, str]) -> Archive:
    """`models` gives the digest of each model that was used, by a name such as `cs/analyzer`.

    Data files are named without their folders, which say something about the user's machine.
    """
    files = sorted({f"{path.name} {data_digest(path)}" for path in data if path.is_file()})
    earlier = model.settings.get(_KEY, {})
    record = {
        "data": sorted({*earlier.get("data", ()), *files}),
        # What the weights were trained with stays true when only the judge is fitted again.
        "models": dict(sorted({**models, **earlier.get("models", {})}.items())),
    }
    return replace(model, settings=model.settings | {_KEY: record})


def recorded_data(model: Archive) -> list[str]:
    return list(model.settings.get(_KEY, {}).get("data", ()))


def replaced_inputs(model: Archive, present: Mapping[str, str]) -> list[str]:
    """List the models that this one was trained with and that have another digest now."""
    recorded: dict[str, str] = model.settings.get(_KEY, {}).get("models", {})
    return [name for name, digest in recorded.items() if present.get(name) != digest]
