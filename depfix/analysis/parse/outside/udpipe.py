"""UDPipe 1 as the analyser, with a model file that the user names."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from depfix.analysis.parse.outside.tokens import (
    Token,
    blanked,
    import_extra,
    model_variable,
    text_of,
)
from depfix.core.errors import DepfixError
from depfix.core.features import Features
from depfix.core.words import Text


class UdpipeAnalyzer:
    def __init__(self, language: str) -> None:
        self._udpipe = import_extra("ufal.udpipe", "UDPipe")
        variable, path = model_variable("udpipe", language)
        if path is None:
            raise DepfixError(f"UDPipe needs a model of '{language}': set {variable} to its file.")
        self._path = Path(path)
        self._model: Any = self._udpipe.Model.load(path) if self._path.is_file() else None
        if self._model is None:
            raise DepfixError(f"{path}: is not a UDPipe model, though {variable} names it.")
        if self._model.newTokenizer("ranges") is None:
            raise DepfixError(f"{path}: this UDPipe model has no tokeniser.")

    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        return [text_of(line, self._tokens(blanked(line))) for line in lines]

    def _tokens(self, line: str) -> Iterator[Token]:
        # Offsets count from the start of the tokeniser's life, unless it is made anew.
        tokenizer = self._model.newTokenizer("ranges")
        tokenizer.setText(line)
        while tokenizer.nextSentence(sentence := self._udpipe.Sentence()):
            fused = {token.idFirst: token for token in sentence.multiwordTokens}
            words, number = sentence.words, 1
            while number < len(words):
                token = fused.get(number, words[number])
                last = token.idLast if number in fused else number
                forms = [words[n].form for n in range(number, last + 1)]
                yield Token(
                    token.getTokenRangeStart(), token.getTokenRangeEnd(), number == 1, forms
                )
                number = last + 1

    def analyze(self, texts: Sequence[Text]) -> None:
        for words in (words for text in texts for words in text.sentences()):
            sentence, error = self._udpipe.Sentence(), self._udpipe.ProcessingError()
            for word in words:
                sentence.addWord(word.form)
            if not all(step(sentence, "", error) for step in (self._model.tag, self._model.parse)):
                raise DepfixError(f"{self._path}: UDPipe cannot use it: {error.message}")
            for number, word in enumerate(words, 1):
                theirs = sentence.words[number]
                word.lemma, word.upos = theirs.lemma or word.form, theirs.upostag or "X"
                word.feats = Features(theirs.feats or "_")
                head = words[theirs.head - 1] if theirs.head > 0 else None
                word.attach(head, theirs.deprel or "dep")
