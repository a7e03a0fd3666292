"""A translation beside its source, as checks see them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from depfix.analysis.markup.marks import visible
from depfix.analysis.tokenize.non_words import MAY_BE_OPAQUE, OPAQUE
from depfix.checking.passages import Passage, pair_sentences
from depfix.checking.wording import Wording
from depfix.core.edits import Edit
from depfix.core.findings import Span
from depfix.core.language import Language
from depfix.core.words import Text, Word
from depfix.editing.engine.segment import Segment
from depfix.editing.engine.state import Setting

LETTERS = re.compile(r"[^\W\d_]+")
_NO_WORDING = Wording("")


@dataclass(frozen=True)
class PairSetting(Setting):
    """A run's setting, with what the checks and the repairs know of both languages."""

    source_language: Language | None = None
    source_wording: Wording = _NO_WORDING
    wording: Wording = _NO_WORDING
    has_aligner: Callable[[], bool] = lambda: False
    """Without one, only words that are spelt alike are linked, and a missing link says little."""


class Remark(NamedTuple):
    """What a rule found wrong but could not mend."""

    rule: str
    text: str


class Comparison:
    """The words are those of the unedited translation. `edits` are what `fix` would make."""

    def __init__(
        self, segment: Segment, edits: Sequence[Edit] = (), remarks: Sequence[Remark] = ()
    ) -> None:
        setting = segment.setting
        self.setting = setting if isinstance(setting, PairSetting) else PairSetting(**vars(setting))
        self.segment, self.edits, self.remarks = segment, edits, remarks
        self.target, self.source = segment.target, segment.source or Text("", [])
        self.wording, self.source_wording = self.setting.wording, self.setting.source_wording

    @cached_property
    def passages(self) -> list[Passage]:
        """The sentences of both sides, in groups that translate each other."""
        return pair_sentences(self.source, self.target, self.length_ratio)

    @property
    def length_ratio(self) -> float:
        """How many letters of translation are to be expected for each letter of the source."""
        return self.wording.length / self.source_wording.length

    def is_known(self, form: str) -> bool | None:
        """Tell whether the target language has a word, or give None if it has no morphology."""
        if (morphology := self.setting.morphology) is None:
            return None
        return any(not reading.guessed for reading in morphology.readings(form))


@lru_cache(maxsize=8)
def prose(line: str) -> str:
    """Blank out tags, placeholders, addresses and code. All the rest keeps its offsets."""
    line = visible(line)
    if not MAY_BE_OPAQUE.search(line):
        return line
    return blank_out(OPAQUE, line)


def blank_out(pattern: re.Pattern[str], line: str) -> str:
    return pattern.sub(lambda match: " " * len(match[0]), line)


def span_of(words: Sequence[Word]) -> Span:
    return min(word.start for word in words), max(word.end for word in words)


def overlap(one: Span | None, other: Span | None) -> bool:
    return one is not None and other is not None and one[0] < other[1] and other[0] < one[1]


def words_at(text: Text, span: Span) -> list[Word]:
    return [word for word in text if word.start < span[1] and span[0] < word.end]
