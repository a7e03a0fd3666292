"""The state of a segment while rules run: its words, its grammar, and what has changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from depfix.analysis.align.subtrees import SUBTREES, align_subtrees, dependency_pair
from depfix.analysis.align.transformations import LinkRules
from depfix.analysis.project.projection import FeatureMap, projection
from depfix.core.directions import NO_DIRECTIONS, Directions
from depfix.core.features import NO_FEATURES, Reading, family
from depfix.core.interfaces import Link, Morphology, Transliterator
from depfix.core.journal import Journal
from depfix.core.language import Language
from depfix.core.memo import Memo
from depfix.core.words import Text, Word
from depfix.editing.engine.agreement import Agreement, AgreementGraph, Option, Outcome
from depfix.editing.engine.forms import Forms
from depfix.editing.engine.search import FormSearch
from depfix.editing.engine.verdict import Judge
from depfix.editing.glossary.glossary import Glossary
from depfix.editing.splice import Record
from depfix.editing.word_choice.candidates import Lexicon


@dataclass(frozen=True)
class Setting:
    """What stays the same for every segment of a run."""

    language: Language
    morphology: Morphology | None = None
    agreement_finders: Sequence[Callable[[Any], Iterable[Agreement]]] = ()
    """They come from every rule of the pair, since even one that is off protects its agreement."""
    judge: Judge | None = None
    weigh: Callable[[Sequence[Text]], None] | None = None
    """Has the selector give the words their choices."""
    glossary: Glossary | None = None
    min_confidence: float = 0.0
    feature_maps: Sequence[FeatureMap] = ()
    tokenized: bool = False
    # Few lines need these, so they are loaded when one does.
    subtree_rules: Callable[[], LinkRules] = lambda: LinkRules(SUBTREES)
    lexicon: Callable[[], Lexicon | None] = lambda: None
    transliterator: Callable[[], Transliterator | None] = lambda: None
    source_morphology: Callable[[], Morphology | None] = lambda: None


class SegmentState:
    def __init__(
        self,
        target: Text,
        source: Text | None,
        links: Sequence[Link],
        setting: Setting,
        directions: Directions = NO_DIRECTIONS,
    ) -> None:
        self.target, self.source, self.links, self.setting = target, source, links, setting
        self.directions = directions
        self.forms = Forms(setting.language, setting.morphology, target, source, directions)
        self.journal = Journal()
        self.records: list[Record] = []
        self.warnings: list[str] = []
        """What a rule found wrong but could not mend."""
        self._memo: dict[object, Any] = {}
        self._memo_version = 0

    def retag(self, word: Word, reading: Reading) -> None:
        """Correct the analysis of a word. The text stays as it is."""
        upos = word.upos if family(word.upos) == family(reading.upos) else reading.upos
        if (word.lemma, word.upos, word.feats) != (reading.lemma, upos, reading.feats):
            self.journal.set(word, lemma=reading.lemma, upos=upos, feats=reading.feats)

    def reattach(self, word: Word, head: Word | None, deprel: str) -> bool:
        """Correct the tree, unless that would make a cycle. The text stays as it is."""
        if head in word.subtree():
            return False
        self.journal.attach(word, head, deprel)
        return True

    def link(self, word: Word, source: Word) -> None:
        """Make two words each other's counterpart."""
        for one, other in ((word, source), (source, word)):
            if one.counterpart is not None:
                self.journal.set(one.counterpart, counterpart=None)
            self.journal.set(one, counterpart=other, links=(other,))
        feats, head, deprel = projection(source, self.setting.feature_maps)
        self.journal.set(word, projected_feats=feats, projected_head=head, projected_deprel=deprel)
        for child in source.children:
            if child.counterpart is not None:
                self.journal.set(child.counterpart, projected_head=word)

    def aligned_subtree(self, word: Word) -> list[Word]:
        """Return the source phrase that a word's subtree translates as a whole, or no words."""
        self.align_subtrees()
        return word.aligned_subtree.subtree() if word.aligned_subtree else []

    def align_subtrees(self) -> None:
        """Bring each word's `aligned_subtree` up to date. It is done only when a rule asks."""
        self.memo(align_subtrees, self._align_subtrees)

    def _align_subtrees(self) -> None:
        for word in self.target:
            # A word with no dependents translates its counterpart's whole phrase, if no other word
            # is linked into that phrase.
            alone = word.counterpart and all(
                link is word for other in word.counterpart.subtree() for link in other.links
            )
            word.aligned_subtree = word.counterpart if alone and not word.children else None
        if self.source is not None:
            pair = dependency_pair(self.source, self.target)
            links = align_subtrees(pair, self.setting.subtree_rules())
            for i, j in sorted(links, key=links.__getitem__):
                if head := pair.target.phrases[j].head:
                    head.aligned_subtree = pair.source.phrases[i].head

    def memo(self, key: object, compute: Callable[[], Any]) -> Any:
        """Remember a result for as long as the segment does not change."""
        if self._memo_version != self.journal.version:
            self._memo, self._memo_version = {}, self.journal.version
        if key not in self._memo:
            self._memo[key] = compute()
        return self._memo[key]

    @property
    def agreements(self) -> AgreementGraph:
        def build() -> AgreementGraph:
            found = [
                agreement for rule in self.setting.agreement_finders for agreement in rule(self)
            ]
            return AgreementGraph(found, Memo(self.forms.present_features).__getitem__)

        graph: AgreementGraph = self.memo(AgreementGraph, build)
        return graph

    def best_outcome(
        self,
        word: Word,
        wanted: Mapping[str, str] = NO_FEATURES,
        demand: Agreement | None = None,
        free: frozenset[str] = frozenset(),
        weighed: bool = True,
    ) -> Outcome | None:
        """Find the best forms for a word with the `wanted` features, and for its group."""
        return self.search.best_outcome(word, wanted, demand, free, weighed)

    def options(self, word: Word, weighed: bool) -> list[Option]:
        return self.search.options(word, weighed)

    @property
    def search(self) -> FormSearch:
        return FormSearch(self)
