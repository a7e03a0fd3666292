"""Stanza as the analyser, for any language that it has models of."""

import logging
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from depfix.analysis.tokenize.pieces import OPAQUE
from depfix.core.errors import DepfixError
from depfix.core.features import Features
from depfix.core.words import Text, Word, fuse

_PROCESSORS = "tokenize,pos,lemma,depparse"


def _stanza() -> Any:
    try:
        import stanza
    except ImportError as error:
        raise DepfixError(
            "Stanza is not installed: install Depfix with its 'stanza' extra."
        ) from error
    logging.getLogger("stanza").setLevel(logging.ERROR)
    return stanza


def model_folder() -> Path:
    """Stanza's own default, which follows STANZA_RESOURCES_DIR."""
    default: str = _stanza().resources.common.DEFAULT_MODEL_DIR
    return Path(os.environ.get("STANZA_RESOURCES_DIR", default))


def download(language: str) -> Path:
    """Fetch a language's models. Nothing else in Depfix touches the network."""
    folder = model_folder()
    try:
        _stanza().download(language, str(folder), processors=_PROCESSORS, verbose=False)
    except Exception as error:  # Stanza passes on whatever its HTTP libraries raise.
        raise DepfixError(f"cannot download Stanza's '{language}' models: {error}") from error
    return folder


class StanzaAnalyzer:
    def __init__(self, language: str) -> None:
        self._stanza, folder = _stanza(), model_folder()
        try:
            self._pipeline = self._stanza.Pipeline(
                language,
                str(folder),
                processors=_PROCESSORS,
                download_method=None,
                use_gpu=False,
                verbose=False,
            )
        except (FileNotFoundError, ValueError, KeyError) as error:
            raise DepfixError(
                f"Stanza has no complete '{language}' models in {folder}. "
                f"Fetch them with: depfix models download --lang {language}"
            ) from error

    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        visible = [_visible(line) for line in lines]
        filled = [self._stanza.Document([], text=line) for line in visible if line.strip()]
        documents = iter(self._pipeline.process(filled, processors="tokenize"))
        return [
            _text(line, next(documents).sentences if shown.strip() else [])
            for line, shown in zip(lines, visible, strict=True)
        ]

    def analyze(self, texts: Sequence[Text]) -> None:
        sentences = [words for text in texts for words in text.sentences()]
        if not sentences:
            return
        rows = [[{"id": n, "text": w.form} for n, w in enumerate(s, 1)] for s in sentences]
        document = self._pipeline.process(self._stanza.Document(rows), "pos,lemma,depparse")
        for words, sentence in zip(sentences, document.sentences, strict=True):
            for word, theirs in zip(words, sentence.words, strict=True):
                word.lemma, word.upos = theirs.lemma or word.form, theirs.upos or "X"
                word.feats = Features(theirs.feats or "_")
                word.attach(words[theirs.head - 1] if theirs.head else None, theirs.deprel or "dep")


def _visible(line: str) -> str:
    """Blank out what Stanza must not cut or take for a paragraph break, keeping all offsets."""
    blanked = OPAQUE.sub(lambda match: " " * len(match.group()), line)
    return "".join(letter if letter.isprintable() else " " for letter in blanked)


def _tokens(line: str, sentences: Sequence[Any]) -> Iterator[tuple[int, int, Any, bool]]:
    for sentence in sentences:
        for position, token in enumerate(sentence.tokens):
            start, end = token.start_char, token.end_char
            # A token that Stanza ran across blanked markup is taken apart again.
            if OPAQUE.search(line, start, end):
                parts = re.finditer(r"\S+", _visible(line)[start:end])
                yield from ((start + p.start(), start + p.end(), None, False) for p in parts)
            else:
                yield start, end, token, not position


def _text(line: str, sentences: Sequence[Any]) -> Text:
    """Take only offsets from Stanza, which rewrites the text of some tokens."""
    opaque = [(*match.span(), None, False) for match in OPAQUE.finditer(line)]
    tokens = sorted([*_tokens(line, sentences), *opaque], key=lambda token: token[0])
    text = Text.from_spans(line, (token[:2] for token in tokens))
    words: list[Word] = []
    for word, found in zip(text, tokens, strict=True):
        token, opens = found[2:]
        word.opaque = found in opaque
        word.starts_sentence |= opens and any(not earlier.opaque for earlier in words)
        parts = [part.text for part in token.words] if token else []
        words += fuse(word, parts) if len(parts) > 1 and all(parts) else [word]
    for index, word in enumerate(words):
        word.index = index
    return Text(line, words)
