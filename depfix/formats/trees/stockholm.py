"""The XML of the Stockholm TreeAligner: links between the nodes of two treebanks."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from depfix.analysis.align.phrases import PhraseTree
from depfix.analysis.align.subtrees import TreePair
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.formats.xml_tree import Element, XmlFile, xml_text


class Treebank(NamedTuple):
    path: Path
    trees: Sequence[PhraseTree]


class _Node(NamedTuple):
    sentence: int
    is_word: bool
    number: int


def paired(source: Treebank, target: Treebank) -> list[TreePair]:
    if len(source.trees) != len(target.trees):
        longer, shorter = sorted((source, target), key=lambda bank: -len(bank.trees))
        raise DepfixError(
            f"{longer.path}: sentence {longer.trees[len(shorter.trees)].id} has no partner: it has "
            f"{len(longer.trees)} sentences, and {shorter.path} has {len(shorter.trees)}."
        )
    return list(map(TreePair, source.trees, target.trees))


def _nodes(bank: Treebank) -> dict[str, _Node]:
    found: dict[str, _Node] = {}
    for sentence, tree in enumerate(bank.trees):
        found |= {name: _Node(sentence, True, n) for n, name in enumerate(tree.word_ids)}
        found |= {p.id: _Node(sentence, False, n) for n, p in enumerate(tree.phrases)}
    return found


def _ends(link: Element) -> dict[str, str]:
    return {
        n.attributes.get("treebank_id", ""): n.attributes.get("node_id", "")
        for n in link.named("node")
    }


def read_stockholm(
    path: Path, source: Treebank, target: Treebank, encoding: str | None = None
) -> list[TreePair]:
    """Any type of link but `good` is fuzzy. Links between a word and a phrase are passed over."""
    pairs, file, nodes = (
        paired(source, target),
        XmlFile(path, encoding),
        (_nodes(source), _nodes(target)),
    )
    declared = {
        b.attributes.get("id", ""): b.attributes.get("filename", "")
        for b in file.root.walk("treebank")
    }
    if file.root.tag != "treealign" or len(declared) != 2:
        raise DepfixError(
            f"{path}:{file.root.line}: expected a <treealign> that names two treebanks."
        )
    links = list(file.root.walk("align"))

    def fit(order: tuple[str, ...]) -> tuple[int, int]:
        known = sum(
            _ends(x).get(bank) in ids for x in links for bank, ids in zip(order, nodes, strict=True)
        )
        names = (PureWindowsPath(declared[bank]).name for bank in order)
        return known, sum(a == b.path.name for a, b in zip(names, (source, target), strict=True))

    order = max(tuple(declared), tuple(declared)[::-1], key=fit)
    found: list[tuple[set[Link], set[Link], dict[Link, bool]]] = [(set(), set(), {}) for _ in pairs]
    for link in links:
        names, place = [_ends(link).get(bank, "") for bank in order], f"{path}:{link.line}"
        for name, ids, bank in zip(names, nodes, (source, target), strict=True):
            if name not in ids:
                sentence = name.rpartition("_")[0] or "?"
                raise DepfixError(
                    f"{place}: sentence {sentence}: {bank.path} has no node '{name}'."
                )
        left, right = nodes[0][names[0]], nodes[1][names[1]]
        if left.sentence != right.sentence:
            raise DepfixError(
                f"{place}: links sentence {source.trees[left.sentence].id} of {source.path} "
                f"to sentence {target.trees[right.sentence].id} of {target.path}, but they are "
                "not a pair: the treebanks must list their sentences in the same order."
            )
        good, fuzzy, between_phrases = found[left.sentence]
        is_good = link.attributes.get("type", "good") in ("good", "exact")
        if left.is_word and right.is_word:
            (good if is_good else fuzzy).add((left.number, right.number))
        elif not (left.is_word or right.is_word):
            between_phrases[left.number, right.number] = is_good
    return [
        TreePair(pair.source, pair.target, *own) for pair, own in zip(pairs, found, strict=True)
    ]


def format_stockholm(pairs: Iterable[TreePair], source: Path, target: Path) -> Iterator[str]:
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n<treealign subversion="3" version="2">\n<head>\n'
        "<alignment-metadata><author>Depfix</author></alignment-metadata>\n<treebanks>\n"
        f'<treebank id="source" language="Unknown" filename="{xml_text(source.name)}"/>\n'
        f'<treebank id="target" language="Unknown" filename="{xml_text(target.name)}"/>\n'
        "</treebanks>\n<alignment-features>\n"
        '<alignment-feature color="#2a7f3f" name="good">Confident</alignment-feature>\n'
        '<alignment-feature color="#c0392b" name="fuzzy">Less confident</alignment-feature>\n'
        "</alignment-features>\n</head>\n<alignments>\n"
    )
    for left, right, good, fuzzy, between_phrases, _ in pairs:
        links = [
            (left.word_ids[i], right.word_ids[j], (i, j) in good)
            for i, j in sorted({*good, *fuzzy})
        ]
        links += [
            (left.phrases[i].id, right.phrases[j].id, g)
            for (i, j), g in sorted(between_phrases.items())
        ]
        for first, second, is_good in links:
            yield (
                f'<align type="{"good" if is_good else "fuzzy"}" author="Depfix">\n'
                f'<node treebank_id="source" node_id="{xml_text(first)}"/>\n'
                f'<node treebank_id="target" node_id="{xml_text(second)}"/>\n</align>\n'
            )
    yield "</alignments>\n</treealign>\n"
