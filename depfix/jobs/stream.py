"""Edit the parts of a file in order, with only a few chunks in hand at any time."""

import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

from depfix.core.edits import Result
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Part, Unit
from depfix.core.words import Text
from depfix.editor import PostEditor
from depfix.jobs.chunks import Group, groups
from depfix.jobs.pools import Crew
from depfix.jobs.progress import Progress
from depfix.jobs.recipe import Recipe
from depfix.jobs.repeats import Repeats, Sifted
from depfix.jobs.signature import signature
from depfix.jobs.worker import Chunk, Done, Order, edit
from depfix.pipeline import is_readable

log = logging.getLogger("depfix")

_CHUNKS_PER_WORKER = 3


class _Started(NamedTuple):
    parts: list[Part]
    chunk: Chunk
    sifted: Sifted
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
    failed: set[str] = field(default_factory=set, init=False)
    """The rules and checks that have raised an error, each of which is told of once."""
    _repeats: Repeats = field(default_factory=Repeats, init=False)

    @cached_property
    def signature(self) -> str:
        return signature(self.editor)

    @cached_property
    def _order(self) -> Order:
        return Order(self.recipe.absolute(), self.signature)

    def results(
        self, parts: Iterable[Part], progress: Progress | None = None
    ) -> Iterator[tuple[Part, Result | None]]:
        """Yield every part of the file in order, each segment with its result.

        Bad input raises its error only after the parts before it have been yielded.
        """
        started: deque[_Started] = deque()
        first, problem = 1, None
        for group in groups(parts, one_by_one=self.line_buffered):
            if isinstance(group, DepfixError):
                problem = group
                break
            started.append(self._start(group, first, progress))
            first += len(started[-1].chunk.translations)
            # The first line is waited for, so that it comes out at once.
            while len(started) > (
                _CHUNKS_PER_WORKER * self.crew.size if self.crew and first > 2 else 0
            ):
                yield from self._finish(started.popleft(), progress)
        while started:
            yield from self._finish(started.popleft(), progress)
        if problem:
            raise problem

    def _start(self, group: Group, first: int, progress: Progress | None) -> _Started:
        units = [part for part in group.parts if isinstance(part, Unit)]
        translations, sources = [u.translation for u in units], [u.source for u in units]
        alignments, directions = [u.alignment for u in units], [u.directions for u in units]
        chunk = Chunk(first, translations, sources, alignments, directions)
        sifted = self._repeats.sift(chunk)
        started = partial(_Started, group.parts, chunk, sifted)
        # Ready trees are written back from the very words that the rules changed.
        stays = self.editor.keep_trees or any(isinstance(text, Text) for text in translations)
        # A record holds edits and warnings, but no findings.
        is_kept = group.is_full and bool(units) and not (stays or self.editor.keep_findings)
        # A huge segment takes longer to look up in a record than to pass over.
        is_kept = is_kept and all(is_readable(str(text)) for text in translations)
        if progress and is_kept and (recalled := progress.recall(chunk)):
            return started(lambda: recalled, to_record=False)
        if not sifted.has_work:
            return started(lambda: Done([Result("", "")] * len(units)), is_kept)
        if self.crew and not stays:
            return started(self.crew.submit(self._order, sifted.chunk), is_kept)
        return started(partial(self._edit_here, sifted.chunk), is_kept)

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
        self, started: _Started, progress: Progress | None
    ) -> Iterator[tuple[Part, Result | None]]:
        done = started.wait()
        done = done._replace(results=started.sifted.completed(done.results))
        if progress and started.to_record:
            progress.record(started.chunk, done)
        for rule, message in done.warnings:
            if not rule or rule not in self.failed:
                log.warning("%s", message)
                self.failed.add(rule)
        results = iter(done.results)
        return ((part, next(results) if isinstance(part, Unit) else None) for part in started.parts)
