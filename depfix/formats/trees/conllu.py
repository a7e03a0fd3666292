"""Read treebanks and write analyses as CoNLL-U."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from conllu.exceptions import ParseException
from conllu.models import Metadata, Token, TokenList
from conllu.parser import DEFAULT_FIELDS, parse_id_value

from depfix.core.errors import DepfixError, display_name
from depfix.core.features import UPOS, Features
from depfix.core.words import Text, Word
from depfix.formats.files import Line, read_lines

_COLUMNS = 10
_WHITE_SPACE = re.compile(r"\s+")


@dataclass(slots=True)
class Tree:
    """A treebank sentence. Each word's gap says whether a space stood before it."""

    text: Text
    ranges: list[tuple[int, int, str]]
    """Multi-word tokens: the first and last word's index, and the surface form."""

    @property
    def fused(self) -> list[tuple[int, int, str]]:
        """The multi-word tokens that are not their words run together."""
        return [
            (first, last, form)
            for first, last, form in self.ranges
            if form != "".join(word.form for word in self.text.words[first : last + 1])
        ]


def blocks(lines: Iterable[Line]) -> Iterator[tuple[int, list[Line]]]:
    """Give each sentence's first line number, and its lines with the blank ones after it."""
    first, block, has_words = 1, list[Line](), False
    for number, line in enumerate(lines, 1):
        if has_words and line.text.strip() and not block[-1].text.strip():
            yield first, block
            first, block, has_words = number, [], False
        block.append(line)
        has_words |= bool(line.text.strip()) and not line.text.startswith("#")
    if block:
        yield first, block


def read_treebank(path: Path, encoding: str | None = None, parsed: bool = True) -> Iterator[Tree]:
    """Unless `parsed`, only the words and their tags are read."""
    trees = (parse_tree(path, n, lines, parsed) for n, lines in blocks(read_lines(path, encoding)))
    return (tree for tree in trees if tree.text.words)


def parse_tree(file: Path | None, first_line: int, lines: list[Line], parsed: bool = True) -> Tree:
    numbered = enumerate((line.text for line in lines), first_line)
    rows = [(n, text.split("\t")) for n, text in numbered if text.strip() and text[0] != "#"]
    path = display_name(file)
    words: list[tuple[int, list[str]]] = []
    ranges, glued = [], set[int]()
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
            if last == identifier[0]:  # Some tools write a range of one word.
                continue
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
    if (rows and not words) or any(
        not 0 <= first <= last < len(words) for first, last, _ in ranges
    ):
        raise DepfixError(f"{path}:{rows[0][0]}: the sentence lacks words that it announces.")
    text = Text.from_forms(row[1] for _, row in words)
    for word, (number, row) in zip(text, words, strict=True):
        if parsed and (not row[6].isdecimal() or int(row[6]) > len(words)):
            raise DepfixError(f"{path}:{number}: head '{row[6]}' is not a word of the sentence.")
        word.lemma, word.upos, word.feats = row[2], row[3], Features(row[5])
        if parsed:
            word.attach(text.words[int(row[6]) - 1] if int(row[6]) else None, row[7])
        if word.index in glued:
            word.gap = ""
    if sum(len(word.subtree()) for word in text if word.head is None) != len(text):
        names = (x.text.partition("=")[2].strip() for x in lines if x.text.startswith("# sent_id"))
        sentence = next((f"sentence {name}" for name in names), "this sentence")
        raise DepfixError(f"{path}:{rows[0][0]}: the heads of {sentence} form a cycle.")
    return Tree(text, ranges)


def format_conllu(text: Text, line_number: int) -> str:
    """Write each sentence of a line as one tree, with ID `line-sentence`."""
    return "".join(
        _format_sentence(text.line, words, line_number, count)
        for count, words in enumerate(text.sentences(), 1)
    )


def _format_sentence(line: str, words: list[Word], line_number: int, count: int) -> str:
    def field(value: str) -> str:
        return _WHITE_SPACE.sub(" ", value).strip() or "_"

    first = words[0].index - 1
    tokens, surface = [], ""
    for place, word in enumerate(words):
        following = words[place + max(word.fused, 1) :][:1]
        is_token = word.end > word.start
        glued = is_token and bool(following) and not following[0].gap
        form = field(line[word.start : word.end] if word.fused else word.form)
        surface += (form + ("" if glued else " ")) * is_token
        if word.fused:
            empty = dict.fromkeys(DEFAULT_FIELDS)
            misc = "SpaceAfter=No" if glued else None
            tokens.append(
                Token(empty, id=(place + 1, "-", place + word.fused), form=form, misc=misc)
            )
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
                misc="SpaceAfter=No" if glued and not word.fused else None,
            )
        )
    metadata = Metadata(
        sent_id=f"{line_number}-{count}", line=str(line_number), text=surface.strip()
    )
    return TokenList(tokens, metadata).serialize()
