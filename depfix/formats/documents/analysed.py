"""CoNLL-U as input to the post-editor: analysed already, and written back with the edits."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from os.path import commonprefix
from pathlib import Path
from typing import NamedTuple

from depfix.analysis.tokenize.pieces import OPAQUE
from depfix.core.edits import Edit, apply_edits
from depfix.core.errors import DepfixError, display_name
from depfix.core.features import NO_FEATURES
from depfix.core.words import Text, Word, fuse
from depfix.formats.documents.guard import Unwritable
from depfix.formats.files import Line, read_rows
from depfix.formats.trees.conllu import Tree, blocks, parse_tree

_LINE_COMMENT = re.compile(r"#\s*line\s*=\s*([0-9]{1,9})\s*")
_TEXT_COMMENT = re.compile(r"#\s*text\s*=\s*")
_MOST_EMPTY_LINES = 100_000


class Side(NamedTuple):
    """One segment of one file."""

    content: str | Text
    render: Callable[[Sequence[Edit]], bytes]


class _Sentence(NamedTuple):
    lines: list[Line]
    words: list[Word]
    forms: list[str]


def is_conllu(path: Path | None) -> bool:
    return path is not None and ".conllu" in (suffix.lower() for suffix in path.suffixes)


def read_conllu(path: Path | None, encoding: str | None = None) -> Iterator[Side]:
    """Each sentence is a segment, unless `# line = N` comments say which belong together."""
    count = 0
    numbered = enumerate(blocks(read_rows(path, encoding)))
    for key, group in groupby(numbered, lambda item: _line_number(item[1][1]) or -item[0]):
        sentences = [sentence for _, sentence in group]
        if key - count > _MOST_EMPTY_LINES:
            raise DepfixError(
                f"{display_name(path)}:{sentences[0][0]}: '# line = {key}' leaves out more than "
                f"{_MOST_EMPTY_LINES:,} lines."
            )
        for _ in range(count + 1, key):  # An empty line has no sentence.
            yield Side("", lambda _: b"")
        count = max(count + 1, key)
        parsed = [(lines, parse_tree(path, first, lines)) for first, lines in sentences]
        yield _segment(parsed)


def _line_number(lines: list[Line]) -> int:
    matches = (_LINE_COMMENT.fullmatch(line.text) for line in lines)
    return next((int(match[1]) for match in matches if match), 0)


def _segment(parsed: list[tuple[list[Line], Tree]]) -> Side:
    line, words = "", []
    for _, tree in parsed:
        ranges = {first: (last, form) for first, last, form in tree.ranges}
        position = 0
        while position < len(tree.text):
            last, form = ranges.get(position, (position, tree.text.words[position].form))
            parts = tree.text.words[position : last + 1]
            gap = parts[0].gap if position else " " * bool(line)
            token = Word(form, len(line + gap), len(line + gap + form), gap)
            line += gap + form
            places = fuse(token, [part.form for part in parts]) if last > position else [token]
            for part, place in zip(parts, places, strict=True):
                part.start, part.end, part.gap = place.start, place.end, place.gap
                part.opaque, part.fused = place.opaque or bool(OPAQUE.fullmatch(form)), place.fused
            position = last + 1
        words += tree.text.words
    for index, word in enumerate(words):
        word.index = index
    text = Text(line, words)
    sentences = [_Sentence(lines, t.text.words, [w.form for w in t.text]) for lines, t in parsed]

    unedited = [(word, word.form, word.gap) for word in words]

    def render(edits: Sequence[Edit]) -> bytes:
        if not edits:
            return b"".join(row.with_text(row.text) for s in sentences for row in s.lines)
        if unedited == [(word, word.form, word.gap) for word in text]:
            _replay(text, edits)
        edited = list(map(_rewritten, sentences, map(_expanded, sentences, text.sentences())))
        if not _reads_back(edited, apply_edits(line, edits)):
            raise Unwritable("the trees would not read back as the edited text")
        return b"".join(row.with_text(row.text) for rows in edited for row in rows)

    return Side(text, render)


def _reads_back(sentences: list[list[Line]], text: str) -> bool:
    """Check that the trees are valid and have the text's letters. CoNLL-U has one kind of space."""
    try:
        read = _segment([(rows, parse_tree(None, 1, rows)) for rows in sentences]).content
    except DepfixError:
        return False
    return "".join(str(read).split()) == "".join(text.split())


