"""The encoder as it runs: with our adapters merged in, quantised once, and kept in the cache."""

import json
import logging
from collections.abc import Callable, Iterator
from hashlib import sha256
from pathlib import Path

import numpy as np

from depfix.core.errors import DepfixError
from depfix.networks.archive import Archive, Array
from depfix.networks.disk_cache import cache_folder, store
from depfix.networks.encoder.download import (
    DIGESTS,
    EncoderFiles,
    encoder_files,
    file_digest,
    require_extra,
)
from depfix.networks.encoder.layout import EMBEDDINGS, FIRST_POSITION, WIDTH, layer_weights
from depfix.networks.encoder.pieces import PieceCutter
from depfix.networks.runtime import Graph

log = logging.getLogger("depfix")

_CACHE_VERSION = 1
# Unadapted, this layer is the one whose states match best across languages.
_PLAIN_LAYERS = 8
_ROWS_AT_ONCE = 8192
_PIECE_ROW = np.dtype([("scale", "<f4"), ("levels", "i1", WIDTH)])


def trained_weight(adapters: Archive, name: str) -> Array:
    """Read one of our own weights. Matrices are stored in eight bits."""
    weight: Array = adapters.arrays[name] * adapters.arrays.get(f"{name}.scale", np.float32(1))
    return weight


class Encoder:
    """Gives each piece of an input a vector that reflects the whole input."""

    def __init__(self, adapters: Archive | None = None, folder: Path | None = None) -> None:
        """`folder` holds the pretrained files. Without it they are downloaded, if need be."""
        require_extra()
        # A folder that the user names is verified even if nothing in it is needed this time.
        self._files = encoder_files(folder) if folder else None
        self._adapters, self._announced = adapters, False
        self.cutter = PieceCutter(self._cached("pieces.spm", self._copy_pieces).read_bytes())
        self._table = np.load(self._cached("pieces.npy", self._write_table), mmap_mode="r")
        self._positions = np.load(self._cached("positions.npy", self._write_positions))
        digest = sha256()
        for array in adapters.arrays.values() if adapters else ():
            digest.update(array.tobytes())
        graph = self._cached(f"layers-{digest.hexdigest()[:16]}.onnx", self._write_graph)
        self._graph = Graph(graph.read_bytes())

    def __call__(self, pieces: Array) -> Array:
        rows = self._table[pieces]
        embeddings = rows["levels"] * rows["scale"][:, None] + self._positions[: len(pieces)]
        return self._graph(embeddings[None])[0]

    def _cached(self, name: str, write: Callable[[EncoderFiles, Path], object]) -> Path:
        """Return a file of the cache, which is made anew if it is missing or damaged."""
        base = DIGESTS["model.safetensors"][:8]
        path = cache_folder() / f"encoder-{_CACHE_VERSION}-{base}" / name
        record = path.with_name(f"{name}.json")
        try:
            if json.loads(record.read_text())["sha256"] == file_digest(path):
                return path
        except (OSError, ValueError, KeyError, TypeError):
            pass
        if not self._announced:
            log.warning("preparing the encoder in %s; this is done once.", path.parent)
            self._announced = True
        files = self._files = self._files or encoder_files()
        try:
            store(path, lambda draft: write(files, draft))
            store(record, lambda draft: draft.write_text(json.dumps({"sha256": file_digest(path)})))
        except OSError as error:
            raise DepfixError(
                f"{path.parent}: cannot keep the prepared encoder here: {error.strerror}. "
                "Set DEPFIX_CACHE to a folder with 300 MB free."
            ) from error
        return path

    @staticmethod
    def _copy_pieces(files: EncoderFiles, path: Path) -> None:
        path.write_bytes(files.pieces.read_bytes())

    @staticmethod
    def _write_table(files: EncoderFiles, path: Path) -> None:
        from safetensors import safe_open

        with safe_open(files.weights, "numpy") as file:
            vectors = file.get_slice(EMBEDDINGS["pieces"])
            table = np.empty(vectors.get_shape()[0], _PIECE_ROW)
            for start in range(0, len(table), _ROWS_AT_ONCE):
                rows = table[start : start + _ROWS_AT_ONCE]
                block = vectors[start : start + len(rows)]
                rows["scale"] = np.maximum(np.abs(block).max(axis=1), 1e-9) / 127
                rows["levels"] = np.round(block / rows["scale"][:, None])
        np.save(path, table)

    @staticmethod
    def _write_positions(files: EncoderFiles, path: Path) -> None:
        from safetensors import safe_open

        with safe_open(files.weights, "numpy") as file:
            positions, types = (file.get_tensor(EMBEDDINGS[n]) for n in ("positions", "types"))
        np.save(path, positions[FIRST_POSITION:] + types[0])

    def _write_graph(self, files: EncoderFiles, path: Path) -> None:
        from safetensors import safe_open

        from depfix.networks.encoder.graph import encoder_graph

        with safe_open(files.weights, "numpy") as file:
            read = file.get_tensor
            norm = read(EMBEDDINGS["scale"]), read(EMBEDDINGS["shift"])
            path.write_bytes(encoder_graph(norm, self._merged_layers(read)))

    def _merged_layers(
        self, read: Callable[[str], Array]
    ) -> Iterator[dict[str, tuple[Array, Array]]]:
        adapters = self._adapters
        for number in range(adapters.settings["layers"] if adapters else _PLAIN_LAYERS):
            steps = layer_weights(read, number)
            for step, (weight, bias) in steps.items():
                name = f"layers.{number}.{step}"
                if adapters and f"{name}.up" in adapters.arrays:
                    # In double precision, the result does not depend on the order of the sums.
                    down, up = (
                        trained_weight(adapters, f"{name}.{factor}").astype(np.float64)
                        for factor in ("down", "up")
                    )
                    steps[step] = (weight + down @ up).astype(np.float32), bias
            yield steps
