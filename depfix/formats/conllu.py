"""Read treebanks and write analyses as CoNLL-U."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from conllu.exceptions import ParseException
from conllu.models import Metadata, Token, TokenList
from conllu.parser import parse_id_value

from depfix.core.errors import DepfixError
from depfix.core.features import UPOS, Features
from depfix.core.words import Text, Word
from depfix.formats.files import read_texts

_COLUMNS = 10
_WHITE_SPACE = re.compile(r"\s+")


@dataclass(slots=True)
class Tree:
    """A treebank sentence. Each word's gap says whether a space stood before it."""

    text: Text
    fused: list[tuple[int, int, str]]
    """Multi-word tokens that are not their words run together: first, last and surface form."""


def read_treebank(path: Path) -> Iterator[Tree]:
    numbered = enumerate(read_texts(path), 1)
    for filled, lines in groupby(numbered, key=lambda item: bool(item[1].strip())):
        rows = [(n, line.split("\t")) for n, line in lines if filled and line[0] != "#"]
        if rows:
            yield _tree(path, rows)


def _tree(path: Path, rows: list[tuple[int, list[str]]]) -> Tree:
    words: list[tuple[int, list[str]]] = []
    ranges, glued = [], set()
    for number, row in rows:
        if len(row) != _COLUMNS:
            raise DepfixError(f"{path}:{number}: {len(row)} columns where CoNLL-U has 10.")
        try:
            identifier = int(row[0]) if row[0].isdecimal() else parse_id_value(row[0])
        except ParseException as error:
            raise DepfixError(f"{path}:{number}: '{row[0]}' is not a valid ID.") from error
        last = len(words) + 1
        if isinstance(identifier, tuple):
            if identifier[1] == ".":
                continue
            last = identifier[2]
            ranges.append((identifier[0] - 1, last - 1, row[1]))
            glued.update(range(identifier[0], last))
        elif identifier != last:
            raise DepfixError(f"{path}:{number}: word {row[0]} stands where {last} should.")
        elif not row[1] or row[3] not in UPOS:
            raise DepfixError(f"{path}:{number}: a word needs a form and a universal POS tag.")
        else:
            words.append((number, row))
        if "SpaceAfter=No" in row[9]:
            glued.add(last)
    if not words or any(not 0 <= first <= last < len(words) for first, last, _ in ranges):
        raise DepfixError(f"{path}:{rows[0][0]}: the sentence lacks words that it announces.")
    text = Text.from_forms(row[1] for _, row in words)
    for word, (number, row) in zip(text, words, strict=True):
        if not row[6].isdecimal() or int(row[6]) > len(words):
            raise DepfixError(f"{path}:{number}: head '{row[6]}' is not a word of the sentence.")
        word.lemma, word.upos, word.feats = row[2], row[3], Features(row[5])
        word.attach(text.words[int(row[6]) - 1] if int(row[6]) else None, row[7])
        if word.index in glued:
            word.gap = ""
    if sum(len(word.subtree()) for word in text if word.head is None) != len(text):
        raise DepfixError(f"{path}:{rows[0][0]}: the heads of this sentence form a cycle.")
    fused = [
        (first, last, form)
        for first, last, form in ranges
        if form != "".join(word.form for word in text.words[first : last + 1])
    ]
    return Tree(text, fused)


def format_conllu(text: Text, line_number: int) -> str:
    """Write each sentence of a line as one tree, with ID `line-sentence`."""
    return "".join(
        _format_sentence(words, f"{line_number}-{count}")
        for count, words in enumerate(text.sentences(), 1)
    )


def _format_sentence(words: list[Word], identifier: str) -> str:
    def field(value: str) -> str:
        return _WHITE_SPACE.sub(" ", value).strip() or "_"

    first = words[0].index - 1
    tokens, surface = [], ""
    for word, following in zip(words, [*words[1:], None], strict=True):
        glued = following is not None and not following.gap
        surface += field(word.form) + ("" if glued else " ")
        tokens.append(
            Token(
                id=word.index - first,
                form=field(word.form),
                lemma=field(word.lemma),
                upos=word.upos,
                xpos=None,
                feats=str(word.feats),
                head=word.head.index - first if word.head else 0,
                deprel=word.deprel,
                deps=None,
                misc="SpaceAfter=No" if glued else None,
            )
        )
    return TokenList(tokens, Metadata(sent_id=identifier, text=surface.strip())).serialize()
