"""Train the tagger, lemmatiser and parser."""

import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from depfix.analysis.parse.adopt import adopt_readings
from depfix.analysis.parse.analyzer import projected_arcs
from depfix.analysis.parse.lemmas import KEEP, Script, lemma_script
from depfix.analysis.parse.tagset import ABSENT, Tagset
from depfix.core.features import Features
from depfix.core.interfaces import Morphology
from depfix.core.words import Text, Word
from depfix.formats.trees.conllu import Tree
from depfix.networks.archive import Archive, Array
from depfix.networks.bags import source_bags, word_bags
from depfix.networks.embedding import Vocabulary
from depfix.train.analysis.treebanks import TAGGED_FEATURES, with_surface_tokens
from depfix.train.loop import Schedule, fit
from depfix.train.network import BagEmbedding, BagEncoder, Recurrent, count_vocabulary, export_graph
from depfix.train.worsening import Worsener

_LONGEST_SENTENCE = 70
_ARC_WIDTH, _LABEL_WIDTH = 192, 96
_SOURCE_DROPOUT = 0.3
_ERROR_RATES = (0.0, 0.0, 0.5, 1.0, 1.3)
"""Relative to the error model: real output ranges from flawless to very poor."""


@dataclass(frozen=True)
class AnalyzerRecipe:
    schedule: Schedule
    width: int = 64
    hidden: int = 192
    layers: int = 3
    dropout: float = 0.25
    features: int = 40_000
    parsed_share: float = 1.0
    """Automatically parsed sentences for each treebank sentence, in each epoch."""
    parallel_features: bool = False
    worsener: Worsener | None = None
    own_features: tuple[str, ...] = ()
    """What the language has beyond the universal features."""
    context: Callable[[Sequence[Word]], Array] | None = None
    """Gives a sentence's words further vectors, such as the states of a pretrained encoder."""


@dataclass(slots=True)
class _Sentence:
    words: list[Word]
    options: list[tuple[Features, ...]]
    context: Array | None = None


@dataclass(slots=True)
class _Example:
    bags: list[Array] = field(default_factory=list)
    tags: list[Array] = field(default_factory=list)
    targets: list[tuple[int, int, int]] = field(default_factory=list)
    """Each word's head, relation and lemma script."""
    projected: list[tuple[int, int]] = field(default_factory=list)
    context: Array | None = None

    def __len__(self) -> int:
        return len(self.tags)


class _Scorer(nn.Module):
    """The part that is exported. A root is scored as its own head."""

    def __init__(self, width: int, recipe: AnalyzerRecipe, tags: int, scripts: int) -> None:
        super().__init__()
        self.encoder = Recurrent(width, recipe.hidden, recipe.layers, recipe.dropout)
        self.linear_sizes = [tags, scripts, 1, 1]
        self.hidden_sizes = [_ARC_WIDTH, _ARC_WIDTH, _LABEL_WIDTH, _LABEL_WIDTH]
        self.linear = nn.Linear(2 * recipe.hidden, sum(self.linear_sizes))
        self.hidden = nn.Linear(2 * recipe.hidden, sum(self.hidden_sizes))
        self.bilinear = nn.Linear(_ARC_WIDTH, _ARC_WIDTH)
        self.distance = nn.Linear(_ARC_WIDTH, 21)
        nn.init.zeros_(self.bilinear.weight)

    def forward(self, vectors: Tensor) -> tuple[Tensor, ...]:
        states = self.encoder(vectors)
        tags, scripts, gates, roots = self.linear(states).split(self.linear_sizes, -1)
        hidden = self.encoder.dropout(functional.leaky_relu(self.hidden(states), 0.1))
        dependent, head, as_dependent, as_head = hidden.split(self.hidden_sizes, -1)
        positions = torch.arange(vectors.shape[1])
        offsets = positions[None, :] - positions[:, None]
        buckets = (offsets.clamp(-10, 10) + 10).expand(vectors.shape[0], -1, -1)
        arcs = self.bilinear(dependent) @ head.transpose(1, 2)
        arcs = arcs + self.distance(dependent).gather(2, buckets)
        arcs = torch.where(offsets == 0, roots, arcs)
        return tags, scripts, arcs, gates, as_dependent, as_head


