"""Split tokens that hold several words, such as German "im", so that rules see "in" and "dem"."""

from collections.abc import Mapping, Sequence

from depfix.core.interfaces import Analyzer
from depfix.core.spelling import copy_case
from depfix.core.words import Text, fuse


class ContractionSplitter:
    """Wraps any analyser. A token that the analyser split by itself is split anew, by the table."""

    def __init__(self, analyzer: Analyzer, contractions: Mapping[str, Sequence[str]]) -> None:
        self._parts = contractions
        self._joined = {tuple(parts): token for token, parts in contractions.items()}
        self._tokenize, self.analyze = analyzer.tokenize, analyzer.analyze

    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        texts = self._tokenize(lines)
        for text in texts:
            self._split(text)
        return texts

    def _split(self, text: Text) -> None:
        words, skipped = [], 0
        for word in text:
            if skipped:
                skipped -= 1
                continue
            written = text.line[word.start : word.end] if word.fused else word.form
            parts = self._parts.get(written.lower())
            # In capitals it may be an abbreviation, as the "AM" of a clock is.
            if (
                parts is None
                or written[1:] != written[1:].lower()
                or (word.opaque and not word.fused)
            ):
                words.append(word)
                continue
            skipped = max(word.fused - 1, 0)
            for part in fuse(word, [copy_case(written[0], parts[0]), *parts[1:]]):
                part.opaque = False
                words.append(part)
        for index, word in enumerate(words):
            word.index = index
        text.words, text.contractions = words, self._joined
