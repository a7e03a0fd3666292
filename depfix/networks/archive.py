"""The model file: a zip of one JSON header, NumPy arrays and an optional ONNX graph."""

import io
import json
import zipfile
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from depfix.core.errors import DepfixError, refuse_newer

FORMAT_VERSION = 2
"""The newest version that we read. Version 2 adds the selector's tree features and its judge."""

Array = NDArray[Any]


@dataclass
class Archive:
    kind: str
    settings: dict[str, Any]
    arrays: dict[str, Array] = field(default_factory=dict)
    graph: bytes = b""
    version: int = 1
    """The oldest version that can hold this model, so that older releases read what they can."""

    @classmethod
    def load(cls, path: Path, kind: str | None = None) -> Self:
        """With a `kind`, a model of any other is refused."""
        try:
            with zipfile.ZipFile(path) as file:
                header = json.loads(file.read("model.json"))
                refuse_newer(path, header["version"], FORMAT_VERSION)
                if kind is not None and header["kind"] != kind:
                    raise DepfixError(f"{path}: holds the {header['kind']}, not the {kind}.")
                names = file.namelist()
                arrays = {
                    name.removesuffix(".npy"): np.load(io.BytesIO(file.read(name)))
                    for name in names
                    if name.endswith(".npy")
                }
                graph = file.read("graph.onnx") if "graph.onnx" in names else b""
                return cls(header["kind"], header["settings"], arrays, graph, header["version"])
        except OSError as error:
            raise DepfixError(f"{path}: cannot read the model: {error.strerror}.") from error
        except (zipfile.BadZipFile, zlib.error, KeyError, TypeError, ValueError) as error:
            raise DepfixError(f"{path}: not a Depfix model, or damaged ({error}).") from error

    def to_bytes(self) -> bytes:
        header = {"version": self.version, "kind": self.kind, "settings": self.settings}
        members = {"model.json": json.dumps(header, ensure_ascii=False).encode()}
        for name, array in self.arrays.items():
            buffer = io.BytesIO()
            np.save(buffer, array, allow_pickle=False)
            members[f"{name}.npy"] = buffer.getvalue()
        if self.graph:
            members["graph.onnx"] = self.graph
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as file:
            for name, content in members.items():
                # A bare ZipInfo has a fixed date, so that equal models are equal files.
                file.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        return packed.getvalue()
