"""spaCy as the analyser, with an installed pipeline or one in a folder."""

from collections.abc import Sequence
from typing import Any

from depfix.analysis.parse.outside.clear_style import is_clear_style, to_universal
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

# Every pipeline that was trained on a UD treebank has these.
_UNIVERSAL_RELATIONS = {"nsubj", "obj", "case"}


def _load(spacy: Any, language: str) -> tuple[str, Any]:
    variable, name = model_variable("spacy", language)
    installed = (n for n in spacy.util.get_installed_models() if n.startswith(f"{language}_"))
    if (name := name or min(installed, default=None)) is None:
        raise DepfixError(
            f"no spaCy pipeline of '{language}' is installed. Install one, "
            f"or set {variable} to its name or folder."
        )
    try:
        return name, spacy.load(name, exclude=["ner"])
    except (OSError, ValueError, ImportError) as error:
        raise DepfixError(f"spaCy cannot load '{name}': {error}") from error


class SpacyAnalyzer:
    def __init__(self, language: str) -> None:
        self._spacy = import_extra("spacy", "spaCy")
        name, self._pipeline = _load(self._spacy, language)
        relations = set(self._pipeline.pipe_labels.get("parser", ()))
        self._needs_conversion = is_clear_style(relations)
        if not (self._needs_conversion or relations >= _UNIVERSAL_RELATIONS):
            raise DepfixError(
                f"spaCy's '{name}' does not parse into Universal Dependencies, which rules need. "
                "Use another pipeline, or another --analyzer."
            )
        self._sentencizer = self._spacy.pipeline.Sentencizer()

    def tokenize(self, lines: Sequence[str]) -> list[Text]:
        texts = []
        for line in lines:
            cut = self._sentencizer(self._pipeline.make_doc(blanked(line)))
            tokens = []
            for sentence in cut.sents:
                words = enumerate(token for token in sentence if not token.is_space)
                tokens += [Token(t.idx, t.idx + len(t), not position) for position, t in words]
            texts.append(text_of(line, tokens))
        return texts

    def analyze(self, texts: Sequence[Text]) -> None:
        sentences = [words for text in texts for words in text.sentences()]
        documents = (
            # Left to itself, the parser would cut the sentence again, and give it several roots.
            self._spacy.tokens.Doc(
                self._pipeline.vocab,
                [word.form for word in words],
                sent_starts=[word is words[0] for word in words],
            )
            for words in sentences
        )
        # One at a time, since the sums of a batch differ in their last digits with its size.
        for words, parsed in zip(sentences, map(self._pipeline, documents), strict=True):
            for word, theirs in zip(words, parsed, strict=True):
                word.lemma, word.upos = theirs.lemma_ or word.form, theirs.pos_ or "X"
                word.feats = Features(str(theirs.morph) or "_")
                is_root = theirs.head.i == theirs.i
                word.attach(None if is_root else words[theirs.head.i], theirs.dep_.lower() or "dep")
            if self._needs_conversion:
                to_universal(words)
