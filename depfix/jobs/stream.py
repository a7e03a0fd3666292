"""Edit the parts of a file in order, with only a few chunks in hand at any time."""

import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from depfix.core.edits import Result
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Unit
from depfix.core.words import Text
from depfix.editor import PostEditor
from depfix.jobs.pools import Crew
from depfix.jobs.progress import Progress
from depfix.jobs.recipe import Recipe
from depfix.jobs.signature import signature
from depfix.jobs.worker import Chunk, Done, Order, edit

log = logging.getLogger("depfix")

CHUNK_SEGMENTS = 128
_CHUNKS_PER_WORKER = 3


class _Started(NamedTuple):
    parts: list[Part]
    chunk: Chunk
    wait: Callable[[], Done]
    to_record: bool


@dataclass
class Stream:
    recipe: Recipe
    editor: PostEditor
    crew: Crew | None = None
    line_buffered: bool = False
    sources: dict[str, Text] | None = None
    """Remembers analysed source lines, for streams that share them."""

    @cached_property
    def signature(self) -> str:
        return signature(self.editor)

    @cached_property
    def _order(self) -> Order:
        return Order(self.recipe.absolute(), self.signature)

    def results(
        self, parts: Iterable[Part], progress: Progress | None = None
    ) -> Iterator[tuple[Part, Result | None]]:
        """Yield every part, a segment with its result. Bad input ends the stream in its turn."""
        started: deque[_Started] = deque()
        failed: set[str] = set()
        first, problem = 1, None
        for group in self._groups(parts):
            if isinstance(group, DepfixError):
                problem = group
                break
            started.append(self._start(group, first, progress))
            first += len(started[-1].chunk.translations)
            # The first line is waited for, so that it comes out at once.
            while len(started) > (
                _CHUNKS_PER_WORKER * self.crew.size if self.crew and first > 2 else 0
            ):
                yield from self._finish(started.popleft(), progress, failed)
        while started:
            yield from self._finish(started.popleft(), progress, failed)
        if problem:
            raise problem

    def _groups(self, parts: Iterable[Part]) -> Iterator[list[Part] | DepfixError]:
        """The first chunks are small, so that output starts soon. All runs cut a file alike."""
        group: list[Part] = []
        size, count = 1, 0
        try:
            for part in parts:
                group.append(part)
                count += isinstance(part, Unit)
                if count == size or self.line_buffered or len(group) > 8 * CHUNK_SEGMENTS:
                    yield group
                    group, size, count = [], min(2 * size, CHUNK_SEGMENTS), 0
        except DepfixError as problem:
            yield from (group, problem)
            return
        yield group

    def _start(self, parts: list[Part], first: int, progress: Progress | None) -> _Started:
        units = [part for part in parts if isinstance(part, Unit)]
        translations, sources = [u.translation for u in units], [u.source for u in units]
        alignments, directions = [u.alignment for u in units], [u.directions for u in units]
        chunk = Chunk(first, translations, sources, alignments, directions)
        # Ready trees are written back from the very words that the rules changed.
        stays = self.editor.keep_trees or any(isinstance(text, Text) for text in translations)
        is_kept = progress is not None and not stays and len(units) == CHUNK_SEGMENTS
        if progress and is_kept and (recalled := progress.recall(chunk)):
            return _Started(parts, chunk, lambda: recalled, to_record=False)
        if self.crew and units and not stays:
            return _Started(parts, chunk, self.crew.submit(self._order, chunk), is_kept)
        return _Started(parts, chunk, partial(self._edit_here, chunk), is_kept)

    def _edit_here(self, chunk: Chunk) -> Done:
        sources = [s.copy() if isinstance(s, Text) else s for s in chunk.sources]
        if (known := self.sources) is not None:
            new = list({s: None for s in sources if isinstance(s, str) and s not in known})
            analysed = self.editor.pipeline.read_sources(new)
            known.update(
                (line, text) for line, text in zip(new, analysed, strict=True) if text is not None
            )
            sources = [known[s].copy() if isinstance(s, str) else s for s in sources]
        return edit(self.editor, chunk._replace(sources=sources))

    def _finish(
        self, started: _Started, progress: Progress | None, failed: set[str]
    ) -> Iterator[tuple[Part, Result | None]]:
        done = started.wait()
        if progress and started.to_record:
            progress.record(started.chunk, done)
        for rule, message in done.warnings:
            if not rule or rule not in failed:
                log.warning("%s", message)
                failed.add(rule)
        results = iter(done.results)
        return ((part, next(results) if isinstance(part, Unit) else None) for part in started.parts)
