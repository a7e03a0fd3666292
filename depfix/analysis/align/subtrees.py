"""Link the phrases of two trees whose words are linked (Kotzé 2012, sections 4 and 7.2)."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from depfix.analysis.align.encoder_aligner import nearest_words
from depfix.analysis.align.phrases import Phrase, PhraseTree
from depfix.analysis.align.transformations import Condition, LinkRules, transform
from depfix.core.errors import DepfixError
from depfix.core.interfaces import Link
from depfix.core.words import Text, Word
from depfix.networks.archive import Array

SUBTREES = "subtrees"
_ELEMENTS = ("verb", "pronoun", "number", "capital", "punctuation")
_PER_SIDE = (
    "unary",
    "unary_but_punctuation",
    "only_child",
    "punctuation_at_edge",
    "leaves",
    "depth",
)
NUMERIC: tuple[str, ...] = (
    *(
        f"{side}_{name}"
        for side in ("source", "target")
        for name in (*_PER_SIDE, "links", "rivals")
    ),
    *(f"{kind}_{name}" for kind in ("good", "fuzzy") for name in ("inside", "out", "words_out")),
    *(f"{element}_on_one_side" for element in _ELEMENTS),
    *("leaf_ratio", "leaf_similarity", "linked_leaf_ratio", "linked_leaf_similarity", "overlap"),
    *("height_difference", "same_string", "same_sentence_edges", "edges_linked"),
    *("phrase_links_out", "phrase_links_inside", "parents_linked", "children_linked"),
    *("length_ratio", "position_difference", "outer_edges_linked", "crossed_ancestors"),
)
BY_ENCODER = tuple(
    f"encoder_{name}"
    for name in (
        *("overlap", "out", "edges_linked", "source_rivals", "target_rivals", "parents_overlap"),
        *("fit", "least_share", "fit_rivals", "children_fit"),
    )
)
"""These features exist only where the pretrained encoder has compared the words."""
NUMERIC += BY_ENCODER
NAMED = ("source_category", "target_category", "categories", "source_role", "target_role")

_PENALTY_DENOMINATOR = 80
_SHARPNESS = 15
_LEAST_SCORE = -1.4
"""In log odds."""
_LEAST_LEAF_SIMILARITY, _LEAST_LINKED_SIMILARITY, _MOST_FUZZY_OUT = 0.7, 0.7, 2


class TreePair(NamedTuple):
    source: PhraseTree
    target: PhraseTree
    good: Collection[Link] = ()
    """Between words."""
    fuzzy: Collection[Link] = ()
    phrase_links: Mapping[Link, bool] = {}
    """Between phrases, by their numbers, each with whether it is good."""
    similarities: Array | None = None
    """How alike the pretrained encoder finds each source word and each target word."""


class _Side:
    """What the features need to know of one tree, as arrays over its phrases."""

    def __init__(self, tree: PhraseTree) -> None:
        words, phrases = tree.text.words, tree.phrases
        numbers = {phrase: number for number, phrase in enumerate(phrases)}
        self.covers = np.zeros((len(phrases), len(words)), dtype=np.float32)
        self.holds = np.eye(len(phrases), dtype=np.float32)
        self.parents, self.heights = np.full(len(phrases), -1), np.ones(len(phrases))
        for number, phrase in enumerate(phrases):
            for child in phrase.children:
                if isinstance(child, Word):
                    self.covers[number, child.index] = 1
                    continue
                below = numbers[child]
                self.covers[number] += self.covers[below]
                self.holds[number] += self.holds[below]
                self.parents[below] = number
                self.heights[number] = max(self.heights[number], self.heights[below] + 1)
        marks = np.array(list(map(_elements, words)), dtype=np.float32).reshape(-1, len(_ELEMENTS))
        self.elements, self.is_word = self.covers @ marks > 0, 1 - marks[:, -1]
        self.leaves = self.covers.sum(axis=1)
        inner = self.covers * (self.is_word + 0.01) > 0.5
        inner |= (self.covers > 0) & ~inner.any(axis=1, keepdims=True)
        self.first, self.last = _ends(inner)
        outer_first, outer_last = _ends(self.covers > 0)
        self.opens, self.closes = outer_first == 0, outer_last == len(words) - 1
        bare = [sum(not _is_punctuation(child) for child in p.children) == 1 for p in phrases]
        self.strings = np.array(
            [" ".join(words[n].form.lower() for n in row.nonzero()[0]) for row in inner], dtype=str
        )
        lengths = np.array([len(word.form) + 1 for word in words]) * (self.is_word + 0.01)
        self.lengths = self.covers @ lengths
        self.centres = (
            self.covers @ (lengths * lengths.cumsum()) / (self.lengths + 1e-6) / lengths.sum()
        )
        self.features = {
            "unary": np.array([len(phrase.children) == 1 for phrase in phrases]),
            "unary_but_punctuation": np.array(bare),
            "only_child": np.append(bare, False)[self.parents],
            "punctuation_at_edge": (outer_first != self.first) | (outer_last != self.last),
            "leaves": self.leaves,
            "depth": self.holds.sum(axis=0) - 1,
            "role": np.array([phrase.role for phrase in phrases], dtype=str),
            "category": np.array([phrase.category for phrase in phrases], dtype=str),
        }


def _elements(word: Word) -> tuple[bool, ...]:
    return (
        word.upos in ("VERB", "AUX"),
        word.upos == "PRON",
        any(map(str.isdigit, word.form)),
        word.index > 0 and word.form[0].isupper(),
        _is_punctuation(word),
    )


def _is_punctuation(node: Phrase | Word) -> bool:
    return isinstance(node, Word) and not any(map(str.isalnum, node.form))


def _ends(covered: Array) -> tuple[Array, Array]:
    if not covered.size:
        return np.zeros(0, int), np.zeros(0, int)
    return covered.argmax(axis=1), covered.shape[1] - 1 - covered[:, ::-1].argmax(axis=1)


def _similarities(smaller: Array, larger: Array) -> tuple[Array, Array]:
    """Say how alike two sizes are, in the two ways that Kotzé defines.

    Both start from the ratio, and lower it for a large difference: one by subtracting, and the
    other by a geometric mean.
    """
    ratio, penalty = smaller / np.maximum(larger, 1), (larger - smaller) / _PENALTY_DENOMINATOR
    return ratio - penalty, np.sqrt(ratio * np.maximum(1 - penalty, 0))


class SubtreeGrid:
    """The pairs of phrases that share a word link."""

    def __init__(self, pair: TreePair) -> None:
        self._left, self._right = left, right = _Side(pair.source), _Side(pair.target)
        good, fuzzy = (np.zeros((len(pair.source.text), len(pair.target.text)), "f4") for _ in "gf")
        for matrix, links in ((good, pair.good), (fuzzy, pair.fuzzy)):
            matrix[[i for i, _ in links], [j for _, j in links]] = 1
        both, counts = np.maximum(good, fuzzy), {}
        for kind, matrix in (("good", good), ("fuzzy", fuzzy)):
            counts[f"{kind}_inside"], counts[f"{kind}_out"] = self._inside_and_out(matrix)
            of_words = matrix * left.is_word[:, None] * right.is_word
            counts[f"{kind}_words_out"] = self._inside_and_out(of_words)[1]
        inside = counts["good_inside"] + counts["fuzzy_inside"] / 2
        overlap = inside / (inside + counts["good_words_out"] + counts["fuzzy_words_out"] / 2 + 0.1)
        seen = None if pair.similarities is None else nearest_words(pair.similarities).astype("f4")
        shared = inside if seen is None else inside + self._inside_and_out(seen)[0]
        self.rows, self.columns = rows, columns = np.nonzero(shared)
        # For each phrase, which words of the other side have a link into it.
        into_left, into_right = left.covers @ both > 0, right.covers @ both.T > 0
        linked = (left.covers @ into_right.T + into_left @ right.covers.T)[rows, columns]
        sizes = left.leaves[rows], right.leaves[columns]
        fixed = {name: values[rows, columns] for name, values in counts.items()}
        fixed |= {f"source_{name}": values[rows] for name, values in left.features.items()}
        fixed |= {f"target_{name}": values[columns] for name, values in right.features.items()}
        one_sided = (left.elements[rows] != right.elements[columns]).T
        fixed |= {
            f"{name}_on_one_side": row for name, row in zip(_ELEMENTS, one_sided, strict=True)
        }
        fixed["leaf_ratio"], fixed["leaf_similarity"] = _similarities(
            np.minimum(*sizes), np.maximum(*sizes)
        )
        fixed["linked_leaf_ratio"], fixed["linked_leaf_similarity"] = _similarities(
            linked, sizes[0] + sizes[1]
        )
        fixed["overlap"] = overlap[rows, columns]
        fit = np.zeros(inside.shape)
        fit[rows, columns] = own = fixed["overlap"] * np.sqrt(
            fixed["linked_leaf_similarity"] * fixed["leaf_similarity"]
        )
        edges = [into_right[columns, ends[rows]] for ends in (left.first, left.last)]
        edges += [into_left[rows, ends[columns]] for ends in (right.first, right.last)]
        lengths = left.lengths[rows] + 1, right.lengths[columns] + 1
        self.fixed: dict[str, Array] = fixed | {
            "source_rivals": (fit[rows] > own[:, None]).sum(axis=1),
            "target_rivals": (fit.T[columns] > own[:, None]).sum(axis=1),
            "height_difference": np.abs(left.heights[rows] - right.heights[columns]),
            "same_string": left.strings[rows] == right.strings[columns],
            "same_sentence_edges": (left.opens[rows] == right.opens[columns]).astype(int)
            + (left.closes[rows] == right.closes[columns]),
            "edges_linked": np.sum(edges, axis=0),
            "outer_edges_linked": both[left.first[rows], right.first[columns]]
            + both[left.last[rows], right.last[columns]],
            "length_ratio": np.minimum(*lengths) / np.maximum(*lengths),
            "position_difference": np.abs(left.centres[rows] - right.centres[columns]),
            "categories": np.char.add(
                np.char.add(fixed["source_category"], ":"), fixed["target_category"]
            ),
        }
        if pair.similarities is not None and seen is not None:
            self.fixed |= self._by_encoder(pair.similarities, seen)

    def _by_encoder(self, similarities: Array, links: Array) -> dict[str, Array]:
        left, right, rows, columns = self._left, self._right, self.rows, self.columns
        words = left.is_word[:, None] * right.is_word
        inside, out = self._inside_and_out(links * words)
        overlap = inside / (inside + out + 0.1)
        # Each word spreads one vote over the other side. A phrase's share is the votes it gets.
        votes = np.exp(_SHARPNESS * similarities) * (words + 0.01)
        shares = [
            (one.covers * (one.is_word + 0.01))
            @ (own / own.sum(axis=1, keepdims=True))
            @ other.covers.T
            / (one.covers @ (one.is_word + 0.01) + 1e-6)[:, None]
            for one, other, own in ((left, right, votes), (right, left, votes.T))
        ]
        fit = shares[0] * shares[1].T
        below = np.zeros((len(fit) + 1, fit.shape[1] + 1))
        np.maximum.at(below, np.ix_(left.parents, right.parents), fit)
        into_left, into_right = left.covers @ links > 0, right.covers @ links.T > 0
        edges = [into_right[columns, ends[rows]] for ends in (left.first, left.last)]
        edges += [into_left[rows, ends[columns]] for ends in (right.first, right.last)]
        own = fit[rows, columns][:, None]
        rivals = (fit[rows] > own).sum(axis=1), (fit.T[columns] > own).sum(axis=1)
        values = [
            *(overlap[rows, columns], out[rows, columns], np.sum(edges, axis=0), *rivals),
            np.pad(overlap, (0, 1), constant_values=1)[left.parents[rows], right.parents[columns]],
            *(own[:, 0], np.minimum(shares[0], shares[1].T)[rows, columns]),
            own[:, 0] / (np.maximum(fit.max(axis=1)[rows], fit.max(axis=0)[columns]) + 1e-6),
            below[rows, columns],
        ]
        return dict(zip(BY_ENCODER, values, strict=True))

    def _inside_and_out(self, links: Array) -> tuple[Array, Array]:
        left, right = self._left.covers, self._right.covers
        inside = left @ links @ right.T
        return inside, (left @ links.sum(axis=1))[:, None] + right @ links.sum(axis=0) - 2 * inside

    def changing(self, links: Array) -> dict[str, Array]:
        left, right, rows, columns = self._left, self._right, self.rows, self.columns
        # The extra row and column stand for the parent that a root lacks.
        padded = np.zeros((len(left.holds) + 1, len(right.holds) + 1), dtype=np.float32)
        padded[rows, columns] = links
        matrix = padded[:-1, :-1]
        by_source, by_target = matrix.sum(axis=1), matrix.sum(axis=0)
        inside = (left.holds @ matrix @ right.holds.T)[rows, columns]
        ends = (left.holds @ by_source)[rows] + (right.holds @ by_target)[columns]
        above = (left.holds.T @ matrix @ right.holds)[rows, columns]
        children = np.zeros_like(padded)
        np.add.at(children, (left.parents[rows], right.parents[columns]), links)
        return {
            "children_linked": children[rows, columns],
            "crossed_ancestors": (by_source @ left.holds)[rows]
            + (by_target @ right.holds)[columns]
            - 2 * above,
            "source_links": by_source[rows] - links,
            "target_links": by_target[columns] - links,
            "phrase_links_inside": inside - links,
            "phrase_links_out": ends - 2 * inside,
            "parents_linked": padded[left.parents[rows], right.parents[columns]],
        }

    def start(self, rules: LinkRules) -> Array:
        if rules.start != "scored":
            return self.bottom_up(rules.start)
        scores = self.scores(rules.weights, np.zeros(len(self.rows)))
        if rules.second_weights:
            scores = self.scores(rules.second_weights, chances(scores))
        return self.best_scored(scores, rules.margin)

    def scores(self, weights: Mapping[Condition, float], links: Array) -> Array:
        """Give the log odds of a link for each pair. `links` has the chance of each so far."""
        scores = np.zeros(len(self.rows))
        profile = {**self.changing(links), **self.fixed}
        for test, weight in weights.items():
            scores += weight * test(profile[test.feature])
        return scores

    def best_scored(self, scores: Array, margin: float) -> Array:
        """Give each source phrase its best target phrase. A taken one needs `margin` more."""
        links = np.zeros(len(self.rows), dtype=bool)
        sources, targets = set(), set()
        for number in np.argsort(-scores, kind="stable")[: (scores > _LEAST_SCORE).sum()].tolist():
            row, column = self.rows[number], self.columns[number]
            if row not in sources and (
                column not in targets or scores[number] > _LEAST_SCORE + margin
            ):
                links[number] = True
                sources.add(row)
                targets.add(column)
        return links

    def bottom_up(self, start: str) -> Array:
        """Link each phrase of one side, lowest first, to the lowest free one that is like it."""
        fixed, found = self.fixed, []
        (alike,) = np.nonzero(
            (fixed["good_inside"] > 0)
            & (fixed["good_words_out"] == 0)
            & (fixed["fuzzy_words_out"] <= _MOST_FUZZY_OUT)
            & (fixed["leaf_similarity"] >= _LEAST_LEAF_SIMILARITY)
            & (fixed["linked_leaf_similarity"] >= _LEAST_LINKED_SIMILARITY)
        )
        rows, columns = self.rows[alike], self.columns[alike]
        keys = [(rows, self._left.heights[rows]), (columns, self._right.heights[columns])]
        for leading, other in (keys, keys[::-1]):
            links, sources, targets = np.zeros(len(self.rows), dtype=bool), set(), set()
            for number in np.lexsort((*other, *leading)).tolist():
                if rows[number] not in sources and columns[number] not in targets:
                    links[alike[number]] = True
                    sources.add(rows[number])
                    targets.add(columns[number])
            found.append(links)
        forward, backward = found
        starts = {"forward": forward, "backward": backward, "union": forward | backward}
        chosen: Array = starts.get(start, forward & backward & (start == "intersection"))
        return chosen

    def among(self, links: Collection[Link]) -> Array:
        pairs = zip(self.rows.tolist(), self.columns.tolist(), strict=True)
        return np.array([pair in links for pair in pairs], dtype=bool)


def chances(scores: Array) -> Array:
    """Turn log odds into probabilities."""
    probabilities: Array = 1 / (1 + np.exp(-scores))
    return probabilities


def read_subtree_rules(path: Path) -> LinkRules:
    return LinkRules.read(path, SUBTREES, NUMERIC, NAMED)


def needs_encoder(rules: LinkRules) -> bool:
    tests = [*rules.weights, *rules.second_weights]
    tests += [test for rule in rules.rules for test in rule.conditions]
    return any(test.feature in BY_ENCODER for test in tests)


def align_subtrees(pair: TreePair, rules: LinkRules) -> dict[Link, bool]:
    """Return the links between phrases, each with whether it is good rather than fuzzy.

    A link is good if no link between words leads out of the two phrases.
    """
    if not (pair.source.phrases and pair.target.phrases):
        return {}
    if pair.similarities is None and needs_encoder(rules):
        raise DepfixError("these link rules test what the encoder finds; give --accurate.")
    grid = SubtreeGrid(pair)
    (chosen,) = np.nonzero(transform(grid, grid.start(rules), rules.rules))
    good = (grid.fixed["good_words_out"] + grid.fixed["fuzzy_words_out"] == 0)[chosen].tolist()
    links = zip(grid.rows[chosen].tolist(), grid.columns[chosen].tolist(), strict=True)
    return dict(zip(links, good, strict=True))


def dependency_pair(source: Text, target: Text, name: str = "s1") -> TreePair:
    """Links between counterparts are good, and the other links of the words are fuzzy."""
    present = set(target.words)
    links = [(word, link) for word in source for link in word.links if link in present]
    good = {(a.index, b.index) for a, b in links if a.counterpart is b}
    trees = (PhraseTree.from_dependencies(text, name) for text in (source, target))
    return TreePair(next(trees), next(trees), good, {(a.index, b.index) for a, b in links} - good)
