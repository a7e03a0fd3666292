"""Read treebanks as phrase structure: TIGER-XML, Penn brackets and CoNLL-U."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from depfix.analysis.align.phrases import Phrase, PhraseTree
from depfix.core.errors import DepfixError
from depfix.core.tables import read_toml
from depfix.core.words import Text, Word
from depfix.formats.encodings import BOM
from depfix.formats.files import read_whole
from depfix.formats.trees.conllu import read_treebank
from depfix.formats.xml_tree import DECLARATION, Element, XmlFile
from depfix.registry.embedded import rules_folder

_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LCB-": "{", "-RCB-": "}", "-LSB-": "[", "-RSB-": "]"}
_EMPTY_ELEMENT = "-NONE-"


def read_phrase_trees(path: Path, encoding: str | None = None) -> list[PhraseTree] | None:
    """Tell the format by how the file starts. Return None if it holds no trees, but plain text."""
    text = read_whole(path, encoding, DECLARATION)[0].removeprefix(BOM)
    if re.match(r"\s*<[?!]|\s*<(sub)?corpus\b", text):
        file = XmlFile(path, encoding)
        trees = [_tiger_tree(path, sentence) for sentence in file.root.walk("s")]
        if not trees:
            raise DepfixError(f"{path}:{file.root.line}: has no <s>; expected TIGER-XML.")
        return trees
    if re.match(r"\s*\([^\s()]*\s*\(", text):
        return list(_penn_trees(path, text))
    if re.match(r"\s*(#.*\n\s*)*1(-\d+)?\t", text):
        numbered = enumerate(read_treebank(path, encoding), 1)
        return [PhraseTree.from_dependencies(tree.text, f"s{n}") for n, tree in numbered]
    return None


@cache
def _tag_patterns() -> dict[str, str]:
    return read_toml(rules_folder("trees") / "tags.toml", ["upos"]).mapping("upos")


def _text(tagged: list[tuple[str, str]]) -> Text:
    text = Text.from_forms(_BRACKETS.get(form, form) or "_" for form, _ in tagged)
    for word, (_, tag) in zip(text, tagged, strict=True):
        word.upos = next((u for u, tags in _tag_patterns().items() if re.fullmatch(tags, tag)), "X")
    return text


def _tiger_tree(path: Path, sentence: Element) -> PhraseTree:
    name = sentence.attributes.get("id", "")

    def error(element: Element, problem: str) -> DepfixError:
        return DepfixError(f"{path}:{element.line}: sentence {name}: {problem}.")

    terminals, others = list(sentence.walk("t")), list(sentence.walk("nt"))
    elements: dict[str, Element] = {}
    for element in (*terminals, *others):
        if elements.setdefault(element.attributes.get("id", ""), element) is not element:
            raise error(element, f"two nodes have the id '{element.attributes.get('id', '')}'")
    ids = list(elements)
    text = _text([(t.attributes.get("word", ""), t.attributes.get("pos", "")) for t in terminals])
    nodes: dict[str, Phrase | Word] = dict(zip(ids, text, strict=False))
    phrases = [Phrase(n, elements[n].attributes.get("cat", "")) for n in ids[len(terminals) :]]
    nodes |= {phrase.id: phrase for phrase in phrases}
    parents: dict[Phrase | Word, Phrase] = {}
    for phrase in phrases:
        for edge in elements[phrase.id].named("edge"):
            if (child := nodes.get(target := edge.attributes.get("idref", ""))) is None:
                raise error(edge, f"an edge leads to the unknown node '{target}'")
            if parents.setdefault(child, phrase) is not phrase or child in phrase.children:
                raise error(edge, f"node '{target}' has two parents or lies on a cycle")
            phrase.children.append(child)
            if isinstance(child, Phrase):
                child.role = edge.attributes.get("label", "")
    order = [phrase for phrase in phrases if phrase not in parents]
    for phrase in order:
        order += (child for child in phrase.children if isinstance(child, Phrase))
    if unreached := min((phrase.id for phrase in set(phrases).difference(order)), default=None):
        raise error(elements[unreached], f"node '{unreached}' lies on a cycle, or under one")
    return PhraseTree(name, text, ids[: len(terminals)], order[::-1])


def _penn_trees(path: Path, content: str) -> Iterator[PhraseTree]:
    """Nodes are numbered as TIGER does: words from 1, and phrases from 500."""
    opened: list[Phrase] = []
    phrases: list[Phrase] = []
    leaves: list[tuple[Word, str]] = []
    number, start = 1, 0

    def error(position: int, problem: str) -> DepfixError:
        line = content.count("\n", 0, position) + 1
        return DepfixError(f"{path}:{line}: sentence {number}: {problem}.")

    for token in re.finditer(
        r"\(\s*([^\s()]+)\s+([^\s()]+)\s*\)|\(\s*([^\s()]*)|\)|[^\s()]+", content
    ):
        tag, form, category = token.groups()
        if category is not None:
            start = start if opened else token.start()
            opened.append(Phrase("", re.split(r"(?<=\w)[-=]", category)[0]))
        elif not opened or not (tag or token[0] == ")"):
            raise error(token.start(), f"'{token[0][:30]}' stands outside any phrase")
        elif tag and tag != _EMPTY_ELEMENT:
            leaves.append((Word(form, index=len(leaves)), tag))
            opened[-1].children.append(leaves[-1][0])
        elif not tag:
            if (closed := opened.pop()).children:
                phrases.append(closed)
                for parent in opened[-1:]:
                    parent.children.append(closed)
            if not opened:
                yield _numbered(f"s{number}", leaves, phrases)
                number, phrases, leaves = number + 1, [], []
    if opened:
        raise error(start, "a bracket is never closed")


def _numbered(name: str, leaves: list[tuple[Word, str]], phrases: list[Phrase]) -> PhraseTree:
    text = _text([(word.form, tag) for word, tag in leaves])
    for number, phrase in enumerate(phrases, max(500, len(text) + 1)):
        phrase.id = f"{name}_{number}"
        phrase.children = [
            text.words[c.index] if isinstance(c, Word) else c for c in phrase.children
        ]
    return PhraseTree(name, text, [f"{name}_{word.index + 1}" for word in text], phrases)
