"""Stanza as the analyser, for any language that it has models of."""

import logging
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from depfix.analysis.parse.outside.tokens import Token, blanked, import_extra, text_of
from depfix.core.errors import DepfixError
from depfix.core.features import Features
from depfix.core.words import Text

_PROCESSORS = "tokenize,pos,lemma,depparse"


def _stanza() -> Any:
    stanza = import_extra("stanza", "Stanza")
    logging.getLogger("stanza").setLevel(logging.ERROR)
    return stanza


def model_folder() -> Path:
    """Stanza's own default, which follows STANZA_RESOURCES_DIR."""
    default: str = _stanza().resources.common.DEFAULT_MODEL_DIR
    return Path(os.environ.get("STANZA_RESOURCES_DIR", default))


def download(language: str) -> Path:
    """Fetch a language's models, and return their folder."""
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
        visible = [blanked(line) for line in lines]
        filled = [self._stanza.Document([], text=line) for line in visible if line.strip()]
        documents = iter(self._pipeline.process(filled, processors="tokenize"))
        return [
            text_of(line, _tokens(next(documents).sentences if shown.strip() else []))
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


def _tokens(sentences: Sequence[Any]) -> Iterator[Token]:
    for sentence in sentences:
        for position, token in enumerate(sentence.tokens):
            words = [word.text for word in token.words]
            yield Token(token.start_char, token.end_char, not position, words)
