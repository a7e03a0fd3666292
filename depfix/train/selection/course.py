"""A pair's lessons on disk, in shards, with the lines that are held out beside them."""

import json
import logging
import random
from collections.abc import Iterator
from hashlib import sha256
from pathlib import Path
from typing import Any

from depfix.core.errors import DepfixError
from depfix.formats.outputs import make_folder, write_atomically
from depfix.pipeline import Pipeline
from depfix.train.jobs import Workshop
from depfix.train.selection.lessons import Lesson, read_lessons, write_lessons
from depfix.train.selection.material import Exercise, Material
from depfix.train.selection.preparation import prepare_lessons
from depfix.train.worsening import Worsener

log = logging.getLogger("depfix.train")

SHARDS = 48
"""Each is a random part of all the corpora, and the unit in which work is resumed."""
_ERROR_MODEL_LINES = 1500


class Course:
    def __init__(self, shop: Workshop, pair: str) -> None:
        self._shop, self._pair = shop, pair
        self._folder = shop.folder / pair / "lessons"
        self._index = self._folder / "index.json"

    def write(self, material: Material) -> None:
        """Analyse the material. Shards that an interrupted run left are kept."""
        exercises = material.training.copy()
        random.Random(1).shuffle(exercises)
        self._shop.data += material.files
        if real := [x for x in exercises if len(x.outputs) > 2] or [
            x for x in exercises if x.outputs
        ]:
            chosen = enumerate(real[:_ERROR_MODEL_LINES])
            rows = [(x.outputs[n % len(x.outputs)], x.correct) for n, x in chosen]
            self._shop.error_model(self._pair, rows)
        pipeline, worsener = Pipeline(self._shop.registry, self._pair), self.worsener()
        pipeline.load()
        # A pipeline knows where the selector is, but analysis makes no use of it.
        models = {n: d for n, d in self._shop.models_used().items() if not n.endswith("/selector")}
        key = sha256(json.dumps([exercises, models]).encode()).hexdigest()[:12]
        make_folder(self._folder)
        self._index.unlink(missing_ok=True)
        names = [f"{key}-{number:02}.lessons" for number in range(SHARDS)]
        for path in self._folder.glob("*.lessons"):
            if path.name not in names:
                path.unlink()
        for number, name in enumerate(names):
            if not (self._folder / name).exists():
                part, rng = exercises[number::SHARDS], random.Random(number)
                write_lessons(self._folder / name, prepare_lessons(pipeline, worsener, part, rng))
                log.info("%s: analysed part %d of %d", self._pair, number + 1, SHARDS)
        files = [str(path.absolute()) for path in material.files]
        index = {"shards": names, "files": files, "models": models, "held_out": material.held_out}
        with write_atomically(self._index) as file:
            file.write(json.dumps(index).encode())

    def open(self) -> dict[str, Any]:
        """Read the index, and have the workshop record what the lessons were made from."""
        try:
            index: dict[str, Any] = json.loads(self._index.read_bytes())
        except (OSError, ValueError) as error:
            raise DepfixError(
                f"{self._folder}: has no finished lessons. Name the data to learn from, "
                "or run depfix train lessons first."
            ) from error
        self._shop.data += map(Path, index["files"])
        self._shop.earlier_models |= index["models"]
        return index

    def worsener(self) -> Worsener:
        errors = self._shop.registry.own_file(self._pair, "errors.model")
        return self._shop.worsener(self._pair.partition("-")[2], errors)

    def shards(self) -> list[Path]:
        return [self._folder / name for name in self.open()["shards"]]

    def lessons(self) -> Iterator[Lesson]:
        for path in self.shards():
            yield from read_lessons(path)

    def held_out(self) -> list[Exercise]:
        return [Exercise(*row) for row in self.open()["held_out"]]