def _replay(text: Text, edits: Sequence[Edit]) -> None:
    """Make edits that came from a log, and not from rules that changed the words themselves."""
    by_span = {(word.start, word.end): word for word in text}
    for edit in edits:
        if (edit.start, edit.end) not in by_span or not edit.new.strip():
            raise DepfixError(
                f"'{edit.old}' → '{edit.new}' changes the tree; in CoNLL-U a log can only respell."
            )
        # A log does not say what the new word is, and the old analysis would be untrue.
        word = by_span[edit.start, edit.end]
        if edit.new.lower() != word.form.lower():
            word.lemma, word.feats = "_", NO_FEATURES
        word.form = edit.new


def _expanded(old: _Sentence, words: list[Word]) -> list[Word]:
    """Split the multiword terms that were put in. The head keeps the term's analysis."""
    kept, expanded = dict(zip(old.words, old.forms, strict=True)), []
    for word in words:
        if " " not in word.form or kept.get(word) == word.form:
            expanded.append(word)
            continue
        forms, gap = word.form.split(), word.gap
        word.form = max(forms, key=lambda form: len(commonprefix([form.lower(), word.lemma])))
        parts = [Word(form, lemma="_", head=word) for form in forms]
        parts[forms.index(word.form)], word.gap = word, " "
        parts[0].gap = gap
        expanded += parts
    return expanded


def _rewritten(old: _Sentence, words: list[Word]) -> list[Line]:
    """Renumber a sentence after edits. Ranges and empty nodes stay with their words."""
    rows = [line.text.split("\t") for line in old.lines if line.text[:1].isdecimal()]
    by_id = {row[0]: row for row in rows}
    numbers = {word: number for number, word in enumerate(words, 1)}
    old_ids = {word: number for number, word in enumerate(old.words, 1)}
    ids = {"0": "0"} | {
        str(n): str(numbers[word]) for word, n in old_ids.items() if word in numbers
    }
    empty: dict[int, list[list[str]]] = {}
    for row in (row for row in rows if "." in row[0]):
        earlier = (numbers[w] for w in reversed(old.words[: int(float(row[0]))]) if w in numbers)
        after = next(earlier, 0)
        empty.setdefault(after, []).append(row)
        ids[row[0]] = f"{after}.{len(empty[after])}"

    def renumbered(row: list[str]) -> list[str]:
        edges = (edge.partition(":") for edge in row[8].split("|"))
        kept = sorted((float(ids[h]), f"{ids[h]}:{label}") for h, _, label in edges if h in ids)
        return [ids.get(row[0], row[0]), *row[1:8], "|".join(e for _, e in kept) or "_", row[9]]

    table, surface = list(map(renumbered, empty.get(0, []))), ""
    for word, number in numbers.items():
        known = old_ids.get(word)
        row = renumbered(by_id[str(known)]) if known else [str(number), *["_"] * 9]
        if not known or word.form != old.forms[known - 1]:
            row[1:6] = word.form, word.lemma, word.upos, "_", str(word.feats)
        row[6:8] = str(numbers.get(word.head, 0) if word.head else 0), word.deprel
        token = row
        if word.fused and known:
            token = [
                f"{number}-{number + word.fused - 1}",
                *by_id[f"{known}-{known + word.fused - 1}"][1:],
            ]
            table.append(token)
        if word.end > word.start or not known:
            following = words[number - 1 + max(word.fused, 1) :][:1]
            surface += (word.gap if surface else "") + token[1]
            if following:
                misc = [item for item in token[9].split("|") if item not in ("_", "SpaceAfter=No")]
                token[9] = "|".join(misc + ["SpaceAfter=No"] * (not following[0].gap)) or "_"
        table += [row, *map(renumbered, empty.get(number, []))]

    body = iter(["\t".join(row) for row in table])
    model, output = old.lines[0]._replace(prefix=""), list[Line]()
    for line in old.lines:
        if line.text[:1].isdecimal():
            output += (model._replace(text=row) for row in body)
        else:
            comment = _TEXT_COMMENT.match(line.text)
            output.append(line._replace(text=comment[0] + surface) if comment else line)
    output[-1] = output[-1]._replace(ending=old.lines[-1].ending)  # The file's last may lack one.
    return output