class _Network(nn.Module):
    def __init__(self, embedding: BagEmbedding, scorer: _Scorer, relations: int) -> None:
        super().__init__()
        self.embedding, self.scorer = embedding, scorer
        self.labeller = nn.Linear(3 * _LABEL_WIDTH, relations)


class _Trainer:
    def __init__(
        self,
        gold: list[_Sentence],
        parsed: list[_Sentence],
        morphology: Morphology | None,
        recipe: AnalyzerRecipe,
    ) -> None:
        self.gold, self.parsed, self.morphology, self.recipe = gold, parsed, morphology, recipe
        words = [word for sentence in gold for word in sentence.words]
        self.tagset = _tagset(gold, recipe.own_features)
        self.relations = sorted({"root", "dep", *(word.deprel for word in words)})
        self.relation_ids = {relation: index for index, relation in enumerate(self.relations)}
        self.scripts = _scripts(words) if morphology is None else {KEEP: 0}
        self.allowed = cache(self.tagset.allowed)
        vocabulary = self._vocabulary()
        self.encoder = BagEncoder(vocabulary, morphology)
        dropouts = [0.25, 0.1] + [0.05] * bool(morphology) + [0.05] * recipe.parallel_features
        torch.manual_seed(recipe.schedule.seed)
        embedding = BagEmbedding(vocabulary, recipe.width, dropouts)
        self.width = embedding.width
        if recipe.context:
            for sentence in (*gold, *parsed):
                sentence.context = recipe.context(sentence.words).astype(np.float16)
            self.width += recipe.context(gold[0].words).shape[1]
        scorer = _Scorer(self.width, recipe, len(self.tagset.columns), len(self.scripts))
        self.network = _Network(embedding, scorer, len(self.relations))
        self.groups = torch.eye(len(self.tagset.sizes)).repeat_interleave(
            torch.tensor(self.tagset.sizes), 0
        )

    def _vocabulary(self) -> Vocabulary:
        sentences = self.gold + self.parsed
        forms = Counter(word.form for sentence in sentences for word in sentence.words)
        bags = [(bag, n) for form, n in forms.items() for bag in word_bags(form, self.morphology)]
        if self.recipe.parallel_features:
            bags += Counter(bag for s in self.parsed for bag in source_bags(s.words)).items()
        return count_vocabulary(bags, self.recipe.features)

    def examples(self, epoch: int, rng: random.Random) -> Iterator[_Example]:
        count = min(len(self.parsed), round(self.recipe.parsed_share * len(self.gold)))
        for sentence in self.gold + rng.sample(self.parsed, count):
            yield self._example(sentence, rng)

    def _example(self, sentence: _Sentence, rng: random.Random) -> _Example:
        words, example, recipe = sentence.words, _Example(context=sentence.context), self.recipe
        wrong = recipe.worsener(words, rng, rng.choice(_ERROR_RATES)) if recipe.worsener else {}
        sources = source_bags([])
        if recipe.parallel_features and rng.random() > _SOURCE_DROPOUT:
            sources, example.projected = source_bags(words), projected_arcs(words)
        for index, word in enumerate(words):
            cell = wrong.get(word)
            example.bags += self.encoder.word(cell.form if cell else word.form)
            if recipe.parallel_features:
                example.bags.append(self.encoder.bag(sources[index] if sources else ()))
            options = (cell.feats,) if cell else sentence.options[index]
            example.tags.append(self.allowed(word.upos, options))
            head = (word.head or word).index - words[0].index
            relation = self.relation_ids.get(word.deprel, self.relation_ids["dep"])
            script = 0 if self.morphology else self.scripts.get(_script(word.form, word.lemma), 0)
            example.targets.append((head, relation, script))
        return example

    def loss(self, batch: list[_Example]) -> Tensor:
        network = self.network
        vectors = network.embedding([bag for e in batch for bag in e.bags], len(batch))
        if self.recipe.context:
            context = torch.from_numpy(np.array([example.context for example in batch], np.float32))
            vectors = torch.cat([vectors, context], -1)
        tags, scripts, arcs, gates, as_dependent, as_head = network.scorer(vectors)
        heads, relations, lemmas = torch.tensor([e.targets for e in batch]).unbind(-1)
        projected = np.zeros(arcs.shape, dtype=np.float32)
        for row, example in enumerate(batch):
            for dependent, head in example.projected:
                projected[row, dependent, head] = 1
        arcs = arcs + gates * torch.from_numpy(projected)
        as_head = as_head.gather(1, heads[..., None].expand_as(as_head))
        labels = network.labeller(torch.cat([as_dependent, as_head, as_dependent * as_head], -1))
        loss = self._tag_loss(tags, torch.from_numpy(np.array([e.tags for e in batch])))
        for scores, gold in ((arcs, heads), (labels, relations), (scripts, lemmas)):
            loss = loss + functional.cross_entropy(
                scores.flatten(0, 1).float(), gold.flatten(), reduction="sum"
            )
        return loss

    def _tag_loss(self, scores: Tensor, allowed: Tensor) -> Tensor:
        """Score each feature by the total probability of the values that the label allows."""
        with torch.autocast("cpu", enabled=False):
            weights = scores.float().clamp(-30, 30).exp()
            total, right = weights.matmul(self.groups), (weights * allowed).matmul(self.groups)
            return torch.log(total / right).sum() / 2

    def archive(self) -> Archive:
        network = self.network
        settings = {
            "morphology": self.morphology is not None,
            "parallel": self.recipe.parallel_features,
            "features": self.tagset.values,
            "relations": self.relations,
            "scripts": list(self.scripts),
        }
        arrays = network.embedding.arrays() | {
            "label_weight": network.labeller.weight.detach().numpy().T.copy(),
            "label_bias": network.labeller.bias.detach().numpy(),
        }
        graph = export_graph(network.scorer, [(torch.zeros(1, 3, self.width), [1])])
        return Archive("analyzer", settings, arrays, graph)


