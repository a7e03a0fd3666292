"""Give merged sentences the shape of their source's own parse."""

from collections import Counter
from collections.abc import Sequence

from depfix.core.words import Word
from depfix.tree_research.merged_trees.merging import Merged, Node

# Which of its dependents takes the place of a word that has no partner.
_HEIRS = ("VERB", "AUX", "NOUN", "PROPN", "ADJ", "NUM", "PRON", "ADV")
_DISTANCE_DECAY = 2.0
_HOST_WEIGHT = 5.0

_Edge = tuple[str, str, bool]


def parse_by_source(sentences: Sequence[Merged]) -> None:
    """Build the merged tree from the source's own tree.

    A target word with no partner is attached as paired words with its tag usually are.
    """
    edges: Counter[_Edge] = Counter()
    for merged in sentences:
        _project(merged)
        ends = ((n.target, n.head.target) for n in merged.nodes if n.is_pair and n.head)
        edges.update(_edge(word, head) for word, head in ends if word and head)
    tags = Counter(n.target.upos for m in sentences for n in m.nodes if n.target and n.is_pair)
    for merged in sentences:
        pairs = [node for node in merged.nodes if node.is_pair]
        for node in merged.nodes:
            if node.source is None and pairs:
                node.head = max(pairs, key=lambda pair: _fit(node, pair, edges, tags))


def _edge(word: Word, head: Word) -> _Edge:
    return word.upos, head.upos, word.index < head.index


def _fit(node: Node, pair: Node, edges: Counter[_Edge], tags: Counter[str]) -> float:
    word, head = node.target, pair.target
    assert word is not None and head is not None
    hosted = node.host is not None and pair.source in (node.host, node.host.head)
    share = (edges[_edge(word, head)] + 0.01) / (tags[head.upos] + 100)
    return share * _HOST_WEIGHT**hosted / float(abs(word.index - head.index) ** _DISTANCE_DECAY)


def _project(merged: Merged) -> None:
    nodes = {node.source: node for node in merged.nodes if node.source}
    order = merged.source.top_down()
    tops: dict[Word, Node] = {}
    for word in reversed(order):
        below = [tops[child] for child in word.children if child in tops]
        if top := nodes[word] if nodes[word].is_pair else min(below, key=_claim, default=None):
            tops[word], top.relation = top, word.deprel
            for other in below:
                other.head = None if other is top else top
    sentences = [tops[word] for word in order if word.head is None and word in tops]
    root = next(iter(sentences), None)
    for other in sentences[1:]:
        other.head, other.relation = root, "parataxis"
    for word in order:
        if not (node := nodes[word]).is_pair:
            above = word.head and (tops.get(word.head) or nodes[word.head].head)
            node.head, node.relation = (
                tops.get(word) or above or root,
                "" if word in tops else word.deprel,
            )


def _claim(node: Node) -> int:
    upos = node.tags[1]
    return _HEIRS.index(upos) if upos in _HEIRS else len(_HEIRS)
