"""Take another tool's tokens as offsets into our line, since such tools may rewrite the text."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from importlib import import_module
from typing import Any, NamedTuple

from depfix.analysis.tokenize.pieces import OPAQUE
from depfix.core.errors import DepfixError
from depfix.core.words import Text, Word, fuse


class Token(NamedTuple):
    start: int
    end: int
    opens_sentence: bool = False
    words: Sequence[str] = ()
    """More than one for a token such as "abychom", which holds "aby" and "bychom"."""


def import_extra(module: str, name: str) -> Any:
    """`name` is the tool's, and in small letters that of the extra which installs it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise DepfixError(
            f"{name} is not installed: install Depfix with its '{name.lower()}' extra."
        ) from error


def model_variable(tool: str, language: str) -> tuple[str, str | None]:
    """Give the environment variable that names a tool's model of a language, and its value."""
    name = f"DEPFIX_{tool}_{language}".upper()
    return name, os.environ.get(name) or None


def blanked(line: str) -> str:
    """Blank out what a tool must not cut or take for a paragraph break, keeping all offsets."""
    line = OPAQUE.sub(lambda match: " " * len(match.group()), line)
    return "".join(letter if letter.isprintable() else " " for letter in line)


def _around_markup(line: str, tokens: Iterable[Token]) -> Iterator[Token]:
    """Take apart again any token that the tool ran across blanked markup."""
    shown = blanked(line)
    for token in tokens:
        if shown[token.start : token.end] == line[token.start : token.end]:
            yield token
        else:
            parts = re.finditer(r"\S+", shown[token.start : token.end])
            yield from (Token(token.start + p.start(), token.start + p.end()) for p in parts)


def text_of(line: str, tokens: Iterable[Token]) -> Text:
    """`tokens` are those of the blanked line. What was blanked comes back as opaque words."""
    opaque = {match.start(): Token(*match.span()) for match in OPAQUE.finditer(line)}
    ordered = sorted([*_around_markup(line, tokens), *opaque.values()], key=lambda t: t.start)
    text = Text.from_spans(line, ((token.start, token.end) for token in ordered))
    words: list[Word] = []
    for word, token in zip(text, ordered, strict=True):
        word.opaque = token.start in opaque
        word.starts_sentence |= token.opens_sentence and any(not w.opaque for w in words)
        words += fuse(word, token.words) if len(token.words) > 1 and all(token.words) else [word]
    for index, word in enumerate(words):
        word.index = index
    return Text(line, words)