_script = cache(lemma_script)


def _scripts(words: Sequence[Word]) -> dict[Script, int]:
    counts = Counter(_script(word.form, word.lemma) for word in words)
    common = dict.fromkeys([KEEP, *(script for script, n in counts.most_common(200) if n >= 3)])
    return {script: index for index, script in enumerate(common)}


def _tagset(sentences: Sequence[_Sentence], own_features: tuple[str, ...]) -> Tagset:
    seen = {feats for s in sentences for options in s.options for feats in options}
    values = {
        name: sorted({value for feats in seen if name in feats for value in feats[name].split(",")})
        for name in TAGGED_FEATURES + own_features
    }
    return Tagset({name: [ABSENT, *options] for name, options in values.items() if options})


def _own(words: Sequence[Word]) -> list[tuple[Features, ...]]:
    return [(word.feats,) for word in words]


def _gold_sentences(trees: Sequence[Tree], morphology: Morphology | None) -> Iterator[_Sentence]:
    for number, tree in enumerate(trees):
        # Fused tokens come whole from our tokeniser and split from treebanks: learn both.
        text = with_surface_tokens(tree) if tree.fused and number % 2 else tree.text
        yield _Sentence(
            text.words, adopt_readings(text, morphology) if morphology else _own(text.words)
        )


def train_analyzer(
    trees: Sequence[Tree],
    parsed: Sequence[Text],
    morphology: Morphology | None,
    recipe: AnalyzerRecipe,
) -> Archive:
    """Learn from a treebank and, beside it, from text that an earlier model parsed."""
    gold = list(_gold_sentences(trees, morphology))
    automatic = [_Sentence(words, _own(words)) for text in parsed for words in text.sentences()]
    gold, automatic = (
        [s for s in g if len(s.words) <= _LONGEST_SENTENCE] for g in (gold, automatic)
    )
    trainer = _Trainer(gold, automatic, morphology, recipe)
    fit(trainer.network, trainer.examples, trainer.loss, recipe.schedule)
    return trainer.archive()
