"""Cut words into the encoder's pieces, and lay a source and its translation out as one input."""

import html
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from depfix.core.words import Word
from depfix.networks.archive import Array
from depfix.networks.cache import CACHED_WORDS

START, PADDING, END, _UNKNOWN = range(4)
# A URL or a long number says little, and would crowd the words out of the input.
_MOST_PIECES = 8


class EncoderInput(NamedTuple):
    pieces: Array
    ends: Array
    """For each word of the translation, the positions of its first and its last piece."""


class PieceCutter:
    def __init__(self, model: bytes) -> None:
        """`model` is the content of the encoder's SentencePiece file."""
        from sentencepiece import SentencePieceProcessor

        self._processor = SentencePieceProcessor(model_proto=model)
        self._cut = lru_cache(maxsize=4 * CACHED_WORDS)(self._cut_form)

    def _cut_form(self, form: str, after_space: bool) -> tuple[int, ...]:
        form = html.unescape(form) if form[0] == "&" else form
        found = self._processor.encode(form.encode(errors="replace").decode())
        if found and not after_space:
            # SentencePiece marks every input as following a space, so take that mark off again.
            bare = self._processor.id_to_piece(found[0]).removeprefix("▁")
            found[:1] = [self._processor.piece_to_id(bare) or found[0]] if bare else []
        # The encoder numbers its pieces one higher than SentencePiece, whose 0 is "unknown".
        pieces = [piece + 1 if piece else _UNKNOWN for piece in found] or [_UNKNOWN]
        return (*pieces[:-1][: _MOST_PIECES - 1], pieces[-1])

    def cut(self, words: Sequence[Word]) -> list[tuple[int, ...]]:
        spaced = (not n or bool(w.gap) or w.continues_token for n, w in enumerate(words))
        return list(map(self._cut, (word.form for word in words), spaced))

    def __call__(self, source: Sequence[Word], target: Sequence[Word]) -> EncoderInput:
        pieces = [START]
        if source:
            pieces += [piece for word in self.cut(source) for piece in word] + [END, END]
        ends = []
        for word in self.cut(target):
            ends.append((len(pieces), len(pieces) + len(word) - 1))
            pieces += word
        return EncoderInput(np.array([*pieces, END]), np.array(ends))
